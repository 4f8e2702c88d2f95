import * as ts from 'typescript/ast';
import { accessedName, calleeName, isAccess, isFunction, nameText, walk } from '../../../syntax/nodes';
import { declarationOf } from '../../../syntax/scopes';
import { isPure } from '../../reason/effects';
import type { Facts } from '../../reason/facts';

/**
 * Whether a statement between two writes to an Immer draft can run after them both, as `state.items.push(item)` can.
 * Nothing else sees a draft, and one that throws is dropped.
 */
export function isBesideDraft(
  facts: Facts,
  draft: ts.Expression,
  statement: ts.ExpressionStatement,
): boolean {
  const { expression } = statement;
  const method =
    ts.isCallExpression(expression) && isAccess(expression.expression) ? expression.expression : undefined;
  const target = method?.expression ?? (ts.isBinaryExpression(expression) ? expression.left : undefined);
  const values = ts.isCallExpression(expression)
    ? [...expression.arguments]
    : ts.isBinaryExpression(expression)
      ? [expression.right]
      : [];
  if (
    !isDraft(draft) ||
    !target ||
    !isPure(target) ||
    !values.every(isPure) ||
    !target.getText().startsWith(`${draft.getText()}.`)
  )
    return false;
  let touchesGroup = false;
  walk(statement, (node) => {
    if (!ts.isIdentifier(node) || node.text !== draft.getText()) return;
    const field = accessedName(node.parent);
    touchesGroup ||= field === undefined || facts.axisOf(field) !== undefined;
  });
  return !touchesGroup;
}

/** The first parameter of a case reducer or of a recipe. */
function isDraft(value: ts.Expression): boolean {
  const parameter = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  const fn = parameter?.parent;
  if (!fn || !isFunction(fn) || fn.parameters[0] !== parameter) return false;
  if (ts.isCallExpression(fn.parent))
    return /^(addCase|addMatcher|addDefaultCase|produce|reducer)$/.test(calleeName(fn.parent) ?? '');
  const reducer = ts.isMethodDeclaration(fn) ? fn : fn.parent;
  if (ts.isSourceFile(reducer) || !ts.isObjectLiteralExpression(reducer.parent)) return false;
  const table = reducer.parent.parent;
  return (
    ts.isPropertyAssignment(table) &&
    nameText(table.name) === 'reducers' &&
    /^create\w*Slice\b/.test(table.parent.parent.getText())
  );
}
