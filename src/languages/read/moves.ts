import type { Move } from '../../model/facts';
import { NOBODY, UNTOUCHED, type Frame } from './frame';
import { Helpers, isPlainSetter } from './helpers';
import type { Reading } from './reading';
import { Runner, TooManyWays } from './runs';
import type { Subject } from './subject';
import { SELF, type Uses } from './uses';

const MOST_STEPS_IN_ALL = 150_000;

/** Follows each value of the subject through each routine. What is too tangled for that may make any row. */
export function runAll(reading: Reading, all: readonly Uses[]): void {
  const helpers = new Helpers(reading);
  const own = new Set(reading.surveyor.methods.map(({ routine }) => routine));
  const isConstructed = all.some(
    ({ made, isTest }) =>
      !isTest && [...made.keys()].some((code) => code.kind !== 'make' || code.type !== 'this'),
  );
  const abandoned = new Set<Uses>();
  let steps = 0;
  // Tests go last, so that they cannot use up the steps that a verdict needs.
  for (const uses of all.toSorted((a, b) => Number(a.isTest) - Number(b.isTest))) {
    const isConstructor = own.has(uses.routine) && uses.routine.role === 'constructor';
    const owners = new Set([
      ...uses.owners,
      ...(isConstructor ? [SELF] : []),
      ...(uses.made.size > 0 ? [NOBODY] : []),
    ]);
    for (const owner of owners) {
      const frame: Frame = { uses, owner, arguments: new Map() };
      const isMuted =
        owner === SELF &&
        (isConstructor ? isConstructed : own.has(uses.routine) && helpers.isStep(uses, all));
      const runner = new Runner(reading, helpers, frame, isMuted);
      if (steps > MOST_STEPS_IN_ALL || !follow(runner, frame, isConstructor && owner === SELF))
        abandoned.add(uses);
      steps += runner.steps;
    }
  }
  for (const uses of all.filter((one) => !isPlainSetter(one)))
    guessTheRest(reading, uses, abandoned.has(uses));
}

/** Whether it came to the end. */
function follow(runner: Runner, frame: Frame, isNew: boolean): boolean {
  const place = runner.reading.placeOf(frame.uses.unit, frame.uses.routine);
  try {
    const begun = isNew
      ? runner.constructions.initial({ ...UNTOUCHED, isPrivate: true }, frame)
      : [UNTOUCHED];
    runner.run(
      begun.map((run) => ({ ...run, pending: Object.keys(run.to).map((field) => ({ field, place })) })),
    );
    return true;
  } catch (error) {
    if (error instanceof TooManyWays) return false;
    throw error;
  }
}

/** A write that no run came to, as under a check that only another caller can make true, still happens. */
function guessTheRest(
  reading: Reading,
  { writes, made, calls, unit, routine, isTest }: Uses,
  isAbandoned: boolean,
): void {
  const { axes } = reading.subject;
  const unfollowed = [
    ...[...writes]
      .filter(([code]) => isAbandoned || !reading.done.has(code))
      .map(([code, { axis }]) => ({ code, written: [axis] })),
    ...(isAbandoned
      ? [...made.keys(), ...calls.keys()].slice(0, 1).map((code) => ({ code, written: axes }))
      : []),
  ];
  for (const { code, written } of unfollowed) {
    const to = Object.fromEntries(written.map(({ field, values }) => [field, values]));
    const place = reading.placeOf(unit, code);
    reading.addMove(
      { place, actor: routine.name, fresh: false, from: {}, to, guessed: Object.keys(to), role: 'result' },
      isTest,
    );
  }
}

/** A value that a framework makes starts from its declared values. One that takes all from its caller shows nothing. */
export function withFirstValue(reading: Reading, all: readonly Uses[]): Move[] {
  const { moves, subject } = reading;
  const isBlind = (move: Move): boolean =>
    move.fresh &&
    subject.axes.every(({ field }) => move.guessed.includes(field) || move.to[field]?.join() === 'present');
  if (moves.length > 0 && moves.every(isBlind) && all.every(({ made }) => made.size === 0)) return [];
  const [uses = reading.usesOf({ unit: subject.unit, routine: emptyRoutine(subject) })] = all;
  const hasDefaults = subject.axes.every(({ source }) => source.initial) || moves.length > 0;
  if (moves.some(({ fresh }) => fresh) || !hasDefaults) return moves;
  const frame: Frame = { uses, owner: NOBODY, arguments: new Map() };
  const supplied = subject.axes.filter(
    ({ source }) => source.isParameter && !source.initial && !/go|rust|swift/.test(subject.unit.language),
  );
  const first = new Runner(reading, new Helpers(reading), frame, true).constructions
    .initial(UNTOUCHED, frame)
    .map(({ to, guessed }): Move => ({
      place: subject.axes[0]?.place ?? reading.placeOf(subject.unit, subject.declaration),
      actor: subject.declaration.name,
      fresh: true,
      from: {},
      to: { ...to, ...Object.fromEntries(supplied.map(({ field, values }) => [field, values])) },
      guessed: [...guessed, ...supplied.map(({ field }) => field)],
      role: 'result',
    }));
  return [...first, ...moves];
}

function emptyRoutine({ declaration: { start, end, name } }: Subject): Uses['routine'] {
  return { start, end, name, role: 'value', parameters: [], body: { start, end, kind: 'other', parts: [] } };
}
