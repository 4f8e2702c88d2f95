import * as ts from 'typescript/ast';
import { PRESENT } from '../../../model/axis';
import { nameOf } from '../../../project/paths';
import { alwaysLeaves } from '../../../syntax/conditions';
import { ancestors, calleeName, contains, enclosingFunction, walk } from '../../../syntax/nodes';
import { placeOf } from '../../../syntax/place';
import { declarationOf } from '../../../syntax/scopes';
import type { Member } from '../../union/layout';
import { finalChanges, lastOf, type Run } from '../state/change';
import { labelIn, variantOf, type Row } from '../state/group';
import { constantProperties, isFresh } from '../state/next-state';
import { isSuspension, someIn } from '../state/quiet';
import { isConstantChange } from '../state/runs';
import type { Scene } from '../state/scene';
import { restlessEffectFor } from './restless-effects';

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
  const costly = trips.filter(({ member }) => !constantProperties(scene, member, group.outline.manner));
  const risks = [...new Set(costly.map(({ at }) => at))].map((at) => ({
    at,
    effect: restlessEffectFor(scene, at),
  }));
  const back = risks.find(({ effect }) => effect) ?? risks[0];
  if (!back) return;
  const { effect } = back;
  if (!effect) {
    return void draft.notes.add(
      `The update on line ${placeOf(back.at).line} can undo an earlier one of the same tick. That now costs a render, with the same values.`,
    );
  }
  const { file, line } = placeOf(effect);
  const where = file === placeOf(back.at).file ? `on line ${line}` : `at ${nameOf(file)}:${line}`;
  draft.block(
    back.at,
    `This can undo an earlier update of the same tick. React skips that render now, but would not for one state object, and the effect ${where} can run after every render.`,
    'Set each value once on each path, or give that effect stable dependencies.',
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
  // React runs the effects of one render together.
  const isNextEffect = own !== fn && isEffect(own) && isEffect(fn) && first.end <= second.pos;
  if (isCleanUp || isNextEffect) return true;
  if (!fn?.body || own !== fn) return false;
  const loop = ts.findAncestor(second, (above) => ts.isIterationStatement(above, false) || above === fn);
  if (loop && loop !== fn && contains(loop, first) && !someIn(loop, isSuspension)) return true;
  if (first.end > second.pos) return false;
  const isApart = (later: ts.Node): boolean =>
    [...ancestors(first)].some(
      (above) =>
        !contains(above, later) &&
        ts.isIfStatement(above.parent) &&
        (contains(above.parent, later) || alwaysLeaves(above)),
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
        !isApart(node) &&
        !waitsBefore(node.end) &&
        ![node, ...ancestors(node)].some(
          (above) => isSuspension(above) && isCertain(above) && contains(tryBlock, above),
        ),
    );
  const tries = [...ancestors(second)]
    .filter(ts.isTryStatement)
    .filter((one) => contains(body, one) && !contains(one.tryBlock, second) && first.pos < one.tryBlock.end);
  const isCaught = tries.some(({ catchClause }) => catchClause && contains(catchClause, second));
  return !isApart(second) && (tries.some(throwsAtOnce) || (!isCaught && !waitsBefore(second.end)));
}

function isEffect(fn: ts.Node | undefined): boolean {
  return (
    fn !== undefined &&
    ts.isCallExpression(fn.parent) &&
    /^use(Layout)?Effect$/.test(calleeName(fn.parent) ?? '')
  );
}

function returningTo({ flow, layout }: Scene, first: Run, second: Run): Member[] {
  if (layout.bare || finalChanges(second).some(isFresh)) return [];
  // A field can also go from one value to another and back, and be present all along.
  const setTwice = finalChanges(first).filter((change) =>
    finalChanges(second).some(
      (again) => again.axis === change.axis && !(again === change && isConstantChange(change)),
    ),
  );
  const canDiffer = (row: Row, between: Row): boolean =>
    between !== row || setTwice.some(({ axis }) => labelIn(row, axis) === PRESENT);
  return [...flow.rowsBefore(first)]
    .filter((row) =>
      flow
        .outcomesOf(first, row)
        .some((between) => canDiffer(row, between) && flow.outcomesOf(second, between).includes(row)),
    )
    .flatMap((row) => variantOf(row, layout.members) ?? []);
}
