import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod/mini';
import schema from '../../schemas/config.json';
import { ConfigJson } from '../../src/engine/config';
import { Engine } from '../../src/engine/engine';
import { MOST_FIELDS } from '../../src/model/axis';
import * as inference from '../../src/model/infer';
import { LARGEST_FILE } from '../../src/project/limits';
import { writeProject, type Files } from '../support/project';
import { reply, REPLY_USER } from '../support/samples';

function start(files: Files, root = '.') {
  const folder = writeProject(files);
  const engine = new Engine([folder.path(root)]);
  onTestFinished(() => engine.dispose());
  const target = (file: string) => ({ by: 'name' as const, file: folder.path(file), name: 'Reply' });
  return {
    ...folder,
    engine,
    scan: (path = '.') => engine.scan({ paths: [folder.path(path)] }, () => {}),
    analyze: (file = 'reply.ts') => engine.analyze({ target: target(file) }, () => {}),
    plan: (file = 'reply.ts', style: 'keep' | 'tag' = 'keep') =>
      engine.plan({ target: target(file), choices: { style } }, () => {}),
  };
}

const names = ({ findings }) => findings.map(({ name }) => name).sort();

describe('the config file', () => {
  const config = (settings) => JSON.stringify({ version: 1, ...settings });

  test('hides findings by file and by name, and the nearest one counts', () => {
    const { scan } = start({
      'state-matrix.json': config({
        exclude: ['./old/', '*.draft.ts', 'cafe\u0301.ts'],
        ignoreTypes: ['B', 'c.ts#C', 'elsewhere.ts#D'],
      }),
      'old/a.ts': reply('A'),
      'a.draft.ts': reply('Draft'),
      'caf\u00e9.ts': reply('Cafe'),
      'b.ts': reply('B'),
      'c.ts': reply('C'),
      'd.ts': reply('D'),
      'own/state-matrix.json': config({}),
      'own/b.ts': reply('B'),
    });
    expect(names(scan())).toEqual(['B', 'D']);
    expect(names(scan('b.ts'))).toEqual([]);
  });

  test('never hides a use from a migration, and gives its defaults', () => {
    const settings = { exclude: ['user.ts'], migrate: { style: 'keep' } };
    const { plan, analyze, path } = start({
      'state-matrix.json': config(settings),
      'reply.ts': reply(),
      'user.ts': REPLY_USER,
    });
    expect(analyze().defaults).toEqual({ style: 'keep' });
    expect(plan()).toMatchObject({ changes: [{ file: path('reply.ts') }, { file: path('user.ts') }] });
  });

  test.for([
    ['', /is empty/],
    ['{\n"version": 1\n"failOn": "leak" }', /state-matrix\.json:3 is not valid JSON: comma expected/],
    ['{}', /at version: must be 1/],
    ['{ "version": 2 }', /format 2 needs a newer State Matrix/],
    [config({ excludes: [] }), /Unrecognized key: "excludes"/],
    [config({ migrate: { style: 'tags' } }), /at migrate\.style: expected one of "auto"/],
  ] as const)('%s is refused', ([text, message]) => {
    expect(() => start({ 'state-matrix.json': text, 'reply.ts': reply() }).scan()).toThrow(message);
  });

  test('has a schema for editors that says the same', () => {
    expect(schema).toEqual(z.toJSONSchema(ConfigJson, { target: 'draft-7' }));
  });
});

describe('a monorepo', () => {
  const FILES = {
    'package.json': JSON.stringify({ workspaces: ['*'] }),
    'core/package.json': JSON.stringify({ name: 'core', main: 'dist/reply.js' }),
    'core/tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, outDir: 'dist' } }),
    'core/reply.ts': reply(),
    'app/tsconfig.json': JSON.stringify({ compilerOptions: { strict: true } }),
    'app/user.ts': REPLY_USER.replace('./reply', 'core'),
  };

  test('is migrated in every project', () => {
    const { plan, path } = start(FILES);
    const result = plan('core/reply.ts');
    expect(result.kind === 'ready' && result.changes.map(({ file }) => file).sort()).toEqual([
      path('app/user.ts'),
      path('core/reply.ts'),
    ]);
  });

  test('of which one part is open blocks a change to another', () => {
    const { plan, path } = start(FILES, 'core');
    expect(plan('core/reply.ts')).toMatchObject({
      blockers: [{ place: { file: path('app/user.ts'), line: 4 } }],
    });
  });
});

test.for([
  ['user.js', "import { askReply } from './reply';\nconsole.log(askReply('').ok);"],
  [
    'User.vue',
    "<script setup>import { askReply } from './reply'; const reply = askReply('');</script>\n<template><b v-if=\"reply.ok\" /></template>",
  ],
  [
    'User.svelte',
    "<script>import { askReply } from './reply'; const reply = askReply('');</script>\n{#if reply.ok}yes{/if}",
  ],
  ['User.astro', "---\nimport { askReply } from './reply'; const { ok } = askReply('');\n---"],
])('%s blocks a migration that would remove a field that it reads', ([name, text]) => {
  const { plan, path } = start({ 'reply.ts': reply(), [name!]: text! });
  expect(plan('reply.ts', 'tag')).toMatchObject({ blockers: [{ place: { file: path(name!), line: 2 } }] });
});

test('a type that fails to analyse is a warning, and the rest are reported', () => {
  const spy = vi.spyOn(inference, 'inferFinding').mockImplementationOnce(() => {
    throw new Error('a fault');
  });
  onTestFinished(() => spy.mockRestore());
  const result = start({ 'a.ts': reply('A'), 'b.ts': reply('B') }).scan();
  expect(names(result)).toEqual(['B']);
  expect(result.warnings).toEqual([expect.stringMatching(/^A in .* a fault/)]);
});

test('the imports of a file are followed through barrels', () => {
  const { engine, path } = start({
    'user.ts': "import { type Reply } from './lib'; import * as setup from './setup';",
    'setup.ts': '',
    'lib/index.ts': "export * from './other'; export * from './inner';",
    'lib/inner.ts': "export { type Reply } from './reply';",
    'lib/other.ts': reply('Other'),
    'lib/reply.ts': reply(),
  });
  expect(engine.serve({ method: 'imports', params: { file: path('user.ts') } }, () => {})).toEqual({
    files: ['lib/index.ts', 'setup.ts', 'lib/reply.ts'].map(path),
  });
});

test('a scan says when its one file does not parse', () => {
  const { scan } = start({ 'a.ts': `${reply()}const = ;`, 'b.ts': reply() });
  expect(['a.ts', 'b.ts', '.'].map((path) => scan(path).unparsed)).toEqual([true, undefined, undefined]);
});

describe('limits', () => {
  test('a file of 50,000 lines is analysed and migrated', () => {
    const filler = Array.from(
      { length: 10_000 },
      (_, n) =>
        `\nexport function f${n}(a: { n: number }): number {\n  const b = { n: a.n + ${n} };\n  return b.n;\n}\n`,
    );
    const { scan, plan } = start({ 'reply.ts': reply() + filler.join('') });
    expect(names(scan())).toEqual(['Reply']);
    expect(plan().kind).toBe('ready');
  });

  test.for([
    ['a sum', `export const deep = 0${' + 1'.repeat(20_000)};`],
    ['brackets', `export const deep = ${'['.repeat(20_000)}${']'.repeat(20_000)};`],
    ['a type', `export type Deep = ${'{ a?: '.repeat(2000)}1${' }'.repeat(2000)};`],
  ])('%s past the nesting limit is refused, and the rest are reported', ([, deep]) => {
    const { scan, analyze } = start({ 'reply.ts': reply() + deep, 'b.ts': reply('B') });
    const message = /reply\.ts:11 nests deeper than the limit of 1,000 levels/;
    expect(scan()).toMatchObject({ findings: [{ name: 'B' }], warnings: [expect.stringMatching(message)] });
    expect(() => analyze()).toThrow(message);
  });

  test('a user past the nesting limit is a warning in a scan, and stops a migration', () => {
    const { scan, plan } = start({
      'reply.ts': reply(),
      'user.ts': `${REPLY_USER}void (0${' + 1'.repeat(2000)});`,
    });
    expect(scan('reply.ts')).toMatchObject({
      findings: [{ name: 'Reply' }],
      warnings: [expect.stringMatching(/user\.ts:5 nests/)],
    });
    expect(() => plan()).toThrow(/user\.ts:5 nests/);
  });

  test('code just within the nesting limit is analysed and migrated', () => {
    const { scan, plan } = start({
      'reply.ts': reply(),
      'user.ts': `${REPLY_USER}void (Number(reply.ok)${' + size'.repeat(990)});`,
    });
    expect(scan()).toMatchObject({ findings: [{ name: 'Reply' }], warnings: [] });
    expect(plan().kind).toBe('ready');
  });

  test('a group of more fields than the limit is refused', () => {
    const fields = Array.from({ length: MOST_FIELDS + 1 }, (_, n) => `flag${n}`);
    const { engine, path } = start({
      'a.ts': `export interface Wide { ${fields.map((field) => `${field}: boolean`).join('; ')} }`,
    });
    const target = { by: 'name' as const, file: path('a.ts'), name: 'Wide' };
    expect(() => engine.analyze({ target, fields }, () => {})).toThrow(/24 fields at most, not 25/);
  });

  test('a user past the size limit blocks a migration', () => {
    const { plan, path } = start({ 'reply.ts': reply(), 'user.ts': REPLY_USER.padEnd(LARGEST_FILE + 1) });
    expect(plan()).toMatchObject({
      blockers: [{ place: { file: path('user.ts'), line: 4 }, reason: expect.stringContaining('8 MB') }],
    });
  });

  test('a file past the size limit is refused, and the rest are reported', () => {
    const { scan, analyze } = start({ 'reply.ts': reply().padEnd(LARGEST_FILE + 1), 'b.ts': reply('B') });
    expect(scan()).toMatchObject({
      findings: [{ name: 'B' }],
      warnings: [expect.stringMatching(/larger than the limit of 8 MB/)],
    });
    expect(() => analyze()).toThrow(/larger than the limit of 8 MB/);
  });
});

test.runIf(process.platform === 'linux')(
  'a compiler that dies in the middle of a request is replaced',
  () => {
    const { engine, root } = start({ 'a.ts': reply('A'), 'b.ts': reply('B') });
    const children = () => fs.readFileSync('/proc/thread-self/children', 'utf8').split(' ').filter(Boolean);
    const others = children();
    let killed = false;
    const result = engine.scan({ paths: [root] }, ({ done }) => {
      if (killed || done === 0) return;
      killed = process.kill(Number(children().find((pid) => !others.includes(pid))), 'SIGKILL');
    });
    expect(killed).toBe(true);
    expect({ names: names(result), warnings: result.warnings }).toEqual({ names: ['A', 'B'], warnings: [] });
  },
);
