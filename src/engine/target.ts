import path from 'node:path';
import * as ts from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { constituents, isDependency, Shapes } from '../evidence/index/shapes';
import { typeArgumentsOf } from '../evidence/index/symbols';
import { listOf } from '../model/describe';
import { InputError } from '../model/input-error';
import type { Codebase, Source } from '../project/codebase';
import { subjectsIn } from '../subjects/find';
import type { Subject } from '../subjects/subject';
import { ancestors, contains, isAccess, nodeAt } from '../syntax/nodes';
import { placeIn, placeOf } from '../syntax/place';
import type { Target } from './requests';

const MOST_SUGGESTIONS = 8;

/** The subjects that a target can mean, the likeliest first. It throws where there is none. */
export function subjectsAt(codebase: Codebase, target: Target): Subject[] {
  const source = parsedSource(codebase, target.file);
  const subjects = subjectsIn(source);
  switch (target.by) {
    case 'name':
      return named(source, subjects, target.name);
    case 'line':
      return onLine(codebase, source, subjects, target.line);
    case 'offset':
      return atOffset(codebase, source, subjects, target.offset);
  }
}

function parsedSource(codebase: Codebase, file: string): Source {
  const source = codebase.source(file);
  const name = path.basename(file);
  if (!source) throw new InputError(`${name} is not a TypeScript file of this workspace.`);
  const [error] = codebase.syntaxErrors(file);
  if (!error) return source;
  const { line } = placeIn(source.ast, error.start, error.end);
  throw new InputError(`${name} has a syntax error on line ${line}: ${error.message} Fix that first.`);
}

const lineOf = (subject: Subject): number => placeOf(subject.nameNode).line;

function named(source: Source, subjects: readonly Subject[], name: string): Subject[] {
  const file = path.basename(source.file);
  const found = subjects.filter((subject) => subject.name === name);
  const holders = new Set(found.map(({ declaration }) => ts.findAncestor(declaration, isNamedHolder)));
  if (holders.size > 1) {
    const lines = listOf(
      found.map((subject) => String(lineOf(subject))),
      'and',
    );
    throw new InputError(
      `${name} is ambiguous: ${file} declares it on lines ${lines}. Give the target as FILE:LINE.`,
    );
  }
  if (found.length > 0) return found;
  const alias = source.ast.statements.find(
    (node) => ts.isTypeAliasDeclaration(node) && node.name.text === name,
  );
  if (alias && ts.isTypeAliasDeclaration(alias)) throw notAnObject(alias);
  const names = [...new Set(subjects.map((subject) => subject.name))].slice(0, MOST_SUGGESTIONS);
  const hint = names.length > 0 ? ` It has ${listOf(names, 'and')}.` : '';
  throw new InputError(`${file} has no object type, class or function with state called ${name}.${hint}`);
}

/** An inline result type belongs to its function, and so shares its name without ambiguity. */
function isNamedHolder(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isStatement(node);
}

function notAnObject({ name, type }: ts.TypeAliasDeclaration): InputError {
  const what = ts.isUnionTypeNode(type) ? 'is a union already' : 'is not an object type';
  return new InputError(`${name.text} ${what}, so there is nothing to analyse.`);
}

function onLine(codebase: Codebase, source: Source, subjects: readonly Subject[], line: number): Subject[] {
  const start = source.ast.getLineStarts()[line - 1];
  if (start === undefined) throw new InputError(`${path.basename(source.file)} has no line ${line}.`);
  const starting = subjects.filter((subject) => lineOf(subject) === line);
  return starting.length > 0
    ? starting
    : atOffset(codebase, source, subjects, ts.skipTrivia(source.ast.text, start));
}

function atOffset(
  codebase: Codebase,
  source: Source,
  subjects: readonly Subject[],
  offset: number,
): Subject[] {
  // A cursor at the end of a word is still on it.
  const isAfterWord =
    /[\w$]/.test(source.ast.text.charAt(offset - 1)) && !/[\w$]/.test(source.ast.text.charAt(offset));
  const node = nodeAt(source.ast, isAfterWord ? offset - 1 : offset);
  const own = subjects.filter(({ nameNode }) => nameNode.getStart() === offset || nameNode === node);
  if (own.length > 0) return own;

  const around = subjects
    .filter((subject) => contains(subject.declaration, node))
    .sort((a, b) => b.declaration.pos - a.declaration.pos);
  const found = [...referredTo(codebase, source, node), ...around];
  if (found.length > 0) return found;
  const alias = ts.findAncestor(node, ts.isTypeAliasDeclaration);
  if (alias) throw notAnObject(alias);
  throw new InputError(
    'There is nothing to analyse here. Point at an interface, an object type, a class or a component with state, or at a value of one.',
  );
}

/** The subjects that a type's name refers to, or that a value has as its type. */
function referredTo(codebase: Codebase, { checker }: Source, node: ts.Node): Subject[] {
  const types = (type: Type | undefined): Type[] =>
    (type ? constituents(type) : []).flatMap((member) => [member, ...typeArgumentsOf(member, checker)]);
  const { parent } = node;
  if (!ts.isIdentifier(node) && !ts.isObjectLiteralExpression(node)) return [];
  const literal = [node, ...ancestors(node)].slice(0, 3).find(ts.isObjectLiteralExpression);
  const candidates = [
    ...types(checker.getTypeAtLocation(node)),
    ...(isAccess(parent) ? types(checker.getTypeAtLocation(parent.expression)) : []),
    ...(literal ? types(checker.getContextualType(literal)) : []),
  ];
  for (const type of candidates.filter((one) => one.isObjectType() || one.isIntersectionType())) {
    const handles = type.getProperties().flatMap(({ declarations }) => declarations.slice(0, 1));
    const files = new Set(
      handles
        .filter((handle) => !isDependency(handle.path))
        .map((handle) => handle.resolve()?.getSourceFile().fileName),
    );
    const declared = [...files].flatMap((file) => {
      const other = file && codebase.source(file);
      return other ? subjectsIn(other) : [];
    });
    const shapes = new Shapes(declared)
      .of(type)
      .toSorted((a, b) => Number(b.fit === 'whole') - Number(a.fit === 'whole'));
    if (shapes.length > 0) return shapes.map((shape) => shape.subject);
  }
  return [];
}
