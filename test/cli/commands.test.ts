import fs from 'node:fs';
import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import { applyPatch, parsePatch } from 'diff';
import { describe, expect, test } from 'vitest';
import { contentsOf, useBuild } from '../support/built';
import { writeProject } from '../support/project';
import { LEAKY, reply, REPLY_USER } from '../support/samples';

const { cli } = useBuild();
const FILES = { 'src/reply.ts': reply(), 'src/user.ts': REPLY_USER };
const json = (cwd: string, ...args: string[]) => JSON.parse(cli(cwd, ...args, '--format', 'json').stdout);
const scanned = (cwd: string, ...args: string[]) =>
  json(cwd, 'scan', ...args)
    .types.map(({ name }) => name)
    .sort();

describe('scan', () => {
  test('gives paths from the current folder, and counts as strings', () => {
    const { path } = writeProject({ ...FILES, 'docs/a.md': '' });
    expect(json(path('docs'), 'scan', '../src').types).toMatchObject([
      { file: '../src/reply.ts', line: 1, name: 'Reply', kind: 'interface', total: '8', invalid: '6' },
    ]);
  });

  test('prints text', () => {
    expect(cli(writeProject(FILES).root, 'scan')).toEqual({
      status: 0,
      stderr: '',
      stdout: `Reply  src/reply.ts:1
  ok × body × error: 6 invalid states in 8

1 type with invalid states in 2 files.
To see one: state-matrix analyze src/reply.ts:1
`,
    });
  });

  test('prints SARIF that validates', () => {
    const { root } = writeProject({ 'a [b]#.ts': reply(), 'orders.ts': LEAKY });
    const log = JSON.parse(cli(root, 'scan', '--format', 'sarif').stdout);
    const { $schema: _draft, id: _id, ...rules } = schema;
    const validate = new Ajv({ strict: false, unicodeRegExp: false, validateFormats: false }).compile(rules);
    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    expect(validate({ ...log, runs: [{ results: [] }] })).toBe(false);
    const places = log.runs[0].results.map(({ ruleId, locations: [{ physicalLocation }] }) =>
      [ruleId, physicalLocation.artifactLocation.uri, physicalLocation.region.startLine].join(' '),
    );
    expect(places).toEqual([
      'invalid-states orders.ts 1',
      'leak orders.ts 13',
      'invalid-states a%20%5Bb%5D%23.ts 1',
    ]);
  });

  test('fails on what it is told to, and the flag wins over the config file', () => {
    const { root, write } = writeProject(FILES);
    const status = (...args: string[]) => cli(root, 'scan', ...args).status;
    expect([status('--fail-on', 'leak'), status('--fail-on', 'invalid')]).toEqual([0, 1]);
    write({ 'orders.ts': LEAKY, 'state-matrix.json': '{ "version": 1, "failOn": "leak" }' });
    expect([status(), status('--fail-on', 'never')]).toEqual([1, 0]);
  });

  test('fails only on what the baseline does not accept', () => {
    const config = '{ "version": 1, "failOn": "invalid", "baseline": "accepted.json" }';
    const { root, path, write, read } = writeProject({ ...FILES, 'state-matrix.json': config });
    expect(cli(root, 'scan', '--update-baseline').status).toBe(0);
    write({ 'src/reply.ts': `\n\n${reply()}` });
    expect(cli(path('src'), 'scan').status).toBe(0);
    expect(cli(root, 'scan', '--no-baseline').status).toBe(1);

    write({ 'lib/other.ts': reply('Other') });
    expect(cli(root, 'scan')).toMatchObject({ status: 1, stdout: expect.not.stringContaining('Reply') });
    cli(root, 'scan', 'lib', '--update-baseline');
    expect(JSON.parse(read('accepted.json')).findings.map(({ file }) => file)).toEqual([
      'lib/other.ts',
      'src/reply.ts',
    ]);

    write({ 'accepted.json': read('accepted.json').replace('"6"', '"5"') });
    expect(cli(root, 'scan')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('more than the baseline accepts'),
    });
  });

  test('takes a subset of projects, or a share of the files', () => {
    const { root } = writeProject({
      'a/tsconfig.json': '{}',
      'a/a.ts': reply('A'),
      'b/tsconfig.json': '{}',
      'b/b.ts': reply('B'),
      'c.ts': reply('C'),
    });
    expect(json(root, 'projects').projects.map(({ path }) => path)).toEqual([
      'a/tsconfig.json',
      'b/tsconfig.json',
      'tsconfig.json',
    ]);
    expect(scanned(root, '--project', 'a', '--project', 'tsconfig.json')).toEqual(['A', 'C']);
    expect([scanned(root, '--shard', '1/2'), scanned(root, '--shard', '2/2')]).toEqual([['A'], ['B', 'C']]);
  });
});

describe('analyze', () => {
  test('gives the same JSON by name and by line', () => {
    const { root } = writeProject(FILES);
    const report = json(root, 'analyze', 'src/reply.ts', 'Reply');
    expect(report).toMatchObject({
      file: 'src/reply.ts',
      line: 1,
      name: 'Reply',
      total: '8',
      invalid: '6',
      leaks: [],
    });
    expect(report.axes[0]).toEqual({ field: 'ok', values: ['false', 'true'], related: true });
    expect(report.variants.map(({ when }) => when)).toContainEqual({
      ok: ['true'],
      body: ['present'],
      error: ['absent'],
    });
    expect(json(root, 'analyze', 'src/reply.ts:1')).toEqual(report);
    expect(json(root, 'analyze', 'src/reply.ts:1', '--fields', 'ok, body').total).toBe('4');
  });

  test("keeps a user's text as text", () => {
    const source = `export interface Job { status: 'a|<b>' | '\\u001b[2J'; result?: string }
      export const jobs: Job[] = [{ status: 'a|<b>' }, { status: '\\u001b[2J', result: '' }];`;
    const { root } = writeProject({ 'a.ts': source });
    const text = cli(root, 'analyze', 'a.ts', 'Job').stdout;
    expect(text).toContain('\ufffd[2J');
    expect(text).not.toContain('\u001b');
    expect(cli(root, 'analyze', 'a.ts', 'Job', '--format', 'markdown').stdout).toContain(
      '| `a\\|<b>` | `absent` |',
    );
  });
});

describe('migrate', () => {
  const MIGRATE = ['migrate', 'src/reply.ts', 'Reply'];

  test('prints a patch that makes the same change as --write', () => {
    const { root, read } = writeProject(FILES);
    const before = contentsOf(root);
    const patches = parsePatch(cli(root, ...MIGRATE).stdout);
    expect(contentsOf(root)).toEqual(before);
    expect(json(root, ...MIGRATE, '--write')).toMatchObject({
      style: 'keep',
      files: Object.keys(FILES),
      blockers: [],
      written: true,
    });
    expect(patches.map((patch) => applyPatch(FILES[patch.oldFileName!.slice(2)], patch))).toEqual(
      Object.keys(FILES).map(read),
    );
    expect(read('src/user.ts')).not.toContain('!');
  });

  test('takes its choices from flags, then from the config file', () => {
    const config = '{ "version": 1, "migrate": { "style": "tag", "discriminant": "phase", "guards": true } }';
    const { root } = writeProject({ ...FILES, 'state-matrix.json': config });
    expect(json(root, ...MIGRATE).union).toMatch(/phase: '[^]*function is/);
    const { union } = json(root, ...MIGRATE, '--discriminant', 'outcome', '--no-guards');
    expect(union).toContain("outcome: '");
    expect(union).not.toContain('function');
  });

  test('takes variants in any encoding, and from analyze', () => {
    const variants = [
      { name: 'réussi', when: { ok: true, body: 'present', error: ['absent'] } },
      { name: 'raté', when: { ok: ['false'], body: ['absent'], error: ['present'] } },
    ];
    const { root, write } = writeProject({
      ...FILES,
      'a.json': Buffer.from(`\ufeff${JSON.stringify(variants)}`, 'utf16le'),
    });
    expect(json(root, ...MIGRATE, '--style', 'tag', '--variants', 'a.json').union).toContain("'réussi'");
    write({ 'b.json': cli(root, 'analyze', 'src/reply.ts:1', '--format', 'json').stdout });
    expect(json(root, ...MIGRATE, '--variants', 'b.json')).toEqual(json(root, ...MIGRATE));
  });

  test('names its blockers, exits with 1 and changes nothing', () => {
    const { root } = writeProject({ ...FILES, 'a.json': '[{ "name": "ok", "when": { "ok": ["true"] } }]' });
    const before = contentsOf(root);
    const run = cli(root, ...MIGRATE, '--variants', 'a.json', '--write');
    expect(run).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/src\/reply\.ts:8 [^]*Nothing was changed/),
    });
    expect(contentsOf(root)).toEqual(before);
  });

  test('refuses a read-only file', () => {
    const { root, path } = writeProject(FILES);
    fs.chmodSync(path('src/user.ts'), 0o444);
    const before = contentsOf(root);
    expect(cli(root, ...MIGRATE, '--write')).toEqual({
      status: 2,
      stdout: '',
      stderr: 'error: src/user.ts is read-only. Nothing was changed.\n',
    });
    expect(contentsOf(root)).toEqual(before);
  });
});

test('any command first deals with a write that was cut short', () => {
  const { root } = writeProject({ ...FILES, '.state-matrix-journal.json': '{ "vers' });
  expect(cli(root, 'scan').stderr).toContain('has been rolled back');
  expect(fs.readdirSync(root)).toEqual(['src', 'tsconfig.json']);
});

test.for([
  ['scan gone', /gone does not exist/],
  ['scan --format xml', /Allowed choices are text, json, sarif/],
  ['scan --shard 3/2', /written like 2\/4/],
  ['scan --project src', /src is not a project/],
  ['scan --baseline gone.json', /Make it with --update-baseline/],
  ['scan --update-baseline', /needs a file/],
  ['scan empty.json', /is not a TypeScript file/],
  ['analyze gone.ts Reply', /gone\.ts does not exist/],
  ['analyze src Reply', /src is a folder/],
  ['analyze src/reply.ts', /give FILE NAME or FILE:LINE/],
  ['analyze src/reply.ts:0', /Lines count from 1/],
  ['analyze src/reply.ts:99', /no line 99/],
  ['analyze src/reply.ts Replay', /Replay.*Reply/],
  ['analyze src/reply.ts Reply --fields ok,size', /size/],
  ['analyze twice.ts Reply', /ambiguous/],
  ['migrate broken.ts Reply --write', /syntax error on line 11/],
  ['migrate src/reply.ts Reply --write --variants gone.json', /gone\.json cannot be read: no such file/],
  ['migrate src/reply.ts Reply --write --variants cut.json', /cut\.json:2 is not valid JSON/],
  ['migrate src/reply.ts Reply --write --variants odd.json', /odd\.json is malformed at \[0\]\.when/],
  ['migrate src/reply.ts Reply --write --variants empty.json', /lists no variant/],
  ['migrate src/reply.ts Reply --write --nest done', /settled=done,failed/],
] as const)('`%s` gets one clear message', ([line, message]) => {
  const { root } = writeProject({
    ...FILES,
    'twice.ts': `namespace A { ${reply()} }\nnamespace B { ${reply()} }`,
    'broken.ts': `${reply()}const = ;`,
    'cut.json': '[\n{ "name": ',
    'odd.json': '[{ "name": "a" }]',
    'empty.json': '[]',
  });
  const before = contentsOf(root);
  const { status, stdout, stderr } = cli(root, ...line.split(' '));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
  expect(contentsOf(root)).toEqual(before);
});
