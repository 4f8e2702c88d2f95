// The report that both front ends show.
import {
  WEAKNESSES,
  type Audit,
  type AuditFinding,
  type Fix,
  type ReviewedCommit,
  type Spot,
} from './report';

/** Turns an absolute path into the one that the reader knows. */
type Shown = (file: string) => string;

const OUTCOMES: Readonly<Record<ReviewedCommit['outcome'], string>> = {
  finding: 'traced to a type',
  'no-type-cause': 'no cause in a type',
  'too-large': 'too large to single out the fix',
  unreadable: 'not readable',
};

export const AT_HEAD: Readonly<Record<AuditFinding['atHead'], string>> = {
  present: 'still there at HEAD',
  changed: 'changed at HEAD',
  gone: 'no longer there at HEAD',
};

/** Beyond this many, the table lists only the commits behind a finding. */
const MOST_LISTED = 30;

export function auditMarkdown(audit: Audit, shown: Shown): string[] {
  const { findings, weaker } = audit;
  const all = [...findings, ...weaker];
  const open = findings.filter(({ atHead }) => atHead === 'present');
  return [
    '# Bug History Audit',
    ...audit.notes.flatMap((note) => ['', `> ${sentence(note)}`]),
    ...section('Commits Reviewed', reviewed(audit), ''),
    ...section(
      'Strongest Findings',
      findings.flatMap((finding, at) => [...(at > 0 ? [''] : []), ...describe(finding, at + 1, shown)]),
      'None. No fix in this period was traced to a type that was too loose.',
    ),
    ...section('Bugs Better Types Would Have Prevented', all.flatMap(prevented), 'None.'),
    ...section(
      'Tests / Guards Better Types Could Replace',
      findings.flatMap((finding) => finding.fixes.flatMap((fix) => replaceable(finding, fix, shown))),
      'None.',
    ),
    ...section(
      'Priority Type Refactors',
      open.map(
        ({ name, location, stricterDesign }, at) =>
          `${at + 1}. ${span(name)} at ${place(location, shown)}. ${sentence(stricterDesign)}`,
      ),
      findings.length > 0 ? 'None. Each of these weaknesses has changed or gone since its fix.' : 'None.',
    ),
  ];
}

export function marksOf({ marks }: AuditFinding): string {
  return marks.map((mark) => ` [${mark}]`).join('');
}

export function shortSha(sha: string): string {
  return sha.slice(0, 10);
}

function section(title: string, lines: readonly string[], otherwise: string): string[] {
  return ['', `## ${title}`, '', ...(lines.length > 0 ? lines : [otherwise])];
}

function reviewed({ commits, since, selectedBy }: Audit): string[] {
  if (commits.length === 0)
    return [`No commit since ${since} fixes the product's code. An earlier date may find some.`];
  const counts = Object.entries(OUTCOMES).flatMap(([outcome, words]) => {
    const count = commits.filter((commit) => commit.outcome === outcome).length;
    return count > 0 ? [`${words}: ${count}`] : [];
  });
  const how = selectedBy === 'convention' ? 'their `fix:` prefix' : 'prefix and keywords';
  const listed = commits.filter(({ outcome }) => commits.length <= MOST_LISTED || outcome === 'finding');
  const rows = listed.map(
    ({ sha, date, subject, outcome }) =>
      `| ${span(shortSha(sha))} | ${date} | ${plain(subject)} | ${OUTCOMES[outcome]} |`,
  );
  return [
    `Fixes since ${since}, selected by ${how}: ${commits.length} (${counts.join('; ')}).`,
    ...(rows.length > 0
      ? ['', '| Commit | Date | Subject | Outcome |', '| --- | --- | --- | --- |', ...rows]
      : []),
  ];
}

function describe(finding: AuditFinding, rank: number, shown: Shown): string[] {
  const { name, kind, fixes, location, atHead, callSites } = finding;
  const uses =
    atHead === 'gone' ? '' : `; the name is used ${callSites === 1 ? 'once' : `${callSites} times`}`;
  return [
    `### ${rank}. ${span(name)}: ${WEAKNESSES[kind]}${marksOf(finding)}`,
    '',
    `- **Commit:** ${fixes.map((fix) => `${span(shortSha(fix.sha))} (${place(fix, shown)})`).join(', ')}`,
    `- **Bug fixed:** ${fixes.map(({ bug }) => plain(bug)).join('; ')}`,
    `- **Invalid state allowed:** ${sentence(finding.invalidState)}`,
    `- **Type weakness:** ${sentence(finding.weakness)}`,
    `- **Stricter design:** ${sentence(finding.stricterDesign)}`,
    `- **Fix location:** ${place(location, shown)} (${AT_HEAD[atHead]}${uses})`,
    `- **Benefit:** ${sentence(finding.benefit)}`,
    ...fixes.flatMap(({ sha, proof }) =>
      proof
        ? `- **Proof:** With ${sentence(proof.change)}, the code before ${span(shortSha(sha))} fails at ${place(proof, shown)}: ${span(`TS${proof.code}: ${proof.message}`)}`
        : [],
    ),
  ];
}

function prevented(finding: AuditFinding): string[] {
  return finding.fixes.map(
    ({ sha, bug }) =>
      `- ${span(shortSha(sha))} ${plain(bug)}: ${span(finding.name)}, ${WEAKNESSES[finding.kind].toLowerCase()}${marksOf(finding)}`,
  );
}

function replaceable({ name }: AuditFinding, fix: Fix, shown: Shown): string[] {
  const origin = `${span(shortSha(fix.sha))}, for ${span(name)}`;
  const tests = fix.tests.map((test) => span(shown(test))).join(', ');
  return [
    ...(fix.guard === undefined ? [] : [`- Guard ${span(fix.guard)} at ${place(fix, shown)} (${origin})`]),
    ...(tests === '' ? [] : [`- Regression tests in ${tests} (${origin})`]),
  ];
}

function place({ file, line }: Spot, shown: Shown): string {
  return span(`${shown(file)}:${line}`);
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ');
}

function span(text: string): string {
  return `\`${oneLine(text).replaceAll('`', "'")}\``;
}

/** Text that makes no markup: no emphasis, HTML, image, table cell or link, not even from a bare address. */
function plain(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>&#|~!$@]|:(?=\/\/|\w+:)|(?<=\bwww)\./gi, '\\$&');
}

/** One of our own sentences, in which the user's code is between backticks. */
function sentence(text: string): string {
  return text
    .split('`')
    .map((part, at) => (at % 2 === 1 ? span(part) : plain(part)))
    .join('');
}
