import * as ts from 'typescript/ast';
import { isTestPath } from '../../../evidence/file-kinds';
import { declarationsOf, referringTo } from '../../../evidence/index/symbols';
import { folderOf } from '../../../project/paths';
import { syntaxOf } from '../../../syntax/file-syntax';
import { calleeName, isFunction, nameText, unwrap, type FunctionNode } from '../../../syntax/nodes';
import { functionName } from '../../../syntax/place';
import { declarationOf, isConstant } from '../../../syntax/scopes';
import type { Group } from '../state/group';

export type Call = ts.CallExpression | ts.NewExpression;
export type Element = ts.JsxOpeningElement | ts.JsxSelfClosingElement;

/** A function as it runs in a render. */
export interface Frame {
  readonly fn: FunctionNode;
  /** What gives it its arguments. The component whose state was set keeps its props. */
  readonly from: { readonly site: Call | Element; readonly frame: Frame } | 'same' | 'unknown';
}

export function isElement(node: ts.Node): node is Element {
  return ts.isJsxOpeningElement(node) || ts.isJsxSelfClosingElement(node);
}

export function isHookCall(call: Call): boolean {
  return /^use[A-Z]/.test(calleeName(call) ?? '');
}

/** React's effects, and the hooks that are named after them. */
export function isEffectCall(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && /^use(\w*Effect|ImperativeHandle)$/.test(calleeName(node) ?? '');
}

export function isHook(fn: FunctionNode): boolean {
  return /^use[A-Z]/.test(nameText(functionName(fn)) ?? '');
}

/** The user's function that a tag or a callee stands for, through `memo` and `forwardRef`. */
export function functionBehind(group: Group, name: ts.Node): FunctionNode | 'library' | 'unknown' {
  const checker = group.facts.checkerAt(name);
  const local = ts.isIdentifier(name) ? declarationOf(name) : undefined;
  const all = local ? [local] : checker ? declarationsOf(name, checker) : [];
  const declared = all.findLast((one) => !one.getSourceFile().isDeclarationFile);
  if (!declared) return checker ? 'library' : 'unknown';
  if (isFunction(declared)) return declared;
  const value = ts.isExportAssignment(declared)
    ? declared.expression
    : isConstant(declared)
      ? declared.initializer
      : undefined;
  return value ? functionIn(group, value) : 'unknown';
}

function functionIn(group: Group, expression: ts.Expression): ReturnType<typeof functionBehind> {
  const value = unwrap(expression);
  if (isFunction(value)) return value;
  if (/^styled\b/.test(value.getText())) return 'library';
  const [wrapped] = ts.isCallExpression(value) && isWrapper(value) ? value.arguments : [];
  if (!wrapped) return 'unknown';
  return ts.isIdentifier(wrapped) ? functionBehind(group, wrapped) : functionIn(group, wrapped);
}

function isWrapper(call: Call): boolean {
  return /^(memo|forwardRef|useCallback)$/.test(calleeName(call) ?? '');
}

/** The calls of a hook outside tests. Undefined where there are none, or it is also known by another name. */
export function callsOfHook({ codebase }: Group, hook: FunctionNode): Call[] | undefined {
  const name = functionName(hook);
  if (!name) return undefined;
  const { fileName } = hook.getSourceFile();
  const text = name.getText();
  const files = [...new Set([fileName, ...codebase.filesThatSee(fileName, name.getStart())])].filter(
    (file) => codebase.text(file).includes(text) && !isTestPath(below(folderOf(fileName), file)),
  );
  if (files.some((file) => codebase.text(file).includes(`${text} as `))) return undefined;
  const calls = files.flatMap((file) => {
    const source = codebase.source(file);
    const named = (source && syntaxOf(source.ast).calls.get(text)) ?? [];
    const callees = named.map(({ expression }) => expression);
    const own = source ? referringTo(name, callees, source.checker) : [];
    return named.filter(({ expression }) => own.includes(expression));
  });
  return calls.length > 0 ? calls : undefined;
}

/** A path from where it parts with a folder's. */
function below(folder: string, file: string): string {
  const shared = folder.split('/');
  const parts = file.split('/');
  return parts.slice(parts.findIndex((part, at) => part !== shared[at])).join('/');
}

export function resultsOf({ body }: FunctionNode): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const results: ts.Expression[] = [];
  const collect = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    if (!isFunction(node)) node.forEachChild(collect);
  };
  collect(body);
  return results;
}
