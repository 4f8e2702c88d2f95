import { existsSync } from 'node:fs';
import { isExecutable, run, which } from './run.mjs';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

export function ensureBrowser() {
  const find = () =>
    process.env.STATE_MATRIX_BROWSER ??
    which('chromium', 'google-chrome', 'chromium-browser') ??
    [MAC_CHROME].find(isExecutable);
  if (which('apt-get') && !existsSync('/usr/share/fonts/truetype')) installPackages(['fonts-dejavu-core']);
  return ensure(find, ['chromium', 'fonts-dejavu-core']);
}

export function ensureRipgrep() {
  return ensure(() => which('rg'), ['ripgrep']);
}

/** The suites make repositories, and look for the engine's processes. */
export function ensureTestTools() {
  ensure(() => which('git'), ['git']);
  if (process.platform !== 'win32') ensure(() => which('ps'), ['procps']);
}

/** code-server has native modules, which node-gyp builds. */
export function ensureBuildTools() {
  ensure(() => which('c++') && which('make') && which('python3'), ['g++', 'make', 'python3']);
}

function ensure(find, packages) {
  if (!find()) installPackages(packages);
  const found = find();
  if (!found) throw new Error(`${packages.join(', ')}: installed, but not on PATH.`);
  return found;
}

function installPackages(packages) {
  if (!which('apt-get') || process.getuid?.() !== 0) {
    throw new Error(`Install ${packages.join(', ')} with your package manager, then run this again.`);
  }
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  run('apt-get', ['update', '-qq'], options);
  run('apt-get', ['install', '-qq', '-y', '--no-install-recommends', ...packages], options);
}
