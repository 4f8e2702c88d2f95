import * as ts from 'typescript/ast';
import { constantOf, isOperator, unwrap } from '../../syntax/nodes';
import { constantInitializer } from '../../syntax/scopes';
import { isAndOr, isEquality, isNot } from '../text/expressions';
import { isNullish } from './values';

/** How many constants a value is followed back through. */
const DEEPEST = 6;

export interface AbsenceTest {
  readonly operand: ts.Expression;
  /** Whether it asks for `null` or `undefined` by name, and not for truth. */
  readonly isExact: boolean;
}

/** The tests that decide what an expression gives, and that a missing value would fail. */
export function absenceTestsIn(expression: ts.Expression, depth = 0): AbsenceTest[] {
  const node = unwrap(expression);
  const within = (part: ts.Expression): AbsenceTest[] => absenceTestsIn(part, depth);
  const tested = (part: ts.Expression, isExact = false): AbsenceTest[] => {
    const operand = unwrap(part);
    const isJoined = ts.isBinaryExpression(operand) && isAndOr(operand);
    return isJoined
      ? [...tested(operand.left), ...tested(operand.right, isExact)]
      : [{ operand, isExact }, ...within(operand)];
  };
  if (isNot(node)) return tested(node.operand);
  if (ts.isConditionalExpression(node))
    return [...tested(node.condition), ...within(node.whenTrue), ...within(node.whenFalse)];
  if (ts.isCallExpression(node) && node.expression.getText() === 'Boolean' && node.arguments[0])
    return tested(node.arguments[0]);
  if (ts.isBinaryExpression(node)) {
    const { left, right } = node;
    if (isAndOr(node)) return [...tested(left), ...within(right)];
    if (isOperator(node, ts.SyntaxKind.QuestionQuestionToken))
      return [...tested(left, true), ...within(right)];
    if (!isEquality(node)) return [];
    return isNothing(right) ? tested(left, true) : isNothing(left) ? tested(right, true) : [];
  }
  const named = depth < DEEPEST ? constantInitializer(node) : undefined;
  return named ? absenceTestsIn(named, depth + 1) : [];
}

function isNothing(node: ts.Expression): boolean {
  const constant = constantOf(node);
  return constant !== undefined && isNullish(constant.value);
}
