import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { buildSync } from 'esbuild';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { recoverWrite } from '../../src/project/journal';
import { writeChanges } from '../../src/project/write';
import { contentsOf, REPOSITORY } from '../support/built';
import { writeProject } from '../support/project';

const OLD = { 'a.ts': 'old a', 'b.ts': 'old b' };
const NEW = { 'a.ts': 'new a', 'b.ts': 'new b' };
const BARE = { noConfig: true, noDependencies: true };
const changesIn = (path) =>
  Object.keys(OLD).map((name) => ({ file: path(name), before: OLD[name], after: NEW[name] }));

afterEach(() => vi.restoreAllMocks());

test('every file is written, with its encoding and mode, and nothing else is left', () => {
  const { root, path } = writeProject({ ...OLD, 'b.ts': Buffer.from('\ufeffold b', 'utf16le') }, BARE);
  fs.chmodSync(path('a.ts'), 0o775);
  const { mode } = fs.statSync(path('a.ts'));
  writeChanges(root, changesIn(path));
  expect(contentsOf(root)).toEqual({
    ...NEW,
    'b.ts': Buffer.from('\ufeffnew b', 'utf16le').toString('latin1'),
  });
  expect(fs.statSync(path('a.ts')).mode).toBe(mode);
});

test('a link within the workspace stays a link', () => {
  const { root, path, read } = writeProject({ 'a.ts': 'old a', 'real.ts': 'old b' }, BARE);
  fs.symlinkSync('real.ts', path('b.ts'));
  writeChanges(root, changesIn(path));
  expect([read('real.ts'), fs.readlinkSync(path('b.ts'))]).toEqual(['new b', 'real.ts']);
});

describe('nothing is written where a file', () => {
  const moveAndLink = (to: string) => (path) => {
    fs.mkdirSync(path(`${to}/..`), { recursive: true });
    fs.renameSync(path('b.ts'), path(to));
    fs.symlinkSync(path(to), path('b.ts'));
  };
  test.for<[string, (path: (name: string) => string) => void, RegExp]>([
    [
      'changed after the plan',
      (path) => fs.appendFileSync(path('b.ts'), '!'),
      /b\.ts changed after the plan/,
    ],
    ['was deleted', (path) => fs.rmSync(path('b.ts')), /b\.ts changed after the plan/],
    ['is read-only', (path) => fs.chmodSync(path('b.ts'), 0o444), /b\.ts is read-only/],
    ['leads outside the workspace', moveAndLink('../b.ts'), /outside the workspace/],
    ['leads into a dependency', moveAndLink('node_modules/b/b.ts'), /is a dependency/],
    [
      'has a backup from before',
      (path) => fs.writeFileSync(path('b.ts.state-matrix-old'), 'mine'),
      /is in the way/,
    ],
  ])('%s', ([, spoil, message]) => {
    const { root, path } = writeProject(OLD, BARE);
    spoil(path);
    const before = contentsOf(path('..'));
    expect(() => writeChanges(root, changesIn(path))).toThrow(message);
    expect(contentsOf(path('..'))).toEqual(before);
  });

  test('has a code page that lacks a new character', () => {
    const { root, path } = writeProject({ 'a.ts': Buffer.from('été', 'latin1') }, BARE);
    expect(() => writeChanges(root, [{ file: path('a.ts'), before: 'été', after: 'été 夏' }])).toThrow(
      /Save it as UTF-8/,
    );
    expect(contentsOf(root)).toEqual({ 'a.ts': 'été' });
  });
});

test.for(['writeFileSync', 'fsyncSync', 'renameSync'] as const)(
  'a disk that fills at any %s changes nothing',
  (call) => {
    const real: (...args: unknown[]) => void = fs[call];
    let failures = 0;
    for (let step = 1; ; step++) {
      const { root, path } = writeProject(OLD, BARE);
      let calls = 0;
      vi.spyOn(fs, call).mockImplementation((...args) => {
        if (++calls !== step) return real(...args);
        if (call === 'writeFileSync') real(args[0], 'ha');
        throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
      });
      let message = '';
      try {
        writeChanges(root, changesIn(path));
      } catch (error) {
        message = String(error);
      }
      vi.restoreAllMocks();
      if (calls < step) break;
      failures++;
      expect(message).toMatch(/^InputError: .* no space left on device\. Nothing was changed\.$/);
      expect(contentsOf(root)).toEqual(OLD);
    }
    expect(failures).toBeGreaterThan(1);
  },
);

describe('a write that is killed', () => {
  const WRITER = `
    import fs from 'node:fs';
    import { writeChanges } from './src/project/write';
    const [root, changes, fatal] = JSON.parse(process.argv[1]);
    const counts = { any: 0 };
    for (const name of ['writeFileSync', 'fsyncSync', 'renameSync', 'rmSync']) {
      const real = fs[name];
      fs[name] = (...args) => {
        counts[name] = (counts[name] ?? 0) + 1;
        if (++counts.any === fatal.any || counts[name] === fatal[name]) process.kill(process.pid, 'SIGKILL');
        return real(...args);
      };
    }
    writeChanges(root, changes);`;

  function killedAt(fatal: Record<string, number>) {
    const folder = writeProject(OLD, BARE);
    const outfile = folder.path('../writer.cjs');
    const stdin = { contents: WRITER, resolveDir: REPOSITORY };
    buildSync({ stdin, outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
    const input = JSON.stringify([folder.root, changesIn(folder.path), fatal]);
    const { status } = spawnSync(process.execPath, ['-e', `require(${JSON.stringify(outfile)})`, input]);
    return { ...folder, finished: status === 0 };
  }

  test('at any step leaves each file whole, and the next run completes or rolls back the set', () => {
    const outcomes = new Set<string>();
    for (let step = 1; step < 100; step++) {
      const { root, read, finished } = killedAt({ any: step });
      if (finished) break;
      for (const name of Object.keys(OLD)) expect([OLD[name], NEW[name]]).toContain(read(name));
      const found = `${read('a.ts')}, ${read('b.ts')}`;
      const message = recoverWrite(root) ?? '';
      expect(contentsOf(root)).toEqual(message.includes('It is complete') ? NEW : OLD);
      outcomes.add(`${found} -> ${read('a.ts')}`);
    }
    expect([...outcomes]).toEqual([
      'old a, old b -> old a',
      'new a, old b -> old a',
      'new a, new b -> new a',
    ]);
  });

  test('is not rolled back over an edit that was made since', () => {
    const { root, write } = killedAt({ renameSync: 2 });
    write({ 'a.ts': 'my edit' });
    expect(recoverWrite(root)).toMatch(/a\.ts has been edited since/);
    expect(contentsOf(root)).toEqual({
      'a.ts': 'my edit',
      'a.ts.state-matrix-old': 'old a',
      'b.ts': 'old b',
    });
  });
});

describe('a journal', () => {
  const NAME = '.state-matrix-journal.json';
  const journal = (more) => JSON.stringify({ version: 1, pid: 0, host: os.hostname(), entries: [], ...more });

  test('of a process that is still running keeps others out', () => {
    const { root, path } = writeProject({ ...OLD, [NAME]: journal({ pid: process.ppid }) }, BARE);
    const before = contentsOf(root);
    expect(() => recoverWrite(root)).toThrow(/Another State Matrix is writing/);
    expect(() => writeChanges(root, changesIn(path))).toThrow(/Another State Matrix is writing/);
    expect(contentsOf(root)).toEqual(before);
  });

  test('of a newer format is left alone', () => {
    const { root } = writeProject({ [NAME]: journal({ version: 2 }) }, BARE);
    expect(() => recoverWrite(root)).toThrow(/newer version/);
  });

  test('cannot reach outside the workspace', () => {
    const entries = [{ file: '../a.ts', before: '', after: '' }];
    const { root, read } = writeProject(
      { [NAME]: journal({ entries }), '../a.ts': 'a', '../a.ts.state-matrix-new': 'b' },
      BARE,
    );
    recoverWrite(root);
    expect(read('../a.ts.state-matrix-new')).toBe('b');
  });
});
