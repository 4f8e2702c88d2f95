import { cumsum, max, mean, sort, sum } from 'd3-array';
import { hierarchy, treemap, treemapBinary, treemapDice } from 'd3-hierarchy';
import type { Cube } from '../../src/model/rows';
import { gridOf, type Grid, type Room } from './grid';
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
  /** A thread runs level, at its own height, to the edge of the product, and bends to its variant from there. */
  readonly threads: readonly { readonly cell: Cell; readonly pill: Pill; readonly y: number }[];
  readonly edge: number;
  /** The margins of the grid, which lie lower by `top`. */
  readonly margins: Pick<Grid, 'labels' | 'dots'> & { readonly top: number };
}

const MOST_CELLS = 256n;
const MOST_PILLS = 8;
const MOST_THREADS = 24;
const PILL_GAP = 5;
const PILL_PADDING = 32;
/** The least share of the picture that a block gets, or one row in a million could not be seen. */
const LEAST_SHARE = 0.006;

/** The product on the left, and on the right the variants that it collapses into. */
export function pictureOf(matrix: Matrix, width: number): Picture {
  const labels = labelsOf(matrix, (width * 0.48 - PILL_PADDING) / CHARACTER);
  const pillWidth = Math.max(64, ...labels.map(({ label }) => widthOf(label) + PILL_PADDING));
  const heightOf = ({ label }: Pick<Pill, 'label'>): number => label.length * LINE + 8;
  const pillsHeight = sum(labels, (pill) => heightOf(pill) + PILL_GAP) - PILL_GAP;

  const room = { width: width - pillWidth - Math.max(22, width * 0.08), height: Math.max(pillsHeight, 136) };
  const grid = matrix.space.total <= MOST_CELLS ? gridOf(matrix.space.axes, room) : undefined;
  const drawn = grid ? cellsOn(grid, matrix) : blocksOf(matrix, room);
  const cellsHeight = max(drawn, (cell) => cell.y + cell.height) ?? 0;
  const cellsWidth = max(drawn, (cell) => cell.x + cell.width) ?? 0;
  const height = Math.max(cellsHeight, pillsHeight);
  const top = Math.round((height - cellsHeight) / 2);
  const cells = drawn.map((cell) => ({ ...cell, y: cell.y + top }));
  // The variants are centred on the cells, below their headings, as far as that fits.
  const middle = mean(cells, (cell) => cell.y + cell.height / 2) ?? 0;
  const pillsTop = Math.round(Math.max(0, Math.min(middle - pillsHeight / 2, height - pillsHeight)));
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
    const y = (bottoms[index] ?? 0) - PILL_GAP - own + pillsTop;
    return { ...pill, x: Math.min(width - pillWidth, cellsWidth + 140), y, width: pillWidth, height: own };
  });

  // A variant's cells that lie side by side share the thread of the first, which runs behind the others.
  const sources = pills.map((pill) => ({
    pill,
    own: cellsOf(pill).filter(
      (cell, _, all) => !all.some(({ entry, x, y }) => entry === cell.entry && y === cell.y && x < cell.x),
    ),
  }));
  const few = sources.flatMap(({ own }) => own).length <= MOST_THREADS;
  const tied = sources.flatMap(({ pill, own }) =>
    (few ? own : own.toSorted((a, b) => b.x - a.x).slice(0, 1)).map((cell) => ({ cell, pill })),
  );
  const threads = tied.map(({ cell, pill }) => {
    const level = tied.filter((other) => other.cell.y === cell.y);
    const lane = level.filter((other) => (other.pill.y - pill.y || other.cell.x - cell.x) < 0).length;
    return { cell, pill, y: cell.y + (cell.height * (lane + 1)) / (level.length + 1) };
  });
  const margins = { labels: grid?.labels ?? [], dots: grid?.dots ?? [], top };
  return { kind: grid ? 'cells' : 'blocks', height, cells, pills, threads, edge: cellsWidth, margins };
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

function cellsOn({ squares, size }: Grid, { space, lines, rules }: Matrix): Cell[] {
  const entries = [...lines, ...rules];
  return squares.flatMap((square) => {
    const entry = entries.find((one) => space.overlaps(one.rows, [square.row]));
    return entry ? [{ ...square, width: size, height: size, key: space.key(square.row), entry }] : [];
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
