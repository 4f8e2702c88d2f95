import { realPathOf } from './disk';
import { subpathsOf, type Manifest } from './manifest';
import { childOf, folderOf, foldersUpFrom, isWithin, resolveFrom } from './paths';
import type { Tsconfig } from './tsconfig';

/** The `paths` option: patterns with at most one `*`, and absolute targets. */
export type Aliases = Record<string, string[]>;

/** One of the workspace's own packages. */
export interface Package {
  readonly manifest: Manifest;
  /** From the names by which others import it to its sources, built or not. */
  readonly exported: Aliases;
  /** The same for the `#names` by which it imports itself. */
  readonly internal: Aliases;
}

const USUAL_OUTPUT = /^(dist|lib|build|out|esm|cjs|es|types)(\/(esm|cjs|es|types|dev|prod))?\//;

export function describePackage(
  manifest: Manifest,
  configs: readonly Tsconfig[],
  sources: ReadonlySet<string>,
): Package {
  const { folder, name } = manifest;
  const own = configs.filter((config) => folderOf(config.file) === folder);
  const toSources = (targets: readonly (string | undefined)[]): string[] => {
    const guesses = targets.flatMap((target) => (target === undefined ? [] : sourcesOf(target, folder, own)));
    return [...new Set(guesses)].filter((guess) => guess.includes('*') || sources.has(guess));
  };
  const aliases = (entries: [string, (string | undefined)[]][]): Aliases =>
    Object.fromEntries(
      entries
        .map(([key, targets]): [string, string[]] => [key, toSources(targets)])
        .filter(([, to]) => to.length > 0),
    );

  const internal = aliases(subpathsOf(manifest.imports));
  if (name === undefined) return { manifest, exported: {}, internal };
  const subpaths = subpathsOf(manifest.exports);
  const { source, types, typings, module, main } = manifest;
  const mains = [...(subpaths.find(([key]) => key === '.')?.[1] ?? []), source, types, typings, module, main];
  const outputs = [childOf(folder, 'dist'), ...outputsOf(own).map(({ output }) => output)];
  const exported = aliases([
    [`${name}/*`, ['*', 'src/*']],
    ...outputs
      .filter((output) => output !== folder && isWithin(folder, output))
      .map((output): [string, string[]] => [`${name}${output.slice(folder.length)}/*`, [`${output}/*`]]),
    ...subpaths.map(([key, targets]): [string, string[]] => [name + key.slice(1), targets]),
    [name, [...mains, 'src/index', 'index']],
  ]);
  return { manifest, exported, internal };
}

/** The packages that code in a folder gets by their names: not those for which it has another copy installed. */
export function packagesSeenFrom(folder: string, packages: readonly Package[]): Package[] {
  const above = [...foldersUpFrom(folder)];
  const stores = above.flatMap((home) => realPathOf(childOf(home, 'node_modules')) ?? []);
  const distance = ({ manifest }: Package): number =>
    above.findIndex((home) => isWithin(home, manifest.folder));
  const byName = new Map<string, Package>();
  for (const candidate of packages.toSorted((a, b) => distance(a) - distance(b))) {
    const { name, folder: home } = candidate.manifest;
    if (name === undefined || byName.has(name)) continue;
    const installed = stores.map((store) => realPathOf(childOf(store, name))).find(Boolean);
    if (installed === undefined || installed === realPathOf(home) || isInjected(installed))
      byName.set(name, candidate);
  }
  return [...byName.values()];
}

/** pnpm copies a local package into its store, in a folder such as `name@file+packages+name`. */
function isInjected(installed: string): boolean {
  return /\/\.pnpm\/([^/]+@)?file\+/.test(installed);
}

/** Where a project's compiled files go, and the folders that they may come from. */
export function outputsOf(configs: readonly Tsconfig[]): { output: string; inputs: string[] }[] {
  return configs.flatMap(({ file, options: { outDir, declarationDir, rootDir } }) => {
    const inputs = [rootDir ?? [], childOf(folderOf(file), 'src'), folderOf(file)].flat();
    return [outDir ?? [], declarationDir ?? []].flat().map((output) => ({ output, inputs }));
  });
}

/** The files from which a package's entry point may be built, the likeliest first. */
function sourcesOf(target: string, folder: string, configs: readonly Tsconfig[]): string[] {
  const file = resolveFrom(folder, target);
  const relative = file.slice(childOf(folder, '').length);
  const places = [
    ...outputsOf(configs)
      .filter(({ output }) => isWithin(output, file))
      .flatMap(({ output, inputs }) => inputs.map((input) => input + file.slice(output.length))),
    ...(USUAL_OUTPUT.test(relative) ? ['src/', ''] : []).map((input) =>
      childOf(folder, relative.replace(USUAL_OUTPUT, input)),
    ),
  ];
  const spellings = (place: string): string[] => {
    if (place.endsWith('*')) return [place];
    const stem = place.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
    return ['.ts', '.tsx', '.mts', '.cts', '/index.ts', '/index.tsx'].map((ending) => stem + ending);
  };
  return [...[...places, file].flatMap(spellings), file];
}

export function packageAround(file: string, packages: readonly Package[]): Package | undefined {
  return packages
    .filter(({ manifest }) => isWithin(manifest.folder, file))
    .sort((a, b) => b.manifest.folder.length - a.manifest.folder.length)[0];
}
