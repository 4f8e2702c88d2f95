import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { BlockedPlan, Plan, ReadyPlan, ToMove } from '../../model/plan';
import { at, counted, paint, printable, shown } from '../terminal';

export function planJson(plan: Plan, written: boolean): object {
  const { style } = plan;
  if (plan.kind === 'blocked') {
    const blockers = plan.blockers.map(({ place, reason, remedy }) => ({
      file: shown(place.file),
      line: place.line,
      reason,
      remedy,
    }));
    return { style, files: [], diff: '', blockers, written: false };
  }
  const { union, summary, notes } = plan;
  const files = plan.changes.map(({ file }) => shown(file));
  const sitesToMove = plan.toMove?.sites.map(({ place, use }) => ({
    file: shown(place.file),
    line: place.line,
    use,
  }));
  return { style, files, diff: diffOf(plan), blockers: [], written, union, summary, notes, sitesToMove };
}

/** Exact where it goes to a pipe or a file. */
export function diffText(plan: ReadyPlan): string {
  if (!process.stdout.isTTY) return diffOf(plan);
  return diffOf(plan).replace(/[^\n]+/g, (line) => {
    if (/^(---|\+\+\+) /.test(line)) return paint('bold', line);
    if (line.startsWith('@@')) return paint('cyan', line);
    return line.startsWith(' ') ? printable(line) : paint(line.startsWith('+') ? 'green' : 'red', line);
  });
}

export function summaryOf(
  { style, changes, summary: { sites, removed, switches }, toMove }: ReadyPlan,
  written: boolean,
): string {
  if (toMove) return generatedSummary(toMove, written);
  const list = (counts: [number, string][]): string =>
    counts
      .filter(([count]) => count > 0)
      .map(([count, noun]) => counted(count, noun))
      .join(', ');
  const gone = list([
    [removed.assertions, 'assertion'],
    [removed.optionalChains, 'optional chain'],
    [removed.fallbacks, 'fallback'],
    [removed.guards, 'guard'],
  ]);
  return [
    `${written ? 'Changed' : 'This would change'} ${counted(changes.length, 'file')} in the ${style} style: the declaration and ${counted(sites, 'other place')}.`,
    ...(gone ? [`No longer needed: ${gone}.`] : []),
    ...(switches > 0 ? [`Now an exhaustive switch: ${counted(switches, 'chain')} of conditions.`] : []),
    ...(written ? [] : ['Add --write to apply it.']),
  ].join(' ');
}

function generatedSummary({ sites }: ToMove, written: boolean): string {
  const done = written
    ? 'Added the sum type and its conversions.'
    : 'This would add the sum type and its conversions.';
  return [
    ...sites.map(({ place, use }) => `${printable(at(place))}  ${use}  ${printable(place.code)}`),
    `${done} ${counted(sites.length, 'site')} to move by hand, as far as the syntax shows.${written ? '' : ' Add --write to apply it.'}`,
  ].join('\n');
}

export function blockersText({ style, blockers }: BlockedPlan): string[] {
  return [
    ...blockers.flatMap(({ place, reason, remedy }) => [
      `${paint('cyan', at(place))}  ${printable(reason)}`,
      paint('dim', `    ${place.code}`),
      printable(`  ${remedy}`),
      '',
    ]),
    `A migration in the ${style} style is blocked in ${counted(blockers.length, 'place')}. Nothing was changed.`,
  ];
}

function diffOf({ changes }: ReadyPlan): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return changes
    .map(({ file, before, after }) =>
      createTwoFilesPatch(
        `a/${shown(file)}`,
        `b/${shown(file)}`,
        before,
        after,
        undefined,
        undefined,
        options,
      ),
    )
    .join('');
}
