import { ABSENT, restingValue } from './axis';
import type { FactAxis, Facts, Move, Rule, RuleKind } from './facts';
import { findContradictions, isOverruled, type Breach } from './leaks';
import { explore, rowsOf, stepsIn, valuesReached, type Step } from './reach';
import { ALL_ROWS, constraintOn, valuesIn, RowSpace, type Cube, type Rows } from './rows';
import { isHeld } from './variant-names';
import { isStateName, isTagName, roleOf, type Role } from './vocabulary';

/** The rows of one group, by verdict. The rest are impossible. */
export interface Verdicts {
  readonly steps: readonly Step[];
  readonly testSteps: readonly Step[];
  /** The rules that the code does not overrule. */
  readonly rules: readonly Rule[];
  /** One cube for each variant. */
  readonly valid: Rows;
  readonly breaches: readonly Breach[];
  readonly raced: Rows;
  readonly testOnly: Rows;
}

/** Strongest first. */
const PROPOSING: readonly RuleKind[] = [
  'throw',
  'assertion',
  'comment',
  'comment-hint',
  'alternatives',
  'name',
  'one-hot',
  'ladder',
  'name-hint',
  'written-with',
  'guarded-read',
];
/** Beyond this many shapes under one tag, which optional fields come together is taken to be chance. */
const MOST_SHAPES = 4;

/** Undefined where there would be more variants than `most`. */
export function judge(
  space: RowSpace<FactAxis>,
  facts: Facts,
  allRules: readonly Rule[],
  most: number,
): Verdicts | undefined {
  const steps = stepsIn(space, facts.moves);
  const testSteps = stepsIn(space, facts.testMoves);
  const rules = allRules.filter(
    (rule) =>
      rule.fields.every((field) => space.axes.some((axis) => axis.field === field)) &&
      !isOverruled(space, rule, steps),
  );

  // A value that no code in sight builds comes from somewhere, so the rules speak for it.
  const built = rowsOf(space, explore(space, steps));
  const unbuilt = space.axes.flatMap((axis) => rowsOfUnbuilt(space, axis, built));
  const proposed = space.intersect(propose(space, rules), space.from(unbuilt));
  const reached = explore(space, steps, proposed).map(({ rows }) => rows);

  const settings = new RowSpace(leadingAxes(space.axes));
  if (settings.count(settings.from(reached)) > most) return undefined;

  const { breaches, raced: clashing } = findContradictions(space, steps, rules);
  const leaked = breaches.flatMap((breach) => breach.rows);
  const valid = partition(space, reached, [...leaked, ...space.subtract(clashing, proposed)]);
  const known = [...valid, ...leaked];
  const beyond = (rows: readonly Cube[], more: readonly Step[]): Rows =>
    intoVariants(space, space.subtract(rowsOf(space, explore(space, more, rows)), rows));
  const overlapping = stepsIn(space, facts.moves.flatMap(outOfTurn));
  const raced = overlapping.length > 0 ? beyond(known, [...steps, ...overlapping]) : [];
  const testOnly =
    testSteps.length > 0 ? beyond([...known, ...raced], [...steps, ...overlapping, ...testSteps]) : [];
  return { steps, testSteps, rules, valid, breaches, raced, testOnly };
}

/** Where an axis's unbuilt values may be. One more code in an optional field comes where the other codes do. */
function rowsOfUnbuilt(space: RowSpace<FactAxis>, axis: FactAxis, built: Rows): Cube[] {
  const missing = axis.values.filter((value) => !valuesReached(built, axis).includes(value));
  if (missing.length === 0) return [];
  const leading = leadingAxes(space.axes);
  const isData = axis.kind === 'tag' && axis.optional && leading.length > 0 && !leading.includes(axis);
  const codes = { [axis.field]: axis.values.filter((value) => value !== ABSENT) };
  const alike = isData && !missing.includes(ABSENT) ? space.intersect(built, [codes]) : [];
  return (alike.length > 0 ? alike : [{}]).map((cube) => ({ ...cube, [axis.field]: missing }));
}

/** The part of a function after an `await` finds whatever other calls have left in the meantime. */
function outOfTurn(move: Move): Move[] {
  if (move.fresh || (!move.after && !move.atStart && !move.offeredIn && !move.isOvertaken)) return [];
  const written = Object.entries(move.to).filter(([field]) => move.after?.written.includes(field) ?? true);
  const from = move.after ? {} : move.from;
  return [
    {
      ...move,
      from,
      to: Object.fromEntries(written),
      atStart: move.after ? undefined : move.atStart,
      offeredIn: undefined,
      isOvertaken: false,
    },
  ];
}

/** What the rules leave, skipping any that would leave some value without a row. */
function propose(space: RowSpace<FactAxis>, rules: readonly Rule[]): Rows {
  const ordered = PROPOSING.flatMap((kind) => rules.filter((rule) => rule.kind === kind));
  return ordered.reduce<Rows>((rows, rule) => {
    const rest = space.subtract(rows, rule.forbids);
    return space.axes.every((axis) => valuesReached(rest, axis).length === axis.values.length) ? rest : rows;
  }, ALL_ROWS);
}

function partition(space: RowSpace<FactAxis>, reached: readonly Cube[], leaked: Rows): Rows {
  const largestFirst = reached.toSorted((a, b) => Number(space.count([b]) - space.count([a])));
  const variants = intoVariants(space, space.subtract(space.from(largestFirst), leaked), leaked);
  return inReadingOrder(
    space,
    variants.flatMap((variant) => withIdleApart(space, variant, reached)),
    reached,
  );
}

/** A tag's own order, or else that of a story: idle, working, done, failed, and within each as the code reaches them. */
function inReadingOrder(space: RowSpace<FactAxis>, variants: Rows, reached: readonly Cube[]): Rows {
  if (leadingAxes(space.axes).some(({ kind }) => kind === 'tag')) return variants;
  const canWork = space.axes.some(({ field }) => roleOf(field).role === 'progress');
  const stageOf = (cube: Cube): number => {
    const roles = (held: boolean): Role[] =>
      space.axes.filter((axis) => isHeld(cube, axis) === held).map(({ field }) => roleOf(field).role);
    const [on, off] = [roles(true), roles(false)];
    if (on.includes('progress')) return 1;
    if (on.includes('error') || (off.includes('success') && !canWork)) return 3;
    return on.every((role) => role === 'idle') ? 0 : 2;
  };
  const firstReached = (cube: Cube): number => reached.findIndex((rows) => space.overlaps([rows], [cube]));
  return variants.toSorted((a, b) => stageOf(a) - stageOf(b) || firstReached(a) - firstReached(b));
}

/** One cube for each setting of the tags and flags, and more where the data comes in different shapes. */
export function intoVariants(space: RowSpace<FactAxis>, rows: Rows, avoiding?: Rows): Rows {
  const leading = leadingAxes(space.axes);
  const following = space.axes.filter((axis) => !leading.includes(axis));
  const cells = new Map<string, Cube[]>();
  for (const cube of space.split(rows, leading)) {
    const key = leading
      .map((axis) =>
        axis.values
          .indexOf(valuesIn(cube, axis)[0] ?? '')
          .toString()
          .padStart(2),
      )
      .join();
    cells.set(key, [...(cells.get(key) ?? []), cube]);
  }
  return [...cells]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, cell]) => {
      // With no tag or flag, each shape is a state of its own.
      if (leading.length === 0 && space.count(cell) <= MOST_SHAPES)
        return space.split(
          cell,
          following.filter(({ kind }) => kind === 'presence'),
        );
      const merged = space.merge(cell, following);
      const isChance = avoiding && leading.length > 0 && merged.length > MOST_SHAPES;
      return isChance ? space.subtract([space.hull(merged)], avoiding) : merged;
    })
    .map((cube) => space.hull([cube]));
}

/**
 * The axes whose values tell the variants apart. Beside a required tag, or a flag that names a state, the other
 * tags and flags are data: `errorType` and `isCached` need no variants of their own.
 */
export function leadingAxes(axes: readonly FactAxis[]): FactAxis[] {
  const finite = axes.filter((axis) => axis.kind !== 'presence');
  const tags = finite.filter((axis) => axis.kind === 'tag' && !axis.optional);
  const mainTag = tags.find((axis) => isTagName(axis.field)) ?? tags[0];
  const states = finite.filter((axis) => axis.kind === 'flag' && roleOf(axis.field).role !== 'none');
  const flags = finite.filter((axis) => axis.kind === 'flag' && (!axis.optional || states.includes(axis)));
  if (mainTag) return finite.filter((axis) => axis === mainTag || states.includes(axis));
  if (flags.some((axis) => !axis.optional)) return flags;
  return finite.filter(
    (axis) => axis.kind === 'flag' || (isTagName(axis.field) && roleOf(axis.field).role === 'none'),
  );
}

/** Before anything is loaded, and once it is, are two states to a reader, though only the data tells them apart. */
function withIdleApart(space: RowSpace<FactAxis>, variant: Cube, reached: readonly Cube[]): Rows {
  const canFail = space.axes.some(({ field }) => roleOf(field).role === 'error');
  const isAsync = space.axes.some(
    ({ kind, field }) =>
      kind === 'flag' && (roleOf(field).role === 'progress' || (canFail && isStateName(field))),
  );
  const idle = Object.fromEntries(space.axes.map((axis) => [axis.field, [restingValue(axis) ?? '']]));
  if (!isAsync || space.count([variant]) !== 2n || !space.overlaps([variant], [idle])) return [variant];
  const isBuiltAsOne = reached.some(
    (cube) => space.covers([cube], [variant]) && space.axes.every((axis) => constraintOn(cube, axis.field)),
  );
  return isBuiltAsOne ? [variant] : [idle, ...space.subtract([variant], [idle])];
}
