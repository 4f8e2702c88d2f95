import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from '@vscode/test-cli';
import { DESKTOP } from './scripts/host/install.mjs';
import { copyProject, ROOT, scratchFolder } from './scripts/host/run.mjs';

// A window with two roots: a copy of the examples, and a folder that the tests fill.
const scratch = scratchFolder();
copyProject(join(ROOT, 'examples'), join(scratch, 'shop'));
mkdirSync(join(scratch, 'second'));
const workspace = join(scratch, 'both.code-workspace');
writeFileSync(workspace, JSON.stringify({ folders: [{ path: 'shop' }, { path: 'second' }] }));

export default defineConfig({
  // The first file needs a window in which nothing has been opened yet.
  files: ['test/editor/startup.cjs', 'test/editor/*.test.cjs'],
  workspaceFolder: workspace,
  useInstallation: { fromPath: DESKTOP ?? join(ROOT, 'scripts/host/launcher.mjs') },
  launchArgs: [`--user-data-dir=${join(scratch, 'profile')}`],
  mocha: { ui: 'bdd', timeout: 300_000, retries: 1, slow: 20_000, color: false },
});
