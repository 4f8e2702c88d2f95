import * as ts from 'typescript/ast';
import { contains, enclosingFunction, isAccess, unwrap } from '../../syntax/nodes';
import { declarationOf, referencesTo } from '../../syntax/scopes';
import type { Run } from '../sites';
import { isAssigned } from './effects';

/** Whether the value is a local literal that nothing else can hold when it is written. */
export function isUnshared({ over, node, statements }: Run): boolean {
  const local = ts.isIdentifier(over) ? declarationOf(over) : undefined;
  const fn = enclosingFunction(node);
  if (
    !fn ||
    !local ||
    !ts.isVariableDeclaration(local) ||
    !local.initializer ||
    enclosingFunction(local) !== fn
  )
    return false;
  const hasAccessors = /\b(get|set) \w+\(/.test(local.initializer.getText());
  if (!ts.isObjectLiteralExpression(unwrap(local.initializer)) || hasAccessors || statements.length === 0)
    return false;
  const loop = ts.findAncestor(
    node,
    (above) => ts.isIterationStatement(above, false) && !contains(above, local),
  );
  return referencesTo(local).every((reference) => {
    const { parent } = reference;
    const isMember =
      isAccess(parent) &&
      parent.expression === reference &&
      !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent);
    // A copy is made before the values are worked out, and would miss a write among them.
    const isWrittenOnTheWay =
      statements.some(({ expression }) => contains(expression, reference) && parent.parent !== expression) &&
      isAccess(parent) &&
      isAssigned(parent);
    const isLater = reference.pos >= (statements.at(-1)?.end ?? node.end) && !loop;
    return (
      enclosingFunction(reference) === fn &&
      !isWrittenOnTheWay &&
      (isMember || isLater || (ts.isReturnStatement(parent) && !ts.findAncestor(parent, ts.isTryStatement)))
    );
  });
}
