import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import { writeProject } from './project';

const TSC = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));

/** The compiler's errors in some files, each as `name(line,column): error …`. */
export function compileErrors(files) {
  const { root } = writeProject(files);
  const { stdout, stderr } = spawnSync(process.execPath, [TSC, '--noEmit'], { cwd: root, encoding: 'utf8' });
  return `${stdout}${stderr}`.split('\n').filter((line) => /^\S/.test(line));
}

/** Runs a module that imports nothing, and returns its exports. */
export function load(source) {
  const { code } = transformSync(source, { loader: 'ts' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}
