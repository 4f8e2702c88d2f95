// Bundles the command, the engine, the extension and the webview into dist, or into the folder given.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { NODE, NODE_MODULE } from './bundles.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = path.resolve(process.argv[2] ?? path.join(root, 'dist'));

const extension = { ...NODE, format: 'cjs', external: ['vscode'], minify: true };
const browser = {
  format: 'iife',
  target: 'es2022',
  minify: true,
  define: { 'process.env.NODE_ENV': '"production"' },
  loader: { '.ttf': 'file', '.svg': 'dataurl' },
};

const bundles = [
  ['src/cli/main.ts', 'cli.mjs', NODE_MODULE],
  ['src/engine/main.ts', 'engine.mjs', NODE_MODULE],
  ['src/extension/extension.ts', 'extension.cjs', extension],
  ['webview/main.ts', 'webview.js', browser],
];

const results = await Promise.all(
  bundles.map(([entry, name, options]) =>
    build({
      absWorkingDir: root,
      entryPoints: [entry],
      outfile: path.join(outdir, name),
      bundle: true,
      metafile: true,
      logLevel: 'warning',
      ...options,
    }),
  ),
);
writeLicences([
  ...results.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  ...copyGrammars(),
  ...copyPrettier(),
]);

function copyGrammars() {
  const files = JSON.parse(fs.readFileSync(path.join(root, 'src/languages/grammar-files.json'), 'utf8'));
  fs.mkdirSync(path.join(outdir, 'grammars'), { recursive: true });
  return Object.entries(files).map(([name, file]) => {
    fs.copyFileSync(path.join(root, 'node_modules', file), path.join(outdir, 'grammars', `${name}.wasm`));
    return `node_modules/${file}`;
  });
}

function copyPrettier() {
  const files = JSON.parse(
    fs.readFileSync(path.join(root, 'src/migrate/format/prettier-files.json'), 'utf8'),
  );
  return files.map((file) => {
    fs.cpSync(path.join(root, 'node_modules/prettier', file), path.join(outdir, 'prettier', file));
    return `node_modules/prettier/${file}`;
  });
}

function writeLicences(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const sections = [...folders]
    .sort((a, b) => a.localeCompare(b))
    .map((folder) => {
      const read = (name) => fs.readFileSync(path.resolve(root, folder, name), 'utf8');
      const { name, version, license } = JSON.parse(read('package.json'));
      const texts = fs
        .readdirSync(path.resolve(root, folder))
        .filter((file) => /^(licen[cs]e|notice)/i.test(file));
      return [`# ${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
    });
  fs.writeFileSync(path.join(outdir, 'third-party-licences.txt'), sections.join('\n\n'));
}
