import { ABSENT, FALSE, PRESENT, type Axis } from '../../src/model/axis';
import { valuesIn, type Cube } from '../../src/model/rows';

/** One cell of the table. */
export interface Value {
  readonly axis: Axis;
  readonly text: string;
  readonly tone: 'on' | 'off' | 'any';
}

export function valuesOf(axes: readonly Axis[], cube: Cube): Value[] {
  return axes.map((axis) => {
    const values = valuesIn(cube, axis);
    if (values.length === axis.values.length && values.length > 1) return { axis, text: 'any', tone: 'any' };
    if (values.length > 1 && axis.values.every((value) => values.includes(value) !== (value === ABSENT))) {
      return { axis, text: PRESENT, tone: 'on' };
    }
    const isOff = values.every((value) => value === ABSENT || (axis.kind === 'flag' && value === FALSE));
    return { axis, text: values.map((value) => value || "''").join(' | '), tone: isOff ? 'off' : 'on' };
  });
}

export type TableLayout = 'inline' | 'stacked' | 'chips';

/** The width of one character of the table's code font, and what a cell adds to its text. */
const CHARACTER = 6.7;
const PADDING = 8;

/** Columns beside the names where they fit, else under them. Where they do not fit at all, a list that wraps. */
export function fitColumns(
  axes: readonly Axis[],
  names: readonly string[],
  width: number,
): { layout: TableLayout; columns: number[] } {
  const widest = (texts: readonly string[]): number =>
    Math.ceil(Math.max(0, ...texts.map(({ length }) => length)) * CHARACTER + PADDING);
  const columns = axes.map(({ field, values }) => widest([field, ...values]));
  const needed = columns.reduce((sum, column) => sum + column, 0);
  const layout =
    needed + Math.min(widest(names) * 1.15, 170) + 44 <= width
      ? 'inline'
      : needed <= width
        ? 'stacked'
        : 'chips';
  return { layout, columns };
}
