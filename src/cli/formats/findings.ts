import type { Compared } from '../baseline';
import { at, counted, paint, printable, shortened, shown } from '../terminal';

export function findingsJson(findings: readonly Compared[], warnings: readonly string[]): object {
  const types = findings.map((finding) => ({
    file: shown(finding.place.file),
    line: finding.place.line,
    name: finding.name,
    kind: finding.kind,
    total: finding.total,
    invalid: finding.invalid,
    reachable: finding.reachable,
    fields: finding.fields,
    leaks: finding.warnings.map(({ text, place }) => ({ file: shown(place.file), line: place.line, text })),
    smells: [...new Set(finding.smells.map(({ id }) => id))],
    support: finding.support,
    baseline: finding.state,
  }));
  return { types, warnings: warnings.map(shortened) };
}

export function findingsText(findings: readonly Compared[], fileCount: number): string[] {
  const open = findings.filter(({ state }) => state !== 'accepted');
  const leaking = open.filter(({ reachable }) => reachable !== '0').length;
  const accepted = findings.length - open.length;
  const found = open.length === 0 ? `No ${accepted > 0 ? 'new ' : ''}type` : counted(open.length, 'type');
  const summary = [
    `${found} with invalid states in ${counted(fileCount, 'file')}.`,
    ...(leaking > 0 ? [`The code reaches one in ${counted(leaking, 'type')}.`] : []),
    ...(accepted > 0 ? [`The baseline accepts ${counted(accepted, 'type')}.`] : []),
  ];
  const hint = open
    .slice(0, 1)
    .map(({ place }) => paint('dim', `To see one: state-matrix analyze ${quoted(at(place))}`));
  return [...open.flatMap(describe), summary.join(' '), ...hint];
}

export function countsOf({ total, invalid, reachable }: Compared): string {
  const reached = reachable === '0' ? '' : `, ${BigInt(reachable).toLocaleString('en')} of them reachable`;
  return `${counted(invalid, 'invalid state')} in ${BigInt(total).toLocaleString('en')}${reached}`;
}

function describe(finding: Compared): string[] {
  const worse = finding.state === 'worse' ? ' (more than the baseline accepts)' : '';
  return [
    `${paint('bold', finding.name)}  ${paint('cyan', at(finding.place))}`,
    printable(`  ${finding.fields.join(' × ')}: ${countsOf(finding)}${worse}`),
    ...finding.warnings.map(
      ({ text, place }) => `  ${paint('yellow', 'leak')} ${paint('cyan', at(place))}  ${printable(text)}`,
    ),
    '',
  ];
}

/** The hint gets pasted into a shell. */
function quoted(word: string): string {
  return /^[\w./:@+][\w./:@+-]*$/.test(word)
    ? word
    : `'${word.replace(/^-/, './-').replaceAll("'", String.raw`'\''`)}'`;
}
