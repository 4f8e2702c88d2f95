import * as ts from 'typescript/ast';
import type { Draft } from './draft';
import type { Outline } from './outline';
import type { Assumptions } from './reason/evaluator';
import { atom, copied, type Expression } from './text/expressions';
import type { Revisions } from './union/revisions';

/** What every rewrite of an object type works with, during one draft. */
export interface Migration extends Assumptions {
  readonly draft: Draft;
  readonly outline: Outline;
  readonly revisions: Revisions;
  /** The conditions on flags that became tests of the discriminant. */
  readonly tests: Map<ts.Node, Expression>;
}

/** The remedy for what only the tag style cannot do. */
export const KEEP = 'Use the keep style, which leaves the fields as they are.';

/** An expression as it will read, for use in another place. */
export function expressionOf({ tests }: Migration, node: ts.Expression): Expression {
  return tests.get(node) ?? (ts.isIdentifier(node) ? atom(node.text) : copied(node));
}

/** Whether a node is a part of a condition that was rewritten as a whole. */
export function isInsideTest({ tests }: Migration, node: ts.Node): boolean {
  return ts.findAncestor(node.parent, (above) => tests.has(above)) !== undefined;
}
