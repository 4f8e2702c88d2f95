// Before:  save(order);
// After:   await save(order);
import * as ts from 'typescript/ast';
import { declarationsOf } from '../../evidence/index/symbols';
import {
  accessedName,
  calleeName,
  isAccess,
  isFunction,
  spelling,
  unwrap,
  wrapped,
} from '../../syntax/nodes';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { descendants, scopeOf, type Edit } from '../edit';
import { code } from '../report';
import { nameOf } from './declared';

/** A fix awaits a call, or handles its rejection. The call returned a promise before the fix too. */
export function lostPromises(edit: Edit): Suspicion[] {
  return edit.touched.flatMap((added): Suspicion[] => {
    const call = settledBy(added);
    if (!call) return [];
    const callee = spelling(call.expression);
    const isAlike = (node: ts.Node): node is ts.CallExpression =>
      ts.isCallExpression(node) && spelling(node.expression) === callee;
    const settlesAlike = (node: ts.Node): boolean =>
      node.kind === added.kind && isAlike(settledBy(node) ?? edit.after);
    const old =
      edit.hasMore(added, settlesAlike) && !edit.hasMore(added, isAlike)
        ? edit.counterpart(call, isAlike)
        : undefined;
    if (!old || !isLost(old, ts.isAwaitExpression(added))) return [];
    return [
      {
        added,
        symptom: 'promise',
        word: calleeName(call) ?? '',
        diagnose: (scene) => diagnose(old, ts.isAwaitExpression(added), scene),
      },
    ];
  });
}

/** The call in `await call()` and in `call().catch(…)`. */
function settledBy(node: ts.Node): ts.CallExpression | undefined {
  const isCatch = ts.isCallExpression(node) && accessedName(node.expression) === 'catch';
  const inner = ts.isAwaitExpression(node)
    ? node.expression
    : isCatch && isAccess(node.expression) && node.expression.expression;
  const call = inner && unwrap(inner);
  return call && ts.isCallExpression(call) ? call : undefined;
}

/** `void call()` drops a promise on purpose, and no type or lint rule objects to that. */
function isLost(call: ts.CallExpression, isAwaitedNow: boolean): boolean {
  const { parent } = wrapped(call);
  if (ts.isExpressionStatement(parent)) return true;
  // A promise that is kept and awaited later was not lost. That fix is about order.
  const holder = ts.isVariableDeclaration(parent)
    ? parent.name
    : ts.isBinaryExpression(parent)
      ? parent.left
      : undefined;
  const awaited = descendants(scopeOf(call)).filter(ts.isAwaitExpression);
  if (holder && awaited.some((node) => node.pos >= call.end && node.getText().includes(holder.getText())))
    return false;
  if (ts.isReturnStatement(parent)) {
    const around = ts.findAncestor(parent, (node) => ts.isTryStatement(node) || isFunction(node));
    return isAwaitedNow && !!around && ts.isTryStatement(around);
  }
  return (
    isAwaitedNow &&
    !ts.isAwaitExpression(parent) &&
    !ts.isVoidExpression(parent) &&
    !isFunction(parent) &&
    !isAccess(parent)
  );
}

function diagnose(call: ts.CallExpression, isAwaitedNow: boolean, { checker }: Scene): Diagnosis | undefined {
  if (checker.getTypeAtLocation(call).getNonNullableType().getSymbol()?.name !== 'Promise') return undefined;
  const callee = declarationsOf(call.expression, checker).find(
    (node) => isFunction(node) || ts.isMethodSignatureDeclaration(node),
  );
  const called = code(`${spelling(call.expression)}()`);
  const { parent } = wrapped(call);
  const rule = ts.isExpressionStatement(parent)
    ? 'no-floating-promises'
    : ts.isReturnStatement(parent)
      ? 'return-await'
      : 'no-misused-promises';
  return {
    kind: 'lost-promise',
    name: nameOf(callee ?? call.expression),
    declaration: callee ?? call.expression,
    isLoose: () => true,
    isPartial: true,
    invalidState: isAwaitedNow
      ? `The code goes on while ${called} is still running, and never sees it fail.`
      : `${called} rejects, and nothing handles that.`,
    weakness: `${called} returns a promise, which the compiler lets a caller drop, and whose type does not show that it can fail.`,
    stricterDesign: `Have it resolve to a result that callers must read, and enforce the type-aware rule \`${rule}\`.`,
    benefit: 'A caller that drops the promise is caught before the code runs.',
  };
}
