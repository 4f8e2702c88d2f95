// Before:  return order.coupon!.code;
// After:   if (!order.coupon) return undefined;
//          return order.coupon.code;
import * as ts from 'typescript/ast';
import { isJavaScript } from '../../project/paths';
import { conditionsAt } from '../../syntax/conditions';
import { contains, isAccess, isCast, spelling, unwrap, wrapped } from '../../syntax/nodes';
import { declarationOf, isConstant } from '../../syntax/scopes';
import { lastNameIn } from '../cause';
import type { Suspicion } from '../diagnosis';
import { descendants, type Edit } from '../edit';
import { sourcesOf } from './declared';
import { guardsAt, isForAbsence, type Guard, type Unguarded } from './guard';
import { diagnoseUnguarded, untyped } from './unguarded';
import { isUseOf, roleOf } from './uses';

/** In characters. */
const FARTHEST_USE = 2000;

/** A guard was added around a use that was there before. Where the value came from tells the weakness. */
export function addedGuards(edit: Edit): Suspicion[] {
  return edit.touched.flatMap(guardsAt).flatMap((guard): Suspicion[] => {
    const name = spelling(guard.value);
    if (!edit.hasMore(guard.node, (node) => checksAlike(node, guard))) return [];
    const uses = protectedBy(guard)
      .flatMap((use) => oldUse(edit, guard, use) ?? [])
      .filter(mayBeUnsafe);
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
  const block = ts.findAncestor(node, ts.isStatement)?.parent ?? node;
  return descendants(block)
    .filter((use) => use.pos >= node.end && use.pos < node.end + FARTHEST_USE)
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
  if (!value || originOf(value) !== originOf(use)) return undefined;
  const wasChecked = checksIt(wrapped(value).parent) || testsAt(value).some(checksIt);
  return wasChecked ? undefined : { guard, value };
}

/** What the variable at the root of a value stands for. A fix may give an old name to something new. */
function originOf(value: ts.Expression): string | undefined {
  if (isAccess(value)) return originOf(unwrap(value.expression));
  const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  return local && isConstant(local) && local.initializer
    ? spelling(local.initializer).replaceAll(/[?!]/g, '')
    : undefined;
}

/** Most tests of a tag or a bound are the program's own rules, which are not worth compiling the commit for. */
function mayBeUnsafe({ guard, value }: Unguarded): boolean {
  const { parent } = wrapped(value);
  if (guard.kind === 'tag') return [...sourcesOf(wrapped(value))].slice(0, 3).some(isCast);
  if (guard.kind === 'length') return ts.isElementAccessExpression(parent) || ts.isCallExpression(parent);
  return guard.kind !== 'bound' || [-1, 0, ''].some((limit) => limit === guard.limit);
}

function testsAt(node: ts.Node): ts.Expression[] {
  return conditionsAt(node, 'file').flatMap((condition) =>
    condition.kind === 'test' ? [condition.test] : [],
  );
}
