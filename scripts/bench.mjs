// Builds the product and the benchmark, and runs the benchmark. docs/performance.md has the method.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { NODE_MODULE } from './bundles.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = path.join(root, '.cache', `bench-${process.pid}`);
const outfile = path.join(folder, 'bench.mjs');
try {
  execFileSync(process.execPath, [path.join(root, 'scripts/build.mjs'), folder], { stdio: 'inherit' });
  await build({
    ...NODE_MODULE,
    entryPoints: [path.join(root, 'scripts/bench/main.ts')],
    bundle: true,
    outfile,
  });
  // npm runs a script in the package's folder, and paths are meant from where the user is.
  const options = { stdio: 'inherit', cwd: process.env.INIT_CWD };
  process.exitCode = spawnSync(process.execPath, [outfile, ...process.argv.slice(2)], options).status ?? 1;
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
