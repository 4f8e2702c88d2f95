// Before:  isOpen && target && <Dialog name={target!.name} street={target?.street} />
// After:   isOpen && <Dialog name={target.name} street={target.street} />
import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { ABSENT } from '../../../model/axis';
import { isAccess, isOperator } from '../../../syntax/nodes';
import type { Tally } from '../../draft';
import { isNot, isTestedOnly, rangeOf, withParentheses } from '../../text/expressions';
import { labelIn, type RowSet } from './group';
import type { Scene } from './scene';

/** Removes what made up for a field that may be missing, where it cannot be. `rows` are those that reach the read. */
export function cleanUpRead(scene: Scene, read: ts.Expression, axis: FieldAxis, rows: RowSet): void {
  const { draft, group, flow } = scene;
  const isPresent = rows.size > 0 && [...rows].every((row) => labelIn(row, axis) !== ABSENT);
  const isNews = [...flow.all].some((row) => labelIn(row, axis) === ABSENT);
  if (axis.kind === 'flag' || !isPresent || !isNews || !group.facts.checksNull(read)) return;
  const node = withParentheses(read);
  const { parent } = node;
  const edits = draft.editsAt(read);
  const take = (at: ts.Node, tally: Tally): boolean => {
    if (!draft.attempts.allows(at, tally)) return false;
    draft.count(tally);
    draft.countSite(at);
    return true;
  };
  if (ts.isNonNullExpression(parent)) {
    if (take(parent, 'assertions')) edits.remove({ start: parent.end - 1, end: parent.end });
  } else if (!group.isDependable(axis)) {
    return;
  } else if (
    (isAccess(parent) || ts.isCallExpression(parent)) &&
    parent.expression === node &&
    parent.questionDotToken
  ) {
    if (take(parent, 'optionalChains'))
      edits.replace(rangeOf(parent.questionDotToken), ts.isPropertyAccessExpression(parent) ? '.' : '');
  } else if (!axis.source.domain.canBeFalsy) {
    const test = isNot(parent) ? parent : node;
    const chain = test.parent;
    const operator = isNot(test) ? ts.SyntaxKind.BarBarToken : ts.SyntaxKind.AmpersandAmpersandToken;
    if (!ts.isBinaryExpression(chain) || !isOperator(chain, operator) || chain.right !== test) return;
    const isPassedOver =
      ts.isBinaryExpression(chain.parent) &&
      chain.parent.left === chain &&
      isOperator(chain.parent, operator);
    const hasComment = /\/[/*]/.test(edits.text.slice(chain.left.end, test.getStart()));
    if ((isPassedOver || isTestedOnly(chain)) && !hasComment && take(chain, 'guards'))
      edits.remove({ start: chain.left.end, end: chain.end });
  }
}
