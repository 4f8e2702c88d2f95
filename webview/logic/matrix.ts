import { linesOf, spaceOf, type Draft, type Line } from '../../src/extension/shared/draft';
import {
  suggestedVariants,
  type Analysis,
  type Built,
  type Evidence,
  type Leak,
  type Place,
} from '../../src/model/analysis';
import type { Cube, Rows, RowSpace } from '../../src/model/rows';
import { foldRules } from './rules';

/** A tolerated row is invalid, but tests build it or overlapping calls reach it, so it starts ticked. */
export type Verdict = 'valid' | 'leak' | 'tolerated' | 'impossible';

interface Judged {
  /** Stays the same while the rows do, whatever their name or tick. */
  readonly key: string;
  readonly verdict: Verdict;
  readonly count: bigint;
  readonly rows: Rows;
  /** The places that build rows which are not ticked. */
  readonly conflicts: readonly Built[];
}

export interface MatrixLine extends Line, Judged {
  readonly kind: 'line';
  readonly evidence: readonly Evidence[];
  readonly leaks: readonly Leak[];
}

export interface MatrixRule extends Judged {
  readonly kind: 'rule';
  readonly text: string;
  /** Whether an earlier rule has counted some of the rows that the text describes. */
  readonly partial: boolean;
}

export type Entry = MatrixLine | MatrixRule;

/** Every row is in exactly one line or rule. */
export interface Matrix {
  readonly analysis: Analysis;
  readonly space: RowSpace;
  readonly lines: readonly MatrixLine[];
  readonly rules: readonly MatrixRule[];
  readonly counts: Readonly<Record<Verdict, bigint>>;
}

/** What follows from an analysis alone, so that a tick neither reshuffles it nor pays for it. */
interface Settled {
  readonly space: RowSpace;
  readonly suggested: readonly Cube[];
  readonly rules: readonly MatrixRule[];
  /** A line that an edit leaves alone stays the same object, so its row is not drawn again. */
  readonly judged: Map<string, MatrixLine>;
}

const settledByAnalysis = new WeakMap<Analysis, Settled>();

function settle(analysis: Analysis): Settled {
  const space = spaceOf(analysis);
  const suggested = suggestedVariants(analysis).map(({ when }) => when);
  const strays = analysis.built.filter(({ rows }) => !space.covers(suggested, space.from(rows)));
  const rules = foldRules(space, suggested).map(({ text, when, rows }, index): MatrixRule => {
    const count = space.count(rows);
    const conflicts = strays.filter((built) => space.overlaps(built.rows, rows));
    const partial = when !== undefined && count < space.count([when]);
    return {
      kind: 'rule',
      key: `rule ${index}`,
      verdict: 'impossible',
      text,
      partial,
      rows,
      count,
      conflicts,
    };
  });
  return { space, suggested, rules, judged: new Map() };
}

export function matrixOf(analysis: Analysis, draft: Pick<Draft, 'lines'>): Matrix {
  const settled = settledByAnalysis.get(analysis) ?? settle(analysis);
  settledByAnalysis.set(analysis, settled);
  const { space, suggested, judged } = settled;
  const lines = linesOf(analysis, draft).map((line) => {
    const key = JSON.stringify(line);
    const known = judged.get(key) ?? judge(analysis, space, line);
    judged.set(key, known);
    return known;
  });

  const added = lines.flatMap(({ rows }) => (space.covers(suggested, rows) ? [] : rows));
  const rules = settled.rules.flatMap((rule) => {
    if (!space.overlaps(rule.rows, added)) return rule;
    const rows = space.subtract(rule.rows, added);
    const conflicts = rule.conflicts.filter((built) => space.overlaps(built.rows, rows));
    return rows.length > 0 ? { ...rule, rows, count: space.count(rows), partial: true, conflicts } : [];
  });

  const leaks = space.from(analysis.leaks.map(({ when }) => when));
  const ticked = lines.filter((line) => line.ticked).map(({ when }) => when);
  const leak = space.count(leaks);
  const tolerated = space.count(
    space.intersect(
      ticked,
      analysis.tolerated.map(({ when }) => when),
    ),
  );
  const valid = space.count(space.subtract(ticked, leaks)) - tolerated;
  const impossible = space.total - valid - leak - tolerated;
  return { analysis, space, lines, rules, counts: { valid, leak, tolerated, impossible } };
}

export function judge(analysis: Analysis, space: RowSpace, line: Line): MatrixLine {
  const rows = [line.when];
  const touches = ({ when }: { when: Cube }): boolean => space.overlaps([when], rows);
  const leaks = analysis.leaks.filter(touches);
  const builders = (): Built[] => analysis.built.filter((built) => space.overlaps(built.rows, rows));
  const [meant, tolerated] = [analysis.variants.filter(touches), analysis.tolerated.filter(touches)];
  const evidence = [...leaks, ...meant, ...tolerated].flatMap((variant) => variant.evidence);
  const kept = tolerated.length > 0 && meant.length === 0 ? 'tolerated' : 'valid';
  return {
    ...line,
    kind: 'line',
    key: `line ${space.key(line.when)}`,
    verdict: leaks.length > 0 ? 'leak' : line.ticked ? kept : 'impossible',
    rows,
    count: space.count(rows),
    evidence: evidence.length > 0 ? evidence : builders().map((built) => built.evidence),
    leaks,
    conflicts: line.ticked ? [] : builders(),
  };
}

/** The one sentence that a closed line shows. */
export function reasonOf(line: MatrixLine): { readonly text: string; readonly place?: Place } {
  const [leak] = line.leaks;
  if (leak) return { text: leak.warning, place: (leak.chain.at(-1) ?? leak.evidence[0])?.place };
  return line.evidence[0] ?? { text: line.ticked ? 'Your choice. Nothing in the code builds it.' : '' };
}

/** The code that builds an entry's rows. What the code assumes holds for many rows, so it only stands in. */
export function placesOf(entry: Entry): Place[] {
  const all =
    entry.kind === 'line' ? [...entry.evidence, ...entry.leaks.flatMap(({ chain }) => chain.slice(-1))] : [];
  const writes = all.filter(({ kind }) => kind === 'construction' || kind === 'update');
  const own = writes.length > 0 ? writes : all;
  return [...own, ...entry.conflicts.map(({ evidence }) => evidence)].map(({ place }) => place);
}

/** "4 × 2 × 2", or "3 × 2¹⁸" where the factors are many. */
export function factorsOf(space: RowSpace): string {
  const sizes = space.axes.map(({ values }) => values.length);
  if (sizes.length <= 6) return sizes.join(' × ');
  const raised = (power: number): string =>
    String(power).replaceAll(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.charAt(+digit));
  return [...new Set(sizes)]
    .map((size) => ({ size, power: sizes.filter((other) => other === size).length }))
    .map(({ size, power }) => `${size}${power > 1 ? raised(power) : ''}`)
    .join(' × ');
}
