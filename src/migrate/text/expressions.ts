import * as ts from 'typescript/ast';
import { isOperator, walk } from '../../syntax/nodes';
import type { Code, Copy } from './edits';
import { indentAt, type Range } from './lines';

/** How tightly an expression holds together. */
export const Precedence = {
  comma: 0,
  conditional: 1,
  nullish: 2,
  or: 3,
  and: 4,
  equality: 5,
  binary: 6,
  unary: 7,
  member: 8,
} as const;
export type Precedence = (typeof Precedence)[keyof typeof Precedence];

export interface Expression {
  readonly code: Code;
  readonly precedence: Precedence;
}

export function rangeOf(node: ts.Node): Range {
  return { start: node.getStart(), end: node.end };
}

/** A node's text for a line with another indentation. The lines of a template stay as they are. */
export function moved(node: ts.Node, indent: string, range = rangeOf(node)): Copy {
  const isTemplate = (inner: ts.Node): boolean =>
    (ts.isTemplateLiteral(inner) || ts.isStringLiteral(inner)) && inner.getText().includes('\n');
  let hasTemplate = isTemplate(node);
  walk(node, (inner) => !(hasTemplate ||= isTemplate(inner)));
  const from = indentAt(node.getSourceFile().text, range.start);
  return hasTemplate ? range : { ...range, reindent: { from, to: indent } };
}

/** An expression as it is written. An edit inside may loosen it, but only as far as its own place allows. */
export function copied(node: ts.Node): Expression {
  return { code: rangeOf(node), precedence: precedenceOf(node) };
}

export function atLeast(precedence: Precedence, expression: Expression): Code {
  const mixesNullish = expression.precedence === Precedence.nullish && precedence > Precedence.conditional;
  return expression.precedence < precedence || mixesNullish ? ['(', expression.code, ')'] : expression.code;
}

/** An expression that can take a node's place. */
export function inPlaceOf(node: ts.Node, expression: Expression): Code {
  return atLeast(precedenceAt(node), expression);
}

export function joined(operator: '&&' | '||', operands: readonly Expression[]): Expression {
  const [first] = operands;
  if (first && operands.length === 1) return first;
  const precedence = operator === '&&' ? Precedence.and : Precedence.or;
  const code = operands.map((operand, at) => [
    at > 0 ? ` ${operator} ` : '',
    atLeast(Precedence.and, operand),
  ]);
  return { code, precedence };
}

export function conditional(test: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  const code = [atLeast(Precedence.or, test), ' ? ', atLeast(Precedence.or, whenTrue), ' : ', whenFalse.code];
  return { code, precedence: Precedence.conditional };
}

export function atom(code: Code): Expression {
  return { code, precedence: Precedence.member };
}

export function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

export function withParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

export function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

export function isAndOr(node: ts.Node): boolean {
  return isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken);
}

export function isEquality(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && ts.isEqualityOperator(node.operatorToken.kind);
}

/** Whether nothing but an expression's truth can matter. */
export function isTestedOnly(node: ts.Node): boolean {
  const { parent } = node;
  if (isNot(parent)) return true;
  if (ts.isParenthesizedExpression(parent)) return isTestedOnly(parent);
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (ts.isCallExpression(parent)) return parent.expression.getText() === 'Boolean';
  if (!ts.isBinaryExpression(parent) || !isAndOr(parent)) return false;
  if (parent.left === node && isOperator(parent, ts.SyntaxKind.BarBarToken)) return isTestedOnly(parent);
  return ts.isExpressionStatement(parent.parent) || isTestedOnly(parent);
}

function precedenceOf(node: ts.Node): Precedence {
  if (ts.isBinaryExpression(node)) {
    if (isOperator(node, ts.SyntaxKind.CommaToken)) return Precedence.comma;
    if (ts.isAssignmentOperator(node.operatorToken.kind)) return Precedence.conditional;
    if (isOperator(node, ts.SyntaxKind.QuestionQuestionToken)) return Precedence.nullish;
    if (isOperator(node, ts.SyntaxKind.BarBarToken)) return Precedence.or;
    if (isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken)) return Precedence.and;
    return Precedence.equality;
  }
  if (ts.isConditionalExpression(node) || ts.isArrowFunction(node) || ts.isYieldExpression(node)) {
    return Precedence.conditional;
  }
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return Precedence.binary;
  return ts.isLeftHandSideExpression(node) ? Precedence.member : Precedence.unary;
}

function precedenceAt(node: ts.Node): Precedence {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const outer = precedenceOf(parent);
    if (outer <= Precedence.conditional) return Precedence.conditional;
    if (outer === Precedence.nullish) return Precedence.equality;
    return outer === Precedence.equality ? Precedence.unary : outer;
  }
  if (ts.isConditionalExpression(parent) && parent.condition === node) return Precedence.or;
  if (ts.isAsExpression(parent) || ts.isSatisfiesExpression(parent)) return Precedence.unary;
  if (ts.isPrefixUnaryExpression(parent) || ts.isTypeAssertion(parent) || ts.isAwaitExpression(parent))
    return Precedence.unary;
  if (ts.isTypeOfExpression(parent) || ts.isVoidExpression(parent)) return Precedence.unary;
  const isReceiver =
    (ts.isAccessExpression(parent) || ts.isCallOrNewExpression(parent) || ts.isNonNullExpression(parent)) &&
    parent.expression === node;
  return isReceiver ? Precedence.member : Precedence.conditional;
}
