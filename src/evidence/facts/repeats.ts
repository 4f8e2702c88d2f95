import * as ts from 'typescript/ast';
import {
  accessedName,
  calleeName,
  enclosingFunction,
  isAccess,
  nameText,
  unwrap,
  walk,
  type FunctionNode,
} from '../../syntax/nodes';

const repeats = new WeakMap<ts.Node, boolean>();
const countsByFunction = new WeakMap<ts.Node, Map<string, number>>();

/** An atom is only worth its worlds where the function mentions the same thing again. */
export function isRepeated(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  const fn = enclosingFunction(node);
  if (!fn) return true;
  const counts = countsByFunction.get(fn) ?? countMentions(fn);
  countsByFunction.set(fn, counts);
  if (ts.isIdentifier(node)) return (counts.get(node.text) ?? 0) > 1;
  if (isAccess(node)) return (counts.get(accessedName(node) ?? '') ?? 0) > 1;
  // `next()` is there for its effect, and gives something else each time.
  const isCommand =
    ts.isCallExpression(node) &&
    node.arguments.length === 0 &&
    !/^(is|has|can|get|should)/.test(calleeName(node) ?? '');
  if (isCommand && ts.isIdentifier(node.expression)) return false;
  const known = repeats.get(node);
  if (known !== undefined) return known;
  const [body, text] = [fn.getText(), node.getText()];
  const isTwice = body.includes(text, body.indexOf(text) + 1);
  repeats.set(node, isTwice);
  return isTwice;
}

function countMentions(fn: FunctionNode): Map<string, number> {
  // A parameter property is stored before the body runs.
  const stored = fn.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, fn));
  const counts = new Map(stored.map(({ name }) => [nameText(name) ?? '', 1]));
  walk(fn.body ?? fn, (node) => {
    if (!ts.isIdentifier(node)) return;
    const { parent } = node;
    const isLabel =
      ts.isPropertyAssignment(parent) ||
      ts.isVariableDeclaration(parent) ||
      ts.isBindingElement(parent) ||
      ts.isJsxAttribute(parent);
    if (!isLabel || parent.name !== node) counts.set(node.text, (counts.get(node.text) ?? 0) + 1);
  });
  return counts;
}
