import { ABSENT, FALSE, PRESENT, TRUE, restingValue, type Axis } from '../../src/model/axis';
import { valuesIn, type Cube, type Rows, type RowSpace } from '../../src/model/rows';

/** Impossible rows that one sentence describes. */
export interface Rule {
  /** With field names between backticks. */
  readonly text: string;
  /** All that the text describes. The last rule, which takes what is left, has none. */
  readonly when?: Cube;
  /** The part of `when` that no earlier rule has. */
  readonly rows: Rows;
}

const MOST_RULES = 12;
const CANDIDATES = 12;

/** Folds the rows outside `allowed` into a few short rules, the one that covers most first. */
export function foldRules(space: RowSpace, allowed: readonly Cube[]): Rule[] {
  const rules: Rule[] = [];
  let left = space.complement(allowed);
  while (left.length > 0 && rules.length < MOST_RULES) {
    const [best] = left
      .map((cube) => ({ cube, size: space.count([cube]) }))
      .sort((a, b) => Number(b.size - a.size))
      .slice(0, CANDIDATES)
      .map(({ cube }) => widen(space, cube, allowed))
      .map((when) => ({ when, rows: space.intersect(left, [when]) }))
      .map((rule) => ({ ...rule, size: space.count(rule.rows), terms: Object.keys(rule.when).length }))
      .sort((a, b) => a.terms - b.terms || Number(b.size - a.size));
    if (!best) break;
    rules.push({ text: ruleText(space.axes, best.when), when: best.when, rows: best.rows });
    left = space.subtract(left, [best.when]);
  }
  return left.length > 0 ? [...rules, { text: 'other combinations', rows: left }] : rules;
}

/** Grows a cube for as long as it stays impossible, so that only the fields at fault remain in it. */
function widen(space: RowSpace, start: Cube, allowed: readonly Cube[]): Cube {
  // "`error` while `isLoading`" reads better than a list of what is missing, so what is off goes first.
  const isOff = (axis: Axis): number => Number(valuesIn(start, axis).includes(restingValue(axis) ?? ''));
  const axes = space.axes.toSorted((a, b) => isOff(b) - isOff(a));
  let cube = start;
  const tryValues = (axis: Axis, values: readonly string[]): void => {
    const wider = { ...cube, [axis.field]: values };
    if (values.length > valuesIn(cube, axis).length && !space.overlaps([wider], allowed)) cube = wider;
  };
  for (const axis of axes) tryValues(axis, axis.values);
  for (const axis of axes.filter(({ values }) => values.length > 2)) {
    for (const value of axis.values) tryValues(axis, [...new Set([...valuesIn(cube, axis), value])]);
  }
  return space.restrict(cube) ?? start;
}

export function ruleText(axes: readonly Axis[], cube: Cube): string {
  const data: string[] = [];
  const flags: string[] = [];
  const tags: string[] = [];
  const missing: string[] = [];
  for (const axis of axes) {
    const values = valuesIn(cube, axis);
    const only = (...wanted: string[]): boolean =>
      values.join() === axis.values.filter((v) => wanted.includes(v)).join();
    const field = code(axis.field);
    if (values.length === axis.values.length) continue;
    if (axis.kind === 'presence' && only(PRESENT)) data.push(field);
    else if (axis.kind === 'flag' && only(TRUE)) flags.push(field);
    else if (axis.kind === 'flag' ? only(FALSE, ABSENT) : only(ABSENT)) missing.push(field);
    else tags.push(`${field} ${valuesText(axis, values)}`);
  }
  const [first, ...conditions] = [...(data.length > 0 ? [data.join(' with ')] : []), ...flags];
  const subject =
    first && missing.length > 0 ? `${first} without ${listed(missing, 'or')}` : (first ?? none(missing));
  const during = [...conditions, ...tags].join(' and ');
  return [subject, during].filter(Boolean).join(' while ') || 'every combination';
}

function valuesText(axis: Axis, values: readonly string[]): string {
  const others = axis.values.filter((value) => !values.includes(value));
  if (others.join() === ABSENT) return 'is set';
  return others.length < values.length
    ? `is not ${listed(others.map(code), 'or')}`
    : `is ${listed(values.map(code), 'or')}`;
}

function none(fields: readonly string[]): string {
  if (fields.length < 2) return fields.map((field) => `no ${field}`).join('');
  return fields.length === 2 ? `neither ${fields.join(' nor ')}` : `none of ${listed(fields, 'and')}`;
}

function listed(items: readonly string[], word: string): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`;
}

function code(text: string): string {
  return `\`${text.replaceAll('`', "'") || "''"}\``;
}
