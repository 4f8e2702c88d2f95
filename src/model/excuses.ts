import { ABSENT, FALSE, TRUE } from './axis';
import type { FactAxis, Rule } from './facts';
import type { Reached, Step } from './reach';
import { constraintOn, type Cube, type RowSpace } from './rows';
import { roleOf, wordsOf } from './vocabulary';

/** Whether a way to a contradiction may well not happen, for a reason that the moves do not show. */
export function hasExcuse(
  way: Reached,
  rule: Rule,
  space: RowSpace<FactAxis>,
  steps: readonly Step[],
): boolean {
  return (
    isGuessed(way, rule.fields) ||
    startsAgain(way) ||
    isLikelyGuarded(way, rule) ||
    isDismissedFirst(way, rule, space, steps) ||
    cutsIntoStartUp(way, rule, steps) ||
    pausesWithin(way, rule, steps)
  );
}

/** A pause that first checks for running, where no pause ends the running, is a part of it. */
function pausesWithin({ step }: Reached, rule: Rule, steps: readonly Step[]): boolean {
  const paused = rule.fields.find((field) => wordsOf(field).includes('paused'));
  const running = rule.fields.find((field) => field !== paused);
  if (!step || rule.kind !== 'alternatives' || !paused || !running) return false;
  const gives = (cube: Cube, field: string, value: string): boolean =>
    constraintOn(cube, field)?.join() === value;
  return (
    gives(step.from, running, TRUE) &&
    !steps.some(({ to }) => gives(to, paused, TRUE) && gives(to, running, FALSE))
  );
}

/** Whether the way runs a function for new values on one that has a past. */
function startsAgain({ step, previous }: Reached): boolean {
  if (!previous?.step) return false;
  return (step?.move.isForNewValue === true && !previous.step.move.fresh) || startsAgain(previous);
}

/** A component that starts out loading ends that by itself. A handler with other work to do comes later. */
function cutsIntoStartUp({ step, previous }: Reached, rule: Rule, steps: readonly Step[]): boolean {
  const first = previous?.step?.move;
  if (!step?.move.isCallback || !first?.fresh || rule.evidence.kind !== 'name') return false;
  const { actor } = step.move;
  const isWrittenByActor = (field: string): boolean =>
    steps.some(({ move, written }) => move.actor === actor && written.includes(field));
  return actor !== first.actor && !rule.fields.every(isWrittenByActor);
}

/**
 * Code that enters a state without its data usually runs only once the data is there. A step that takes
 * the data away has no such excuse.
 */
function isLikelyGuarded({ step }: Reached, rule: Rule): boolean {
  if (!step?.move.isCallback || rule.evidence.kind === 'name') return false;
  const missing = rule.fields.filter((field) =>
    rule.forbids.some((cube) => constraintOn(cube, field)?.join() === ABSENT),
  );
  return step.move.fresh || missing.some((field) => !step.written.includes(field));
}

/** A success notice with a handler of its own to close it tends to block the screen until that has run. */
function isDismissedFirst(
  { step }: Reached,
  rule: Rule,
  space: RowSpace<FactAxis>,
  steps: readonly Step[],
): boolean {
  if (!step?.move.isCallback || rule.evidence.kind !== 'name') return false;
  return space.axes.some(
    ({ field, kind }) =>
      kind === 'flag' &&
      roleOf(field).role === 'success' &&
      rule.fields.includes(field) &&
      !constraintOn(step.to, field) &&
      steps.some(({ move }) => Object.keys(move.to).join() === field && move.to[field]?.join() === FALSE),
  );
}

/** Whether the last write to one of the fields gave it a value that was not spelled out. */
function isGuessed(way: Reached | undefined, fields: readonly string[]): boolean {
  if (!way?.step || fields.length === 0) return false;
  const { move, to } = way.step;
  const carried = fields.filter((field) => !constraintOn(to, field));
  return fields.some((field) => move.guessed.includes(field)) || isGuessed(way.previous, carried);
}
