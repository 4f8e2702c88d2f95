import * as ts from 'typescript/ast';
import { declarationsOf } from '../../../evidence/index/symbols';
import { syntaxOf } from '../../../syntax/file-syntax';
import { ancestors, calleeName, contains, isFunction, nameText, unwrap } from '../../../syntax/nodes';
import { declarationOf, referencesTo } from '../../../syntax/scopes';
import { wordsOf } from '../../text/names';
import type { Scene } from '../state/scene';

type Call = ts.CallExpression | ts.NewExpression;

/** An effect that can run after every render: the component's own, or one elsewhere that makes a given update. */
export function restlessEffectFor(scene: Scene, update: ts.Node): ts.Node | undefined {
  const { declaration } = scene.group.study.subject;
  const own = effectsIn(declaration.getSourceFile()).find(
    (call) => contains(declaration, call) && runsEveryTime(scene, call),
  );
  if (own) return own;
  const functions = [...ancestors(update)].filter(
    (above) => isFunction(above) && above !== declaration && contains(declaration, above),
  );
  return functions.flatMap(valuesOf).flatMap((value) => callersOf(scene, value))[0];
}

function effectsIn(ast: ts.SourceFile): Call[] {
  return ['useEffect', 'useLayoutEffect'].flatMap((name) => syntaxOf(ast).calls.get(name) ?? []);
}

/** The expressions that stand for a function: itself, or the uses of its name. */
function valuesOf(fn: ts.Node): ts.Expression[] {
  if (ts.isFunctionDeclaration(fn)) return [...referencesTo(fn)];
  const value = ts.isCallExpression(fn.parent) && calleeName(fn.parent) === 'useCallback' ? fn.parent : fn;
  if (ts.isVariableDeclaration(value.parent)) return [...referencesTo(value.parent)];
  return ts.isExpression(value) ? [value] : [];
}

/** The effects that call a function after every render, in the child that is given it or the callers of the hook. */
function callersOf(scene: Scene, value: ts.Expression): Call[] {
  const { codebase, facts, study } = scene.group;
  const { parent } = value;
  const attribute =
    ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent) ? parent.parent : undefined;
  const element = attribute?.parent.parent;
  const tag =
    element && (ts.isJsxOpeningElement(element) || ts.isJsxSelfClosingElement(element))
      ? element.tagName
      : undefined;
  const checker = facts.checkerAt(value);
  const name = attribute?.name.getText() ?? nameText(ts.isPropertyAssignment(parent) ? parent.name : value);
  if (name === undefined || !checker || (ts.isCallExpression(parent) && parent.expression === value))
    return [];
  const scopes = tag
    ? declarationsOf(tag, checker)
    : codebase
        .filesThatSee(study.subject.file, study.subject.nameNode.getStart())
        .filter(
          (file) =>
            !attribute && [name, study.subject.name].every((word) => codebase.text(file).includes(word)),
        )
        .flatMap((file) => codebase.source(file)?.ast ?? []);
  return scopes
    .flatMap((scope) => effectsIn(scope.getSourceFile()))
    .filter((effect) => {
      const [callback, list] = effect.arguments ?? [];
      const mentions = (node: ts.Node | undefined): boolean => wordsOf(node?.getText() ?? '').has(name);
      const isElsewhere = !contains(study.subject.declaration, effect);
      return isElsewhere && mentions(callback) && (!list || (mentions(list) && isUnstable(scene, value, 0)));
    });
}

function runsEveryTime(scene: Scene, call: Call): boolean {
  const list = call.arguments?.[1];
  return (
    !list ||
    !ts.isArrayLiteralExpression(list) ||
    list.elements.some((element) => isUnstable(scene, element, 0))
  );
}

/** Whether a dependency can be a new object at each render. A hook's caller may well write its arguments in place. */
function isUnstable(scene: Scene, dependency: ts.Expression, depth: number): boolean {
  const { subject } = scene.group.study;
  const node = unwrap(dependency);
  if (scene.group.facts.domainOf(node).kind !== 'object' || depth > 3) return false;
  if (ts.isCallExpression(node)) {
    const list = /^use(Memo|Callback)$/.test(calleeName(node) ?? '') ? node.arguments[1] : undefined;
    if (list && ts.isArrayLiteralExpression(list))
      return list.elements.some((element) => isUnstable(scene, element, depth + 1));
    return !/^use[A-Z]/.test(calleeName(node) ?? '');
  }
  if (!ts.isIdentifier(node))
    return (
      isFunction(node) ||
      ts.isObjectLiteralExpression(node) ||
      ts.isArrayLiteralExpression(node) ||
      ts.isNewExpression(node)
    );
  const local = declarationOf(node);
  if (!local || !contains(subject.declaration, local)) return false;
  if (ts.findAncestor(local, ts.isParameterDeclaration))
    return /^use[A-Z]/.test(subject.name) || local.getText().includes('=');
  return (
    ts.isFunctionDeclaration(local) ||
    (ts.isVariableDeclaration(local) &&
      local.initializer !== undefined &&
      isUnstable(scene, local.initializer, depth + 1))
  );
}
