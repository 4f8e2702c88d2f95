import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureCodeServer } from './install.mjs';
import { run, scratchFolder } from './run.mjs';

const SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** For a window that a script drives: nothing animates, and the editor's own TypeScript loads no project. */
const QUIET = {
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'typescript.tsserver.useSyntaxServer': 'always',
  'typescript.validate.enable': false,
  'workbench.reduceMotion': 'on',
};

/**
 * Starts code-server on loopback with a profile of its own. Without a password it asks for none, which
 * suits a test. It ends with this process at the latest.
 */
export async function startServer({ vsix, password, settings, restricted = false, runsMocha = false } = {}) {
  const { node, entry, mochaArgs } = ensureCodeServer();
  const profile = scratchFolder();
  mkdirSync(join(profile, 'data/User'), { recursive: true });
  const store = (name, value) => writeFileSync(join(profile, 'data/User', name), JSON.stringify(value));
  store('settings.json', { ...SETTINGS, ...(!password && QUIET), ...settings });
  writeFileSync(join(profile, 'config.yaml'), 'cert: false\n');
  const base = [
    entry,
    `--config=${join(profile, 'config.yaml')}`,
    `--user-data-dir=${join(profile, 'data')}`,
    `--extensions-dir=${join(profile, 'extensions')}`,
  ];
  // In an editor's terminal, these would make code-server talk to that editor or take its port.
  const { VSCODE_IPC_HOOK_CLI: _hook, PORT: _port, HASHED_PASSWORD: _hash, ...inherited } = process.env;
  const env = { ...inherited, EXTENSIONS_GALLERY: '{}', PASSWORD: password, XDG_DATA_HOME: profile };
  if (vsix) run(node, [...base, '--install-extension', vsix], { env });

  const server = spawn(
    node,
    [
      ...base,
      '--bind-addr=127.0.0.1:0',
      `--auth=${password ? 'password' : 'none'}`,
      '--disable-telemetry',
      '--disable-update-check',
      '--disable-proxy',
      '--ignore-last-opened',
      ...(restricted ? [] : ['--disable-workspace-trust']),
      ...(runsMocha ? mochaArgs : []),
    ],
    // A process group of its own, so that its extension hosts end with it.
    { env, stdio: ['ignore', 'pipe', 'pipe'], detached: true },
  );
  const kill = () => {
    process.off('exit', kill);
    try {
      if (server.pid) process.kill(-server.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  process.prependListener('exit', kill);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(130));

  const closed = once(server, 'exit');
  const origin = await addressOf(server, closed);
  return { origin, closed, stop: () => (kill(), closed) };
}

/** The address of a folder or a `.code-workspace` file. `payload` holds paths: `{ openFile: '/a.ts' }`. */
export function urlOf(origin, workspace, payload = {}) {
  const remote = (path) => `vscode-remote://${new URL(origin).host}${encodeURI(path)}`;
  const query = new URLSearchParams({
    [workspace.endsWith('.code-workspace') ? 'workspace' : 'folder']: workspace,
    payload: JSON.stringify(Object.entries(payload).map(([key, path]) => [key, remote(path)])),
  });
  return `${origin}/?${query.toString().replaceAll('+', '%20')}`;
}

function addressOf(server, closed) {
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output);
      if (address) resolve(address[1]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    closed.then(() => reject(new Error(`code-server did not start:\n${output}`)), reject);
  });
}
