import * as ts from 'typescript/ast';
import { isAccess, isFunction, spelling, unwrap } from '../../syntax/nodes';
import { constantInitializer } from '../../syntax/scopes';
import { assignmentsBefore } from './variables';

/** What a condition's outcome can come from, whichever subject is being followed. */
export interface Sources {
  /** The names and accesses in it, and in the local variables behind it. */
  readonly leaves: readonly ts.Node[];
  /** The spellings of the values that it hands to a function, or whose members it uses. */
  readonly asked: ReadonlySet<string>;
}

const known = new WeakMap<ts.Node, Sources>();

export function sourcesOf(test: ts.Expression): Sources {
  const sources = known.get(test) ?? collect(test);
  known.set(test, sources);
  return sources;
}

function collect(test: ts.Expression): Sources {
  const leaves = new Set<ts.Node>();
  const asked = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (isFunction(node) || leaves.has(node)) return;
    if (ts.isCallExpression(node))
      for (const argument of node.arguments) if (isPath(argument)) asked.add(spelling(argument));
    if (isAccess(node)) {
      leaves.add(node);
      if (isPath(node.expression)) asked.add(spelling(node.expression));
      return visit(node.expression);
    }
    if (!ts.isIdentifier(node)) return node.forEachChild(visit);
    leaves.add(node);
    const initializer = constantInitializer(node);
    if (initializer) return visit(initializer);
    for (const { value, conditions } of assignmentsBefore(node) ?? []) {
      if (typeof value !== 'string') visit(value);
      for (const condition of conditions) visit(condition.kind === 'test' ? condition.test : condition.value);
    }
  };
  visit(test);
  return { leaves: [...leaves], asked };
}

function isPath(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return ts.isIdentifier(node) || isAccess(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}
