import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { REPOSITORY, useBuild } from '../support/built';
import { writeProject } from '../support/project';
import { reply, REPLY_USER } from '../support/samples';

const { command } = useBuild();
const FILES = { 'reply.ts': reply(), 'user.ts': REPLY_USER };
const run = (cwd: string, ...args: string[]) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

test('the files that npm packs run outside the checkout, with the declared dependencies alone', () => {
  const { scripts: _scripts, ...withoutScripts } = manifest;
  const stage = writeProject({ 'package.json': JSON.stringify(withoutScripts) }, { noDependencies: true });
  fs.cpSync(path.dirname(command), stage.path('dist'), { recursive: true });
  const [{ files }] = JSON.parse(
    execSync('npm pack --dry-run --json', { cwd: stage.root, encoding: 'utf8' }),
  );

  const python =
    'from dataclasses import dataclass\n@dataclass\nclass Job:\n    done: bool\n    result: str | None\n';
  const user = writeProject({ ...FILES, 'job.py': python }, { noDependencies: true });
  const home = user.path('node_modules/state-matrix');
  for (const file of files) fs.cpSync(stage.path(file.path), path.join(home, file.path));
  for (const name of Object.keys(manifest.dependencies)) {
    fs.symlinkSync(
      path.join(REPOSITORY, 'node_modules', name),
      user.path(`node_modules/${name}`),
      'junction',
    );
  }
  const bin = path.join(home, manifest.bin['state-matrix']);
  expect(run(user.root, bin, 'migrate', 'reply.ts', 'Reply', '--write').status).toBe(0);
  expect(user.read('user.ts')).not.toContain('!');
  expect(run(user.root, bin, 'analyze', 'job.py', 'Job').stdout).toContain('4 combinations');
});

test('a scan and a migration use no network', () => {
  const { root, path: pathOf } = writeProject({
    ...FILES,
    '../offline.cjs': `const refuse = () => process.exit(99);
      require('node:net').Socket.prototype.connect = require('node:dgram').createSocket = globalThis.fetch = refuse;`,
  });
  const status = (...args: string[]) => run(root, '--require', pathOf('../offline.cjs'), ...args).status;
  expect(status('--eval', "new (require('node:net').Socket)().connect()")).toBe(99);
  expect([status(command, 'scan'), status(command, 'migrate', 'reply.ts', 'Reply', '--write')]).toEqual([
    0, 0,
  ]);
});
