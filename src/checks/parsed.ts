import * as ts from 'typescript/ast';
import { calleeName, spelling } from '../syntax/nodes';

/** Whether a call brings in data that no type has checked. */
export function isParsed(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false;
  const isBody = calleeName(node) === 'json' && node.arguments.length === 0;
  return isBody || /^(JSON5?|yaml|toml)\.(parse|load)$/i.test(spelling(node.expression));
}
