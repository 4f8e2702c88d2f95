import fs from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import { languageOf } from '../languages/language';
import { readDecoded } from './disk';
import { childOf, folderOf, foldersUpFrom, isCode, isConfig, isWithin } from './paths';

export interface Discovered {
  readonly code: string[];
  /** Files in the other languages. */
  readonly others: string[];
  readonly configs: string[];
  readonly manifests: string[];
  readonly links: string[];
  readonly warnings: string[];
}

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

const NOT_THE_USERS = new Set(['node_modules', 'bower_components', 'jspm_packages', '.git', '.hg', '.yarn']);

/** Lists the user's files: not dependencies, and not what `.gitignore` names. Links are listed, not followed. */
export function discover(roots: readonly string[]): Discovered {
  const found: Discovered = { code: [], others: [], configs: [], manifests: [], links: [], warnings: [] };
  const visited = new Set<string>();

  function visit(folder: string, inherited: readonly IgnoreFile[]): void {
    if (visited.has(folder)) return;
    visited.add(folder);
    const entries = entriesOf(folder, found.warnings);
    const ignores = entries.some(({ name }) => name === '.gitignore')
      ? [ignoreFileIn(folder), ...inherited]
      : inherited;
    for (const entry of entries) {
      if (NOT_THE_USERS.has(entry.name)) continue;
      const file = childOf(folder, entry.name);
      if (entry.isDirectory()) {
        if (!isIgnored(`${file}/`, ignores)) visit(file, ignores);
      } else {
        const list = listFor(entry, found);
        if (list && !isIgnored(file, ignores)) list.push(file);
      }
    }
  }

  for (const root of roots) visit(root, []);
  return found;
}

export function isUsersFile(roots: readonly string[], file: string): boolean {
  return roots.some(
    (root) =>
      isWithin(root, file) &&
      !file
        .slice(root.length)
        .split('/')
        .some((name) => NOT_THE_USERS.has(name)),
  );
}

/** Whether the `.gitignore` files from a root down leave a path out. A folder's path ends in `/`. */
export function isIgnoredFile(root: string, file: string): boolean {
  const folders = [...foldersUpFrom(folderOf(file))].filter((folder) => isWithin(root, folder)).reverse();
  const ignores: IgnoreFile[] = [];
  for (const folder of folders) {
    if (isIgnored(childOf(folder, ''), ignores)) return true;
    ignores.unshift(ignoreFileIn(folder));
  }
  return !file.endsWith('/') && isIgnored(file, ignores);
}

function entriesOf(folder: string, warnings: string[]): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    warnings.push(`${folder} cannot be read, so it was left out.`);
    return [];
  }
}

function listFor(entry: fs.Dirent, found: Discovered): string[] | undefined {
  if (entry.name === 'package.json') return found.manifests;
  if (isConfig(entry.name)) return found.configs;
  if (entry.isSymbolicLink()) return found.links;
  if (!entry.isFile()) return undefined;
  return isCode(entry.name) ? found.code : languageOf(entry.name) && found.others;
}

function ignoreFileIn(folder: string): IgnoreFile {
  const text = readDecoded(childOf(folder, '.gitignore'))?.text ?? '';
  return {
    folder: childOf(folder, ''),
    rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text),
  };
}

/** The nearest file with an opinion decides. */
function isIgnored(file: string, ignores: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of ignores) {
    const { ignored, unignored } = rules.test(file.slice(folder.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}
