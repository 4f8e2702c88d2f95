// Before:  if (job.phase === 'done') {
//            if (!job.output) throw new Error('done without output');
//            …
// After:   if (job.phase === 'done') {
//            …
import * as ts from 'typescript/ast';
import { mayBeNullish } from '../../../subjects/domain';
import { alwaysLeaves } from '../../../syntax/conditions';
import { isOperator } from '../../../syntax/nodes';
import { isInsideTest, type Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import type { Assumptions } from '../../reason/evaluator';
import { worldsAt } from '../../reason/worlds-at';
import {
  copied,
  isAndOr,
  isEquality,
  isNot,
  isTestedOnly,
  moved,
  rangeOf,
  withoutParentheses,
} from '../../text/expressions';
import { indentAt } from '../../text/lines';
import { removeWithComments } from '../../text/lists';
import { wordsOf } from '../../text/names';
import { innerRange, statementsAfter, listsStatements } from '../../text/statements';

/** Each operand of a condition is judged under all the earlier ones, which would stall on a generated chain. */
const MOST_OPERANDS = 30;

/** Removes the conditions that the union has made always true or always false, and the code that they shut off. */
export function removeDeadGuards(migration: Migration): void {
  const roots = new Set([...migration.facts.reads.keys()].map(conditionAround));
  for (const root of roots) {
    if (operandsIn(root) > MOST_OPERANDS) continue;
    const { parent } = root;
    const isBranching =
      ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === root);
    const truth = isBranching ? settledTruth(migration, root) : undefined;
    // The last test of a chain over the states is always true, and it says which state is left.
    const isLastOfChain = truth === true && !checksData(migration, root);
    if (truth === undefined || isLastOfChain) dropOperands(migration, root);
    else if (ts.isIfStatement(parent)) keepBranch(migration, parent, truth);
    else if (ts.isConditionalExpression(parent) && take(migration, parent)) {
      migration.draft.replaceExpression(parent, copied(truth ? parent.whenTrue : parent.whenFalse));
    }
  }
}

function operandsIn(condition: ts.Node): number {
  return condition.getText().split(/&&|\|\|/).length;
}

function conditionAround(node: ts.Node): ts.Node {
  const { parent } = node;
  return ts.isParenthesizedExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    isNot(parent) ||
    isAndOr(parent) ||
    isEquality(parent)
    ? conditionAround(parent)
    : node;
}

/** The truth of a condition, where the union settles it and the flat type did not. */
function settledTruth(migration: Migration, node: ts.Node): boolean | undefined {
  const { facts, layout, inUnion } = migration;
  if (!ts.isExpression(node) || !isPure(node) || !facts.mentionsGroup(node)) return undefined;
  const truthUnder = (assumptions: Assumptions): boolean | undefined => {
    const truths = new Set(
      worldsAt(assumptions, node, [node], (evaluator) => Boolean(evaluator.valueOf(node))),
    );
    return truths.size === 1 ? truths.has(true) : undefined;
  };
  if (!inUnion && (layout.discriminant === undefined || checksData(migration, node))) return undefined;
  const isDependable = facts.readsIn(node).every(({ axis }) => facts.isDependable(axis));
  const truth = isDependable ? truthUnder(migration) : undefined;
  const flat = {
    facts,
    inUnion: true,
    layout: { ...layout, members: [{ name: '', when: {}, parent: undefined }] },
  };
  return truth !== undefined && truthUnder(flat) === undefined ? truth : undefined;
}

function checksData({ facts }: Migration, node: ts.Node): boolean {
  return facts
    .readsIn(node)
    .some(({ axis }) => axis.kind === 'presence' || (axis.kind === 'tag' && axis.source.optional));
}

function take({ draft }: Pick<Migration, 'draft'>, node: ts.Node): boolean {
  if (!draft.attempts.allows(node, 'guard')) return false;
  draft.count('guards');
  draft.countSite(node);
  return true;
}

/** `a && b` is `a` where `b` is always true, and `a || b` where it is always false. */
function dropOperands(migration: Migration, node: ts.Node): void {
  if (migration.tests.has(node) || isInsideTest(migration, node)) return;
  if (ts.isParenthesizedExpression(node)) return dropOperands(migration, node.expression);
  if (isNot(node)) return dropOperands(migration, node.operand);
  if (!ts.isBinaryExpression(node) || !isAndOr(node)) return;
  const isAnd = isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken);
  const { left, right, parent } = node;
  const isPassedOver =
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    parent.operatorToken.kind === node.operatorToken.kind;
  const isBoolean = (operand: ts.Node): boolean => {
    const domain = migration.facts.domainOf(operand);
    return domain.kind === 'boolean' && !mayBeNullish(domain);
  };
  const isNeutral = (operand: ts.Expression): boolean => settledTruth(migration, operand) === isAnd;
  const hasComment = /\/[/*]/.test(node.getSourceFile().text.slice(left.end, right.getStart()));
  const survivor = hasComment
    ? undefined
    : (isTestedOnly(node) || isPassedOver || [left, right].every(isBoolean)) && isNeutral(right)
      ? left
      : isNeutral(left) && checksData(migration, left)
        ? right
        : undefined;
  const isTaken = survivor !== undefined && take(migration, node);
  for (const operand of isTaken ? [survivor] : [left, right]) dropOperands(migration, operand);
  if (isTaken)
    migration.draft.replaceExpression(
      node,
      migration.tests.get(survivor) ?? copied(isTestedOnly(node) ? withoutParentheses(survivor) : survivor),
    );
}

/** Replaces an `if` whose test has one result by the branch that runs. */
export function keepBranch(
  migration: Pick<Migration, 'draft'>,
  statement: ts.IfStatement,
  truth: boolean,
): void {
  const { thenStatement, elseStatement, parent } = statement;
  const live = truth ? thenStatement : elseStatement;
  const isListed = listsStatements(parent);
  const isElse = ts.isIfStatement(parent) && parent.elseStatement === statement;
  const unreachable =
    isListed && alwaysLeaves(live) && !alwaysLeaves(statement) ? statementsAfter(statement) : [];
  const isHoisted = /\b(var|function)\s+[\w$]/;
  const dead = [truth ? elseStatement : thenStatement, ...unreachable];
  if (
    dead.some((node) => node && isHoisted.test(node.getText())) ||
    (!live && !isListed && !isElse) ||
    !take(migration, statement)
  )
    return;

  const edits = migration.draft.editsAt(statement);
  const indent = indentAt(edits.text, statement.getStart());
  if (!live) {
    if (ts.isIfStatement(parent)) edits.remove({ start: parent.thenStatement.end, end: statement.end });
    else removeWithComments(edits, statement);
    return;
  }
  const range = { start: statement.getStart(), end: (unreachable.at(-1) ?? statement).end };
  const isUnwrapped =
    isListed && ts.isBlock(live) && live.statements.length > 0 && !hidesAName(live, statement);
  edits.replace(
    range,
    isUnwrapped ? moved(live, indent, innerRange(live)) : moved(live, indent, rangeOf(live)),
  );
}

/** Whether a block declares a name that the code around it uses too. */
function hidesAName(block: ts.Block, statement: ts.IfStatement): boolean {
  const { text } = block.getSourceFile();
  const scope =
    ts.isBlock(statement.parent) || ts.isSourceFile(statement.parent)
      ? statement.parent
      : statement.parent.parent;
  const start = ts.isFunctionLike(scope.parent ?? scope) ? scope.parent.pos : scope.pos;
  const around = wordsOf(`${text.slice(start, statement.pos)} ${text.slice(statement.end, scope.end)}`);
  return block.statements.some((inner) => {
    if (!ts.isVariableStatement(inner)) return ts.isDeclarationStatement(inner);
    const isDisposed = /^(await )?using /.test(inner.getText());
    return (
      isDisposed ||
      inner.declarationList.declarations.some(({ name }) =>
        namesBoundBy(name).some((word) => around.has(word)),
      )
    );
  });
}

function namesBoundBy(name: ts.BindingName | undefined): string[] {
  if (!name) return [];
  return ts.isIdentifier(name)
    ? [name.text]
    : [...name.elements].flatMap((element) => namesBoundBy(element.name));
}
