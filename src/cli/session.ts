import { InvalidArgumentError, Option, type Command } from 'commander';
import { Engine } from '../engine/engine';
import type { Selection, Target } from '../engine/requests';
import { withParser } from '../languages/grammars';
import { InputError } from '../model/input-error';
import { realPathOf, statOf } from '../project/disk';
import { recoverWrite } from '../project/journal';
import { isWithin, normalize } from '../project/paths';
import { rootFor } from '../project/roots';
import { tell } from './terminal';

export interface RootOptions {
  readonly root?: string;
}

export interface TargetOptions extends RootOptions {
  readonly fields?: string[];
}

export function formatOption(...others: string[]): Option {
  return new Option('--format <format>', 'the form of the output')
    .choices(['text', 'json', ...others])
    .default('text');
}

export function rootOption(): Option {
  return new Option('--root <folder>', 'the workspace (default: the repository around the paths)');
}

export function withTarget(command: Command): Command {
  return command
    .argument('<file>', 'FILE, or FILE:LINE')
    .argument('[name]', 'the name of a type, a class or a function in FILE')
    .option('--fields <a,b,c>', 'the group of fields (default: the best supported one)', parseList)
    .addOption(rootOption());
}

export function parseList(text: string): string[] {
  const items = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError('It names nothing.');
  return [...new Set(items)];
}

export function selectionOf(file: string, name: string | undefined, { fields }: TargetOptions): Selection {
  return { target: targetOf(file, name), fields };
}

/** Absolute, with links followed. */
export function existingPath(path: string): string {
  const real = realPathOf(path) ?? realPathOf(path.replaceAll('\\', '/'));
  if (real === undefined) throw new InputError(`${path} does not exist.`);
  return real;
}

/** Runs some work on the workspace around some paths, after dealing with any write that was cut short there. */
export function withEngine<T>(
  paths: readonly string[],
  options: RootOptions,
  work: (engine: Engine, roots: readonly string[]) => T,
): T {
  const { engine, roots } = openEngine(paths, options);
  try {
    return work(engine, roots);
  } finally {
    engine.dispose();
  }
}

/** The same, for work that may meet the other languages. It then starts again, once their parser is there. */
export async function withEveryLanguage<T>(
  paths: readonly string[],
  options: RootOptions,
  work: (engine: Engine, roots: readonly string[]) => T,
): Promise<T> {
  const { engine, roots } = openEngine(paths, options);
  try {
    return await withParser(() => work(engine, roots));
  } finally {
    engine.dispose();
  }
}

function openEngine(paths: readonly string[], options: RootOptions): { engine: Engine; roots: string[] } {
  const roots = rootsFor(paths, options);
  for (const root of roots) {
    const recovered = recoverWrite(root);
    if (recovered !== undefined) tell('note', recovered);
  }
  return { engine: new Engine(roots), roots };
}

function rootsFor(paths: readonly string[], options: RootOptions): string[] {
  if (options.root === undefined)
    return [...new Set(paths.map((path) => rootFor(path, normalize(process.cwd()))))];
  const root = existingPath(options.root);
  if (!statOf(root)?.isDirectory())
    throw new InputError(`--root takes a folder, and ${options.root} is a file.`);
  const outside = paths.find((path) => !isWithin(root, path));
  if (outside !== undefined) throw new InputError(`${outside} is outside --root.`);
  return [root];
}

function targetOf(file: string, name: string | undefined): Target {
  // A column may follow the line, as in the compiler's messages.
  const [, path, line] = (statOf(file) ? undefined : /^(.+?):(\d+)(?::\d+)?$/.exec(file)) ?? [];
  if (path !== undefined && name !== undefined)
    throw new InputError('Give FILE NAME or FILE:LINE, not both.');
  if (name !== undefined) return { by: 'name', file: existingPath(file), name };
  if (path === undefined) {
    existingPath(file);
    throw new InputError(`Say which type in ${file}: give FILE NAME or FILE:LINE.`);
  }
  if (Number(line) < 1) throw new InputError('Lines count from 1.');
  return { by: 'line', file: existingPath(path), line: Number(line) };
}
