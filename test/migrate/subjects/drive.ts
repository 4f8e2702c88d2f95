/// <reference types="node" />
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { transformSync } from 'esbuild';
import { Window } from 'happy-dom';
import { act, createElement } from 'react';

type Files = Record<string, string>;
type Steps = Record<string, (value: string) => unknown>;

/** What a program can use to show its effects, and to wait for something that the driver settles. */
export const PROBES = `declare function log(...values: unknown[]): void;
declare function request<T = string>(name?: unknown): Promise<T>;
`;

const WALKS = 25;
const STEPS = 12;
const VALUES = ['a', 'b', 'a', ''];

const requirePackage = createRequire(import.meta.url);
const window = new Window();
Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
Object.defineProperty(globalThis, 'navigator', { value: window.navigator, configurable: true });
// React looks for the DOM as it loads.
const { createRoot } = requirePackage('react-dom/client');

/**
 * Runs a program through seeded random walks, and returns all that could be seen of it. The last file's exports
 * say how: `App` is mounted and its buttons are clicked; `steps` are called; `instance` has its methods called.
 * Requests succeed and fail in any order between those steps.
 */
export async function drive(files: Files, methods?: string[]) {
  const compiled = Object.entries(files)
    .filter(([name]) => /\.[jt]sx?$/.test(name))
    .map(([name, text]) => ({ name: `./${name.replace(/\.\w+$/, '')}`, code: compile(name, text) }));
  const seen: string[] = [];
  let seed = 1;
  const pick = <T>(options: readonly T[]): T => {
    seed = (seed * 48271) % 2147483647;
    return options[seed % options.length];
  };
  for (let walk = 0; walk < WALKS; walk++) {
    const log = (...values: unknown[]) => void seen.push(values.map(shown).join(' '));
    const pending: { resolve: (value: string) => void; reject: (error: Error) => void }[] = [];
    const request = (name: unknown) => {
      log('request', name);
      return new Promise((resolve, reject) => void pending.push({ resolve, reject }));
    };
    const { App, steps, instance } = load(compiled, { log, request });
    if (!App && !steps && !instance) break;
    methods ??= instance ? membersOf(instance) : [];
    const container = document.createElement('div');
    const root = createRoot(container);
    if (App) await act(async () => root.render(createElement(App)));
    for (let step = 0; step < STEPS; step++) {
      const settle = () => pending.splice(pending.indexOf(pick(pending)), 1)[0];
      const settling: Steps = {
        succeed: (value) => settle().resolve(value),
        fail: (value) => settle().reject(new Error(value)),
      };
      const own: Steps = {
        ...steps,
        ...Object.fromEntries(methods.map((name) => [name, (value) => use(instance, name, value)])),
        ...Object.fromEntries(
          [...container.querySelectorAll('button')].map((button, at) => [
            `click ${at}`,
            () => button.click(),
          ]),
        ),
      };
      const options = Object.entries(pending.length > 0 && pick([true, false]) ? settling : own);
      if (options.length > 0) {
        const [[name, take], value] = [pick(options), pick(VALUES)];
        await act(async () => {
          log('>', name, value);
          observe(() => take(value), log);
          await new Promise((resolve) => setImmediate(resolve));
        });
      }
      if (App) log(container.innerHTML);
    }
    await act(async () => root.unmount());
  }
  return { seen, methods };
}

function compile(name: string, text: string): string {
  const loader = name.endsWith('.ts') ? 'ts' : 'tsx';
  return transformSync(text, { loader, format: 'cjs', jsx: 'automatic', target: 'es2022' }).code;
}

function load(compiled: { name: string; code: string }[], probes: Record<string, unknown>) {
  const modules = new Map<string, { exports: Record<string, never> }>();
  const require = (name: string) => {
    const code = compiled.find((file) => file.name === name)?.code;
    if (code === undefined) return requirePackage(name);
    if (!modules.has(name)) {
      modules.set(name, { exports: {} });
      // oxlint-disable-next-line typescript/no-implied-eval
      const run = new Function('module', 'require', ...Object.keys(probes), code);
      run(modules.get(name), require, ...Object.values(probes));
    }
    return modules.get(name)!.exports;
  };
  return require(compiled.at(-1)!.name);
}

function membersOf(value: object): string[] {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return [];
  const own = Object.getOwnPropertyNames(prototype).filter((name) => !/^(constructor$|_)/.test(name));
  return [...new Set([...own, ...membersOf(prototype)])];
}

function use(instance: Record<string, unknown>, name: string, value: string): unknown {
  const member = instance[name];
  return typeof member === 'function' ? member.call(instance, value) : member;
}

function observe(take: () => unknown, log: (...values: unknown[]) => void): void {
  try {
    const result = take();
    if (result instanceof Promise) void result.then(log, (error) => log('rejected', error));
    else if (result !== undefined) log(result);
  } catch (error) {
    log('threw', error);
  }
}

function shown(value: unknown): string {
  return value instanceof Error ? `${value.name}: ${value.message}` : inspect(value, { depth: 6 });
}
