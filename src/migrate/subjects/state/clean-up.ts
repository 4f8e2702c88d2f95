// Before:  isOpen && target && <Dialog name={target!.name} street={target?.street} />
// After:   isOpen && <Dialog name={target.name} street={target.street} />
import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { ABSENT } from '../../../model/axis';
import { constantOf, isAccess, isOperator } from '../../../syntax/nodes';
import type { Draft, Tally } from '../../draft';
import { keepBranch } from '../../rewrites/clean-up/dead-guards';
import type { Range } from '../../text/lines';
import { copied, isEquality, isNot, isTestedOnly, rangeOf, withParentheses } from '../../text/expressions';
import { labelIn, type RowSet } from './group';
import type { Scene } from './scene';

export type CleanUp = () => void;

/** Removes what made up for a field that may be missing, where it cannot be. `rows` are those that reach the read. */
export function cleanUpFor(
  { draft, group, flow }: Scene,
  read: ts.Expression,
  axis: FieldAxis,
  rows: RowSet,
): CleanUp | undefined {
  const isPresent = rows.size > 0 && [...rows].every((row) => labelIn(row, axis) !== ABSENT);
  const isNews = [...flow.all].some((row) => labelIn(row, axis) === ABSENT);
  if (axis.kind === 'flag' || !isPresent || !isNews || !group.facts.checksNull(read)) return undefined;
  const node = withParentheses(read);
  const { parent } = node;
  if (ts.isNonNullExpression(parent))
    return replacing(draft, parent, 'assertions', { start: parent.end - 1, end: parent.end });
  if (!group.isDependable(axis)) return undefined;
  if (
    (isAccess(parent) || ts.isCallExpression(parent)) &&
    parent.expression === node &&
    parent.questionDotToken
  ) {
    return replacing(
      draft,
      parent,
      'optionalChains',
      rangeOf(parent.questionDotToken),
      ts.isPropertyAccessExpression(parent) ? '.' : '',
    );
  }
  if (
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    isOperator(parent, ts.SyntaxKind.QuestionQuestionToken)
  ) {
    return replacing(draft, parent, 'fallbacks', { start: node.end, end: parent.end });
  }
  if (ts.isBinaryExpression(parent) && isEquality(parent)) {
    const other = constantOf(parent.left === node ? parent.right : parent.left);
    const isNullTest = other !== undefined && (other.value === null || other.value === undefined);
    return isNullTest
      ? withoutTest(draft, parent, parent.operatorToken.getText().startsWith('!'))
      : undefined;
  }
  return axis.source.domain.canBeFalsy ? undefined : withoutTest(draft, node, true);
}

/** Removes a test that always has one result, with the code that it shuts off. */
export function withoutTest(draft: Draft, test: ts.Expression, truth: boolean): CleanUp | undefined {
  const { parent } = test;
  if (isNot(parent)) return withoutTest(draft, parent, !truth);
  if (ts.isParenthesizedExpression(parent)) return withoutTest(draft, parent, truth);
  if (ts.isIfStatement(parent))
    return draft.attempts.allows(parent, 'guard') ? () => keepBranch({ draft }, parent, truth) : undefined;
  if (ts.isConditionalExpression(parent) && parent.condition === test) {
    const live = copied(truth ? parent.whenTrue : parent.whenFalse);
    return counted(draft, parent, 'guards', () => draft.replaceExpression(parent, live));
  }
  const operator = truth ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
  if (!ts.isBinaryExpression(parent) || !isOperator(parent, operator)) return undefined;
  const hasComment = /\/[/*]/.test(
    parent.getSourceFile().text.slice(parent.left.end, parent.right.getStart()),
  );
  if (hasComment) return undefined;
  if (parent.left === test)
    return counted(draft, parent, 'guards', () => draft.replaceExpression(parent, copied(parent.right)));
  const isPassedOver =
    ts.isBinaryExpression(parent.parent) &&
    parent.parent.left === parent &&
    isOperator(parent.parent, operator);
  return isPassedOver || isTestedOnly(parent)
    ? replacing(draft, parent, 'guards', { start: parent.left.end, end: parent.end })
    : undefined;
}

function replacing(draft: Draft, at: ts.Node, tally: Tally, range: Range, text = ''): CleanUp | undefined {
  return counted(draft, at, tally, () => draft.editsAt(at).replace(range, text));
}

function counted(draft: Draft, at: ts.Node, tally: Tally, edit: () => void): CleanUp | undefined {
  if (!draft.attempts.allows(at, tally)) return undefined;
  return () => {
    draft.count(tally);
    draft.countSite(at);
    edit();
  };
}
