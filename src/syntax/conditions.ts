import * as ts from 'typescript/ast';
import { ancestors, calleeName, isFunction, isOperator, unwrap } from './nodes';

/** Something known to be so where a node runs. */
export type Condition =
  | { readonly kind: 'test'; readonly test: ts.Expression; readonly holds: boolean }
  /** The value switched on is one of the labels or, where `holds` is false, none of them. */
  | {
      readonly kind: 'case';
      readonly value: ts.Expression;
      readonly labels: readonly ts.Expression[];
      readonly holds: boolean;
    };

/**
 * The conditions that were checked on the way to a node, the innermost first: enclosing branches, and earlier
 * statements that leave or assert. It does not look at whether a value changed since.
 */
export function conditionsAt(node: ts.Node, within: 'function' | 'file' = 'function'): Condition[] {
  const conditions: Condition[] = [];
  let child = node;
  for (const parent of ancestors(node)) {
    if (isFunction(parent) && (within === 'function' || ts.isFunctionDeclaration(parent))) break;
    conditions.push(...conditionsOn(child, parent));
    child = parent;
  }
  return conditions;
}

/** Whether control never runs past the end of a statement. */
export function alwaysLeaves(statement: ts.Node | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return statement.statements.some(alwaysLeaves);
  if (ts.isIfStatement(statement)) {
    return alwaysLeaves(statement.thenStatement) && alwaysLeaves(statement.elseStatement);
  }
  if (ts.isTryStatement(statement)) {
    const { tryBlock, catchClause } = statement;
    return alwaysLeaves(tryBlock) && (!catchClause || alwaysLeaves(catchClause.block));
  }
  return (
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isBreakStatement(statement) ||
    ts.isContinueStatement(statement)
  );
}

/** The condition of `assert(…)` or `invariant(…)`. */
export function assertedBy(node: ts.Node): ts.Expression | undefined {
  const call = ts.isExpressionStatement(node) ? unwrap(node.expression) : node;
  if (!ts.isCallExpression(call)) return undefined;
  return /^(assert|invariant|ok|assertTrue)$/.test(calleeName(call) ?? '') ? call.arguments[0] : undefined;
}

/** The condition under which a `switch` jumps to a clause, or to one that falls into it. */
export function conditionOfClause(clause: ts.CaseClause | ts.DefaultClause, fallingIn = true): Condition[] {
  const block = clause.parent;
  if (!ts.isCaseBlock(block) || !ts.isSwitchStatement(block.parent)) return [];
  const clauses = [...block.clauses];
  const last = clauses.indexOf(clause);
  const first = fallingIn
    ? clauses.findLastIndex((other, at) => at < last && other.statements.some(alwaysLeaves)) + 1
    : last;
  const entered = clauses.slice(first, last + 1);
  const holds = entered.every(ts.isCaseClause);
  const labelled = holds ? entered : clauses.filter((other) => !entered.includes(other));
  const labels = labelled.filter(ts.isCaseClause).map((other) => other.expression);
  return [{ kind: 'case', value: block.parent.expression, labels, holds }];
}

const tested = (test: ts.Expression, holds: boolean): Condition[] => [{ kind: 'test', test, holds }];

function conditionsOn(child: ts.Node, parent: ts.Node): Condition[] {
  if (ts.isIfStatement(parent) && child !== parent.expression) {
    return tested(parent.expression, child === parent.thenStatement);
  }
  if (ts.isConditionalExpression(parent) && child !== parent.condition) {
    return tested(parent.condition, child === parent.whenTrue);
  }
  if (ts.isWhileStatement(parent) && child === parent.statement) return tested(parent.expression, true);
  if (ts.isBinaryExpression(parent) && child === parent.right) {
    if (isOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken)) return tested(parent.left, true);
    if (isOperator(parent, ts.SyntaxKind.BarBarToken)) return tested(parent.left, false);
  }
  if (ts.isBlock(parent)) return earlierConditions(parent, child);
  if (ts.isCaseClause(parent) || ts.isDefaultClause(parent)) {
    if (ts.isCaseClause(parent) && child === parent.expression) return [];
    return [...earlierConditions(parent, child), ...conditionOfClause(parent)];
  }
  return [];
}

type StatementList = ts.Block | ts.CaseClause | ts.DefaultClause;

const settledIn = new WeakMap<ts.Node, readonly (readonly [end: number, Condition])[]>();

function earlierConditions(list: StatementList, child: ts.Node): Condition[] {
  const settled =
    settledIn.get(list) ??
    [...list.statements]
      .reverse()
      .flatMap((statement) =>
        conditionsAfter(statement).map((condition) => [statement.end, condition] as const),
      );
  settledIn.set(list, settled);
  return settled.filter(([end]) => end <= child.pos).map(([, condition]) => condition);
}

function conditionsAfter(statement: ts.Statement): Condition[] {
  const asserted = assertedBy(statement);
  if (asserted) return tested(asserted, true);
  if (!ts.isIfStatement(statement)) return [];
  const { expression, thenStatement, elseStatement } = statement;
  if (alwaysLeaves(thenStatement)) {
    return [...(elseStatement ? conditionsAfter(elseStatement) : []), ...tested(expression, false)];
  }
  return alwaysLeaves(elseStatement) ? tested(expression, true) : [];
}
