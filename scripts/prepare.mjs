// npm runs this after an install in the checkout, before a pack, and in its own clone of a git URL.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fs.realpathSync(fileURLToPath(new URL('..', import.meta.url)));

// For `npm install --global GIT_URL`, npm prepares its clone in global mode too, which installs no build tools.
if (!fs.existsSync(path.join(root, 'node_modules/esbuild'))) {
  const flags = '--global=false --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund';
  execSync(`npm ci ${flags}`, { cwd: root, stdio: ['ignore', 2, 2] });
}
if (process.env.npm_config_global === 'true' && process.env._PACOTE_NO_PREPARE_) undoGlobalLink();
await import('./build.mjs');

/**
 * Global mode also replaces the package's folder, and the compiler in it, with a link to the clone. The link would
 * dangle once npm deletes the clone.
 */
function undoGlobalLink() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  const home = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!fs.lstatSync(home, { throwIfNoEntry: false })?.isSymbolicLink() || fs.realpathSync(home) !== root)
    return;
  fs.unlinkSync(home);
  for (const compiler of ['node_modules/typescript', 'node_modules/@typescript']) {
    fs.cpSync(path.join(root, compiler), path.join(home, compiler), { recursive: true });
  }
}
