import { cumsum, greatest, max, mean, sort, sum } from 'd3-array';
import { hierarchy, treemap, treemapBinary, treemapDice } from 'd3-hierarchy';
import { scaleBand } from 'd3-scale';
import { ALL_ROWS, type Cube } from '../../src/model/rows';
import type { Entry, Matrix, MatrixLine } from './matrix';
import { CHARACTER, LINE, widthOf, wrapName } from './wrap';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One combination, or in a large product all those of one line or rule. */
export interface Cell extends Box {
  readonly key: string;
  readonly entry: Entry;
  readonly row?: Cube;
}

export interface Pill extends Box {
  /** The last pill may stand for several variants. */
  readonly lines: readonly MatrixLine[];
  readonly label: readonly string[];
}

export interface Picture {
  readonly kind: 'cells' | 'blocks';
  readonly height: number;
  readonly cells: readonly Cell[];
  readonly pills: readonly Pill[];
  readonly threads: readonly { readonly cell: Cell; readonly pill: Pill }[];
}

const MOST_CELLS = 256n;
const MOST_PILLS = 8;
const MOST_THREADS = 24;
const PILL_GAP = 5;
export const PILL_PADDING = 32;
/** The least share of the picture that a block gets, or one row in a million could not be seen. */
const LEAST_SHARE = 0.006;

/** The product on the left, and on the right the variants that it collapses into. */
export function pictureOf(matrix: Matrix, width: number): Picture {
  const labels = labelsOf(matrix, (width * 0.48 - PILL_PADDING) / CHARACTER);
  const pillWidth = Math.max(80, ...labels.map(({ label }) => widthOf(label) + PILL_PADDING));
  const heightOf = ({ label }: Pick<Pill, 'label'>): number => label.length * LINE + 8;
  const pillsHeight = sum(labels, (pill) => heightOf(pill) + PILL_GAP) - PILL_GAP;

  const room = { width: width - pillWidth - Math.max(28, width * 0.12), height: Math.max(pillsHeight, 136) };
  const kind = matrix.space.total <= MOST_CELLS ? 'cells' : 'blocks';
  const drawn = kind === 'cells' ? gridOf(matrix, room) : blocksOf(matrix, room);
  const cellsHeight = max(drawn, (cell) => cell.y + cell.height) ?? 0;
  const cellsWidth = max(drawn, (cell) => cell.x + cell.width) ?? 0;
  const height = Math.max(cellsHeight, pillsHeight);
  const cells = drawn.map((cell) => ({ ...cell, y: cell.y + (height - cellsHeight) / 2 }));
  const cellsOf = ({ lines }: Pick<Pill, 'lines'>): Cell[] =>
    cells.filter(({ entry }) => lines.some((line) => line === entry));
  // The variants take the order of their cells, so that few threads cross.
  const ordered = sort(
    labels,
    (pill) => pill.lines.length > 1,
    (pill) => mean(cellsOf(pill), ({ x, y }) => y + x / 100),
  );
  const bottoms = cumsum(ordered, (pill) => heightOf(pill) + PILL_GAP);
  const pills = ordered.map((pill, index) => {
    const own = heightOf(pill);
    const y = (bottoms[index] ?? 0) - PILL_GAP - own + (height - pillsHeight) / 2;
    return { ...pill, x: Math.min(width - pillWidth, cellsWidth + 220), y, width: pillWidth, height: own };
  });

  const sources = pills.map((pill) => ({
    pill,
    own: cellsOf(pill),
  }));
  const few = sources.flatMap(({ own }) => own).length <= MOST_THREADS;
  const threads = sources.flatMap(({ pill, own }) =>
    (few ? own : own.toSorted((a, b) => b.x - a.x).slice(0, 1)).map((cell) => ({ cell, pill })),
  );
  return { kind, height, cells, pills, threads };
}

function labelsOf(matrix: Matrix, characters: number): Pick<Pill, 'lines' | 'label'>[] {
  const ticked = matrix.lines.filter((line) => line.ticked);
  const shown = ticked.length > MOST_PILLS ? ticked.slice(0, MOST_PILLS - 1) : ticked;
  const rest = ticked.slice(shown.length);
  return [
    ...shown.map((line) => ({ lines: [line], label: wrapName(line.name, characters) })),
    ...(rest.length > 0 ? [{ lines: rest, label: [`${rest.length} more`] }] : []),
  ];
}

type Room = Pick<Box, 'width' | 'height'>;

/** The first fields run one way and the others across, split wherever gives the largest cells. */
function gridOf({ space, lines, rules }: Matrix, room: Room): Cell[] {
  const rows = [...space.rows(ALL_ROWS)];
  const splits = space.axes.map((_, index) =>
    space.axes.slice(index).reduce((product, axis) => product * axis.values.length, 1),
  );
  const shapes = splits.flatMap((inner) => [
    { inner, across: inner, down: rows.length / inner, byRow: true },
    { inner, across: rows.length / inner, down: inner, byRow: false },
  ]);
  const stepOf = (shape: { across: number; down: number }): number =>
    Math.min(room.width / shape.across, room.height / shape.down, 34);
  const squareness = ({ across, down }: { across: number; down: number }): number =>
    Math.min(across, down) / rows.length;
  const shape = greatest(shapes, (one) => stepOf(one) + squareness(one)) ?? {
    inner: 1,
    across: 1,
    down: 1,
    byRow: true,
  };
  const step = Math.floor(stepOf(shape));
  const scale = (count: number): ReturnType<typeof scaleBand<number>> =>
    scaleBand(Array(count).keys(), [0, count * step])
      .paddingInner(0.12)
      .round(true)
      .align(0);
  const [x, y] = [scale(shape.across), scale(shape.down)];
  const size = Math.min(x.bandwidth(), y.bandwidth());
  const entries = [...lines, ...rules];
  return rows.flatMap((row, index) => {
    const entry = entries.find((one) => space.overlaps(one.rows, [row]));
    const [outer, inner] = [Math.floor(index / shape.inner), index % shape.inner];
    const at = { x: x(shape.byRow ? inner : outer) ?? 0, y: y(shape.byRow ? outer : inner) ?? 0 };
    return entry ? [{ ...at, width: size, height: size, key: String(index), entry, row }] : [];
  });
}

interface Block {
  readonly entry?: Entry;
  readonly children?: Block[];
}

function blocksOf({ space, lines, rules }: Matrix, room: Room): Cell[] {
  const share = (entry: Entry): number => Number((entry.count * 1_000_000n) / space.total) / 1_000_000;
  const least = Math.min(LEAST_SHARE, 0.25 / (lines.length + rules.length));
  const groups = [rules, lines].filter((group) => group.length > 0);
  const root = hierarchy<Block>({
    children: groups.map((group) => ({ children: group.map((entry) => ({ entry })) })),
  });
  root.sum(({ entry }) => (entry ? Math.max(share(entry), least) : 0));
  const layout = treemap<Block>().size([room.width, room.height]).paddingInner(2).round(true);
  // The lines get a strip of their own on the right, next to their variants.
  layout.tile((node, x0, y0, x1, y1) =>
    (node.depth === 0 ? treemapDice : treemapBinary)(node, x0, y0, x1, y1),
  );
  return layout(root)
    .leaves()
    .flatMap(({ data: { entry }, x0, y0, x1, y1 }) =>
      entry
        ? [{ key: entry.key, entry, x: x0, y: y0, width: Math.max(2, x1 - x0), height: Math.max(2, y1 - y0) }]
        : [],
    );
}
