/// <reference types="node" />
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** Builds the bundles afresh for the tests of one file. They are within the checkout, to find its compiler. */
export function useBuild() {
  const folder = path.join(REPOSITORY, '.cache', `build-${crypto.randomUUID()}`);
  beforeAll(() => void execFileSync(process.execPath, [path.join(REPOSITORY, 'scripts/build.mjs'), folder]));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  const command = path.join(folder, 'cli.mjs');
  return {
    command,
    engine: path.join(folder, 'engine.mjs'),
    cli: (cwd: string, ...args: string[]) => {
      const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], {
        cwd,
        encoding: 'utf8',
      });
      return { status, stdout, stderr };
    },
  };
}

/** Every file under a folder, with its bytes. */
export function contentsOf(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));
}

/** Linux only. */
export function childrenOf(pid: number): number[] {
  const threads = fs.readdirSync(`/proc/${pid}/task`);
  return threads.flatMap((thread) =>
    fs.readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').split(' ').filter(Boolean).map(Number),
  );
}

/** Linux only. A process that has ended but has not been collected does not count. */
export function isRunning(pid: number): boolean {
  try {
    return !/^State:\s+Z/m.test(fs.readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}
