// Installs what test/languages/toolchains.test.ts compiles generated code with, from the npm and Debian registries.
// --swift adds swiftc, which is large. With --show it installs nothing, and prints the commands that are there as JSON.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './host/install.mjs';
import { run, which } from './host/run.mjs';

const HOME = join(CACHE, 'toolchains');
const NPM_PACKAGES = { pyright: '1.1.414', 'kotlin-compiler': '2.4.20' };
const CRATES = '/usr/share/cargo/registry';
/** Debian 12 has no Swift. Debian 13's goes into a folder of its own, where it cannot upset the system. */
const SWIFT_ROOT = join(HOME, 'debian-13');
const SWIFT_PACKAGES = ['swiftlang', 'libc6-dev', 'libstdc++-14-dev', 'binutils'];
const SWIFT_BYTES = 6e9;

const works = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;
const installed = (path) => [join(HOME, 'node_modules', path)].find(fs.existsSync);
const python = (check) => ['python3', '/usr/bin/python3'].find((name) => works(name, '-c', check));

/** For each tool, how to find it, and the Debian packages that bring it. */
const TOOLS = {
  python: [() => python('from typing import assert_never'), ['python3']],
  pythonWithModels: [
    () => python('import attrs, pydantic; from typing import assert_never'),
    ['python3-attr', 'python3-pydantic'],
  ],
  rustc: [() => works('rustc', '--version') && 'rustc', ['rustc']],
  cargo: [() => works('cargo', '--version') && 'cargo', ['cargo']],
  crates: [
    () =>
      fs.existsSync(CRATES) &&
      fs.readdirSync(CRATES).some((name) => name.startsWith('serde_json-')) &&
      CRATES,
    ['librust-serde-derive-dev', 'librust-serde-json-dev'],
  ],
  javac: [() => works('javac', '--release', '17', '--version') && 'javac', ['default-jdk-headless']],
  go: [() => works('go', 'version') && 'go', ['golang-go']],
  pyright: [() => installed('pyright/index.js'), []],
  kotlin: [() => which('java') && installed('kotlin-compiler'), []],
  swift: [swiftPrefix, []],
};

if (process.argv.includes('--show')) {
  console.log(
    JSON.stringify(
      Object.fromEntries(Object.entries(TOOLS).map(([name, [find]]) => [name, find() || undefined])),
    ),
  );
} else {
  apt(Object.values(TOOLS).flatMap(([find, packages]) => (find() ? [] : packages)));
  installFromNpm();
  const missing = Object.keys(TOOLS).filter((name) => name !== 'swift' && !TOOLS[name][0]());
  if (missing.length > 0) throw new Error(`Still missing after the install: ${missing.join(', ')}.`);
  if (process.argv.includes('--swift') && !swiftPrefix()) installSwift();
}

function apt(packages) {
  if (packages.length === 0) return;
  if (!which('apt-get') || process.getuid?.() !== 0) {
    throw new Error(`Install ${packages.join(', ')} with your package manager, then run this again.`);
  }
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  run('apt-get', ['update', '-qq'], options);
  // A new machine may still be installing its own updates.
  const patience = ['-o', 'DPkg::Lock::Timeout=300'];
  run('apt-get', ['install', '-qq', '-y', '--no-install-recommends', ...patience, ...packages], options);
}

function installFromNpm() {
  fs.mkdirSync(HOME, { recursive: true });
  fs.writeFileSync(join(HOME, 'package.json'), JSON.stringify({ dependencies: NPM_PACKAGES }));
  run(
    'npm',
    ['install', '--prefix', HOME, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'],
    { cwd: HOME },
  );
}

/** What goes before a command so that it finds `swiftc`, and runs in the current folder. */
function swiftPrefix(root = SWIFT_ROOT) {
  if (which('swiftc')) return [];
  if (!fs.existsSync(root)) return undefined;
  // The mounts are private to the command, and go with it.
  const enter =
    'mount -t proc proc "$0/proc" && mount --bind . "$0/mnt" && exec chroot "$0" env -C /mnt TMPDIR=/tmp "$@"';
  const prefix = ['unshare', '--mount', 'sh', '-c', enter, root];
  return works(...prefix, 'swiftc', '--version') ? prefix : undefined;
}

function installSwift() {
  const { bavail, bsize } = fs.statfsSync(HOME);
  if (bavail * bsize < SWIFT_BYTES) throw new Error(`Swift needs ${SWIFT_BYTES / 1e9} GB of free disk.`);
  if (works('apt-cache', 'show', 'swiftlang')) return apt(['swiftlang', 'g++']);
  apt(which('debootstrap') ? [] : ['debootstrap']);
  const draft = `${SWIFT_ROOT}-draft`;
  try {
    // In a namespace too, so that an interrupted install leaves no mount behind.
    const packages = `--include=${SWIFT_PACKAGES.join()}`;
    run('unshare', ['--mount', 'debootstrap', '--variant=minbase', packages, 'trixie', draft]);
    if (!swiftPrefix(draft)) throw new Error('swiftc was installed, but does not start.');
    fs.renameSync(draft, SWIFT_ROOT);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}
