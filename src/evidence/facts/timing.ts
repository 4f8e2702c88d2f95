/** What the surroundings of a function tell of when it runs. */
import * as ts from 'typescript/ast';
import { stateHookOf } from '../../subjects/use-state';
import { conditionsAt, type Condition } from '../../syntax/conditions';
import {
  ancestors,
  calleeName,
  enclosingFunction,
  isFunction,
  nameText,
  unwrap,
  walk,
  wrapped,
  type FunctionNode,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { constantInitializer, declarationOf, referencesTo } from '../../syntax/scopes';
import { isDependencyOfHook } from '../index/variable-uses';

export type Root = FunctionNode | ts.SourceFile;

const DEEPEST_DEPENDENCY = 4;

export function runsOnMount(root: Root): boolean {
  if (ts.isMethodDeclaration(root)) return nameText(root.name) === 'componentDidMount';
  const call = isFunction(root) ? wrapped(root as ts.Node as ts.Expression).parent : undefined;
  if (!call || !ts.isCallExpression(call)) return false;
  if (unwrap(call.expression) === root) return runsOnMount(rootOf(call));
  return /^use(Layout)?Effect$/.test(calleeName(call) ?? '') && neverChange(call.arguments[1], 0);
}

export function rootOf(node: ts.Node): Root {
  return enclosingFunction(node) ?? node.getSourceFile();
}

/** Whether a hook's dependencies are only setters, refs, and callbacks that depend on no more than those. */
function neverChange(dependencies: ts.Expression | undefined, depth: number): boolean {
  if (!dependencies || !ts.isArrayLiteralExpression(dependencies) || depth > DEEPEST_DEPENDENCY) return false;
  return dependencies.elements.every((name) => {
    const local = ts.isIdentifier(name) ? declarationOf(name) : undefined;
    if (local && ts.isBindingElement(local)) return stateHookOf(local.parent.parent)?.setter === local;
    const made = constantInitializer(name);
    if (!made || !ts.isCallExpression(made)) return false;
    const hook = calleeName(made);
    return hook === 'useRef' || (hook === 'useCallback' && neverChange(made.arguments[1], depth + 1));
  });
}

/** Start-up code, or the start of one item that the caller picks from a collection. */
export function isForNewValue(root: Root, owner: string): boolean {
  const name = (isFunction(root) && nameText(functionName(root))) || '';
  if (/^_?(do|on|ngOn|onModule)?init(iali[sz]e)?$/i.test(name) || runsOnOpening(root)) return true;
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

/** Whether it is a step of what a component does when it is shown, as in `onOpen={() => prepare()}`. */
function runsOnOpening(root: Root, depth = 0): boolean {
  if (!isFunction(root) || depth > DEEPEST_DEPENDENCY) return false;
  const { parent } = root;
  if (ts.isJsxExpression(parent))
    return (
      ts.isJsxAttribute(parent.parent) && /^on(Open|Mount|Ready)$/.test(nameText(parent.parent.name) ?? '')
    );
  const isStep =
    ts.isCallExpression(parent) &&
    (ts.isAwaitExpression(parent.parent) || /^set[A-Z]/.test(calleeName(parent) ?? ''));
  if (isStep) return runsOnOpening(rootOf(parent), depth + 1);
  const name = functionName(root);
  const local = name && ts.isIdentifier(name) && enclosingFunction(root) ? declarationOf(name) : undefined;
  const uses = local ? referencesTo(local).filter((use) => !isDependencyOfHook(use)) : [];
  return uses.length > 0 && uses.every((use) => runsOnOpening(rootOf(use), depth + 1));
}

/** What holds whenever a handler in a JSX attribute can be set off: it is on show, and not disabled. */
export function conditionsOfHandler(use: ts.Node): Condition[] | undefined {
  const attribute = ts.findAncestor(use, ts.isJsxAttribute);
  if (!attribute) return undefined;
  const control = nameText(attribute.name) === 'onSubmit' ? submitButtonOf(attribute) : attribute.parent;
  const disabled = control && valueOf(control, /^(disabled|isDisabled)$/);
  const shown = [...ancestors(attribute)].flatMap((element) => openFlagOf(element) ?? []);
  return [
    ...(disabled ? [{ kind: 'test' as const, test: disabled, holds: false }] : []),
    ...shown.map((test) => ({ kind: 'test' as const, test, holds: true })),
    ...conditionsAt(use, 'file'),
  ];
}

/** A closed dialog calls nothing, unless it has a trigger of its own to open it. */
function openFlagOf(element: ts.Node): ts.Expression | undefined {
  const tag = ts.isJsxElement(element) ? element.openingElement : element;
  if (!ts.isJsxSelfClosingElement(tag) && !(ts.isJsxOpeningElement(tag) && tag !== element)) return undefined;
  const isDialog = /(Dialog|Modal|Sheet)(\.Root)?$/.test(tag.tagName.getText());
  return isDialog && !/trigger/i.test(element.getText())
    ? valueOf(tag.attributes, /^(open|opened|isOpen|visible|show)$/)
    : undefined;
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
