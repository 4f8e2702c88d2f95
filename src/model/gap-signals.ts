import type { Place } from './analysis';
import { restingValue, TRUE } from './axis';
import type { FactAxis, Facts } from './facts';
import { valuesReached, type Step } from './reach';
import { valuesIn, type Cube, type RowSpace, type Rows } from './rows';
import { isNamedTag, type Strengths } from './signals';
import {
  areNamesakes,
  isDecorationName,
  isResultName,
  isShowingName,
  isStateName,
  roleOf,
} from './vocabulary';

/** Two fields, and the rows of theirs that the code never makes. */
export interface Gap {
  readonly facts: Facts;
  readonly space: RowSpace<FactAxis>;
  readonly steps: readonly Step[];
  readonly valid: Rows;
  readonly gap: Rows;
  readonly isInput: boolean;
  /** Whether some rule speaks for the gap too. */
  readonly isStated: boolean;
}

const KEY_VALUES = 6;
const CERTAIN_BITS = 4.25;
const TABLE_ENTRIES = 4;
const FEW_SITES = 4;

/** The signs that a gap is meant, and those that it is chance. */
export function gapSignals({ facts, space, steps, valid, gap, isInput, isStated }: Gap): Strengths {
  const { axes } = space;
  const bySite = new Map<Place, Step[]>();
  for (const step of steps) {
    const site = bySite.get(step.move.place) ?? [];
    site.push(step);
    bySite.set(step.move.place, site);
  }
  const sites = [...bySite.values()];
  const setsBoth = (site: readonly Step[]): boolean => site.every(({ to }) => Object.keys(to).length === 2);
  const rowsAt = (site: readonly Step[]): Rows => space.from(site.map((step) => step.to));
  const whole = sites.filter(setsBoth).map(rowsAt);
  if (axes.some((axis) => isKey(axis, whole))) return {};

  const updates = sites.filter((site) => site.every(({ move }) => !move.fresh && move.role !== 'argument'));
  const inRole = (role: Step['move']['role']): number =>
    sites.filter((site) => site.some((step) => step.move.role === role)).length;
  const isProduced = !isInput && inRole('result') * 2 >= sites.length;
  const leading = axes.filter((axis) => axis.kind !== 'presence' && (!axis.optional || isNamedTag(axis)));
  const hasOptional = axes.some((axis) => axis.optional);
  const held = Object.fromEntries(
    axes.map((axis) => [axis.field, axis.values.filter((value) => value !== restingValue(axis))]),
  );
  const resting = Object.fromEntries(axes.map((axis) => [axis.field, [restingValue(axis) ?? '']]));
  const excludes = axes.every((axis) => axis.optional) && space.covers(gap, [held]);
  const canFail = axes.some((axis) => roleOf(axis.field).role === 'error');
  const [a, b] = axes;

  const signs = {
    computed: sites.some((site) => {
      const rows = setsBoth(site) && site.every((step) => step.isSeed) ? rowsAt(site) : [];
      return rows.length > 1 && !space.covers(rows, [space.hull(rows)]);
    }),
    determined: axes.some((axis) =>
      valuesReached(valid, axis).every(
        (value) => space.count(space.intersect(valid, [{ [axis.field]: [value] }])) === 1n,
      ),
    ),
    surprise: Math.min(1, surprise(space, whole, gap) / CERTAIN_BITS),
    manyPairs: Math.log2((facts.axes.length * (facts.axes.length - 1)) / 2),
    discriminant: leading.length > 0 && hasOptional,
    tagName: leading.some(isNamedTag) && hasOptional,
    stateName: leading.some((axis) => axis.kind === 'flag' && isStateName(axis.field)),
    apart: updates.length > 0 && !updates.some(setsBoth) && whole.length < 2,
    showsTarget:
      updates.some(setsBoth) &&
      hasOptional &&
      leading.some((axis) => axis.kind === 'flag' && isShowingName(axis.field)),
    namesakes: a !== undefined && b !== undefined && areNamesakes(a.field, b.field),
    produced: isProduced,
    demanded:
      facts.kind === 'class' &&
      facts.assumptions.some(
        ({ kind, fields }) => kind === 'joint-throw' && axes.some(({ field }) => fields.includes(field)),
      ),
    resultName: isProduced && isResultName(facts.name),
    resultShape: isProduced && facts.axes.length === 2 && canFail,
    errorExcludes: excludes && canFail,
    excludes: excludes && !canFail,
    oneProducer:
      new Set(steps.map((step) => step.move.actor)).size === 1 &&
      sites.length > 2 &&
      updates.length === 0 &&
      inRole('result') === sites.length,
    swaps:
      axes.every((axis) => axis.kind === 'flag') &&
      space.covers(gap, [held]) &&
      updates.some(
        (site) =>
          setsBoth(site) &&
          space.overlaps(rowsAt(site), [{ [a?.field ?? '']: [TRUE] }, { [b?.field ?? '']: [TRUE] }]),
      ),
    flagsExclude: axes.every((axis) => axis.kind === 'flag') && space.covers(gap, [held]),
    verdictName:
      leading.some((axis) => axis.kind === 'flag' && roleOf(axis.field).role !== 'none') && hasOptional,
    optionalOnly: leading.length === 0 && facts.kind !== 'class' && facts.kind !== 'useState',
    small: facts.axes.length <= 3,
    onlyDemands:
      updates.length === 0 &&
      axes.some((axis) => axis.optional && valuesReached(gap, axis).join() === restingValue(axis)),
    writtenTogether: updates.length > 1 && updates.every(setsBoth),
    decoration: axes.some((axis) => isDecorationName(axis.field)),
    table: inRole('constant') >= TABLE_ENTRIES && inRole('constant') * 2 > sites.length,
    bag: facts.axes.length > 3 && facts.axes.every((axis) => axis.optional) && facts.kind !== 'class',
    manyValues: axes.some((axis) => axis.values.length >= KEY_VALUES),
    isClass: facts.kind === 'class',
    input: isInput,
  } satisfies Partial<Record<keyof Strengths, number | boolean>>;
  const isNamed = signs.tagName || signs.verdictName || signs.stateName || canFail || signs.namesakes;
  const isLone =
    axes.every((axis) => axis.optional) &&
    sites.filter((site) => !space.covers([resting], rowsAt(site))).length === 1;
  const isThin = isLone || (!isNamed && sites.length <= FEW_SITES);
  const bare = !isStated && !signs.computed && updates.length === 0 && isThin;
  return Object.fromEntries(
    Object.entries({ ...signs, bare }).map(([sign, strength]) => [sign, Number(strength)]),
  );
}

/** Where nearly each value of a tag has a site of its own, the tag settles anything at all. */
function isKey(axis: FactAxis, sites: readonly Rows[]): boolean {
  const isNamedState =
    /(status|state|phase)$/i.test(axis.field) && axis.values.some((value) => roleOf(value).role !== 'none');
  const spelled = sites.filter((rows) => valuesReached(rows, axis).length === 1);
  const values = valuesReached(spelled.flat(), axis).length;
  const isLikely = values >= KEY_VALUES || (axis.kind === 'tag' && /^(key|id|name)$/.test(axis.field));
  return !axis.optional && isLikely && !isNamedState && values >= spelled.length * 0.6;
}

/** How unlikely the gap is, in bits, if each site chose its two values independently. */
function surprise(space: RowSpace, sites: readonly Rows[], gap: Rows): number {
  const [a, b] = space.axes;
  if (!a || !b) return 0;
  const rows = sites.flat();
  const within = (cube: Cube, axis: typeof a): number =>
    rows.filter((row) => valuesIn(row, axis).every((value) => valuesIn(cube, axis).includes(value))).length;
  const bits = space.merge(gap).map((cube) => {
    const [left, right] = [within(cube, a), within(cube, b)];
    let chance = 1;
    for (let drawn = 0; drawn < right; drawn++)
      chance *= Math.max(1, rows.length - left - drawn) / (rows.length - drawn);
    return -Math.log2(chance);
  });
  return Math.max(0, ...bits);
}
