import type { Built, Evidence, Leak, Place, Transition, Variant } from './analysis';
import { restingValue } from './axis';
import { describeCube, listOfFields } from './describe';
import type { FactAxis, Facts, Rule } from './facts';
import type { Breach } from './leaks';
import { follow, rowsAfter, type Reached, type Step } from './reach';
import { constraintOn, intersectCubes, valuesIn, type Cube, type RowSpace, type Rows } from './rows';
import { isHeld, nameVariants } from './variant-names';
import { intoVariants, leadingAxes, type Verdicts } from './verdicts';

const MOST_EVIDENCE = 12;
const MOST_TRANSITIONS = 400;

/** Verdicts with names, reasons and places. */
export interface Explanation {
  readonly variants: Variant[];
  readonly leaks: Leak[];
  readonly tolerated: Variant[];
  readonly built: Built[];
  readonly transitions: Transition[];
}

export function explain(space: RowSpace<FactAxis>, facts: Facts, verdicts: Verdicts): Explanation {
  const { valid, breaches, raced, testOnly } = verdicts;
  const leaked = intoVariants(
    space,
    breaches.flatMap((breach) => breach.rows),
  );
  const cubes = [...valid, ...leaked, ...raced, ...testOnly];
  const names = nameVariants(cubes, space.axes, leadingAxes(space.axes));
  const nameOf = (cube: Cube): string => names[cubes.indexOf(cube)] ?? '';
  const built = [
    ...builtBy(space, verdicts.steps, [...valid, ...leaked], false),
    ...builtBy(space, verdicts.testSteps, cubes, true),
  ];
  const buildersOf = (cube: Cube, inTest: boolean): Evidence[] =>
    built
      .filter((site) => site.inTest === inTest && space.overlaps(site.rows, [cube]))
      .map((site) => site.evidence);

  const variants = valid.map((when) => {
    const builders = buildersOf(when, false).slice(0, MOST_EVIDENCE);
    return {
      name: nameOf(when),
      when,
      evidence: [...builders, ...reasonsFor(space, when, verdicts, builders.length > 0, facts.place)],
    };
  });
  const leaks = leaked.flatMap((when) => {
    const breach = breaches.find(({ rows }) => space.overlaps(rows, [when]));
    return breach ? [leakOf(space, nameOf(when), when, breach)] : [];
  });
  const late = verdicts.steps.find((step) => step.move.after)?.move.place ?? facts.place;
  const race: Evidence = {
    kind: 'update',
    text: 'Only calls that overlap, or a handler that is not on offer in that state, reach this',
    place: late,
  };
  const fixture: Evidence = {
    kind: 'update',
    text: 'It follows from a value that only a test builds',
    place: facts.place,
  };
  const tolerated = [
    ...raced.map((when) => ({ name: nameOf(when), when, evidence: [race] })),
    ...testOnly.map((when) => {
      const evidence = buildersOf(when, true).slice(0, MOST_EVIDENCE);
      return { name: nameOf(when), when, evidence: evidence.length > 0 ? evidence : [fixture] };
    }),
  ];
  return {
    variants,
    leaks,
    tolerated,
    built,
    transitions: transitionsOf(space, verdicts.steps, [...variants, ...leaks]),
  };
}

function builtBy(space: RowSpace, steps: readonly Step[], before: Rows, inTest: boolean): Built[] {
  const sites = new Map<Place, Built>();
  for (const step of steps) {
    const earlier = sites.get(step.move.place);
    const rows = space.union(earlier?.rows ?? [], rowsAfter(space, step, before));
    if (rows.length > 0)
      sites.set(step.move.place, { rows, evidence: earlier?.evidence ?? evidenceOf(step, inTest), inTest });
  }
  return [...sites.values()].sort(
    (a, b) => Number(a.evidence.kind === 'update') - Number(b.evidence.kind === 'update'),
  );
}

function evidenceOf({ move, written, isGuess }: Step, inTest = false): Evidence {
  const who = inTest ? 'A test' : move.actor === 'the module' ? 'The module' : `\`${move.actor}\``;
  const text = move.fresh
    ? `${who} ${isGuess ? 'can build' : 'builds'} it`
    : `${who} ${isGuess ? 'can set' : 'sets'} ${listOfFields(written)}`;
  return { kind: move.fresh ? 'construction' : 'update', text, place: move.place };
}

/** A rule speaks for a row where it forbids that row's neighbour: the same but for one field. */
function reasonsFor(
  space: RowSpace,
  when: Cube,
  { rules }: Verdicts,
  isBuilt: boolean,
  place: Place,
): Evidence[] {
  const distance = (cube: Cube): number =>
    space.axes.filter((axis) => !valuesIn(cube, axis).some((value) => valuesIn(when, axis).includes(value)))
      .length;
  const isAbout = (cube: Cube): boolean =>
    space.axes.some(
      (axis) =>
        axis.kind !== 'presence' &&
        constraintOn(cube, axis.field) &&
        distance({ [axis.field]: valuesIn(cube, axis) }) === 0,
    ) || space.axes.every((axis) => axis.kind === 'presence');
  // That a field is only filled in or read in some state says nothing for a row that lacks the field.
  const speaksOfRow = ({ kind, fields }: Rule): boolean =>
    !['written-with', 'guarded-read', 'ladder'].includes(kind) ||
    space.axes.some((axis) => axis.field === fields.at(-1) && isHeld(when, axis));
  const stated = rules.filter(
    (rule) =>
      rule.evidence.kind !== 'name' &&
      speaksOfRow(rule) &&
      rule.forbids.some((cube) => distance(cube) === 1 && isAbout(cube)),
  );
  const reasons = [...new Map(stated.map(({ evidence }) => [evidence.text, evidence])).values()].slice(
    0,
    MOST_EVIDENCE,
  );
  if (isBuilt || reasons.length > 0) return reasons;
  const isNamed = rules.some((rule) => rule.evidence.kind === 'name');
  const text = isNamed
    ? 'No code in sight builds it, and the names suggest it'
    : 'Nothing in the code speaks against it';
  return [{ kind: 'name', text, place }];
}

function leakOf(space: RowSpace, name: string, when: Cube, { rule, way }: Breach): Leak {
  const steps: Step[] = [];
  for (let at: Reached | undefined = way; at?.step; at = at.previous) steps.unshift(at.step);
  const chain = steps.flatMap((step): Evidence[] => {
    const earlier = (step.move.after?.places ?? []).map((place): Evidence => ({
      kind: 'update',
      text: `\`${step.move.actor}\` starts`,
      place,
    }));
    const [field = ''] = step.written.filter((one) => rule.fields.includes(one));
    const written =
      step.move.writtenAt && Object.hasOwn(step.move.writtenAt, field)
        ? step.move.writtenAt[field]
        : undefined;
    const sets =
      describeCube(
        Object.fromEntries(step.written.map((one) => [one, constraintOn(step.to, one) ?? []])),
        space.axes,
      ) || `${listOfFields(step.written)} can hold anything`;
    const text = step.move.fresh
      ? `\`${step.move.actor}\` builds a value where ${sets}`
      : `After \`${step.move.actor}\`, ${sets}`;
    return [
      ...earlier,
      { kind: step.move.fresh ? 'construction' : 'update', text, place: written ?? step.move.place },
    ];
  });
  const clash = space.hull(space.intersect([when], space.from(rule.forbids)));
  const involved = space.axes.filter((axis) => rule.fields.includes(axis.field));
  const stale = involved.filter((axis) => !steps.at(-1)?.written.includes(axis.field));
  const isMissing = stale.every((axis) => valuesIn(clash, axis).join() === restingValue(axis));
  const writer = `\`${steps.at(-1)?.move.actor}\``;
  const state = describeCube(clash, involved);
  const warning =
    stale.length > 0
      ? `${writer} does not ${isMissing ? 'set' : 'reset'} ${listOfFields(stale.map((axis) => axis.field))}, so it can leave a state where ${state}`
      : `${writer} can leave a state where ${state}`;
  const last = chain.at(-1);
  return {
    name,
    when,
    chain,
    warning,
    evidence: [...(last ? [{ ...last, text: warning }] : []), rule.evidence],
  };
}

function transitionsOf(space: RowSpace, steps: readonly Step[], states: readonly Variant[]): Transition[] {
  const found = new Map<string, Transition>();
  const add = (from: string | undefined, rows: Cube | undefined, { move }: Step): void => {
    for (const { name: to, when } of states) {
      if (!rows || from === to || !space.overlaps([when], [rows])) continue;
      found.set(`${from} ${to} ${move.place.file} ${move.place.start}`, {
        from,
        to,
        actor: move.actor,
        place: move.place,
      });
    }
  };
  for (const step of steps) {
    const { move } = step;
    if (move.fresh && !move.replaces) add(undefined, step.to, step);
    else if (move.after) {
      const starts = states
        .map(({ when }) => intersectCubes(when, step.from))
        .filter((cube) => cube !== undefined);
      const waiting = starts.map((cube) => ({ ...cube, ...move.after?.to }));
      for (const { name, when } of states) {
        for (const cube of waiting)
          if (space.overlaps([when], [cube])) add(name, { ...cube, ...step.to }, step);
      }
    } else for (const { name, when } of states) add(name, follow(step, when), step);
  }
  return [...found.values()].slice(0, MOST_TRANSITIONS);
}
