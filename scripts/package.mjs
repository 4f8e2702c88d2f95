// Builds a .vsix for this platform, or for those asked for. Each holds the native compiler for its platform.
//   node scripts/package.mjs [--target linux-x64,win32-arm64,... | --target all] [--out FILE.vsix]
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';

const TARGETS = ['linux', 'darwin', 'win32'].flatMap((system) => [`${system}-x64`, `${system}-arm64`]);
const LARGEST_MB = 20;
const HERE = `${process.platform}-${process.arch}`;

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const { values } = parseArgs({
  options: { target: { type: 'string', default: HERE }, out: { type: 'string' } },
});
const targets = values.target === 'all' ? TARGETS : values.target.split(',');
const unknown = targets.find((target) => !TARGETS.includes(target));
if (unknown !== undefined)
  refuse(`There is no target "${unknown}". Choose from: all, ${TARGETS.join(', ')}.`);
if (values.out && targets.length > 1) refuse('--out takes one target.');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'state-matrix-package-'));
try {
  const stage = stageExtension();
  for (const target of targets) await pack(stage, target);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

function stageExtension() {
  const stage = path.join(scratch, 'extension');
  const dist = path.join(stage, 'dist');
  execFileSync(process.execPath, [path.join(root, 'scripts/build.mjs'), dist], { stdio: 'inherit' });
  fs.rmSync(path.join(dist, 'cli.mjs'), { force: true });
  for (const name of ['README.md', 'CHANGELOG.md', 'LICENSE', 'media', 'schemas']) {
    const from = path.join(root, name);
    if (fs.existsSync(from))
      fs.cpSync(from, path.join(stage, name), { recursive: true, filter: (file) => !file.endsWith('.gif') });
  }
  const forNpm = ['bin', 'scripts', 'dependencies', 'devDependencies', 'files'];
  const kept = Object.entries(manifest).filter(([key]) => !forNpm.includes(key));
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(Object.fromEntries(kept), undefined, 2));
  fs.writeFileSync(path.join(stage, '.vscodeignore'), '');
  return stage;
}

async function pack(stage, target) {
  const compiler = path.join(stage, 'dist/compiler');
  const source = compilerPackage(target);
  fs.rmSync(compiler, { recursive: true, force: true });
  fs.cpSync(path.join(source, 'lib'), compiler, { recursive: true });
  for (const name of fs.readdirSync(source).filter((file) => /^(licen[cs]e|notice)/i.test(file))) {
    fs.copyFileSync(path.join(source, name), path.join(compiler, name));
  }
  const packagePath = path.resolve(
    values.out ?? path.join(root, `${manifest.name}-${target}-${manifest.version}.vsix`),
  );
  fs.mkdirSync(path.dirname(packagePath), { recursive: true });
  await createVSIX({
    cwd: stage,
    packagePath,
    target,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: manifest.repository !== undefined,
  });
  const megabytes = fs.statSync(packagePath).size / 1e6;
  if (megabytes >= LARGEST_MB)
    throw new Error(`${packagePath} has ${megabytes.toFixed(1)} MB. The limit is ${LARGEST_MB}.`);
}

/** The installed package for this platform. Another's comes from the registry. */
function compilerPackage(target) {
  const name = `@typescript/typescript-${target}`;
  if (target === HERE) {
    const typescript = createRequire(import.meta.url).resolve('typescript/package.json');
    return path.dirname(createRequire(typescript).resolve(`${name}/package.json`));
  }
  const folder = path.join(scratch, target);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  // Without --force, npm refuses a package for another platform.
  const flags = '--force --ignore-scripts --no-audit --no-fund --loglevel error';
  execSync(`npm install ${name}@${manifest.dependencies.typescript} ${flags}`, {
    cwd: folder,
    stdio: 'inherit',
  });
  return path.join(folder, 'node_modules', name);
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}
