// Before:  return order.coupon!.code;
// After:   if (!order.coupon) return undefined;
//          return order.coupon.code;
import * as ts from 'typescript/ast';
import { isJavaScript } from '../../project/paths';
import { conditionsAt } from '../../syntax/conditions';
import { contains, isAccess, spelling, wrapped } from '../../syntax/nodes';
import { lastNameIn } from '../cause';
import type { Suspicion } from '../diagnosis';
import { descendants, scopeOf, type Edit } from '../edit';
import { guardsAt, isForAbsence, type Guard } from './guard';
import { diagnoseUnguarded, untyped, type Unguarded } from './unguarded';

/** A guard was added around a use that was there before. Where the value came from tells the weakness. */
export function addedGuards(edit: Edit): Suspicion[] {
  return edit.touched.flatMap(guardsAt).flatMap((guard): Suspicion[] => {
    const name = spelling(guard.value);
    if (!edit.hasMore(guard.node, (node) => checksAlike(node, guard))) return [];
    const uses = protectedBy(guard).flatMap((use) => oldUse(edit, guard, use) ?? []);
    const [first] = uses;
    if (!first) return [];
    const isScript = isJavaScript(edit.patch.oldPath);
    return [
      {
        added: guard.node,
        site: first.value,
        symptom: 'absence',
        word: lastNameIn(name),
        diagnose: (scene) =>
          uses.flatMap((use) => (isScript ? untyped(use) : diagnoseUnguarded(use, scene)) ?? [])[0],
      },
    ];
  });
}

/** `a && a.b` rewritten as `a?.b` checks nothing new. */
function checksAlike(node: ts.Node, guard: Guard): boolean {
  return guardsAt(node).some(
    (other) =>
      (other.kind === guard.kind || (isForAbsence(other) && isForAbsence(guard))) &&
      spelling(other.value) === spelling(guard.value),
  );
}

/** The uses of the value, in the new code, that run only where the guard lets them. */
function protectedBy({ kind, node, value }: Guard): ts.Expression[] {
  if (kind === 'chain' || kind === 'fallback') return [value];
  return descendants(scopeOf(node))
    .filter(isUseOf(spelling(value)))
    .filter((use) => testsAt(use).some((test) => contains(test, node)));
}

function oldUse(edit: Edit, guard: Guard, use: ts.Expression): Unguarded | undefined {
  const isUse = isUseOf(spelling(use));
  const checksIt = (test: ts.Node): boolean => [test, ...descendants(test)].some((node) => checksAlike(node, guard));
  const value = edit.counterpart(
    use,
    (old): old is ts.Expression =>
      isUse(old) && (guard.kind === 'fallback' || roleOf(old) === roleOf(use)),
  );
  if (!value) return undefined;
  const wasChecked = checksIt(wrapped(value).parent) || testsAt(value).some(checksIt);
  return wasChecked ? undefined : { guard, value };
}

function isUseOf(name: string): (node: ts.Node) => node is ts.Expression {
  return (node): node is ts.Expression => {
    const { parent } = node;
    const isName = 'name' in parent && parent.name === node && !ts.isShorthandPropertyAssignment(parent);
    return (ts.isIdentifier(node) || isAccess(node) || ts.isCallExpression(node)) && !isName && spelling(node) === name;
  };
}

/** What is done with a value, in a form that is equal before and after a guard is added. */
function roleOf(use: ts.Expression): string {
  const { parent } = wrapped(use);
  if (isAccess(parent)) return spelling(parent);
  return ts.isCallExpression(parent) ? `${spelling(parent.expression)}()` : String(parent.kind);
}

function testsAt(node: ts.Node): ts.Expression[] {
  return conditionsAt(node, 'file').flatMap((condition) => (condition.kind === 'test' ? [condition.test] : []));
}
