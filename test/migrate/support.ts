/// <reference types="node" />
import path from 'node:path';
import { inspect } from 'node:util';
import { transformSync } from 'esbuild';
import { studySelection } from '../../src/engine/select';
import { planMigration } from '../../src/migrate/plan';
import type { Choices, Plan } from '../../src/model/plan';
import { withProject } from '../support/project';

export interface Request extends Partial<Choices> {
  name?: string;
  file?: string;
  fields?: string[];
  options?: Record<string, unknown>;
}

/** Plans the migration of the first type in the first file, unless the request names another. */
export function migrate(files: Record<string, string>, request: Request) {
  const [first] = Object.keys(files);
  const {
    file = first,
    name = /(?:interface|type) (\w+)/.exec(files[file])![1],
    fields,
    options,
    ...choices
  } = request;
  return withProject(
    files,
    (project) => {
      const target = { by: 'name', file: project.path(file), name } as const;
      const study = studySelection(project.codebase, { target, fields }, () => {});
      const plan: Plan = planMigration(project.codebase, study, { style: 'auto', ...choices }, () => {});
      const relative = (absolute: string) => path.posix.relative(project.root, absolute);
      const changes = plan.kind === 'ready' ? plan.changes : [];
      const changed = Object.fromEntries(changes.map((change) => [relative(change.file), change.after]));
      return { plan, changed, relative };
    },
    { compilerOptions: options },
  );
}

/** What a program logs. Its entry point is its last TypeScript file. */
export function run(files: Record<string, string>): string[] {
  const lines: string[] = [];
  const log = (...values: unknown[]) => lines.push(inspect(values, { depth: 6 }));
  const modules = new Map<string, { exports: unknown }>();
  const sources = Object.keys(files).filter((name) => /\.[jt]sx?$/.test(name));
  const stemOf = (name: string) => name.replace(/\.[jt]sx?$/, '');
  const load = (name: string, from = ''): unknown => {
    const wanted = name.startsWith('.') ? stemOf(path.posix.join(path.posix.dirname(from), name)) : '';
    const file = sources.find((source) => stemOf(source) === wanted);
    if (!file) return require(name);
    if (!modules.has(file)) {
      const module = { exports: {} };
      modules.set(file, module);
      const { code } = transformSync(files[file], { loader: 'tsx', format: 'cjs', jsx: 'automatic' });
      // oxlint-disable-next-line typescript/no-implied-eval
      new Function('module', 'require', 'console', code)(module, (next: string) => load(next, file), { log });
    }
    return modules.get(file)!.exports;
  };
  load(`./${sources.at(-1)}`);
  return lines;
}

/** The programs of a table, each with the migrations that are asked of it. */
export function programsIn(table: string) {
  return table
    .split(/^=== /m)
    .slice(1)
    .map((section) => {
      const [title, ...lines] = section.trimEnd().split('\n');
      const requests = lines.filter((line) => line.startsWith('@ ')).map((line) => line.slice(2));
      const [main, ...others] = `${lines.filter((line) => !line.startsWith('@ ')).join('\n')}\n`.split(
        /^--- (.+)\n/m,
      );
      const files: Record<string, string> = main ? { 'main.ts': main } : {};
      for (let at = 0; at < others.length; at += 2) files[others[at]] = others[at + 1];
      return { title, requests, files };
    });
}
