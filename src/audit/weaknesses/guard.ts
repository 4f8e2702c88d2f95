// What a piece of code checks about a value.
import * as ts from 'typescript/ast';
import { isEquality, isNot, isTestedOnly } from '../../migrate/text/expressions';
import { assertedBy } from '../../syntax/conditions';
import {
  accessedName,
  calleeName,
  constantOf,
  isAccess,
  isOperator,
  unwrap,
  wrapped,
  type Constant,
} from '../../syntax/nodes';

export type Guard = { readonly node: ts.Node; readonly value: ts.Expression } & (
  | { readonly kind: 'chain' | 'fallback' | 'truth' | 'presence' | 'shape' | 'length' | 'tag' }
  | { readonly kind: 'bound'; readonly limit: Constant }
);

const { SyntaxKind: Kind } = ts;

function guardAt(node: ts.Node): Guard | undefined {
  return checkAt(node) ?? (isPath(node) && isTest(node) ? truthOf(node) : undefined);
}

/** `a?.b` is a guard on `a` whether or not it is itself tested. */
export function guardsAt(node: ts.Node): Guard[] {
  const isChain = (isAccess(node) || ts.isCallExpression(node)) && node.questionDotToken;
  const chain: Guard[] = isChain ? [{ kind: 'chain', node, value: unwrap(node.expression) }] : [];
  return [...chain, ...[guardAt(node) ?? []].flat()];
}

function checkAt(node: ts.Node): Guard | undefined {
  if (ts.isCallExpression(node)) {
    const [value, second] = node.arguments;
    const isPredicate = /^is[A-Z]/.test(calleeName(node) ?? '') && !second && isTest(node);
    return value && isPredicate ? { kind: 'shape', node, value: unwrap(value) } : undefined;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  if (isOperator(node, Kind.QuestionQuestionToken) || (isOperator(node, Kind.BarBarToken) && !isTest(node)))
    return { kind: 'fallback', node, value: left };
  if (isOperator(node, Kind.InstanceOfKeyword)) return { kind: 'shape', node, value: left };
  if (isOperator(node, Kind.InKeyword)) return { kind: 'shape', node, value: right };
  const isOrder = isOperator(
    node,
    Kind.LessThanToken,
    Kind.LessThanEqualsToken,
    Kind.GreaterThanToken,
    Kind.GreaterThanEqualsToken,
  );
  if (!isOrder && !isEquality(node)) return undefined;
  const [value, constant] = constantOf(left) ? [right, constantOf(left)] : [left, constantOf(right)];
  if (!constant) return undefined;
  if (ts.isTypeOfExpression(value)) {
    return {
      kind: constant.value === 'undefined' ? 'presence' : 'shape',
      node,
      value: unwrap(value.expression),
    };
  }
  if (constant.value === null || constant.value === undefined) return { kind: 'presence', node, value };
  if (isAccess(value) && accessedName(value) === 'length')
    return { kind: 'length', node, value: unwrap(value.expression) };
  if (isAccess(value) && typeof constant.value === 'string' && constant.value !== '')
    return { kind: 'tag', node, value: unwrap(value.expression) };
  return { kind: 'bound', node, value, limit: constant.value };
}

function truthOf(node: ts.Expression): Guard {
  return isAccess(node) && accessedName(node) === 'length'
    ? { kind: 'length', node, value: unwrap(node.expression) }
    : { kind: 'truth', node, value: node };
}

function isPath(node: ts.Node): node is ts.Expression {
  return ts.isIdentifier(node) || isAccess(node);
}

function isTest(node: ts.Expression): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  const isLeftOfAnd =
    ts.isBinaryExpression(parent) &&
    isOperator(parent, Kind.AmpersandAmpersandToken) &&
    parent.left === outer;
  return isLeftOfAnd || isNot(parent) || isTestedOnly(node) || assertedBy(parent) === outer;
}

export function isForAbsence({ kind }: Guard): boolean {
  return kind === 'chain' || kind === 'fallback' || kind === 'truth' || kind === 'presence';
}

/** A use in the old code, and the guard that the fix put around it. */
export interface Unguarded {
  readonly guard: Guard;
  readonly value: ts.Expression;
}
