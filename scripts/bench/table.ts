import type { Cold, Repository } from './cold';
import { costAt, type Cost } from './usage';
import type { Warm } from './warm';

export interface Column extends Cold, Warm {
  readonly name: string;
  readonly repository: Repository;
  /** The scan of a tenth of the code, for a generated project. */
  readonly tenth?: Cost;
}

type Row = readonly [work: string, target: string, cell: (column: Column) => string];

const time = (ms: number): string => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);
const size = (megabytes: number): string => `${Math.round(megabytes)} MB`;

function ratio(value: number, base: number): string {
  return `${(value / base).toFixed(value / base < 0.1 ? 3 : 2)} ×`;
}

function against(cost: Cost, base: Cost): string {
  return `${time(cost.wallMs)}, ${ratio(cost.wallMs, base.wallMs)} (CPU ${ratio(cost.cpuMs, base.cpuMs)})`;
}

const ROWS: readonly Row[] = [
  ['lines of code', '', ({ repository }) => repository.lines.toLocaleString('en')],
  ['`tsc --noEmit`', '', ({ tsc }) => `${time(tsc.wallMs)} (CPU ${time(tsc.cpuMs)}), ${size(tsc.peakMb)}`],
  ['cold `scan`, time', '1.5 ×', ({ scan, tsc }) => against(scan, tsc)],
  [
    'cold `scan`, memory',
    '2 ×',
    ({ scan, tsc }) => `${size(scan.peakMb)}, ${ratio(scan.peakMb, tsc.peakMb)}`,
  ],
  [
    'cold `scan`, against a tenth of the code',
    '12 ×',
    ({ scan, tenth }) => (tenth ? against(scan, tenth) : ''),
  ],
  ['lenses after an edit, median', '', ({ lenses, tsc }) => against(costAt(lenses, 0.5), tsc)],
  [
    'lenses after an edit, 95th percentile',
    '0.05 ×',
    ({ lenses, tsc }) => against(costAt(lenses, 0.95), tsc),
  ],
  ['plan and verify, median', '0.3 ×', ({ plans, tsc }) => against(costAt(plans, 0.5), tsc)],
  ['plan and verify, slowest', '0.3 ×', ({ plans, tsc }) => against(costAt(plans, 1), tsc)],
  [
    'memory, early and late in the edits',
    'flat',
    ({ earlyMb, lateMb }) => `${size(earlyMb)}, ${size(lateMb)}`,
  ],
  ["longest hold of the client's thread", '50 ms', ({ longestHoldMs }) => time(longestHoldMs)],
];

/** In Markdown. What could not be measured is a dash. */
export function tableOf(columns: readonly Column[]): string {
  const header = ['work', 'target', ...columns.map(({ name }) => name)];
  const rows = ROWS.map(([work, target, cell]) => [
    work,
    target,
    ...columns.map((column) => cell(column).replace(/NaN( (×|MB|m?s))?/g, '–')),
  ]);
  const filled = rows.filter((cells) => cells.slice(2).some(Boolean));
  return [header, header.map(() => '---'), ...filled].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Where to start profiling. */
export function slowestOf({ lenses, plans, repository }: Column): string[] {
  return [lenses, plans].flatMap((costs) =>
    costs
      .toSorted((a, b) => b.cpuMs - a.cpuMs || b.wallMs - a.wallMs)
      .slice(0, 8)
      .map(
        ({ name, wallMs, cpuMs }) =>
          `  ${time(wallMs)} (CPU ${time(cpuMs)})  ${name.replace(`${repository.root}/`, '')}`,
      ),
  );
}
