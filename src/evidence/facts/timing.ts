/** What the surroundings of a function tell of when it runs. */
import * as ts from 'typescript/ast';
import { conditionsAt, type Condition } from '../../syntax/conditions';
import { calleeName, isFunction, nameText, unwrap, walk, type FunctionNode } from '../../syntax/nodes';
import { functionName } from '../../syntax/place';

export type Root = FunctionNode | ts.SourceFile;

export function runsOnMount(root: Root): boolean {
  if (ts.isMethodDeclaration(root)) return nameText(root.name) === 'componentDidMount';
  const call = isFunction(root) ? root.parent : undefined;
  if (!call || !ts.isCallExpression(call) || !/^use(Layout)?Effect$/.test(calleeName(call) ?? ''))
    return false;
  const dependencies = call.arguments[1];
  return (
    dependencies !== undefined &&
    ts.isArrayLiteralExpression(dependencies) &&
    dependencies.elements.length === 0
  );
}

/** Start-up code, or the start of one item that the caller picks from a collection. */
export function isForNewValue(root: Root, owner: string): boolean {
  const name = (isFunction(root) && nameText(functionName(root))) || '';
  if (/^_?(do|on|ngOn|onModule)?init(iali[sz]e)?$/i.test(name)) return true;
  if (!/^(start|begin|launch|spawn)([A-Z]|$)/.test(name)) return false;
  let isLookedUp = false;
  walk(root, (node) => {
    if (!ts.isVariableDeclaration(node) || nameText(node.name) !== owner || !node.initializer) return;
    const value = unwrap(node.initializer);
    isLookedUp ||= ts.isCallExpression(value)
      ? /^(get|find)$/.test(calleeName(value) ?? '')
      : ts.isElementAccessExpression(value);
  });
  return isLookedUp;
}

/** What holds whenever a handler in a JSX attribute can be set off: it is rendered, and not disabled. */
export function conditionsOfHandler(use: ts.Node): Condition[] | undefined {
  const attribute = ts.findAncestor(use, ts.isJsxAttribute);
  if (!attribute) return undefined;
  const control = nameText(attribute.name) === 'onSubmit' ? submitButtonOf(attribute) : attribute.parent;
  const test = control && valueOf(control, /^(disabled|isDisabled)$/);
  return [...(test ? [{ kind: 'test' as const, test, holds: false }] : []), ...conditionsAt(use, 'file')];
}

/** Enter does not submit a form whose submit button is disabled, either. */
function submitButtonOf({ parent }: ts.JsxAttribute): ts.Node | undefined {
  const buttons: ts.Node[] = [];
  walk(parent.parent.parent, (node) => {
    const type = ts.isJsxAttributes(node) ? valueOf(node, /^(type|htmlType)$/) : undefined;
    if (type && ts.isStringLiteral(type) && type.text === 'submit') buttons.push(node);
  });
  return buttons.length === 1 && ts.isJsxOpeningElement(parent.parent) ? buttons[0] : parent;
}

function valueOf(attributes: ts.Node, name: RegExp): ts.Expression | undefined {
  const all = ts.isJsxAttributes(attributes) ? attributes.properties.filter(ts.isJsxAttribute) : [];
  const value = all.find((each) => name.test(nameText(each.name) ?? ''))?.initializer;
  return value && ts.isJsxExpression(value) ? value.expression : value;
}
