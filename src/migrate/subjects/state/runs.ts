import * as ts from 'typescript/ast';
import { conditionsAt } from '../../../syntax/conditions';
import { append } from '../../../syntax/file-syntax';
import {
  ancestors,
  constantOf,
  contains,
  enclosingFunction,
  isAssignment,
  isFunction,
  spelling,
  unwrap,
} from '../../../syntax/nodes';
import { declarationOf, identifiersNamed } from '../../../syntax/scopes';
import { isFixed, isPure } from '../../reason/effects';
import { isNot } from '../../text/expressions';
import { statementsAfter } from '../../text/statements';
import { evaluatedBy, lastOf, runOf, type Change, type Run } from './change';
import type { Group } from './group';
import { isSuspension, someIn, type Quiet } from './quiet';

/** Gathers the changes that can be made at once. */
export function runsOf(group: Group, quiet: Quiet, changes: readonly Change[]): Run[] {
  const taken = new Set<Change>();
  const byStatement = new Map<ts.Node | undefined, Change[]>();
  for (const change of changes) append(byStatement, statementOf(change), change);
  return changes
    .toSorted((a, b) => a.node.pos - b.node.pos)
    .flatMap((first) => {
      if (taken.has(first)) return [];
      const statement = statementOf(first);
      let run: Run = {
        ...runOf(first),
        changes: [first, ...changes.filter((other) => other !== first && other.node === first.node)],
      };
      let isAdjacent = true;
      for (const next of statement ? statementsAfter(statement) : []) {
        const own = byStatement.get(next);
        const longer = own?.reduce<Run | undefined>(
          (sofar, change) => sofar && extended(group, quiet, sofar, change, isAdjacent),
          run,
        );
        if (longer) run = longer;
        else if (own || !quiet.isIndifferent(next) || mayMoveOwner(first, next)) break;
        else isAdjacent = false;
      }
      for (const change of run.changes) taken.add(change);
      return [run];
    });
}

export function statementOf({ node }: Change): ts.ExpressionStatement | undefined {
  return ts.isExpressionStatement(node.parent) ? node.parent : undefined;
}

function extended(
  group: Group,
  quiet: Quiet,
  run: Run,
  change: Change,
  isAdjacent: boolean,
): Run | undefined {
  const value = evaluatedBy(change);
  const earlier = run.changes.find(({ axis }) => axis === change.axis);
  if (!hasSameOwner(run.changes[0], change) || (value && !quiet.canGoFirst(value))) return undefined;
  if (earlier && !(isConstantChange(earlier) && isConstantChange(change))) return undefined;
  const forwarded = new Map(run.forwarded);
  const isUnsafe = (node: ts.Node): boolean => {
    const read = change.owner && group.facts.reads.get(node);
    const source = read && run.changes.findLast(({ axis }) => axis === read.axis);
    if (!read || !source) return isAssigning(node);
    forwarded.set(node, source);
    return (
      read.binding !== undefined ||
      read.owner.getText() !== change.owner?.getText() ||
      source.given.kind !== 'expression'
    );
  };
  if (value && someIn(value, isUnsafe)) return undefined;
  return {
    changes: [...run.changes, change],
    anticipated: [],
    isContiguous: run.isContiguous && isAdjacent,
    forwarded,
  };
}

function hasSameOwner({ owner }: Change, other: Change): boolean {
  return !owner || (isPure(owner) && owner.getText() === other.owner?.getText());
}

function mayMoveOwner({ owner }: Change, statement: ts.Node): boolean {
  return owner !== undefined && !ts.isThisExpression(owner) && someIn(statement, isAssigning);
}

function isAssigning(node: ts.Node): boolean {
  return (
    (ts.isBinaryExpression(node) && isAssignment(node)) ||
    ts.isPostfixUnaryExpression(node) ||
    (ts.isPrefixUnaryExpression(node) && !isPure(node))
  );
}

export function isConstantChange({ given }: Change): boolean {
  return given.kind === 'undefined' || (given.kind === 'expression' && constantOf(given.node) !== undefined);
}

/**
 * The run of known values that is sure to follow one before anything can see the state between them: after an `if`,
 * or in a `finally`. Writing those values early as well changes nothing, and it spares the union that state.
 */
export function followerOf(run: Run, runs: readonly Run[], quiet: Quiet): Run | undefined {
  const start = statementOf(lastOf(run));
  if (!start) return undefined;
  const firstIn = (statements: readonly ts.Node[]): Run | 'none' | 'returns' | 'unknown' => {
    for (const statement of statements) {
      const next = runs.find(({ changes }) => changes[0].node.parent === statement);
      if (next)
        return next.changes.every((change) => isConstantChange(change) || isKnownAt(change, start)) &&
          hasSameOwner(run.changes[0], next.changes[0])
          ? next
          : 'unknown';
      if (ts.isReturnStatement(statement) && !statement.expression) return 'returns';
      if (ts.isIfStatement(statement) && isKnownTrue(statement.expression, start, quiet)) {
        const { thenStatement } = statement;
        const inside = firstIn(ts.isBlock(thenStatement) ? [...thenStatement.statements] : [thenStatement]);
        if (inside !== 'none') return inside;
      } else if (!quiet.isIndifferent(statement) || mayMoveOwner(run.changes[0], statement)) return 'unknown';
    }
    return 'none';
  };

  let found: ReturnType<typeof firstIn> = 'none';
  for (
    let node: ts.Node = start;
    !isFunction(node) && !ts.isSourceFile(node) && typeof found === 'string';
    node = node.parent
  ) {
    const { parent } = node;
    // An error or a `return` that led into a `finally` goes on after it.
    const isFinally = ts.isTryStatement(parent) && node === parent.finallyBlock;
    if (found === 'none')
      found =
        ts.isIterationStatement(parent, false) || ts.isCaseBlock(parent) || isFinally
          ? 'unknown'
          : firstIn(statementsAfter(node));
    if (typeof found !== 'string' || !ts.isTryStatement(parent) || !parent.finallyBlock || isFinally)
      continue;
    // React shows a state only once the code that set it has stopped, so only an `await` can reveal it.
    const isHidden = found !== 'unknown' || (!run.changes[0].owner && !suspendsAfter(start, parent));
    const inFinally = isHidden ? firstIn([...parent.finallyBlock.statements]) : 'unknown';
    if (inFinally !== 'none') return typeof inFinally === 'string' ? undefined : inFinally;
  }
  return typeof found === 'string' ? undefined : found;
}

/** Whether a change gives a constant or a parameter that an earlier statement can name too. */
function isKnownAt({ given }: Change, statement: ts.Node): boolean {
  const name = given.kind === 'expression' && ts.isIdentifier(given.node) ? given.node : undefined;
  const local = name && isFixed(name) ? declarationOf(name) : undefined;
  const fn = enclosingFunction(statement);
  if (!name || !local || !fn || local.end > statement.pos) return false;
  return identifiersNamed(fn, name.text).every((other) => (declarationOf(other) ?? local) === local);
}

function suspendsAfter(start: ts.Node, statement: ts.TryStatement): boolean {
  const loop = [...ancestors(start)].findLast(
    (above) => ts.isIterationStatement(above, false) && contains(statement, above),
  );
  return someIn(
    statement,
    (node) =>
      isSuspension(node) &&
      node.end > (loop?.pos ?? start.end) &&
      node.pos < (statement.finallyBlock?.pos ?? statement.end),
  );
}

/** Whether the same test passed on the way to a statement, and nothing on the way from there can change it. */
function isKnownTrue(test: ts.Expression, at: ts.Node, quiet: Quiet): boolean {
  const fn = enclosingFunction(at);
  const keyOf = (node: ts.Expression, holds: boolean): string => {
    const inner = unwrap(node);
    return isNot(inner) ? keyOf(inner.operand, !holds) : `${holds} ${spelling(inner)}`;
  };
  const passed = conditionsAt(at).find(
    (one) => one.kind === 'test' && keyOf(one.test, one.holds) === keyOf(test, true),
  );
  if (passed?.kind !== 'test' || !fn?.body || !isPure(test) || quiet.touchesGroup(test)) return false;
  const isOnTheWay = (node: ts.Node): boolean =>
    node.pos >= passed.test.end &&
    node.end <= test.pos &&
    ![...ancestors(node)].some((above) => ts.isCatchClause(above) && !contains(above, at));
  return !someIn(fn.body, (node) => isOnTheWay(node) && (quiet.isLoud(node) || isAssigning(node)));
}
