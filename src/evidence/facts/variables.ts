import * as ts from 'typescript/ast';
import { conditionsAt, type Condition } from '../../syntax/conditions';
import { ancestors, contains, enclosingFunction, unwrap, walk } from '../../syntax/nodes';
import { constantInitializer, declarationOf, referencesTo } from '../../syntax/scopes';
import { writeTo } from '../index/member-uses';
import type { FieldPart } from '../use';

/** One value that a `let` is given, and when. */
export interface Assignment {
  readonly value: FieldPart['value'];
  readonly conditions: readonly Condition[];
  /** Further facts, as atoms: that a `try` threw or did not, that a loop came to this block. */
  readonly atoms: readonly (readonly [string, boolean])[];
}

const MOST_ASSIGNMENTS = 8;
const known = new WeakMap<ts.Node, Assignment[] | undefined>();

/** The values that a local `let` is given before a use of it, in order. The first is its initial one. */
export function assignmentsBefore(use: ts.Expression): Assignment[] | undefined {
  if (!known.has(use)) known.set(use, findAssignments(use));
  return known.get(use);
}

function findAssignments(use: ts.Expression): Assignment[] | undefined {
  const name = unwrap(use);
  const local = ts.isIdentifier(name) ? declarationOf(name) : undefined;
  const fn = enclosingFunction(name);
  if (!local || !ts.isVariableDeclaration(local) || enclosingFunction(local) !== fn) return undefined;
  if (!ts.isVariableStatement(local.parent.parent) || constantInitializer(name)) return undefined;

  const writes = referencesTo(local).flatMap((target) => writeTo(target, '') ?? []);
  const isPlain = ({ node }: FieldPart): boolean => enclosingFunction(node) === fn && node.end <= name.pos;
  if (writes.length > MOST_ASSIGNMENTS || !writes.every(isPlain)) return undefined;
  // A check in a loop has another answer each time round, so it does not keep two writes apart.
  const isSettled = (test: ts.Node): boolean =>
    test.pos > local.pos &&
    !ts.findAncestor(test, (above) => ts.isIterationStatement(above, false) && !contains(above, name));
  const later = writes.map(({ node, value }) => ({
    value,
    conditions: conditionsAt(node).filter((one) => isSettled(one.kind === 'test' ? one.test : one.value)),
    atoms: atomsAt(node, name),
  }));
  return [{ value: local.initializer ?? 'undefined', conditions: [], atoms: [] }, ...later];
}

function atomsAt(write: ts.Node, use: ts.Node): [string, boolean][] {
  const atoms: [string, boolean][] = [];
  const place = ts.isBlock(write.parent.parent) ? write.parent.parent : write;
  let child = write;
  for (const above of ancestors(write)) {
    if (ts.isTryStatement(above) && above.catchClause && !contains(child, use)) {
      // A write ahead of whatever can throw has happened either way.
      const isAtRisk = child === above.tryBlock && !canThrowAfter(write, above.tryBlock);
      if (isAtRisk || child === above.catchClause) atoms.push([`threw at ${above.pos}`, !isAtRisk]);
      else if (child === above.tryBlock) atoms.push([`passed ${write.pos}`, true]);
    }
    if (contains(above, use)) break;
    if (ts.isIterationStatement(above, false)) atoms.push([`looped at ${place.pos}`, true]);
    child = above;
  }
  return atoms;
}

function canThrowAfter(write: ts.Node, block: ts.Node): boolean {
  let found = false;
  walk(block, (node) => {
    found ||= node.pos >= write.end && (ts.isAwaitExpression(node) || ts.isThrowStatement(node));
  });
  return found;
}
