import { TRUE, type Axis } from './axis';
import type { Rule, RuleKind } from './facts';
import { explore, type Reached, type Step } from './reach';
import { constraintOn, intersectCubes, type Cube, type RowSpace, type Rows } from './rows';
import { roleOf } from './vocabulary';

/** Rows that break a rule, with the shortest way to them. */
export interface Breach {
  readonly rows: Rows;
  readonly rule: Rule;
  readonly way: Reached;
}

const CONTRADICTIONS: readonly RuleKind[] = ['assertion', 'throw', 'comment', 'alternatives', 'name'];

/** Whether the code writes, in so many words, a row that the rule forbids. Then the rule is wrong, not the row. */
export function isOverruled(space: RowSpace, rule: Rule, steps: readonly Step[]): boolean {
  return steps.some(
    ({ to, written, move }) =>
      rule.fields.every((field) => written.includes(field) && !move.guessed.includes(field)) &&
      space.overlaps([to], rule.forbids),
  );
}

/**
 * The rows that only partial updates reach, and that contradict a rule. A leak is an accusation, so its chain
 * has no guessed value and takes the updates in the order that they are meant for.
 */
export function findBreaches(space: RowSpace, steps: readonly Step[], rules: readonly Rule[]): Breach[] {
  if (steps.every((step) => step.isSeed && !step.move.after)) return [];
  const contradictions = rules.filter(
    (rule) =>
      CONTRADICTIONS.includes(rule.kind) && !isOverruled(space, rule, steps) && bindsInCode(rule, steps),
  );
  if (contradictions.length === 0) return [];

  const spelled = steps.filter((step) => step.isSeed && !step.move.after).map((step) => step.to);
  const breaches: Breach[] = [];
  for (const way of explore(space, inOrder(space, steps))) {
    for (const rule of contradictions) {
      if (isGuessed(way, rule.fields)) continue;
      const forbidden = space.intersect([way.rows], space.from(rule.forbids));
      const rows = space.subtract(forbidden, [...spelled, ...breaches.flatMap((breach) => breach.rows)]);
      if (rows.length > 0) breaches.push({ rows, rule, way });
    }
  }
  return breaches;
}

/** Names alone do not make `isSaving` and `error` about the same thing. A function that writes both does. */
function bindsInCode(rule: Rule, steps: readonly Step[]): boolean {
  if (rule.evidence.kind !== 'name') return true;
  const together = steps.filter(({ to }) => rule.fields.every((field) => constraintOn(to, field)));
  return (
    new Set(together.map(({ move }) => move.place)).size > 1 || steps.every(({ move }) => !move.writtenAt)
  );
}

/** Whether the last write to one of the fields gave it a value that was not spelled out. */
function isGuessed(way: Reached | undefined, fields: readonly string[]): boolean {
  if (!way?.step || fields.length === 0) return false;
  const { move, to } = way.step;
  const carried = fields.filter((field) => !constraintOn(to, field));
  return fields.some((field) => move.guessed.includes(field)) || isGuessed(way.previous, carried);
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
