import * as ts from 'typescript/ast';
import { accessedName, constantOf, isAccess, isOperator, unwrap } from '../../../syntax/nodes';
import { targetOf } from '../../sites';
import { isPure } from '../../reason/effects';
import type { Change } from '../state/change';
import type { Group } from '../state/group';
import type { Refuse } from '../state/scene';

/** The assignments to the group's fields, in the class and outside it. */
export function changesOf({ study, facts }: Group, refuse: Refuse): Change[] {
  return study.uses.flatMap((use): Change[] => {
    if (use.kind !== 'write') return [];
    const part = use.parts.find((one) => one.kind === 'spread' || facts.axisOf(one.field));
    if (!part) return [];
    const { node } = use;
    const axis = part.kind === 'field' ? facts.axisOf(part.field) : undefined;
    const owner = writtenBy(node)?.expression;
    if (!axis || !owner || !isPure(owner)) {
      refuse(
        node,
        'The related fields are set here by something other than a plain assignment.',
        'Assign each field by name, in a statement of its own.',
      );
      return [];
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return [{ node, axis, owner, given: { kind: 'expression', node } }];
    if (!ts.isBinaryExpression(node)) return [{ node, axis, owner, given: { kind: 'undefined' } }];
    const chain = chainAround(node);
    const isChain =
      chain.length > 1 &&
      chain.every(
        (link) =>
          facts.axisOf(accessedName(link.left) ?? '') &&
          targetOf(link)?.expression.getText() === owner.getText(),
      );
    const shared = chain.at(-1)?.right;
    if (isChain && chain[0] && shared && constantOf(shared))
      return [{ node: chain[0], axis, owner, given: { kind: 'expression', node: shared } }];
    // `a ??= b` is read as `a = a ?? b`, once its operator is rewritten.
    const value = node.operatorToken.kind === ts.SyntaxKind.EqualsToken ? node.right : node;
    return [{ node, axis, owner, given: { kind: 'expression', node: value } }];
  });
}

/** The field that an assignment, a `delete`, a `++` or a `--` writes. */
export function writtenBy(node: ts.Node): ts.AccessExpression | undefined {
  const stepped =
    ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node) ? unwrap(node.operand) : undefined;
  return stepped && isAccess(stepped) && accessedName(stepped) !== undefined ? stepped : targetOf(node);
}

/** The links of `a = b = false`, the outermost first. */
function chainAround(node: ts.BinaryExpression): ts.BinaryExpression[] {
  const isLink = (other: ts.Node): other is ts.BinaryExpression =>
    isOperator(other, ts.SyntaxKind.EqualsToken);
  const below = (link: ts.Node): ts.BinaryExpression[] => (isLink(link) ? [link, ...below(link.right)] : []);
  return isLink(node) && isLink(node.parent) ? chainAround(node.parent) : below(node);
}
