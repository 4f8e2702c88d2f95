import * as ts from 'typescript/ast';
import { calleeName, isAccess } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { isAndOr } from '../../text/expressions';

const CLASS_JOINERS = /^(clsx|classNames|classnames|cx|cn|twMerge|twJoin)$/;
const BOOLEAN_ATTRIBUTES =
  /^(disabled|hidden|inert|required|readOnly|autoFocus|multiple|open|controls|loop|noValidate)$/;

/** Whether `false` and `undefined` come to the same in a place where components put their flags. */
export function isTakenForItsTruth({ facts, layout }: Migration, node: ts.Node): boolean {
  const { parent } = node;
  const attribute =
    ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent) ? parent.parent : undefined;
  if (!attribute) return isJoined(node);
  const name = attribute.name.getText();
  if (/^<[a-z]\w*[\s/>]/.test(attribute.parent.parent.getText())) return BOOLEAN_ATTRIBUTES.test(name);
  const isReplaced = layout.replaced.some(({ field, values }) => field === name && values.length === 2);
  return (
    isReplaced && facts.study.uses.some((use) => use.kind === 'construction' && use.node === attribute.parent)
  );
}

/** `clsx('button', { primary }, danger && 'red')`, and `[…].filter(Boolean)`. */
function isJoined({ parent }: ts.Node): boolean {
  if (ts.isCallExpression(parent)) return CLASS_JOINERS.test(calleeName(parent) ?? '');
  if (ts.isArrayLiteralExpression(parent) && isAccess(parent.parent))
    return /\.filter\(\s*Boolean\s*\)$/.test(parent.parent.parent.getText());
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return ts.isCallExpression(parent.parent.parent) && isJoined(parent.parent);
  return (
    (ts.isParenthesizedExpression(parent) || ts.isArrayLiteralExpression(parent) || isAndOr(parent)) &&
    isJoined(parent)
  );
}
