import { PRESENT, restingValue, TRUE, type Axis } from './axis';
import { hasExcuse } from './excuses';
import type { FactAxis, Rule, RuleKind } from './facts';
import { exploreInTurn, extend, withoutRepeats, type Reached, type Step } from './reach';
import { constraintOn, intersectCubes, valuesIn, type Cube, type RowSpace, type Rows } from './rows';
import { mayBeModeName, roleOf } from './vocabulary';

/** Rows that break a rule, with the shortest way to them. */
export interface Breach {
  readonly rows: Rows;
  readonly rule: Rule;
  readonly way: Reached;
}

const CONTRADICTIONS: readonly RuleKind[] = ['assertion', 'throw', 'comment', 'alternatives', 'name'];

/** Whether the code writes, in so many words, a row that the rule forbids. Then the rule is wrong, not the row. */
export function isOverruled(space: RowSpace, rule: Rule, steps: readonly Step[]): boolean {
  return steps.some(({ from, to, written, move }) => {
    if (!rule.fields.some((field) => written.includes(field))) return false;
    if (rule.fields.some((field) => move.guessed.includes(field))) return false;
    // Where code checks for one half of a combination and then writes the other, a throw on it is a precondition.
    const isSpelled = rule.fields.every((field) => written.includes(field))
      ? space.overlaps([to], rule.forbids)
      : rule.kind === 'throw' && space.covers(rule.forbids, [{ ...from, ...to }]);
    // A copy of a row does not vouch for it.
    return isSpelled && !space.covers(rule.forbids, [from]);
  });
}

export interface Contradictions {
  readonly breaches: readonly Breach[];
  /** Contradictory rows that only overlapping calls reach. */
  readonly raced: Rows;
}

/**
 * The rows that only partial updates reach, and that contradict a rule. A leak is an accusation, so its chain
 * has no guessed value and takes the updates in the order that they are meant for.
 */
export function findContradictions(
  space: RowSpace<FactAxis>,
  steps: readonly Step[],
  rules: readonly Rule[],
): Contradictions {
  const none = { breaches: [], raced: [] };
  if (steps.every((step) => step.isSeed && !step.move.after)) return none;
  const stale = staleErrors(space, steps);
  const contradictions = [...rules, ...stale].filter(
    (rule) =>
      CONTRADICTIONS.includes(rule.kind) &&
      !isOverruled(space, rule, steps) &&
      bindsInCode(rule, steps, rules),
  );
  if (contradictions.length === 0) return none;

  const spelled = steps.filter((step) => step.isSeed && !step.move.after).map((step) => step.to);
  const breaches: Breach[] = [];
  const ordered = inOrder(space, steps);
  const ways = exploreInTurn(space, ordered);
  const accuse = (way: Reached, rule: Rule): void => {
    if (!space.overlaps([way.rows], rule.forbids) || hasExcuse(way, rule, space, steps)) return;
    const forbidden = space.intersect([way.rows], space.from(rule.forbids));
    const rows = space.subtract(forbidden, [...spelled, ...breaches.flatMap((breach) => breach.rows)]);
    if (rows.length > 0) breaches.push({ rows, rule, way });
  };
  // The shortest way to a row may have an excuse that the next shortest lacks.
  const updates = withoutRepeats(
    space,
    ordered.filter((step) => !step.isSeed),
    ({ move }) => `${move.actor} ${move.guessed.join()} ${move.isForNewValue}`,
  );
  const further = extend(
    ways.filter(({ step }) => !step?.move.isMidway),
    updates,
  );
  for (const way of [...ways, ...further]) {
    for (const rule of contradictions) {
      // It is the data that must come last: old data that outlives a failure is meant.
      const isInOrder =
        !stale.includes(rule) || (way.previous && way.step?.written.includes(rule.fields[1] ?? ''));
      const isCause = !way.previous || !space.covers(rule.forbids, [way.previous.rows]);
      if (isInOrder && isCause) accuse(way, rule);
    }
  }
  if (!steps.some(({ move }) => move.isMidway)) return { breaches, raced: [] };
  const forbidden = space.from(contradictions.flatMap((rule) => rule.forbids));
  return {
    breaches,
    raced: space.subtract(
      forbidden,
      exploreInTurn(space, steps).map(({ rows }) => rows),
    ),
  };
}

/**
 * Where one function stores either a result or an error, and nothing ever clears the error, it outlives the
 * next success.
 */
function staleErrors(space: RowSpace<FactAxis>, steps: readonly Step[]): Rule[] {
  const updates = steps.filter(({ move }) => !move.fresh);
  const raises = ({ to, written }: Step, axis: FactAxis): boolean =>
    written.includes(axis.field) && valuesIn(to, axis).every((value) => value !== restingValue(axis));
  return space.axes.flatMap((error) => {
    const writes = updates.filter(({ written }) => written.includes(error.field));
    if (
      roleOf(error.field).role !== 'error' ||
      (!error.optional && error.kind !== 'flag') ||
      !writes.every((step) => raises(step, error))
    )
      return [];
    return space.axes.flatMap((data): Rule[] => {
      const storing = updates.filter((step) => raises(step, data));
      const isOutcome =
        data.kind === 'presence' &&
        ['data', 'none'].includes(roleOf(data.field).role) &&
        storing.length > 0 &&
        storing.every(
          (step) => !raises(step, error) && writes.some(({ move }) => move.actor === step.move.actor),
        );
      if (!isOutcome) return [];
      const forbids = [
        {
          [error.field]: error.values.filter((value) => value !== restingValue(error)),
          [data.field]: [PRESENT],
        },
      ];
      const text = `Nothing clears \`${error.field}\`, so it is still set once \`${data.field}\` arrives`;
      return [
        {
          kind: 'name',
          fields: [error.field, data.field],
          forbids,
          evidence: { kind: 'name', text, place: error.place },
        },
      ];
    });
  });
}

/**
 * Names alone do not make `isSaving` and `error` about the same thing. A function that writes both does,
 * and so does a reader that asks for the one only after it has ruled out the other.
 */
function bindsInCode(rule: Rule, steps: readonly Step[], rules: readonly Rule[]): boolean {
  if (rule.evidence.kind !== 'name' || steps.every(({ move }) => !move.isCallback)) return true;
  const isMode = (field: string): boolean =>
    mayBeModeName(field) &&
    !steps.some(({ move, to }) => move.isMidway && constraintOn(to, field)?.includes(TRUE));
  if (rule.fields.some(isMode)) return false;
  const isReadInTurn = rules.some(
    ({ kind, forbids }) =>
      kind === 'guarded-read' &&
      forbids.some(
        (cube) =>
          rule.fields.every((field) => constraintOn(cube, field)) &&
          rule.forbids.some((other) => intersectCubes(cube, other)),
      ),
  );
  if (isReadInTurn) return true;
  const [first, ...others] = rule.fields.map(
    (field) =>
      new Set(
        steps
          .filter(({ move, written }) => !move.fresh && written.includes(field))
          .map(({ move }) => move.actor),
      ),
  );
  return [...(first ?? [])].some((actor) => others.every((actors) => actors.has(actor)));
}

/** An update that ends some work is taken to follow the one that starts it. */
function inOrder(space: RowSpace, steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => {
    let from: Cube | undefined = step.from;
    for (const axis of step.isSeed ? [] : space.axes) {
      const working = workingValues(axis);
      const set = constraintOn(step.to, axis.field);
      const ends =
        set?.every((value) => !working.includes(value)) &&
        !constraintOn(step.move.after?.to ?? {}, axis.field);
      const starts = steps.some(({ to }) =>
        constraintOn(to, axis.field)?.some((value) => working.includes(value)),
      );
      if (from && ends && starts) from = intersectCubes(from, { [axis.field]: working }) ?? from;
    }
    return [{ ...step, from }];
  });
}

function workingValues(axis: Axis): string[] {
  if (axis.kind === 'flag') return roleOf(axis.field).role === 'progress' ? [TRUE] : [];
  return axis.values.filter((value) => roleOf(value).role === 'progress');
}
