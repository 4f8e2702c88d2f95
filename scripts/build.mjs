// Bundles the command, the engine, the extension and the webview into dist, or into the folder given.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = path.resolve(process.argv[2] ?? path.join(root, 'dist'));

// The ES builds of libraries come first: jsonc-parser's other build hides its imports from a bundler.
const node = { platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
// The compiler's API reads import.meta.url, so it needs an ES module. The CommonJS libraries need a require.
const nodeModule = {
  ...node,
  format: 'esm',
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

const bundles = [
  ['src/cli/main.ts', 'cli.mjs', nodeModule],
  ['src/engine/main.ts', 'engine.mjs', nodeModule],
  ['src/extension/extension.ts', 'extension.cjs', { ...node, format: 'cjs', external: ['vscode'] }],
  [
    'webview/main.ts',
    'webview.js',
    { format: 'iife', target: 'es2022', minify: true, loader: { '.ttf': 'file', '.svg': 'dataurl' } },
  ],
];

await Promise.all(
  bundles
    .filter(([entry]) => fs.existsSync(path.join(root, entry)))
    .map(([entry, name, options]) =>
      build({
        absWorkingDir: root,
        entryPoints: [entry],
        outfile: path.join(outdir, name),
        bundle: true,
        logLevel: 'warning',
        ...options,
      }),
    ),
);
