import type { Place } from './analysis';
import { restingValue } from './axis';
import type { FactAxis, Facts, Move, Rule, RuleKind } from './facts';
import { findBreaches, isOverruled } from './leaks';
import { explore, rowsOf, stepsIn, valuesReached, type Step } from './reach';
import { constraintOn, RowSpace, valuesIn, type Cube, type Rows } from './rows';
import { isDecorationName, isInputName, isResultName, isStateName, isTagName, roleOf } from './vocabulary';

/** The score at which some fields are taken to depend on each other. */
export const CONVINCING = 1;

/** With more axes than this, a pair that few places write together has no chance. */
const WIDE = 20;
const KEY_VALUES = 5;

/** Each kind of rule counts once. The kinds on one line say the same thing, so only the best of them counts. */
const RULE_WEIGHTS: readonly Partial<Record<RuleKind, number>>[] = [
  { assertion: 0.9, throw: 1, 'joint-throw': 0.55 },
  { comment: 1, 'comment-hint': 0.4 },
  { alternatives: 0.8, name: 0.75, 'name-hint': 0.4 },
  { recheck: 0.2, 'joint-check': 0.25 },
  { 'guarded-read': 0.25 },
  { 'written-with': 0.4 },
];

/** What the constructions and updates add, where they leave a gap in the product. */
const WEIGHTS = {
  /** One expression computes both fields from the same thing. */
  computed: 0.6,
  /** One field's value settles the other's. */
  determined: 0.3,
  /** For each halving of the chance that the gap is an accident. */
  surprise: 0.13,
  mostSurprise: 0.55,
  /** Taken off for each doubling of the pairs that were tried. */
  manyPairs: 0.04,
  discriminant: 0.2,
  tagName: 0.15,
  /** A required flag that is named like a state, as `isWarming` is. */
  stateName: 0.2,
  produced: 0.25,
  resultName: 0.15,
  /** An error is never there together with the other field. */
  errorExcludes: 0.2,
  /** One function returns every shape, so its author had them all in view. */
  oneProducer: 0.2,
  decoration: -0.3,
  writtenTogether: 0.3,
  /** Callers fill in options and props as they please, and a few callers prove nothing. */
  input: -0.3,
  /** Where nothing builds the fields, nothing speaks against their names either. */
  unbuilt: 0.4,
};

/** Scores how well the evidence shows that fields of one subject depend on each other. */
export class Links {
  private readonly scores = new Map<string, number>();
  private readonly movesByField: ReadonlyMap<string, readonly Move[]>;
  private readonly isInput: boolean;

  constructor(
    private readonly facts: Facts,
    private readonly rules: readonly Rule[],
  ) {
    this.movesByField = new Map(
      facts.axes.map(({ field }) => [field, facts.moves.filter((move) => constraintOn(move.to, field))]),
    );
    const sites = [...new Map(facts.moves.map((move) => [move.place, move.role])).values()];
    const passed = sites.filter((role) => role === 'argument').length;
    this.isInput =
      facts.kind === 'parameters' || (isShape(facts) && isInputName(facts.name)) || passed * 2 > sites.length;
  }

  /** The sets of fields that could be convincing. Trying every pair of a wide type would be slow. */
  candidates(): FactAxis[][] {
    const { axes } = this.facts;
    const varying = axes.filter(({ field }) => {
      const moves = this.movesByField.get(field) ?? [];
      return new Set(moves.flatMap((move) => constraintOn(move.to, field) ?? [])).size > 1;
    });
    const sitesWithBoth = (a: FactAxis, b: FactAxis): number =>
      new Set(
        this.movesByField
          .get(a.field)
          ?.filter((move) => constraintOn(move.to, b.field))
          .map((move) => move.place),
      ).size;
    const least = axes.length > WIDE ? 3 : 1;
    const pairs = varying.flatMap((a, at) =>
      varying
        .slice(at + 1)
        .filter((b) => sitesWithBoth(a, b) >= least)
        .map((b) => [a, b]),
    );
    const ruled = this.rules.map((rule) => axes.filter((axis) => rule.fields.includes(axis.field)));
    return [...ruled, ...(this.isInput ? [] : pairs)];
  }

  score(axes: readonly FactAxis[]): number {
    const key = axes
      .map((axis) => axis.field)
      .sort()
      .join();
    const score = this.scores.get(key) ?? this.weigh(axes);
    this.scores.set(key, score);
    return score;
  }

  private weigh(axes: readonly FactAxis[]): number {
    const space = new RowSpace(axes);
    const steps = stepsIn(space, [
      ...new Set(axes.flatMap((axis) => this.movesByField.get(axis.field) ?? [])),
    ]);
    const rules = this.rules.filter(
      ({ fields }) => fields.length === axes.length && axes.every((axis) => fields.includes(axis.field)),
    );
    const breaches = findBreaches(space, steps, rules);
    const leaks = breaches.flatMap((breach) => breach.rows);
    const reached = rowsOf(space, explore(space, steps));
    const valid = space.subtract(reached, leaks);
    const upheld = rules.filter(
      (rule) =>
        !isOverruled(space, rule, steps) && rule.forbids.some((cube) => !space.overlaps([cube], valid)),
    );
    const stated = this.weighRules([...upheld, ...breaches.map((breach) => breach.rule)], axes);

    if (axes.some((axis) => valuesReached(reached, axis).length < 2)) {
      const isUnopposed =
        !this.isInput && isShape(this.facts) && steps.every((step) => !step.isSeed || !step.isGuess);
      const isNamed = upheld.some((rule) => rule.evidence.kind === 'name');
      return stated + (isUnopposed && isNamed ? WEIGHTS.unbuilt + this.resultBonus() : 0);
    }
    const gap = space.subtract([space.hull(reached)], valid);
    if (gap.length === 0) return 0;
    const built = axes.length === 2 ? Math.max(0, this.weighGap(space, steps, valid, gap)) : 0;
    return stated + (this.isInput ? built / 2 : built);
  }

  private weighRules(rules: readonly Rule[], axes: readonly FactAxis[]): number {
    const weightOf = (rule: Rule, weights: Partial<Record<RuleKind, number>>): number => {
      const weight = weights[rule.kind] ?? 0;
      if (rule.kind === 'guarded-read' && axes.some(isNamedTag)) return weight * 2;
      return this.isInput && (rule.kind === 'name' || rule.kind === 'name-hint') ? weight / 2 : weight;
    };
    return RULE_WEIGHTS.reduce(
      (sum, weights) => sum + Math.max(0, ...rules.map((rule) => weightOf(rule, weights))),
      0,
    );
  }

  private weighGap(space: RowSpace<FactAxis>, steps: readonly Step[], valid: Rows, gap: Rows): number {
    const { axes } = space;
    const bySite = new Map<Place, Step[]>();
    for (const step of steps) bySite.set(step.move.place, [...(bySite.get(step.move.place) ?? []), step]);
    const sites = [...bySite.values()];
    const setsBoth = (site: readonly Step[]): boolean => site.every(({ to }) => Object.keys(to).length === 2);
    const whole = sites.filter(setsBoth).map((site) => space.from(site.map((step) => step.to)));
    const updates = sites.filter((site) => site.every((step) => !step.move.fresh));
    const produced = sites.filter((site) => site.some((step) => step.move.role === 'result'));
    const leading = axes.filter((axis) => axis.kind !== 'presence' && (!axis.optional || isNamedTag(axis)));
    const pairs = (this.facts.axes.length * (this.facts.axes.length - 1)) / 2;

    // Where nearly each value of a tag has a site of its own, as in a table, the tag settles anything at all.
    const isKey = axes.some(
      (axis) =>
        axis.values.length >= KEY_VALUES &&
        !isNamedState(axis) &&
        valuesReached(whole.flat(), axis).length >= whole.length * 0.6,
    );
    if (isKey) return 0;
    const [error] = axes.filter((axis) => axis.kind === 'presence' && roleOf(axis.field).role === 'error');
    const held = Object.fromEntries(
      axes.map((axis) => [axis.field, axis.values.filter((value) => value !== restingValue(axis))]),
    );
    const errorExcludes =
      error !== undefined && axes.every((axis) => axis.optional) && space.covers(gap, [held]);
    const actors = new Set(steps.map((step) => step.move.actor));
    const isComputed = sites.some((site) => {
      const rows =
        setsBoth(site) && site.every((step) => step.isSeed) ? space.from(site.map((step) => step.to)) : [];
      return rows.length > 1 && !space.covers(rows, [space.hull(rows)]);
    });
    const isDetermined = axes.some((axis) =>
      valuesReached(valid, axis).every(
        (value) => space.count(space.intersect(valid, [{ [axis.field]: [value] }])) === 1n,
      ),
    );
    const terms: [boolean, number][] = [
      [isComputed, WEIGHTS.computed],
      [isDetermined, WEIGHTS.determined],
      [true, Math.min(WEIGHTS.mostSurprise, WEIGHTS.surprise * surprise(space, whole, gap))],
      [true, -WEIGHTS.manyPairs * Math.log2(pairs)],
      [
        leading.length > 0 && axes.some((axis) => axis.optional || axis.kind === 'presence'),
        WEIGHTS.discriminant,
      ],
      [leading.some(isNamedTag) && axes.some((axis) => axis.optional), WEIGHTS.tagName],
      [!this.isInput && produced.length * 2 >= sites.length, WEIGHTS.produced + this.resultBonus()],
      [leading.some((axis) => axis.kind === 'flag' && isStateName(axis.field)), WEIGHTS.stateName],
      [updates.length > 1 && updates.every(setsBoth), WEIGHTS.writtenTogether],
      [errorExcludes, WEIGHTS.errorExcludes],
      [
        actors.size === 1 && sites.length > 2 && updates.length === 0 && produced.length === sites.length,
        WEIGHTS.oneProducer,
      ],
      [axes.some((axis) => isDecorationName(axis.field)), WEIGHTS.decoration],
      [this.isInput, WEIGHTS.input],
    ];
    return terms.reduce((sum, [applies, weight]) => sum + (applies ? weight : 0), 0);
  }

  private resultBonus(): number {
    const { name, axes } = this.facts;
    const isResultShape = axes.length === 2 && axes.some((axis) => roleOf(axis.field).role === 'error');
    return (isResultName(name) ? WEIGHTS.resultName : 0) + (isResultShape ? WEIGHTS.resultName + 0.05 : 0);
  }
}

function isNamedState(axis: FactAxis): boolean {
  return (
    axis.values.some((value) => roleOf(value).role !== 'none') && /(status|state|phase)$/i.test(axis.field)
  );
}

function isShape({ kind }: Facts): boolean {
  return kind === 'interface' || kind === 'type';
}

function isNamedTag(axis: FactAxis): boolean {
  return axis.kind === 'tag' && isTagName(axis.field);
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
