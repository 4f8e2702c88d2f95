import * as ts from 'typescript/ast';
import { alwaysLeaves } from '../../../syntax/conditions';
import { syntaxOf } from '../../../syntax/file-syntax';
import {
  ancestors,
  calleeName,
  contains,
  enclosingFunction,
  isFunction,
  unwrap,
  walk,
} from '../../../syntax/nodes';
import { placeOf } from '../../../syntax/place';
import { declarationOf } from '../../../syntax/scopes';
import type { Member } from '../../union/layout';
import { finalChanges, lastOf, type Run } from '../state/change';
import { variantOf } from '../state/group';
import { constantProperties, isFresh } from '../state/next-state';
import { isSuspension, someIn } from '../state/quiet';
import type { Scene } from '../state/scene';

/** A run, at the place where a function makes it or calls the function that does. */
interface Step {
  readonly run: Run;
  readonly at: ts.Node;
}

/** An update that can undo an earlier one of the same tick, and so bring a member back. */
export interface RoundTrip {
  readonly at: ts.Node;
  readonly member: Member;
}

export function roundTripsOf(scene: Scene, runs: readonly Run[]): RoundTrip[] {
  const { declaration } = scene.group.study.subject;
  const steps = runs.flatMap((run): Step[] =>
    [lastOf(run).node, ...callsOf(enclosingFunction(lastOf(run).node), declaration)].map((at) => ({
      run,
      at,
    })),
  );
  return steps.flatMap(({ run, at }) =>
    steps
      .filter((first) => isInOneTick(scene, first.at, at))
      .flatMap((first) => returningTo(scene, first.run, run).map((member) => ({ at, member }))),
  );
}

/**
 * React does not render where a value is changed and changed back in one tick. A state with data would be a new
 * object by then, and an effect that runs after every render would run again, perhaps for ever.
 */
export function checkRoundTrips(scene: Scene, trips: readonly RoundTrip[]): void {
  const { draft, group } = scene;
  const { declaration } = group.study.subject;
  const back = trips.find(({ member }) => !constantProperties(scene, member, group.outline.manner));
  if (!back) return;
  const effect = ['useEffect', 'useLayoutEffect']
    .flatMap((name) => syntaxOf(declaration.getSourceFile()).calls.get(name) ?? [])
    .find((call) => contains(declaration, call) && runsEveryTime(scene, call));
  if (!effect) {
    return void draft.notes.add(
      `The update on line ${placeOf(back.at).line} can undo an earlier one of the same tick. That now costs a render, with the same values.`,
    );
  }
  draft.block(
    back.at,
    `This can undo an earlier update of the same tick. React skips that render now, but would not for one state object, and the effect on line ${placeOf(effect).line} can run after every render.`,
    'Set each value once on each path, or give that effect stable dependencies.',
  );
}

function runsEveryTime(scene: Scene, call: ts.CallExpression | ts.NewExpression): boolean {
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

function callsOf(fn: ts.Node | undefined, component: ts.Node): ts.Node[] {
  const calls: ts.Node[] = [];
  if (!fn || fn === component) return calls;
  walk(component, (node) => {
    const local =
      ts.isCallExpression(node) && ts.isIdentifier(node.expression)
        ? declarationOf(node.expression)
        : undefined;
    if (local && (local === fn || local === fn.parent || local === fn.parent.parent)) calls.push(node);
  });
  return calls;
}

function isInOneTick({ quiet }: Scene, first: ts.Node, second: ts.Node): boolean {
  const [fn, own] = [enclosingFunction(second), enclosingFunction(first)];
  const isCleanUp = own !== undefined && ts.isReturnStatement(own.parent) && enclosingFunction(own) === fn;
  if (isCleanUp) return true;
  if (!fn?.body || own !== fn || first.end > second.pos) return false;
  const isApart = [...ancestors(first)].some(
    (above) =>
      !contains(above, second) &&
      ts.isIfStatement(above.parent) &&
      (contains(above.parent, second) || alwaysLeaves(above)),
  );
  const isCertain = (node: ts.Node): boolean =>
    ![...ancestors(node)].some(
      (above) => !contains(above, second) && (ts.isIfStatement(above) || ts.isConditionalExpression(above)),
    );
  const { body } = fn;
  const waitsBefore = (end: number): boolean =>
    someIn(body, (node) => isSuspension(node) && node.pos >= first.end && node.end <= end && isCertain(node));
  // A handler is also reached from each call that can throw. One that is awaited is taken to reject instead.
  const throwsAtOnce = ({ tryBlock }: ts.TryStatement): boolean =>
    someIn(
      tryBlock,
      (node) =>
        node.end > first.end &&
        quiet.isLoud(node) &&
        !waitsBefore(node.end) &&
        ![node, ...ancestors(node)].some(
          (above) => isSuspension(above) && isCertain(above) && contains(tryBlock, above),
        ),
    );
  const tries = [...ancestors(second)]
    .filter(ts.isTryStatement)
    .filter((one) => contains(body, one) && !contains(one.tryBlock, second) && first.pos < one.tryBlock.end);
  const isCaught = tries.some(({ catchClause }) => catchClause && contains(catchClause, second));
  return !isApart && (tries.some(throwsAtOnce) || (!isCaught && !waitsBefore(second.end)));
}

function returningTo({ flow, layout }: Scene, first: Run, second: Run): Member[] {
  if (layout.bare || finalChanges(second).some(isFresh)) return [];
  return [...flow.rowsBefore(first)]
    .filter((row) =>
      flow
        .outcomesOf(first, row)
        .some((between) => between !== row && flow.outcomesOf(second, between).includes(row)),
    )
    .flatMap((row) => variantOf(row, layout.members) ?? []);
}
