import { greatest, range } from 'd3-array';
import { scaleBand, type ScaleBand } from 'd3-scale';
import { ABSENT, FALSE, restingValue, type Axis } from '../../src/model/axis';
import { ALL_ROWS, RowSpace, valuesIn, type Cube } from '../../src/model/rows';
import { SMALL_CHARACTER, SMALL_LINE } from './wrap';

export interface Room {
  readonly width: number;
  readonly height: number;
}

/** Every combination as a square. Where there is room, the margins say which values each stands for. */
export interface Grid {
  readonly size: number;
  readonly squares: readonly { readonly row: Cube; readonly x: number; readonly y: number }[];
  /** They end at `x`, and `y` is their middle. */
  readonly labels: readonly { readonly lines: readonly string[]; readonly x: number; readonly y: number }[];
  /** Over each column, whether the field that is named to the left is on. */
  readonly dots: readonly { readonly on: boolean; readonly x: number; readonly y: number }[];
}

/** Some fields run down and the others across. */
interface Split {
  readonly down: readonly Axis[];
  readonly across: readonly Axis[];
}

const LARGEST_STEP = 30;
const TALLEST_LABELLED = 220;
const LABEL_GAP = 7;

export function gridOf(axes: readonly Axis[], room: Room): Grid {
  const ordered = axes.toSorted((a, b) => Number(isSwitch(a)) - Number(isSwitch(b)));
  const splits = range(1, axes.length + 1).map((at) => ({
    down: ordered.slice(0, at),
    across: ordered.slice(at),
  }));
  const labelledStep = (split: Split): number =>
    stepIn({ width: room.width - marginOf(split), height: TALLEST_LABELLED }, split);
  const labelled = greatest(
    splits.filter(
      (split) =>
        split.down.length <= 2 &&
        split.across.every(isSwitch) &&
        labelledStep(split) >= Math.max(16, split.down.length * SMALL_LINE),
    ),
    squareness,
  );
  if (labelled) return draw(labelled, labelledStep(labelled), true);

  const turned = splits.map(({ down, across }) => ({ down: across, across: down }));
  const plain = greatest([...splits, ...turned], (split) => stepIn(room, split) + squareness(split)) ?? {
    down: [],
    across: [],
  };
  return draw(plain, stepIn(room, plain), false);
}

function draw(split: Split, step: number, isLabelled: boolean): Grid {
  const [down, across] = [rowsOf(split.down), rowsOf(split.across)];
  const left = isLabelled ? marginOf(split) : 0;
  const top = isLabelled && split.across.length > 0 ? split.across.length * (SMALL_LINE + 2) + 4 : 0;
  const band = (cubes: readonly Cube[], start: number): ScaleBand<number> =>
    scaleBand(cubes.keys(), [start, start + cubes.length * step])
      .paddingInner(0.12)
      .round(true)
      .align(0);
  const [x, y] = [band(across, left), band(down, top)];
  const size = Math.min(x.bandwidth(), y.bandwidth());
  const squares = down.flatMap((outer, line) =>
    across.map((inner, column) => ({ row: { ...outer, ...inner }, x: x(column) ?? 0, y: y(line) ?? 0 })),
  );
  if (!isLabelled) return { size, squares, labels: [], dots: [] };

  const headingAt = (index: number): number => (index + 0.5) * (SMALL_LINE + 2);
  const labels = [
    ...split.across.map(({ field }, index) => ({ lines: [field], y: headingAt(index) })),
    ...down.map((row, line) => ({ lines: labelOf(split.down, row), y: (y(line) ?? 0) + size / 2 })),
  ].map((label) => ({ ...label, x: left - LABEL_GAP }));
  const dots = split.across.flatMap((axis, index) =>
    across.map((row, column) => ({
      on: valuesIn(row, axis)[0] !== restingValue(axis),
      x: (x(column) ?? 0) + size / 2,
      y: headingAt(index),
    })),
  );
  return { size, squares, labels, dots };
}

/** The tags' values and the fields that are on. */
function labelOf(axes: readonly Axis[], row: Cube): string[] {
  const words = axes.flatMap((axis) => {
    const [value = ''] = valuesIn(row, axis);
    if (isSwitch(axis)) return value === restingValue(axis) ? [] : axis.field;
    if (value === ABSENT) return `no ${axis.field}`;
    if (axis.kind === 'flag') return value === FALSE ? `!${axis.field}` : axis.field;
    return value || "''";
  });
  if (words.length > 0) return words;
  return axes.length > 1 ? ['neither'] : axes.map(({ field }) => `!${field}`);
}

function marginOf({ down, across }: Split): number {
  const texts = [...across.map(({ field }) => field), ...rowsOf(down).flatMap((row) => labelOf(down, row))];
  return Math.ceil(Math.max(...texts.map(({ length }) => length)) * SMALL_CHARACTER) + LABEL_GAP;
}

function isSwitch(axis: Axis): boolean {
  return axis.kind !== 'tag' && axis.values.length === 2;
}

function rowsOf(axes: readonly Axis[]): Cube[] {
  return axes.length > 0 ? [...new RowSpace(axes).rows(ALL_ROWS)] : [{}];
}

function countOf(axes: readonly Axis[]): number {
  return axes.reduce((product, { values }) => product * values.length, 1);
}

function stepIn({ width, height }: Room, { down, across }: Split): number {
  return Math.floor(Math.min(width / countOf(across), height / countOf(down), LARGEST_STEP));
}

/** From 0 to 1. */
function squareness({ down, across }: Split): number {
  const counts = [countOf(down), countOf(across)];
  return Math.min(...counts) / (Math.max(...counts) + 1);
}
