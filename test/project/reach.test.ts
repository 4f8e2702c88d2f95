import { describe, expect, test } from 'vitest';
import { openProject, type Files } from '../support/project';

const TASK = 'export interface Task { isDone: boolean }';
const IMPORT = "import type { Task } from './task';";
const USER = "import { x } from './middle'; x;";

function seeing(files: Files, [file, word] = ['task.ts', 'Task']) {
  const { codebase, root, path } = openProject({
    'task.ts': TASK,
    'unrelated.ts': 'export const isDone = 1;',
    ...files,
  });
  const offset = codebase.text(path(file)).indexOf(word);
  return codebase.filesThatSee(path(file), offset).map((each) => each.slice(root.length + 1));
}

describe('a type passes through', () => {
  test.for([
    ['a return type', `${IMPORT} export declare function x(): Task;`],
    ['a parameter', `${IMPORT} export function x(each: (task: Task) => void): void {}`],
    [
      'an inferred return',
      `${IMPORT} declare const a: Task; export function x() { if (a) { return [a]; } return null; }`,
    ],
    ['a generator', `${IMPORT} declare const a: Task; export function* x() { yield a; }`],
    [
      'a type guard',
      `${IMPORT} declare function is(a: unknown): a is Task; export const x = (a: unknown) => is(a) ? a : null;`,
    ],
    [
      'a chain of local names',
      `${IMPORT} type A = Task[]; interface B { a: A } declare const b: B; const { a: c } = b; export { c as x };`,
    ],
    ['a base class', `${IMPORT} class A { protected task?: Task } export class x extends A {}`],
    [
      'a getter of a private field',
      `${IMPORT} export class x { #task?: Task; get task() { return this.#task; } }`,
    ],
    [
      'a destructured private field',
      `${IMPORT} export class x { private a?: Task; b() { const { a } = this; return a; } }`,
    ],
    [
      'a property that the constructor types',
      `${IMPORT} declare const a: Task; export class x { b; constructor() { this.b = a; } }`,
    ],
    [
      'a property added to a function',
      `${IMPORT} declare const a: Task; export function x(): void {} x.task = a;`,
    ],
    ['a namespace', `${IMPORT} export namespace x { export declare const a: Task; }`],
    ['a renaming re-export', "export type { Task as x } from './task';"],
    ['a re-exported namespace', "export * as x from './task';"],
    ['a namespace import', "import * as all from './task'; export declare const x: all.Task;"],
    ['a whole namespace import', "import * as all from './task'; export { all as x };"],
    ['an import type', "export declare const x: import('./task').Task;"],
    ['a dynamic import', "export const x = () => import(/* lazy */ './task.js');"],
    ['import = require', "import all = require('./task'); export declare const x: all.Task;"],
    [
      'a clause with comments',
      "import { // {\n type Task, /* } */ } from\n'./task'; export declare const x: Task;",
    ],
  ])('%s', ([, middle]) => {
    expect(seeing({ 'middle.ts': middle, 'user.ts': USER })).toEqual(['middle.ts', 'task.ts', 'user.ts']);
  });

  test.for([
    ['a default export', `${IMPORT} export default (task: Task) => 1;`, "import y, { z } from './middle';"],
    ['export =', `${IMPORT} declare const a: { b: Task }; export = a;`, "import { b } from './middle';"],
    [
      'a private field read by its key',
      `${IMPORT} export class A { private job?: Task }`,
      "declare const a: any; a['job'];",
    ],
    ['a global variable', `${IMPORT} declare global { var job: Task }`, 'export {}; job;'],
    [
      'a property of the window',
      `${IMPORT} declare global { interface Window { job: Task } }`,
      'export {}; window.job;',
    ],
    ['a script', "declare const job: import('./task').Task;", 'export {}; job;'],
  ])('%s', ([, middle, user]) => {
    expect(seeing({ 'middle.ts': middle, 'user.ts': user })).toEqual(['middle.ts', 'task.ts', 'user.ts']);
  });

  test("a library's registry, to every file", () => {
    const middle = `${IMPORT} declare module 'library' { interface Register { task: Task } }`;
    expect(seeing({ 'middle.ts': middle })).toEqual(['middle.ts', 'task.ts', 'unrelated.ts']);
  });

  test('a key of a global, and not a string that is only data', () => {
    const files = {
      'global.ts': "import type { Task } from './task'; declare global { interface Window { job: Task } }",
      'key.ts': "export const held = window['job'];",
      'data.ts': "export const held: { kind: 'job' | 'other' } = { kind: 'job' };",
      'after-key.ts': "export { held } from './key';",
      'after-data.ts': "export { held } from './data';",
    };
    expect(seeing(files).filter((file) => file.startsWith('after'))).toEqual(['after-key.ts']);
  });

  test('the built-in type that it adds to', () => {
    const files = {
      'a.d.ts': 'interface ImportMeta { env: string }',
      'user.ts': 'export const a = import.meta.env;',
    };
    expect(seeing(files, ['a.d.ts', 'ImportMeta'])).toEqual(['a.d.ts', 'user.ts']);
  });

  test('the value that it is the type of', () => {
    const files = {
      'task.ts': "import { x } from './index'; export type Task = typeof x;",
      'index.ts': "export * from './middle';",
      'middle.ts': 'export const x = { isDone: false };',
      'user.ts': USER,
    };
    expect(seeing(files)).toEqual(['index.ts', 'middle.ts', 'task.ts', 'user.ts']);
  });
});

describe('a type stops at', () => {
  test.for([
    [
      'a declared return type',
      `${IMPORT} export function x(): number { const a: Task[] = []; return a.length; }`,
    ],
    [
      'a function that returns nothing',
      `${IMPORT} export const x = () => { const a: Task[] = []; a.map(() => { return a; }); };`,
    ],
    [
      'markup',
      `${IMPORT} declare const a: Task; export const x = () => { return a ? <b>{a.isDone}</b> : null; };`,
    ],
    ['an annotation', `${IMPORT} declare const a: Task; export const x: boolean = a.isDone;`],
    [
      'a private field',
      `${IMPORT} export class x { private task?: Task; size(): number { return this.task ? 1 : 0; } }`,
    ],
    ['another export of the same file', `${IMPORT} export declare const y: Task; export const x = 1;`],
    ['a barrel', "export * from './task'; export { isDone as x } from './unrelated';"],
  ])('%s', ([, middle]) => {
    expect(seeing({ 'middle.tsx': middle, 'user.ts': USER })).toEqual(['middle.tsx', 'task.ts']);
  });

  test('the body that declares it', () => {
    const files = { 'middle.ts': 'export function x(): void { interface Local { a: 1 } }', 'user.ts': USER };
    expect(seeing(files, ['middle.ts', 'Local'])).toEqual(['middle.ts']);
  });
});

describe('unchecked code sees a type', () => {
  const MAKE = `${TASK} export declare function makeTask(): Task;`;
  test.for<[string, Files]>([
    ['by require', { 'a.cjs': "const { makeTask } = require('./task');" }],
    [
      'through other JavaScript',
      { 'a.js': "export { makeTask as b } from './task.js';", 'b.js': "import { b } from './a.js';" },
    ],
    [
      "by a bundler's alias",
      {
        'a.vue': "<script>import { makeTask } from '@/task'</script>",
        'b.svelte': "<script>import { makeTask } from '$lib/task'</script>",
      },
    ],
    ['in front matter', { 'a.astro': "---\nimport { makeTask } from './task';\n---" }],
    ['without an import', { 'a.vue': '<script setup>const task = makeTask()</script>' }],
    ['by a glob', { 'a.js': "import.meta.glob('./ta*.ts');" }],
    [
      'as an argument',
      {
        'a.ts': "import { makeTask } from './task'; import { show } from './b.js'; show(makeTask());",
        'b.js': 'export const show = (a) => a.isDone;',
      },
    ],
    [
      'as a prop',
      {
        'a.vue': '<task-row :task="t" /><script>import { makeTask } from \'./task\'</script>',
        'TaskRow.vue': '{{ task.isDone }}',
      },
    ],
  ])('%s', ([, files]) => {
    const bystander = { 'z.js': 'export const f = (a) => a.isDone;' };
    const expected = [...Object.keys(files), 'task.ts'].sort();
    expect(seeing({ 'task.ts': MAKE, ...files, ...bystander })).toEqual(expected);
  });
});

test('the answer follows an edit', () => {
  const { workspace, codebase, path } = openProject({ 'task.ts': TASK, 'user.ts': 'export {};' });
  const offset = TASK.indexOf('Task');
  expect(codebase.filesThatSee(path('task.ts'), offset)).toHaveLength(1);
  workspace.setUnsaved(path('user.ts'), IMPORT);
  expect(workspace.codebase().filesThatSee(path('task.ts'), offset)).toHaveLength(2);
  workspace.setUnsaved(path('user.ts'), undefined);
  expect(workspace.codebase().filesThatSee(path('task.ts'), offset)).toHaveLength(1);
});
