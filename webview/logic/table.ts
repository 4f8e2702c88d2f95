import { nameForRows } from '../../src/extension/shared/names';
import { restingValue, type Axis } from '../../src/model/axis';
import { intersectCubes, valuesIn, type Cube } from '../../src/model/rows';
import { judge, type Entry, type Matrix, type MatrixLine, type MatrixRule, type Verdict } from './matrix';

export interface TableOptions {
  readonly filter: string;
  readonly verdict?: Verdict;
  /** `verdict`, `name`, `rows`, or `field:` and a field's name. */
  readonly sort: string;
  /** How many rows each open rule lists, by its key. */
  readonly listed: ReadonlyMap<string, number>;
}

export type TableRow =
  | { readonly kind: 'entry'; readonly key: string; readonly entry: Entry; readonly rule?: string }
  | { readonly kind: 'more'; readonly key: string; readonly rule: string; readonly left: bigint };

/** What the table shows, top to bottom. A rule's rows are listed only as far as they were asked for. */
export function tableRows(matrix: Matrix, options: TableOptions): TableRow[] {
  const { space } = matrix;
  const { cube, words } = parseFilter(space.axes, options.filter);
  const cut = cube ? [cube] : [];
  const matches = (entry: Entry): boolean => {
    const text = (entry.kind === 'line' ? entry.name : entry.text).toLowerCase();
    return (
      (options.verdict ?? entry.verdict) === entry.verdict &&
      space.overlaps(entry.rows, cut) &&
      words.every((word) => text.includes(word))
    );
  };
  const lines = matrix.lines.filter(matches).sort(comparer(matrix, options.sort));
  const rules = matrix.rules.filter(matches).map((rule) => {
    const rows = space.intersect(rule.rows, cut);
    const count = space.count(rows);
    return count === rule.count ? rule : { ...rule, rows, count };
  });
  if (options.sort === 'rows') rules.sort((a, b) => Number(b.count - a.count));
  return [
    ...lines.map(rowOf),
    ...rules.flatMap((rule) => ruleRows(matrix, rule, options.listed.get(rule.key) ?? 0)),
  ];
}

/** An entry keeps its row, so that the view can tell which rows have not changed. */
const rowsByEntry = new WeakMap<Entry, TableRow>();

function rowOf(entry: Entry): TableRow {
  const row = rowsByEntry.get(entry) ?? { kind: 'entry', key: entry.key, entry };
  rowsByEntry.set(entry, row);
  return row;
}

function ruleRows({ analysis, space }: Matrix, rule: MatrixRule, limit: number): TableRow[] {
  const rows: TableRow[] = [rowOf(rule)];
  if (limit === 0) return rows;
  for (const when of space.rows(rule.rows)) {
    if (rows.length > limit) {
      return [
        ...rows,
        { kind: 'more', key: `more ${rule.key}`, rule: rule.key, left: rule.count - BigInt(limit) },
      ];
    }
    const entry = judge(analysis, space, { name: nameForRows(space.axes, when), when, ticked: false });
    rows.push({ kind: 'entry', key: entry.key, entry, rule: rule.key });
  }
  return rows;
}

/** `error` and `!error` ask for a field on or off, `status=idle` for a value. Other words match names. */
export function parseFilter(
  axes: readonly Axis[],
  filter: string,
): { cube: Cube | undefined; words: string[] } {
  let cube: Cube | undefined = {};
  const words: string[] = [];
  for (const term of filter.toLowerCase().split(/\s+/).filter(Boolean)) {
    const [, not, field, value] = /^(!?)([^=]*)(?:=(.*))?$/.exec(term) ?? [];
    const axis = axes.find((one) => one.field.toLowerCase() === field);
    if (!axis) {
      words.push(term);
      continue;
    }
    const isOn = (one: string): boolean =>
      one !== restingValue(axis) && !(axis.kind === 'flag' && one === 'false');
    const wanted = (one: string): boolean =>
      value === undefined ? isOn(one) : one.toLowerCase().startsWith(value);
    cube &&= intersectCubes(cube, {
      [axis.field]: axis.values.filter((one) => wanted(one) !== Boolean(not)),
    });
  }
  return { cube, words };
}

function comparer({ space }: Matrix, sort: string): (a: MatrixLine, b: MatrixLine) => number {
  const axis = space.axes.find(({ field }) => sort === `field:${field}`);
  if (axis) {
    const rank = ({ when }: MatrixLine): number => axis.values.indexOf(valuesIn(when, axis)[0] ?? '');
    return (a, b) => rank(a) - rank(b);
  }
  if (sort === 'name') return (a, b) => a.name.localeCompare(b.name);
  // By verdict is the suggestion's own order, in which a line stays put when it is ticked or unticked.
  return sort === 'rows' ? (a, b) => Number(b.count - a.count) : () => 0;
}
