import * as ts from 'typescript/ast';
import { isAccess, wrapped } from '../../syntax/nodes';

/** Whether the use throws where the value is absent. */
export function isDereferenced(value: ts.Expression): boolean {
  const outer = wrapped(value);
  const { parent } = outer;
  if (isAccess(parent) || ts.isCallExpression(parent)) return parent.expression === outer && !parent.questionDotToken;
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  return ts.isForOfStatement(parent) || ts.isSpreadElement(parent);
}

/** The smallest piece of code in which the compiler would fault a value. */
export function useOf(value: ts.Expression): ts.Node {
  const outer = wrapped(value);
  return ts.isForOfStatement(outer.parent) || ts.isIfStatement(outer.parent) ? outer : outer.parent;
}
