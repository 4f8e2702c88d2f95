import * as ts from 'typescript/ast';
import { TypeFlags, type Type } from 'typescript/sync';
import type { Codebase, Source } from '../project/codebase';
import { domainOfType } from '../subjects/domain';
import type { Field } from '../subjects/subject';
import { syntaxOf } from '../syntax/file-syntax';
import { isFunction, nameText, walk } from '../syntax/nodes';
import { doubtfulParts } from './crossings/doubts';
import { FileCrossings, type Searches } from './crossings/file-crossings';
import { TypeSearch } from './crossings/type-search';
import { Mentions } from './index/mentions';
import { isDependency, Shapes } from './index/shapes';
import { typeArgumentsOf } from './index/symbols';
import type { Study } from './study';
import type { Crossing } from './use';
import { wordPattern } from './words';

type Group = Pick<Study, 'subject' | 'uses' | 'group'>;

const MOST_FURTHER_FILES = 40;

const cache = new WeakMap<Group['uses'], Crossing[]>();
const filesRead = new WeakMap<Group['uses'], string[]>();

/** Where values with the group's fields leave the checked program or enter it. A clean compile says nothing there. */
export function crossingsOf(codebase: Codebase, study: Group): Crossing[] {
  const { kind } = study.subject;
  const isVariables = kind === 'useState' || kind === 'parameters';
  const crossings = cache.get(study.uses) ?? [
    ...(isVariables ? [] : wholeValueCrossings(codebase, study)),
    ...doubtfulParts(codebase, study).map(({ node }) => crossingAt(node, 'value')),
  ];
  cache.set(study.uses, crossings);
  return crossings;
}

/** The files that may have a value of the subject: far fewer than can see it. */
export function filesHolding(codebase: Codebase, study: Group): readonly string[] {
  crossingsOf(codebase, study);
  return filesRead.get(study.uses) ?? [];
}

function wholeValueCrossings(codebase: Codebase, study: Group): Crossing[] {
  const { subject, uses, group } = study;
  const seeing = codebase.filesThatSee(subject.file, subject.nameNode.getStart());
  const shapes = groupShapes(study);
  const searches = searchesFor(shapes, new Set(group.map(({ field }) => field)));
  const crossings: Crossing[] = [];

  // A value gets into a file only under some name, so each file read gives the names to look for in the rest.
  const names = new Set([subject.name]);
  const unread = new Set(seeing.filter((file) => /\.[cm]?tsx?$/.test(file)));
  let next = [...new Set([subject.file, ...uses.map(({ node }) => node.getSourceFile().fileName)])];
  const bystanders = new Set<string>();
  const firstFiles = next.length;
  const unchecked = seeing.filter((file) => !unread.has(file));
  const further = seeing.filter((file) => !next.includes(file));
  const namesType = (text: string): boolean =>
    [...names].some((name) => (name === subject.name || /^[A-Z]/.test(name)) && text.includes(name));
  const mentions = new Mentions(further, (file) => codebase.text(file));
  const leadsFurther = (name: string): boolean =>
    !names.has(name) && mentions.filesWith(name).some((file) => unread.has(file) || unchecked.includes(file));
  // Values that both leave and enter already rule out every risky rewrite. More places would only make a longer list.
  const isSettled = (): boolean =>
    seeing.length - unread.size + next.length > firstFiles + MOST_FURTHER_FILES &&
    new Set(crossings.map(({ direction }) => direction)).size === 2;
  for (let wave = 0; next.length > 0 && (wave === 0 || !isSettled()); wave++) {
    for (const file of next) {
      const source = unread.delete(file) ? codebase.source(file) : undefined;
      if (!source) continue;
      const reader = new FileCrossings(codebase.api, source, searches);
      crossings.push(...reader.read(), ...computedKeys(source, shapes, group));
      for (const name of namesThatHold(source, searches.subject, leadsFurther)) names.add(name);
      if (wave > 0 && !reader.hasMetSubject && !namesType(source.ast.text)) bystanders.add(file);
    }
    const pattern = wordPattern(names);
    next = [...unread].filter((file) => pattern.test(codebase.text(file)));
  }

  filesRead.set(
    uses,
    seeing.filter((file) => !bystanders.has(file) && (next.length > 0 || !unread.has(file))),
  );

  for (const file of unchecked) crossings.push(...uncheckedUses(file, codebase.text(file), group, names));
  const isSchema = subject.fields.some(({ declaration }) => ts.isCallExpression(declaration.parent.parent));
  const casts = uses.filter((use) => use.kind === 'construction' && use.typedBy === 'cast');
  return [
    ...crossings,
    ...casts.map(({ node }) => crossingAt(node, 'value')),
    ...(isSchema ? [crossingAt(subject.nameNode, 'json')] : []),
  ];
}

const TAKES_EVERY_FIELD =
  /\bstringify\(|\bObject\.(keys|values|entries)\(|\bfor \(\w+ \w+ in |\bv-bind=|\{\.\.\.\w/;

/** A file with no types either names a field, or names something that holds a value and goes through whole objects. */
function uncheckedUses(
  file: string,
  text: string,
  group: Group['group'],
  holders: ReadonlySet<string>,
): Crossing[] {
  const named = wordPattern(group.map(({ field }) => field)).exec(text);
  const found = named ?? (wordPattern(holders).test(text) ? TAKES_EVERY_FIELD.exec(text) : null);
  if (!found) return [];
  const at = { file, start: found.index, end: found.index + found[0].length, node: undefined };
  const directions = named ? (['out', 'in'] as const) : (['out'] as const);
  return directions.map((direction) => ({ ...at, direction, through: 'unchecked' }));
}

/** A literal that is passed on as the subject has a type of its own until then. It counts as the subject too. */
function groupShapes({ subject, uses, group }: Group): Shapes {
  const fields = group.map(({ source }): Field => ({ ...source, inherited: false }));
  const built = uses.flatMap((use) =>
    use.kind === 'construction' && use.typedBy !== 'cast' ? use.parts : [],
  );
  const twins = built.flatMap((part) => {
    const field = subject.fields.find(({ name }) => part.kind === 'field' && name === part.field);
    return field ? [{ ...field, inherited: false, declaration: part.node }] : [];
  });
  return new Shapes([{ ...subject, fields: [...fields, ...twins] }]);
}

function searchesFor(shapes: Shapes, fields: ReadonlySet<string>): Searches {
  const isSubject = (type: Type): boolean => shapes.of(type).length > 0;
  const isAlike = (type: Type): boolean => {
    const declared = type.isObjectType() ? type.getSymbol()?.declarations[0] : undefined;
    const isBuiltIn =
      declared !== undefined && /\/lib\.[\w.]+\.d\.ts$/.test(declared.path) && !type.isMappedType();
    return type.isObjectType() && !isBuiltIn && type.getProperties().some(({ name }) => fields.has(name));
  };
  return {
    fields,
    isSubject,
    subject: new TypeSearch(isSubject),
    deep: new TypeSearch(isSubject, true),
    alike: new TypeSearch(isAlike),
    untyped: isUntyped,
  };
}

function isUntyped(type: Type, checker: Source['checker'], depth = 0): boolean {
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive)) return true;
  if (depth > 2) return false;
  if (type.isUnionType()) return type.getTypes().some((member) => isUntyped(member, checker, depth + 1));
  if (!type.isObjectType()) return false;
  const signatures = type.getCallSignatures();
  const indexed = type.getIndexInfos().map((info) => info.valueType);
  const declared = type.getSymbol()?.declarations[0];
  if (
    signatures.length + indexed.length === 0 &&
    !(declared && isDependency(declared.path)) &&
    type.getProperties().length === 0
  ) {
    return type.getSymbol()?.name !== '__object';
  }
  const inner = [
    ...typeArgumentsOf(type, checker),
    ...indexed,
    ...signatures.map((signature) => signature.getReturnType()),
  ];
  return inner.some((part) => isUntyped(part, checker, depth + 1));
}

/** The names of a file's functions, members, variables and types through which another file can get a value. */
function namesThatHold(
  { ast, checker }: Source,
  search: TypeSearch,
  isWanted: (name: string) => boolean,
): string[] {
  const declared: ts.Identifier[] = [];
  let hasDefault = false;
  walk(ast, (node) => {
    hasDefault ||= ts.isExportAssignment(node) || node.kind === ts.SyntaxKind.DefaultKeyword;
    if (
      ts.isExportSpecifier(node) ||
      ts.isClassOrTypeElement(node) ||
      ts.isDeclarationStatement(node) ||
      ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node)
    ) {
      const name = ts.isImportDeclaration(node) ? undefined : ts.getNameOfDeclaration(node);
      if (name && ts.isIdentifier(name)) declared.push(name);
    }
    return !ts.isImportDeclaration(node) && !(ts.isBlock(node) && isFunction(node.parent));
  });
  const names = declared.filter(({ text }) => hasDefault || isWanted(text));
  const types = names.length > 0 ? checker.getTypeAtLocation(names) : [];
  const holding = names
    .filter((_, at) => search.holds(types[at], checker))
    .map((name) => nameText(name) ?? '');
  // A default export can be imported under any name, but not without the file's.
  const [, fileName = ''] = /([^/]+?)(?:\/index)?\.[cm]?tsx?$/.exec(ast.fileName) ?? [];
  return hasDefault && holding.length > 0 ? [...holding, fileName] : holding;
}

function computedKeys({ ast, checker }: Source, shapes: Shapes, group: Group['group']): Crossing[] {
  const accesses = syntaxOf(ast).computedAccesses;
  const types =
    accesses.length > 0 ? checker.getTypeAtLocation(accesses.map(({ expression }) => expression)) : [];
  const mayNameFlag = (key: ts.Expression): boolean => {
    const { kind, literals } = domainOfType(checker.getTypeAtLocation(key));
    return (
      kind !== 'literals' ||
      group.some((axis) => axis.kind === 'flag' && literals.some(({ value }) => value === axis.field))
    );
  };
  return accesses
    .filter((node, at) => shapes.of(types[at]).length > 0 && mayNameFlag(node.argumentExpression))
    .map((node) => ({ ...crossingAt(node, 'reflection'), direction: 'out' }));
}

function crossingAt(node: ts.Node, through: Crossing['through']): Crossing {
  return {
    direction: 'in',
    through,
    node,
    file: node.getSourceFile().fileName,
    start: node.getStart(),
    end: node.end,
  };
}
