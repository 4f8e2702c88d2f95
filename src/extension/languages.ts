import { LANGUAGES as OTHERS } from '../languages/language';

/**
 * The languages that get lenses and the matrix, by VS Code's id, with their file endings.
 * A test holds `activationEvents` in package.json to this list.
 */
export const LANGUAGES: Readonly<Record<string, readonly string[]>> = {
  typescript: ['ts', 'mts', 'cts'],
  typescriptreact: ['tsx'],
  ...Object.fromEntries(Object.entries(OTHERS).map(([id, { extension }]) => [id, [extension.slice(1)]])),
};

export const LANGUAGE_IDS = Object.keys(LANGUAGES);

/** Files that hold no subject, but may use one or configure its project. */
const COMPANIONS = [
  'js',
  'jsx',
  'mjs',
  'cjs',
  'vue',
  'svelte',
  'astro',
  'json',
  'jsonc',
  'yaml',
  'lock',
  'gitignore',
];

const RELEVANT = new Set([...Object.values(LANGUAGES).flat(), ...COMPANIONS]);

/** Whether a change at this path can change an analysis. A path without an ending may be a folder. */
export function affectsAnalysis(path: string): boolean {
  if (/\/\.git(\/|$)/.test(path)) return false;
  // The editor's own settings change with every theme that is tried.
  if (/\/(\.vscode|User|Machine)\/settings\.json$/.test(path)) return false;
  const ending = /\.([^./]+)$/.exec(path)?.[1];
  return ending === undefined || RELEVANT.has(ending.toLowerCase());
}
