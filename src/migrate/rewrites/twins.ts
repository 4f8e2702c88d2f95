// Before:  jobs.set(id, new Map<string, { done: boolean; output?: string }>());
// After:   jobs.set(id, new Map<string, Job>());
import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { constituents, isDependency } from '../../evidence/index/shapes';
import { typeArgumentsOf } from '../../evidence/index/symbols';
import type { Crossing } from '../../evidence/use';
import { contains } from '../../syntax/nodes';
import type { Migration } from '../migration';
import type { Facts } from '../reason/facts';
import type { DerivedTypes } from './derived-types';
import { importOf } from './imports';

/** An inline copy of the flat type, or of a type made from it, whose values are used as that type. */
export interface Twin {
  readonly literal: ts.TypeLiteralNode;
  readonly original: ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
}

const DEEPEST = 3;

export function findTwins(
  facts: Facts,
  crossings: readonly Crossing[],
  { declarations }: DerivedTypes,
): Twin[] {
  const literals = crossings.flatMap(({ direction, through, node }) => {
    const checker = direction === 'in' && through === 'structural' && node && facts.checkerAt(node);
    return checker ? literalsIn(checker.getTypeAtLocation(node), checker, DEEPEST) : [];
  });
  return [...new Set(literals)].flatMap((found) => {
    const literal = inOwnProject(facts, found);
    const isOwn = !literal || contains(literal, facts.study.subject.declaration) || hasComments(literal);
    const original = isOwn ? undefined : [...declarations].find((one) => isSameType(facts, literal, one));
    return literal && original ? [{ literal, original }] : [];
  });
}

/** A copy stays flat, so its values would no longer fit. */
export function rewriteTwins({ draft, facts }: Migration, twins: readonly Twin[]): void {
  for (const { literal, original } of twins) {
    const name = importOf(facts, literal, original.name.text, original.getSourceFile().fileName);
    if (name) draft.replace(literal, name.add(draft, 'type'));
  }
}

/** The inline object types that make up a type, or its type arguments. */
function literalsIn(type: Type, checker: Checker, depth: number): ts.Node[] {
  return constituents(type).flatMap((part) => {
    const own = part.getAliasSymbol() ? [] : (part.getSymbol()?.declarations ?? []);
    const inner = depth > 0 ? typeArgumentsOf(part, checker) : [];
    return [
      ...own.flatMap((handle) =>
        handle.kind === ts.SyntaxKind.TypeLiteral && !isDependency(handle.path)
          ? (handle.resolve() ?? [])
          : [],
      ),
      ...inner.flatMap((argument) => literalsIn(argument, checker, depth - 1)),
    ];
  });
}

/** Edits go by the syntax tree of a file's own project. */
function inOwnProject({ codebase }: Facts, node: ts.Node): ts.TypeLiteralNode | undefined {
  const ast = codebase.source(node.getSourceFile().fileName)?.ast;
  return ts.isTypeLiteralNode(node) && node.getSourceFile() === ast ? node : undefined;
}

function hasComments(literal: ts.Node): boolean {
  return /\/[/*]/.test(literal.getText());
}

function isSameType(facts: Facts, literal: ts.TypeLiteralNode, original: Twin['original']): boolean {
  const checker = facts.checkerAt(literal);
  if (
    !checker ||
    checker !== facts.checkerAt(original) ||
    original.typeParameters ||
    contains(original, literal)
  )
    return false;
  const [copy, named] = [checker.getTypeFromTypeNode(literal), checker.getTypeAtLocation(original.name)];
  const namesOf = (type: Type): string[] =>
    type
      .getProperties()
      .map(({ name }) => name)
      .sort();
  return (
    facts.study.group.every(({ field }) => namesOf(copy).includes(field)) &&
    namesOf(copy).join() === namesOf(named).join() &&
    checker.isTypeAssignableTo(copy, named) &&
    checker.isTypeAssignableTo(named, copy)
  );
}
