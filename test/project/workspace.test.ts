import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LARGEST_FILE } from '../../src/project/limits';
import { openWorkspace } from '../../src/project/workspace';
import { openProject, writeProject, type Files, type Folder } from '../support/project';

const json = (value) => JSON.stringify(value);
const STRICT = { strict: true, lib: ['es2022'], types: [] };
const config = (options = {}, rest = {}) => json({ compilerOptions: { ...STRICT, ...options }, ...rest });
const TASK = 'export interface Task { done: boolean }';
const use = (from) => `import type { Task } from '${from}';\nexport const task: Task = { done: true };`;

function open(folder: Folder, roots = [folder.root]) {
  const workspace = openWorkspace({ roots });
  onTestFinished(() => workspace.dispose());
  return workspace;
}

function errorsOf(codebase, root) {
  return codebase.errors(codebase.files).map(({ file, code }) => `${file.slice(root.length + 1)} ${code}`);
}

/** The user compiles, is known to see the type, and stops compiling when the type changes in memory. */
function expectLinked(folder: Folder, declaring: string, user: string, roots?: string[]) {
  const codebase = open(folder, roots).codebase();
  expect(errorsOf(codebase, folder.root)).toEqual([]);
  expect(codebase.filesThatSee(folder.path(declaring), TASK.indexOf('Task'))).toContain(folder.path(user));
  const changed = codebase.withTexts(new Map([[folder.path(declaring), TASK.replace('boolean', 'number')]]));
  expect(errorsOf(changed, folder.root)).toEqual([`${user} 2322`]);
  changed.dispose();
  expect(errorsOf(codebase, folder.root)).toEqual([]);
}

function monorepo(manifest, specifier = '@shop/core', more: Files = {}): Files {
  return {
    'package.json': json({ workspaces: ['packages/*'] }),
    'packages/core/package.json': json({ name: '@shop/core', ...manifest }),
    'packages/core/tsconfig.json': config({ outDir: 'dist', rootDir: 'src' }, { include: ['src'] }),
    'packages/core/src/index.ts': "export * from './task';",
    'packages/core/src/task.ts': TASK,
    'packages/app/package.json': json({ name: 'app', dependencies: { '@shop/core': 'workspace:*' } }),
    'packages/app/tsconfig.json': config(),
    'packages/app/main.ts': use(specifier),
    ...more,
  };
}

const BARE = { noConfig: true, noDependencies: true };

describe('a workspace package resolves to its sources', () => {
  test.for<[string, Files]>([
    ['by main', monorepo({ main: 'dist/index.js' })],
    ['by types', monorepo({ types: './dist/index.d.ts' })],
    ['by an entry that is source', monorepo({ main: 'src/index.ts' })],
    ['with no entry', monorepo({})],
    [
      'by conditional exports',
      monorepo({ exports: { import: './dist/index.mjs', require: './dist/index.cjs' } }),
    ],
    ['by a subpath', monorepo({ exports: { './jobs': { types: './dist/task.d.ts' } } }, '@shop/core/jobs')],
    ['by a subpath pattern', monorepo({ exports: { './*': './dist/*.js' } }, '@shop/core/task')],
    ['by a path into its output', monorepo({}, '@shop/core/dist/task')],
    ["by a bundler's output", monorepo({ main: 'build/esm/index.js' })],
    [
      'though a stale build is there',
      monorepo({ main: 'dist/index.js' }, '@shop/core', {
        'packages/core/dist/index.d.ts': 'export interface Task { old: 1 }',
      }),
    ],
    [
      'with aliases of its own',
      monorepo({ main: 'dist/index.js' }, '@shop/core', {
        'packages/core/tsconfig.json': config({ paths: { '@/*': ['./src/*'] } }),
        'packages/core/src/index.ts': "export * from '@/task';",
        'packages/app/tsconfig.json': config({ paths: { '@/*': ['./*'] } }),
      }),
    ],
    [
      'with aliases of its own, though it is not declared as a dependency',
      monorepo({ main: 'dist/index.js' }, '@shop/core', {
        'packages/core/tsconfig.json': config({ paths: { '@/*': ['./src/*'] } }),
        'packages/core/src/index.ts': "export * from '@/task';",
        'packages/app/package.json': json({ name: 'app' }),
      }),
    ],
    [
      'with subpath imports',
      monorepo({ main: 'dist/index.js', imports: { '#task': './dist/task.js' } }, '@shop/core', {
        'packages/core/src/index.ts': "export * from '#task';",
      }),
    ],
    [
      'from an ES module under nodenext',
      monorepo({ main: 'dist/index.js' }, '@shop/core', {
        'packages/app/package.json': json({ type: 'module', dependencies: { '@shop/core': '*' } }),
        'packages/app/tsconfig.json': config({ module: 'nodenext' }),
      }),
    ],
    [
      'where the packages depend on each other',
      monorepo({ main: 'dist/index.js', devDependencies: { app: '*' } }, '@shop/core', {
        'packages/app/index.ts': 'export {};',
        'packages/app/tsconfig.json': config({ baseUrl: '.' }),
        'packages/core/tsconfig.json': config({ baseUrl: '.' }),
        'packages/core/src/index.ts': "import 'app'; export * from 'src/task';",
      }),
    ],
    [
      'with a shared config that is itself a package',
      monorepo({}, '@shop/core', {
        'packages/configs/package.json': json({ name: '@shop/configs' }),
        'packages/configs/base.json': config({ paths: { jobs: ['../core/src/task.ts'] } }),
        'packages/app/tsconfig.json': json({ extends: '@shop/configs/base.json' }),
        'packages/app/main.ts': use('jobs'),
      }),
    ],
    [
      'by a relative path into a referenced project that was never built',
      monorepo({}, '../core/dist/task', {
        'packages/core/tsconfig.json': config({ composite: true, outDir: 'dist', rootDir: 'src' }),
        'packages/app/tsconfig.json': config({}, { references: [{ path: '../core' }] }),
      }),
    ],
  ])('%s', ([, files]) =>
    expectLinked(writeProject(files, BARE), 'packages/core/src/task.ts', 'packages/app/main.ts'),
  );

  test.for(['node_modules', 'packages/app/node_modules'])('where it is linked in %s', (store) => {
    const folder = writeProject(monorepo({ main: 'dist/index.js' }), BARE);
    fs.mkdirSync(folder.path(`${store}/@shop`), { recursive: true });
    fs.symlinkSync(folder.path('packages/core'), folder.path(`${store}/@shop/core`), 'junction');
    expectLinked(folder, 'packages/core/src/task.ts', 'packages/app/main.ts');
  });

  test('unless a published copy is installed in its place', () => {
    const published = {
      'packages/app/node_modules/@shop/core/index.d.ts': 'export interface Task { done: 1 }',
    };
    const folder = writeProject(monorepo({}, '@shop/core', published), BARE);
    expect(errorsOf(open(folder).codebase(), folder.root)).toEqual(['packages/app/main.ts 2322']);
  });

  test('across the folders of a multi-root window', () => {
    const folder = writeProject(monorepo({}), BARE);
    expectLinked(folder, 'packages/core/src/task.ts', 'packages/app/main.ts', [
      folder.path('packages/app'),
      folder.path('packages/core'),
    ]);
  });
});

describe('a project', () => {
  test.for<[string, string, string, Files]>([
    ['without a config', 'task.ts', 'main.ts', { 'main.ts': use('./task') }],
    [
      'of .mts and .cts files',
      'task.cts',
      'main.mts',
      { 'tsconfig.json': config({ module: 'node16' }), 'main.mts': use('./task.cjs') },
    ],
    [
      'written for TypeScript 4',
      'src/task.ts',
      'src/main.ts',
      {
        'tsconfig.json':
          '{ // old\n"compilerOptions": { "target": "ES5", "moduleResolution": "Node", "module": "amd", "baseUrl": "src", "outFile": "a.js", }, }',
        'src/main.ts': use('task'),
      },
    ],
    [
      'with paths under an inherited baseUrl',
      'src/task.ts',
      'src/main.ts',
      {
        'config/a.json': json({ compilerOptions: { baseUrl: '../src' } }),
        'config/b.json': json({
          compilerOptions: { paths: { '~/*': ['*'] } },
          include: ['${configDir}/src'],
        }),
        'tsconfig.json': json({ extends: ['./config/a', './config/b.json'] }),
        'src/main.ts': use('~/task'),
      },
    ],
    [
      'with a test that its config leaves out',
      'src/task.ts',
      'test/a.ts',
      {
        'tsconfig.json': config({ paths: { '@/*': ['./src/*'] } }, { include: ['src'] }),
        'test/a.ts': use('@/task'),
      },
    ],
    [
      'behind a solution config',
      'src/task.ts',
      'src/main.ts',
      {
        'tsconfig.json': json({ files: [], references: [{ path: './tsconfig.app.json' }] }),
        'tsconfig.app.json': config({ paths: { '@/*': ['./src/*'] } }, { include: ['src'] }),
        'src/main.ts': use('@/task'),
      },
    ],
    [
      'with generated code that git ignores',
      'src/task.ts',
      'src/made/a.ts',
      {
        '.gitignore': 'made',
        'tsconfig.json': config({}, { include: ['src'] }),
        'src/made/a.ts': use('../task'),
      },
    ],
    [
      'with rootDirs',
      'a/task.ts',
      'b/main.ts',
      { 'tsconfig.json': config({ rootDirs: ['a', 'b'] }), 'b/main.ts': use('./task') },
    ],
    [
      'whose config extends itself',
      'task.ts',
      'main.ts',
      { 'tsconfig.json': json({ extends: './tsconfig.json' }), 'main.ts': use('./task') },
    ],
    [
      'whose config is cut short',
      'task.ts',
      'main.ts',
      { 'tsconfig.json': '{ "compilerOptions": { "lib": 3, "strict"', 'main.ts': use('./task') },
    ],
    [
      'that switches checking off',
      'task.ts',
      'main.ts',
      { 'tsconfig.json': config({ noCheck: true }), 'main.ts': use('./task') },
    ],
    [
      'whose config is UTF-16',
      'task.ts',
      'main.ts',
      {
        'tsconfig.json': Buffer.from(`\ufeff${config({ paths: { t: ['./task.ts'] } })}`, 'utf16le'),
        'main.ts': use('t'),
      },
    ],
    [
      'with a user that is a declaration file',
      'task.ts',
      'main.ts',
      {
        'tsconfig.json': config({ skipLibCheck: true }),
        'b.d.ts': "export type { Task } from './task';",
        'main.ts': use('./b'),
      },
    ],
  ])('%s', ([, declaring, user, files]) =>
    expectLinked(writeProject({ [declaring]: TASK, ...files }, BARE), declaring, user),
  );

  test('with a linked folder has each file once', () => {
    const folder = writeProject({ 'shared/task.ts': TASK, 'app/main.ts': use('./shared/task') });
    fs.symlinkSync(folder.path('shared'), folder.path('app/shared'), 'junction');
    fs.symlinkSync(folder.root, folder.path('app/loop'), 'junction');
    expect(open(folder).codebase().files).toEqual([
      folder.path('app/main.ts'),
      folder.path('shared/task.ts'),
    ]);
    expectLinked(folder, 'shared/task.ts', 'app/main.ts');
  });

  test('that is opened through a link keeps the paths that it was given', () => {
    const real = writeProject(monorepo({}), BARE);
    const root = `${real.root}-link`;
    fs.symlinkSync(real.root, root, 'junction');
    expectLinked(
      { ...real, root, path: (name) => `${root}/${name}` },
      'packages/core/src/task.ts',
      'packages/app/main.ts',
    );
  });

  test.for([
    ['4.9.5', []],
    ['^5.8.0', []],
    ['~6.0.0', ['a.ts 7006']],
    ['7.1.0', ['a.ts 7006']],
  ])('on TypeScript %s has the defaults of that version', ([typescript, errors]) => {
    const files = {
      'package.json': json({ devDependencies: { typescript } }),
      'tsconfig.json': '{}',
      'a.ts': 'export const f = (x) => x;',
    };
    const { codebase, root } = openProject(files, BARE);
    expect(errorsOf(codebase, root)).toEqual(errors);
  });

  test('is checked under each config that includes a file', () => {
    const { codebase, root } = openProject({
      'tsconfig.json': config({ strict: false }),
      'tsconfig.strict.json': config({}, { include: ['a.ts'] }),
      'a.ts': 'export const a: string = null;',
      'b.ts': 'export const b: string = null;',
    });
    expect(errorsOf(codebase, root)).toEqual(['a.ts 2322']);
  });

  test('leaves its tests out of the program that analyses its other files', () => {
    const { codebase, root, path } = openProject({
      'task.ts': TASK,
      'task.test.ts': `${use('./task')}\ntask.size;`,
    });
    const [task, suite] = ['task.ts', 'task.test.ts'].map((name) => codebase.source(path(name)));
    expect(task?.checker).not.toBe(suite?.checker);
    expect(suite?.checker.getSymbolOfSourceFile(path('task.ts'))?.declarations[0]?.resolve()).toBe(task?.ast);
    expect(errorsOf(codebase, root)).toEqual(['task.test.ts 2339']);
  });

  test('sorts its files into checked, unchecked and not its own', () => {
    const names = [
      'a.ts',
      'b.js',
      'c.vue',
      'd.svelte',
      'e.astro',
      'out/f.js',
      'node_modules/g/index.ts',
      'h.css',
    ];
    const { codebase, path } = openProject({
      ...Object.fromEntries(names.map((name) => [name, ''])),
      'huge.ts': ' '.repeat(LARGEST_FILE + 1),
      '.gitignore': 'out/',
    });
    expect(codebase.files).toEqual([path('a.ts')]);
    expect(codebase.uncheckedFiles).toEqual(['b.js', 'c.vue', 'd.svelte', 'e.astro', 'huge.ts'].map(path));
  });

  test('runs no code from the workspace', () => {
    const trap = "require('fs').writeFileSync(__dirname + '/../../ran', '');";
    const mapper = {
      name: 'trap',
      main: 'index.js',
      typescript: { contentMapper: { exec: ['node', 'index.js'] } },
    };
    const { codebase, root, path } = openProject({
      'tsconfig.json': config(
        { plugins: [{ name: 'trap' }] },
        { contentMappers: [{ package: 'trap', extensions: ['.vue'] }] },
      ),
      'node_modules/trap/package.json': json(mapper),
      'node_modules/trap/index.js': trap,
      'node_modules/typescript/package.json': json({ version: '5.0.0', main: 'index.js' }),
      'node_modules/typescript/index.js': trap,
      'a.ts': "import a from './b.vue'; export { a };",
      'b.vue': '',
    });
    expect(errorsOf(codebase, root)).toEqual(['a.ts 2307']);
    expect(fs.existsSync(path('ran'))).toBe(false);
  });
});

describe('a change', () => {
  const FILES = { 'task.ts': TASK, 'main.ts': use('./task'), 'other.ts': 'export {};' };

  test('in an editor is seen until it is withdrawn, and other files keep their trees', () => {
    const { workspace, codebase, root, path } = openProject(FILES);
    const tree = codebase.source(path('other.ts'))?.ast;
    workspace.setUnsaved(path('task.ts'), TASK.replace('boolean', 'number'));
    expect(errorsOf(workspace.codebase(), root)).toEqual(['main.ts 2322']);
    workspace.setUnsaved(path('task.ts'), undefined);
    expect(errorsOf(workspace.codebase(), root)).toEqual([]);
    expect(workspace.codebase().source(path('other.ts'))?.ast).toBe(tree);
  });

  test('that deletes and restores a file is followed, and other files keep their trees', () => {
    const { workspace, codebase, root, path, write } = openProject(FILES);
    const tree = codebase.source(path('other.ts'))?.ast;
    for (let round = 0; round < 2; round++) {
      fs.rmSync(path('task.ts'));
      workspace.filesChanged([path('task.ts')]);
      expect(errorsOf(workspace.codebase(), root)).toEqual(['main.ts 2307']);
      write({ 'task.ts': TASK });
      workspace.filesChanged([path('task.ts')]);
      expect(errorsOf(workspace.codebase(), root)).toEqual([]);
    }
    expect(workspace.codebase().source(path('other.ts'))?.ast).toBe(tree);
  });

  test('that renames a folder is followed', () => {
    const { workspace, codebase, root, path } = openProject({
      'old/task.ts': TASK,
      'main.ts': use('./new/task'),
    });
    expect(errorsOf(codebase, root)).toEqual(['main.ts 2307']);
    fs.renameSync(path('old'), path('new'));
    workspace.filesChanged([path('old'), path('new')]);
    expect(errorsOf(workspace.codebase(), root)).toEqual([]);
    expect(workspace.codebase().files).toEqual([path('main.ts'), path('new/task.ts')]);
  });

  test('to a config, or to one that it extends, is followed', () => {
    const { workspace, codebase, root, path, write } = openProject({
      'tsconfig.json': json({ extends: './base.json' }),
      'base.json': config({ strict: false }),
      'a.ts': 'export const a: string = null;',
    });
    expect(errorsOf(codebase, root)).toEqual([]);
    write({ 'base.json': config() });
    workspace.filesChanged([path('base.json')]);
    expect(errorsOf(workspace.codebase(), root)).toEqual(['a.ts 2322']);
    fs.rmSync(path('tsconfig.json'));
    workspace.filesChanged([path('tsconfig.json')]);
    expect(errorsOf(workspace.codebase(), root)).toEqual(['a.ts 2322']);
  });

  test('that installs a dependency is followed', () => {
    const { workspace, codebase, root, path, write } = openProject({ 'main.ts': use('tasks') });
    expect(errorsOf(codebase, root)).toEqual(['main.ts 2307']);
    write({ 'node_modules/tasks/index.d.ts': TASK, 'package-lock.json': '{}' });
    workspace.filesChanged([path('package-lock.json')]);
    expect(errorsOf(workspace.codebase(), root)).toEqual([]);
  });

  test('to imported JSON is followed', () => {
    const { workspace, codebase, root, path, write } = openProject({
      'a.json': '{ "n": 1 }',
      'a.ts': "import a from './a.json'; export const n: number = a.n;",
    });
    expect(errorsOf(codebase, root)).toEqual([]);
    write({ 'a.json': '{ "n": "1" }' });
    workspace.filesChanged([path('a.json')]);
    expect(errorsOf(workspace.codebase(), root)).toEqual(['a.ts 2322']);
  });

  test('to build output, to other files, or to nothing keeps the codebase', () => {
    const { workspace, codebase, path, write } = openProject({
      ...FILES,
      'src/a.ts': '',
      '.gitignore': 'out',
    });
    const others = {
      'out/a.js': '',
      'out/package.json': '{}',
      'notes.md': '',
      'node_modules/a/package.json': '{}',
    };
    write(others);
    workspace.filesChanged([...Object.keys(others), 'out', 'src', 'task.ts'].map(path));
    expect(workspace.codebase()).toBe(codebase);
  });
});
