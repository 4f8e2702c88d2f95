// How much of a value's shape some code has checked. It errs towards "enough".
import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { isEquality, isTestedOnly } from '../migrate/text/expressions';
import {
  accessedName,
  calleeName,
  isAccess,
  isFunction,
  isOperator,
  nameText,
  spelling,
  unwrap,
  walk,
  wrapped,
} from '../syntax/nodes';
import { constantInitializer } from '../syntax/scopes';
import { isObject, membersOf, requiredOf, symbolOf, unionOf } from './states';

const CHECKING_CALL =
  /^(is|has|assert|validate|check|ensure|verify|expect)([A-Z_]|$)|^(safeParse|parse|includes|some|test|decode)$|Schema$/;

/** The function around a node that no other function holds, or else the file. */
export function outermostScope(node: ts.Node): ts.Node {
  const around = ts.findAncestor(node.parent, isFunction);
  if (!around) return isFunction(node) ? node : node.getSourceFile();
  return outermostScope(around);
}

/** The spellings under which a value goes in its function: its own, and that of the variable it is put in. */
export function spellingsOf(value: ts.Expression): string[] {
  let outer = wrapped(value);
  while (ts.isAwaitExpression(outer.parent)) outer = wrapped(outer.parent);
  const holder = ts.isVariableDeclaration(outer.parent) ? nameText(outer.parent.name) : undefined;
  return [spelling(value), ...(holder === undefined ? [] : [holder])];
}

/** The required fields that nothing in a scope tests. Undefined where the value is checked as a whole. */
export function untestedFields(
  scope: ts.Node,
  spellings: readonly string[],
  type: Type,
  checker: Checker,
  delegates: (call: ts.CallExpression) => boolean = isCheckingCall,
): string[] | undefined {
  const isValue = (node: ts.Expression): boolean =>
    [node, constantInitializer(node) ?? node].some((each) => spellings.includes(spelling(each)));
  const tested = new Set<string>();
  let isWhole = false;
  walk(scope, (node) => {
    if (ts.isCallExpression(node) && node.arguments.some(isValue)) {
      const key = node.arguments.map(nameText).findLast((name) => name !== undefined);
      if (/^(hasOwn|hasOwnProperty|call)$/.test(calleeName(node) ?? '') && key) tested.add(key);
      else isWhole ||= delegates(node) && spelling(node.expression) !== 'Array.isArray';
    } else if (isAccess(node) && isValue(node.expression)) {
      const name = accessedName(node);
      if (name === undefined) isWhole = true;
      else if (isTested(node)) tested.add(name);
    } else if (
      ts.isBinaryExpression(node) &&
      isOperator(node, ts.SyntaxKind.InKeyword) &&
      isValue(node.right)
    ) {
      if (ts.isStringLiteral(node.left)) tested.add(node.left.text);
      else isWhole = true;
    } else if (ts.isBinaryExpression(node) && isOperator(node, ts.SyntaxKind.InstanceOfKeyword)) {
      isWhole ||=
        isValue(node.left) && membersOf(type).some((each) => symbolOf(each)?.name === spelling(node.right));
    } else if (ts.isVariableDeclaration(node) && node.initializer && isValue(node.initializer)) {
      if (ts.isObjectBindingPattern(node.name))
        for (const element of node.name.elements)
          tested.add(nameText(element.propertyName ?? element.name) ?? '');
    } else if (ts.isExpression(node) && !membersOf(type).every(isObject)) {
      isWhole ||= isValue(node) && isCompared(node);
    }
  });
  if (isWhole) return undefined;
  const tag = unionOf(type, checker)?.tag;
  const required = [
    ...(tag === undefined ? [] : [tag]),
    ...membersOf(type).filter(isObject).flatMap(requiredOf),
  ];
  const untested = [...new Set(required)].filter((name) => !tested.has(name));
  return untested.length === 0 && membersOf(type).every(isObject) ? undefined : untested;
}

export function isCheckingCall(call: ts.CallExpression): boolean {
  return spelling(call.expression) !== 'JSON.parse' && CHECKING_CALL.test(calleeName(call) ?? '');
}

/** Whether a field is read in order to check it. */
export function isTested(read: ts.Expression): boolean {
  const outer = wrapped(read);
  const { parent } = outer;
  if (isAccess(parent) && parent.expression === outer) return isTested(parent);
  if (ts.isCallExpression(parent))
    return parent.expression === outer ? isTested(parent) : isCheckingCall(parent);
  const isChecked = isOperator(
    parent,
    ts.SyntaxKind.InstanceOfKeyword,
    ts.SyntaxKind.InKeyword,
    ts.SyntaxKind.QuestionQuestionToken,
  );
  return isChecked || ts.isTypeOfExpression(parent) || isCompared(outer) || isTestedOnly(outer);
}

function isCompared(value: ts.Expression): boolean {
  const { parent } = wrapped(unwrap(value));
  return isEquality(parent) || ts.isSwitchStatement(parent);
}
