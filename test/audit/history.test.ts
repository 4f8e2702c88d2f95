import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { pastText } from '../../src/audit/audit';
import { auditMarkdown } from '../../src/audit/markdown';
import { selectFixes, windowsFor } from '../../src/audit/select';
import { writeProject } from '../support/project';
import { auditOf, repository, summaryOf, versionsOf } from './support';

const MODEL = 'export interface Order {\n  coupon?: { code: string };\n}\n';
const [BEFORE, AFTER] = versionsOf(
  "import type { Order } from './model';\nexport const label = (order: Order) => order.coupon«!→?».code;\n",
);
const FINDING = ['loose-optional Order.coupon TS18048'];
const shop = () => repository({ 'model.ts': MODEL, 'a.ts': BEFORE, 'b.ts': BEFORE });

describe('selection', () => {
  const NOW = new Date('2025-07-01');
  const select = (messages, since) => {
    const commits = messages.map((entry) => {
      const [message, daysAgo] = typeof entry === 'string' ? [entry, 1] : entry;
      const [subject, ...body] = message.split('\n');
      return { subject, body: body.join('\n'), time: new Date(NOW.getTime() - daysAgo * 864e5), changes: [] };
    });
    return selectFixes(commits, windowsFor(since, NOW), () => true).fixes.map(({ bug }) => bug);
  };
  const FIVE = ['fix: a', 'fix(ui): b', 'fix!: c', 'Fix: d', 'Squash (#7)\n\n* feat: x\n* fix: e'];

  test.each([
    [
      'conventional fixes alone, where there are five',
      [...FIVE, 'Crash on save', ['fix: old', 100]],
      ['a', 'b', 'c', 'd', 'e'],
    ],
    [
      'keywords, where there are fewer',
      ['fix: a', 'Crash on save', 'Tidy\n\nCloses #4', 'Add a page'],
      ['a', 'Crash on save', 'Tidy'],
    ],
    ['180 days, where those are still few', ['fix: a', ['fix: old', 100], ['fix: older', 200]], ['a', 'old']],
    ['the real subject of a backport', ['Backport pull request #7 from x\n\nFix the menu'], ['Fix the menu']],
    ['no feature, revert or upkeep', ['feat: show errors', 'Revert "fix: a"', 'fix: lint', 'fix(ci): b'], []],
  ])('takes %s', (_, messages, expected) => expect(select(messages)).toEqual(expected));

  test.each(['2024-01-01', '2 years ago'])('reaches back to %s', (since) => {
    expect(select([['fix: old', 400]], since)).toEqual(['old']);
  });

  test.each(['soon', '2025-02-30', '--all', ''])('refuses the date "%s"', (since) => {
    expect(() => windowsFor(since, NOW)).toThrow('is not a date');
  });

  test('skips docs, config, tests and generated files', () => {
    const names = ['README.md', 'vite.config.ts', 'a.test.ts', 'test-setup.ts', 'generated/api.ts'];
    const repo = repository({
      'model.ts': MODEL,
      'api.ts': `// @generated\n${BEFORE}`,
      ...Object.fromEntries(names.map((name) => [name, BEFORE])),
    });
    repo.commit('fix: a', Object.fromEntries(names.map((name) => [name, AFTER])));
    repo.commit('fix: b', { 'api.ts': `// @generated\n${AFTER}` });
    expect(repo.audit()).toMatchObject({ commits: [{ subject: 'fix: b' }], findings: [] });
  });

  test('keeps to a path', () => {
    const repo = shop();
    repo.commit('fix: a', { 'a.ts': AFTER });
    repo.commit('fix: b', { 'b.ts': AFTER });
    expect(repo.audit({ path: repo.path('b.ts') }).commits).toMatchObject([{ subject: 'fix: b' }]);
  });
});

describe('findings', () => {
  test('merge by field, rank by recurrence, and stop at eight', () => {
    const [before, after] = versionsOf('export const name = (payload: any) => payload.user«→?».name;');
    const others = Array.from({ length: 8 }, (_, n) => `other${n}.ts`);
    const repo = repository({
      'model.ts': MODEL,
      'a.ts': BEFORE,
      'b.ts': BEFORE,
      ...Object.fromEntries(others.map((name) => [name, before])),
    });
    const shas = [
      repo.commit('fix: a', { 'a.ts': AFTER, 'a.test.ts': '' }),
      repo.commit('fix: b', { 'b.ts': AFTER }),
    ];
    for (const name of others) repo.commit(`fix: ${name}`, { [name]: after });
    const { findings, weaker } = repo.audit();
    expect([findings.length, weaker.length]).toEqual([8, 1]);
    expect(findings[0]).toMatchObject({
      name: 'Order.coupon',
      fixes: [
        { sha: shas[1] },
        { sha: shas[0], tests: [repo.path('a.test.ts')], proof: { file: repo.path('a.ts'), line: 2 } },
      ],
      location: { file: repo.path('model.ts'), line: 2 },
      type: { name: 'Order' },
      atHead: 'present',
      callSites: 2,
    });
  });

  test.each([
    ['changed', { 'model.ts': MODEL.replace('?', '') }, 'model.ts'],
    ['gone', { 'model.ts': 'export interface Order {}\n' }, 'model.ts'],
    ['present', { 'model.ts': null, 'shop/order.ts': MODEL }, 'shop/order.ts'],
  ])('say that the weakness is %s at HEAD', (atHead, later, file) => {
    const repo = shop();
    repo.commit('fix: a', { 'a.ts': AFTER });
    repo.commit('Go on', later);
    expect(repo.audit().findings).toMatchObject([{ atHead, location: { file: repo.path(file) } }]);
  });

  test('follow a file that the fix renames, and give both its versions', () => {
    const [before, after] = [BEFORE, AFTER].map(
      (text) => `${text}export const one = 1;\nexport const two = 2;\n`,
    );
    const repo = repository({ 'model.ts': MODEL, 'a.ts': before });
    repo.commit('fix: a', { 'a.ts': null, 'läbel x.ts': after });
    const [{ sha, parent, file, oldFile }] = repo.audit().findings[0].fixes;
    expect(pastText({ root: repo.root, sha: parent, file: oldFile })).toBe(before);
    expect(pastText({ root: repo.root, sha, file })).toBe(after);
    expect(() => pastText({ root: repo.root, sha: '--all', file })).toThrow('This clone has no');
  });
});

describe('the report', () => {
  const markdownOf = (repo) =>
    auditMarkdown(repo.audit(), (file) => file.slice(repo.root.length + 1)).join('\n');

  test('has every section and every part of a finding, and keeps commit text as text', () => {
    const repo = shop();
    const sha = repo
      .commit('fix: <img src=x> | [a](http://b.test) `c` \u001b[31m', { 'a.ts': AFTER })
      .slice(0, 10);
    const text = markdownOf(repo)
      .replaceAll(sha, 'SHA')
      .replaceAll(/\d{4}-\d\d-\d\d/g, 'DATE');
    expect(text).toMatchInlineSnapshot(`
      "# Bug History Audit

      ## Commits Reviewed

      Fixes since DATE, selected by prefix and keywords: 1 (traced to a type: 1).

      | Commit | Date | Subject | Outcome |
      | --- | --- | --- | --- |
      | \`SHA\` | DATE | fix: \\<img src=x\\> \\| \\[a\\](http\\://b.test) \\\`c\\\` \\[31m | traced to a type |

      ## Strongest Findings

      ### 1. \`Order.coupon\`: Loose optional

      - **Commit:** \`SHA\` (\`a.ts:2\`)
      - **Bug fixed:** \\<img src=x\\> \\| \\[a\\](http\\://b.test) \\\`c\\\` \\[31m
      - **Invalid state allowed:** \`order.coupon\` is absent where the code takes it to be there.
      - **Type weakness:** \`order.coupon\` can be absent, and \`order.coupon!\` told the compiler that it never is.
      - **Stricter design:** Make \`Order.coupon\` required in the states that have it, and leave it out of the others, so that no use needs \`!\`.
      - **Fix location:** \`model.ts:2\` (still there at HEAD; the name is used 2 times)
      - **Benefit:** A use that forgets the absent case does not compile.
      - **Proof:** With the \`!\` taken away, the code before \`SHA\` fails at \`a.ts:2\`: \`TS18048: 'order.coupon' is possibly 'undefined'.\`

      ## Bugs Better Types Would Have Prevented

      - \`SHA\` \\<img src=x\\> \\| \\[a\\](http\\://b.test) \\\`c\\\` \\[31m: \`Order.coupon\`, loose optional

      ## Tests / Guards Better Types Could Replace

      - Guard \`export const label = (order: Order) => order.coupon?.code;\` at \`a.ts:2\` (\`SHA\`, for \`Order.coupon\`)

      ## Priority Type Refactors

      1. \`Order.coupon\` at \`model.ts:2\`. Make \`Order.coupon\` required in the states that have it, and leave it out of the others, so that no use needs \`!\`."
    `);
  });

  test('says plainly that there is nothing', () => {
    expect(markdownOf(shop())).toMatch(/No commit since [^]*None\. No fix in this period/);
  });
});

describe('a repository', () => {
  test('is left as it is, and runs none of its drivers', () => {
    const repo = shop();
    repo.commit('fix: a', { 'a.ts': AFTER, '.gitattributes': '* diff=mine\n' });
    repo.write({ 'a.ts': 'unsaved work' });
    for (const key of [
      'diff.external',
      'diff.mine.textconv',
      'diff.mine.command',
      'core.fsmonitor',
      'core.pager',
    ])
      repo.git(['config', key, 'touch ran;']);
    const state = () => [
      fs.readdirSync(repo.root),
      fs.readFileSync(repo.path('.git/index')),
      repo.read('a.ts'),
    ];
    const before = state();
    expect(summaryOf(repo.audit())).toEqual(FINDING);
    expect(state()).toEqual(before);
  });

  test('that is shallow gives what it has, and says so', () => {
    const repo = shop();
    repo.commit('fix: b', { 'b.ts': AFTER });
    repo.commit('fix: a', { 'a.ts': AFTER });
    repo.git(['clone', '-q', '--no-local', '--depth=2', '.', '../shallow']);
    expect(auditOf(repo.path('../shallow'))).toMatchObject({
      findings: [{ fixes: [{ bug: 'a' }] }],
      notes: [expect.stringContaining('shallow')],
    });
  });

  test('with huge diffs and missing blobs names those commits', () => {
    const repo = shop();
    repo.commit('fix: huge', { 'a.ts': AFTER + 'console.log(1);\n'.repeat(5000) });
    repo.commit('fix: lost', { 'b.ts': `${AFTER}// lost` });
    const blob = repo.git(['rev-parse', 'HEAD:b.ts']);
    fs.rmSync(repo.path(`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`), { force: true });
    expect(repo.audit()).toMatchObject({
      commits: [{ outcome: 'unreadable' }, { outcome: 'too-large' }],
      notes: [expect.stringContaining('this clone lacks')],
    });
  });

  test('that is none, is empty, or has no git gets a clear message', () => {
    const { root } = writeProject({}, { noDependencies: true });
    expect(() => auditOf(root)).toThrow('is not in a git repository');
    const repo = shop();
    repo.git(['checkout', '-q', '--orphan', 'empty']);
    expect(() => repo.audit()).toThrow('has no commit yet');
    vi.stubEnv('PATH', root);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(() => repo.audit()).toThrow('The audit needs git');
  });
});
