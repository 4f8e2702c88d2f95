import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { run } from './run.mjs';
import { ensureBuildTools, ensureRipgrep } from './system.mjs';

/** Releases of code-server: the real workbench and extension host, for a browser. */
const RELEASES = {
  oldest: { version: '4.100.3', watchdog: 'native-watchdog', mochaArgs: [] },
  current: {
    version: '4.139.1',
    watchdog: '@vscode/native-watchdog',
    node: {
      name: `node-${process.platform === 'darwin' ? 'bin-darwin' : 'linux'}-${process.arch}`,
      major: 24,
    },
    // Mocha hangs without this, but it also hides every notification.
    mochaArgs: ['--vscode-option', 'enable-smoke-test-driver'],
  },
};

export const CACHE =
  process.env.STATE_MATRIX_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'state-matrix');

/** `oldest`, `current`, or the path of a desktop VS Code's executable. */
export const EDITOR = process.env.STATE_MATRIX_EDITOR || 'oldest';
export const DESKTOP = Object.hasOwn(RELEASES, EDITOR) ? undefined : EDITOR;

/** Installs code-server into the cache, once, and returns the command that starts it. */
export function ensureCodeServer() {
  const release = DESKTOP ? RELEASES.oldest : RELEASES[EDITOR];
  const home = join(
    CACHE,
    `code-server-${release.version}-node${release.node?.major ?? process.versions.modules}`,
  );
  if (!existsSync(home)) {
    console.error(`Installing code-server ${release.version} into ${home}. This happens once.`);
    mkdirSync(CACHE, { recursive: true });
    // Built aside and renamed, so that an interrupted install is never taken for a whole one.
    const draft = mkdtempSync(`${home}-draft-`);
    try {
      install(release, draft);
      if (!existsSync(home)) renameSync(draft, home);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  if (!release.node) linkRipgrep(home);
  return {
    node: nodeOf(release, home),
    entry: join(home, 'node_modules/code-server/out/node/entry.js'),
    mochaArgs: release.mochaArgs,
  };
}

function install(release, home) {
  ensureBuildTools();
  writeFileSync(join(home, 'package.json'), '{}');
  // `npm test` passes its own project's settings down, and they must not reach these installs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^npm_(package_|config_local_prefix)/.test(key)),
  );
  const npm = (cwd, args, more) =>
    run('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], { cwd, env: { ...env, ...more } });
  const add = (cwd, ...args) => npm(cwd, ['install', '--ignore-scripts', '--omit=dev', ...args]);
  const workbench = workbenchOf(home);

  add(
    home,
    '-E',
    `code-server@${release.version}`,
    ...(release.node ? [`${release.node.name}@${release.node.major}`] : []),
  );
  add(workbench);
  add(join(workbench, 'extensions'));

  // Native modules are built against the headers that come with Node, so nothing else is downloaded.
  const prefix = dirname(dirname(realpathSync(nodeOf(release, home))));
  const native = {
    npm_config_build_from_source: 'true',
    ...(existsSync(join(prefix, 'include/node/node.h')) && { npm_config_nodedir: prefix }),
  };
  if (!release.node) npm(home, ['rebuild', 'argon2'], native);
  npm(workbench, ['rebuild', '@vscode/spdlog', release.watchdog], native);
}

/** The older release downloads its own ripgrep from outside the registry, so it gets the system's. */
function linkRipgrep(home) {
  const link = join(workbenchOf(home), 'node_modules/@vscode/ripgrep/bin/rg');
  if (existsSync(link)) return;
  mkdirSync(dirname(link), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(ensureRipgrep(), link);
}

function workbenchOf(home) {
  return join(home, 'node_modules/code-server/lib/vscode');
}

function nodeOf(release, home) {
  return release.node ? join(home, 'node_modules', release.node.name, 'bin/node') : process.execPath;
}
