// Before:  return order.coupon!.code;
// After:   if (!order.coupon) return undefined;
//          return order.coupon.code;
import type * as ts from 'typescript/ast';
import { isJavaScript } from '../../project/paths';
import { conditionsAt } from '../../syntax/conditions';
import { contains, spelling, wrapped } from '../../syntax/nodes';
import { lastNameIn } from '../cause';
import type { Suspicion } from '../diagnosis';
import { descendants, scopeOf, type Edit } from '../edit';
import { guardsAt, isForAbsence, type Guard, type Unguarded } from './guard';
import { diagnoseUnguarded, untyped } from './unguarded';
import { isUseOf, roleOf } from './uses';

/** A guard was added around a use that was there before. Where the value came from tells the weakness. */
export function addedGuards(edit: Edit): Suspicion[] {
  return edit.touched.flatMap(guardsAt).flatMap((guard): Suspicion[] => {
    const name = spelling(guard.value);
    if (!edit.hasMore(guard.node, (node) => checksAlike(node, guard))) return [];
    const uses = protectedBy(guard).flatMap((use) => oldUse(edit, guard, use) ?? []);
    if (uses.length === 0) return [];
    const isScript = isJavaScript(edit.patch.oldPath);
    return [
      {
        added: guard.node,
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
  const checksIt = (test: ts.Node): boolean =>
    [test, ...descendants(test)].some((node) => checksAlike(node, guard));
  const value = edit.counterpart(
    use,
    (old): old is ts.Expression => isUse(old) && (guard.kind === 'fallback' || roleOf(old) === roleOf(use)),
  );
  if (!value) return undefined;
  const wasChecked = checksIt(wrapped(value).parent) || testsAt(value).some(checksIt);
  return wasChecked ? undefined : { guard, value };
}

function testsAt(node: ts.Node): ts.Expression[] {
  return conditionsAt(node, 'file').flatMap((condition) =>
    condition.kind === 'test' ? [condition.test] : [],
  );
}
