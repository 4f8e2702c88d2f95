// npm runs this after an install in the checkout, before a pack, and in its own clone of a git URL.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fs.realpathSync(fileURLToPath(new URL('..', import.meta.url)));

// For `npm install --global GIT_URL`, npm prepares its clone in global mode too. That installs no build tools, and
// leaves a link to the clone where the package belongs, which dangles once the clone is deleted.
if (process.env.npm_config_global === 'true' && process.env._PACOTE_NO_PREPARE_) {
  const modules = path.join(process.env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = path.join(modules, process.env.npm_package_name);
  if (fs.lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() && fs.realpathSync(installed) === root) {
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
}
if (!fs.existsSync(path.join(root, 'node_modules/esbuild'))) {
  execSync('npm ci --global=false --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund', { cwd: root, stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');
