/// <reference types="node" />
import { inspect } from 'node:util';
import { transformSync } from 'esbuild';
import type { Entry } from './subjects/subject';

type Exports = Record<string, (...values: unknown[]) => unknown>;

/** The calls that give a value: a constructor, and then updates. */
export type Path = { entry: Entry; n: number }[];

const NUMBERS = [0, 1, 2];
const MOST_PATHS = 48;
const LONGEST_PATH = 4;

export const show = (value: unknown) => inspect(value, { depth: 8, breakLength: Infinity });

export const describePath = (path: Path) =>
  path.reduce((inner, { entry, n }) => `${entry.name}(${inner && `${inner}, `}${n})`, '');

/** One run of a program. Values of the subject are only ever passed from one of its functions to another. */
export class Run {
  private readonly modules = new Map<string, { exports: Exports }>();
  private logged: string[] = [];

  constructor(private readonly files: Record<string, string>) {}

  exportsOf(file: string): Exports {
    let module = this.modules.get(file);
    if (!module) {
      module = { exports: {} };
      this.modules.set(file, module);
      const code = transpiled(this.files[file]);
      const require = (name: string) => this.exportsOf(`${name.replace('./', '')}.ts`);
      const log = (...values: unknown[]) => this.logged.push(show(values));
      // oxlint-disable-next-line typescript/no-implied-eval
      new Function('module', 'require', 'console', `'use strict';${code}`)(module, require, { log });
    }
    return module.exports;
  }

  /** A fresh value each time, since a function may write to it. */
  async valueAt(path: Path): Promise<unknown> {
    let value: unknown;
    for (const { entry, n } of path)
      value = await (entry.role === 'make' ? this.call(entry, n) : this.call(entry, value, n));
    return value;
  }

  /** Paths to as many different values as can be found, the shortest first. Every update is on some path. */
  async explore(entries: Entry[]): Promise<Path[]> {
    const steps = (role: string) =>
      entries.filter((entry) => entry.role === role).flatMap((entry) => NUMBERS.map((n) => ({ entry, n })));
    const queue = steps('make').map((step) => [step]);
    const found = new Map<string, Path>();
    for (const path of queue) {
      const key = await this.valueAt(path).then(kindOf, () => undefined);
      if (key === undefined || found.has(key)) continue;
      found.set(key, path);
      if (found.size === MOST_PATHS) break;
      if (path.length < LONGEST_PATH) queue.push(...steps('update').map((step) => [...path, step]));
    }
    return [...found.values()];
  }

  /** What each function logs, returns or throws for each value, by the call. */
  async transcript(entries: Entry[], paths: Path[]): Promise<Map<string, string>> {
    const lines = new Map<string, string>();
    const record = async (call: string, work: () => Promise<unknown>) => {
      this.logged = [];
      const end = await work().then(show, thrown);
      lines.set(call, [...this.logged, end].join(' '));
    };
    for (const entry of entries) {
      for (const n of NUMBERS) {
        const step = { entry, n };
        if (entry.role === 'make')
          await record(describePath([step]), async () => this.readAll(entries, await this.valueAt([step])));
        else if (entry.role === 'list')
          await record(`${entry.name}(all, ${n})`, async () =>
            this.call(entry, await this.valuesAt(paths), n),
          );
        else {
          for (const [at, path] of paths.entries()) {
            const other = paths[(at * 7 + n * 3 + 1) % paths.length];
            const call = `${entry.name}(${describePath(path)}, ${n}${/\bt: /.test(entry.texts.join()) ? `, ${describePath(other)}` : ''})`;
            await record(call, async () => {
              const result = await this.call(entry, await this.valueAt(path), n, await this.valueAt(other));
              return entry.role === 'read' ? result : this.readAll(entries, result);
            });
          }
        }
      }
    }
    return lines;
  }

  async valuesAt(paths: Path[]): Promise<unknown[]> {
    const values: unknown[] = [];
    for (const path of paths) values.push(await this.valueAt(path));
    return values;
  }

  /** Many updates end in a value that has a path already, so each result is read here as well. */
  private async readAll(entries: Entry[], value: unknown): Promise<string[]> {
    const results: string[] = [];
    for (const entry of entries.filter(({ role }) => role === 'read')) {
      results.push(await this.call(entry, value, 1, value).then(show, thrown));
    }
    return results;
  }

  private async call({ file, name }: Entry, ...values: unknown[]): Promise<unknown> {
    return this.exportsOf(file)[name](...values);
  }
}

const transpilations = new Map<string, string>();

/** A program is run several times over, and only the latest programs are run again. */
function transpiled(source: string): string {
  if (transpilations.size > 100) transpilations.clear();
  const code = transpilations.get(source) ?? transformSync(source, { loader: 'ts', format: 'cjs' }).code;
  transpilations.set(source, code);
  return code;
}

/** The engine's own messages quote the source, which a migration may change. */
function thrown(error: unknown): string {
  return `throws ${error instanceof TypeError ? 'TypeError' : String(error)}`;
}

/** Equal for values that differ only in which truthy data they hold. */
function kindOf(value: unknown): string {
  const entries = Object.entries(value as object).filter(([key]) => key !== 'id');
  return show(
    entries
      .map(([key, held]) => [key, held && !/^(status|stage)$/.test(key) ? true : held])
      .sort(([a], [b]) => a.localeCompare(b)),
  );
}
