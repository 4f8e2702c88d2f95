import * as ts from 'typescript/ast';
import { isAccess, spelling, wrapped } from '../../syntax/nodes';

/** Whether the use throws where the value is absent. */
export function isDereferenced(value: ts.Expression): boolean {
  const outer = wrapped(value);
  const { parent } = outer;
  if (isAccess(parent) || ts.isCallExpression(parent))
    return parent.expression === outer && !parent.questionDotToken;
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  return ts.isForOfStatement(parent) || ts.isSpreadElement(parent);
}

/** The smallest piece of code in which the compiler would fault a value. */
export function useOf(value: ts.Expression): ts.Node {
  const outer = wrapped(value);
  if (ts.isTemplateSpan(outer.parent)) return outer.parent.parent;
  return ts.isForOfStatement(outer.parent) || ts.isIfStatement(outer.parent) ? outer : outer.parent;
}

export function isUseOf(name: string): (node: ts.Node) => node is ts.Expression {
  return (node): node is ts.Expression => {
    const { parent } = node;
    const isName = 'name' in parent && parent.name === node && !ts.isShorthandPropertyAssignment(parent);
    return (
      (ts.isIdentifier(node) || isAccess(node) || ts.isCallExpression(node)) &&
      !isName &&
      spelling(node) === name
    );
  };
}

/** What is done with a value, in a form that is equal before and after a guard is added. */
export function roleOf(use: ts.Expression): string {
  const { parent } = wrapped(use);
  if (isAccess(parent)) return spelling(parent);
  return ts.isCallExpression(parent) ? `${spelling(parent.expression)}()` : String(parent.kind);
}
