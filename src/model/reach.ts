import type { Move } from './facts';
import { constraintOn, intersectCubes, valuesIn, type Cube, type RowSpace, type Rows } from './rows';

/** A move, seen through the fields of one group. */
export interface Step {
  readonly move: Move;
  readonly from: Cube;
  readonly to: Cube;
  /** It sets every field whatever came before, so it needs no earlier row. */
  readonly isSeed: boolean;
  /** The fields that it writes itself. `to` also has those that its function wrote earlier. */
  readonly written: readonly string[];
  readonly isGuess: boolean;
}

/** Some rows, with the shortest way to them. */
export interface Reached {
  readonly rows: Cube;
  /** Undefined for rows that were taken as given. */
  readonly step?: Step;
  readonly previous?: Reached;
}

const MOST_CUBES = 1024;

export function stepsIn(space: RowSpace, moves: readonly Move[]): Step[] {
  const fields = space.axes.map((axis) => axis.field);
  return moves.flatMap((move): Step[] => {
    const set = fields.filter((field) => constraintOn(move.to, field));
    const written = set.filter((field) => move.after?.written.includes(field) ?? true);
    const isWhole = set.length === fields.length;
    if (written.length === 0 || move.isOvertaken || (move.fresh && !isWhole)) return [];
    const guard = move.offeredIn ? intersectCubes(move.from, move.offeredIn) : move.from;
    const from = guard && space.restrict(guard);
    if (!from) return [];
    const to = Object.fromEntries(set.map((field) => [field, constraintOn(move.to, field) ?? []]));
    const isSeed = move.fresh || (isWhole && Object.keys(from).length === 0);
    return [{ move, from, to, isSeed, written, isGuess: set.some((field) => move.guessed.includes(field)) }];
  });
}

/** Where a step leads from some rows, unless its guard rules them out. */
export function follow(step: Step, rows: Cube): Cube | undefined {
  const start = intersectCubes(rows, step.from);
  return start && { ...start, ...step.to };
}

/** The rows that a step makes, given all that can come before it. */
export function rowsAfter(space: RowSpace, step: Step, rows: Rows): Rows {
  return space.from(
    step.isSeed ? [step.to] : rows.map((cube) => follow(step, cube)).filter((cube) => cube !== undefined),
  );
}

/** Applies the steps to the seeds and the given rows, breadth first, until no new row appears. */
export function explore(space: RowSpace, steps: readonly Step[], given: Rows = []): Reached[] {
  const reached: Reached[] = [];
  const known: Cube[] = [];
  const keys = new Set<string>();
  const add = (found: Reached): void => {
    const key = space.key(found.rows);
    if (keys.has(key)) return;
    keys.add(key);
    if (space.covers(known, [found.rows])) return;
    known.push(found.rows);
    reached.push(found);
  };

  const distinct = withoutRepeats(space, steps);
  for (const step of distinct) if (step.isSeed) add({ rows: step.to, step });
  for (const rows of given) add({ rows });
  const updates = distinct.filter((step) => !step.isSeed);
  for (const previous of reached) {
    // Only fields that are all but free come to so many cubes, and giving up must not lose a row.
    if (reached.length > MOST_CUBES) return [{ rows: {} }];
    for (const step of updates) {
      const rows = stepFrom(previous, step);
      if (rows) add({ rows, step, previous });
    }
  }
  return reached;
}

/** As `explore`, where each call ends before the next begins. */
export function exploreInTurn(space: RowSpace, steps: readonly Step[]): Reached[] {
  const midway = withoutRepeats(
    space,
    steps.filter(({ move }) => move.isMidway),
  );
  const settled = explore(
    space,
    steps.filter(({ move }) => !move.isMidway),
  );
  const passing = [
    ...midway.filter((step) => step.isSeed).map((step) => ({ rows: step.to, step })),
    ...extend(
      settled,
      midway.filter((step) => !step.isSeed),
    ),
  ];
  const lengthOf = (way: Reached | undefined): number => (way ? 1 + lengthOf(way.previous) : 0);
  return [...settled, ...passing].sort((a, b) => lengthOf(a) - lengthOf(b));
}

/** Each way, taken one step further by each update that can follow it. */
export function extend(ways: readonly Reached[], updates: readonly Step[]): Reached[] {
  return ways.flatMap((previous) =>
    updates.flatMap((step) => {
      const rows = stepFrom(previous, step);
      return rows ? [{ rows, step, previous }] : [];
    }),
  );
}

function stepFrom(previous: Reached, step: Step): Cube | undefined {
  const { atStart } = step.move;
  const before = previous.step?.move;
  const isInTurn =
    atStart === undefined ||
    !before ||
    before.fresh ||
    (!before.after && (before.atStart ?? Infinity) < atStart);
  return isInTurn ? follow(step, previous.rows) : undefined;
}

export function rowsOf(space: RowSpace, reached: readonly Reached[]): Rows {
  return space.from(reached.map(({ rows }) => rows));
}

export function valuesReached(rows: readonly Cube[], axis: RowSpace['axes'][number]): string[] {
  return axis.values.filter((value) => rows.some((cube) => valuesIn(cube, axis).includes(value)));
}

/** One of each set of steps that do the same, and have the same `identity`. */
export function withoutRepeats(
  space: RowSpace,
  steps: readonly Step[],
  identity?: (step: Step) => string,
): Step[] {
  const distinct = new Map<string, Step>();
  // A first value goes ahead of an update to the same row, so that chains start where the program does.
  for (const step of steps.toSorted((a, b) => Number(b.move.fresh) - Number(a.move.fresh))) {
    const from = step.isSeed ? '' : `${space.key(step.from)} ${step.move.atStart}`;
    const key = `${from} ${Object.keys(step.to).join()} ${space.key(step.to)} ${identity?.(step)}`;
    if (!distinct.has(key)) distinct.set(key, step);
  }
  return [...distinct.values()];
}
