import os from 'node:os';
import { isUsersFile, isIgnoredFile } from './discover';
import { isFile, statOf } from './disk';
import { readManifest } from './manifest';
import { childOf, folderOf, foldersUpFrom, isWithin, normalize } from './paths';
import { readTsconfig } from './tsconfig';

/**
 * The folder that holds all the code that may use a file or folder: its repository, or else its monorepo, or else
 * the current folder or its own project, whichever is higher.
 */
export function rootFor(path: string, cwd: string): string {
  const start = statOf(path)?.isDirectory() ? path : folderOf(path);
  const above = candidatesAbove(start);
  const project =
    above.find((folder) => has(folder, 'package.json')) ??
    above.find((folder) => has(folder, 'tsconfig.json'));
  return (
    above.find((folder) => has(folder, '.git')) ??
    above.findLast(isMonorepo) ??
    above.findLast((folder) => folder === cwd || folder === project) ??
    start
  );
}

/** The monorepo of which a folder is a part, or the folder itself. The other parts may use its types. */
export function monorepoAround(folder: string): string {
  const above = candidatesAbove(folder);
  const repository = above.findIndex((each) => has(each, '.git'));
  return (repository < 0 ? above : above.slice(0, repository + 1)).findLast(isMonorepo) ?? folder;
}

/** The folders that could count `start` as their own code. A home folder holds anything, so it is never one. */
function candidatesAbove(start: string): string[] {
  const home = normalize(os.homedir());
  const temporary = normalize(os.tmpdir());
  const candidates: string[] = [];
  for (const folder of foldersUpFrom(start)) {
    const holdsAnything = isWithin(folder, home) || folder === temporary || folderOf(folder) === folder;
    if (holdsAnything || !isUsersFile([folder], start) || isIgnoredFile(folder, childOf(start, ''))) break;
    candidates.push(folder);
  }
  return candidates;
}

function isMonorepo(folder: string): boolean {
  if (
    ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', 'rush.json'].some((name) =>
      isFile(childOf(folder, name)),
    )
  )
    return true;
  if (readManifest(childOf(folder, 'package.json'))?.workspaces !== undefined) return true;
  const references = readTsconfig(childOf(folder, 'tsconfig.json'), [])?.references ?? [];
  return references.some((reference) => folderOf(reference) !== folder && isWithin(folder, reference));
}

function has(folder: string, name: string): boolean {
  return statOf(childOf(folder, name)) !== undefined;
}
