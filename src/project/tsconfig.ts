import * as z from 'zod/mini';
import { isFile, readLooseJson, realPathOf } from './disk';
import { lenient, readManifest, subpathsOf, type Manifest } from './manifest';
import { childOf, folderOf, foldersUpFrom, resolveFrom } from './paths';

const text = lenient(z.string());
const texts = lenient(z.array(z.string()));
const Options = z.looseObject({
  baseUrl: text,
  paths: lenient(z.record(z.string(), z.array(z.string()))),
  rootDir: text,
  rootDirs: texts,
  typeRoots: texts,
  outDir: text,
  declarationDir: text,
  target: text,
  module: text,
  moduleResolution: text,
  moduleSuffixes: texts,
  lib: texts,
});
const ConfigJson = z.object({
  extends: lenient(z.union([z.string(), z.array(z.string())])),
  compilerOptions: lenient(z.record(z.string(), z.unknown())),
  files: texts,
  include: texts,
  exclude: texts,
  references: lenient(z.array(z.object({ path: z.string() }))),
});

/** `compilerOptions` as a config file spells them. */
export type Options = z.infer<typeof Options>;

/** A tsconfig.json with everything that it extends folded in. All its paths are absolute. */
export interface Tsconfig {
  readonly file: string;
  readonly options: Options;
  readonly inputs: { files?: string[]; include?: string[]; exclude?: string[] };
  readonly references: readonly string[];
  /** The files that it extends, however indirectly. */
  readonly bases: readonly string[];
  /** What it extends that could not be found, as it names them. */
  readonly missingBases: readonly string[];
}

/** Undefined where the file holds no JSON object. A base may be in one of `packages`, installed or not. */
export function readTsconfig(file: string, packages: readonly Manifest[]): Tsconfig | undefined {
  const own = readLayer(file);
  if (!own) return undefined;
  const options: Record<string, unknown> = {};
  const inputs: Tsconfig['inputs'] = {};
  const bases: string[] = [];
  const missingBases: string[] = [];
  let pathsFolder = folderOf(file);

  const absolute = (folder: string, value: string): string =>
    resolveFrom(folder, value.replace(/^\$\{configDir\}/, () => folderOf(file)).replaceAll('\\', '/'));

  function fold(json: z.infer<typeof ConfigJson>, chain: readonly [string, ...string[]]): void {
    const folder = folderOf(chain[0]);
    for (const name of [json.extends ?? []].flat()) {
      const base = findBase(name, folder, packages);
      const layer = base === undefined || chain.includes(base) ? undefined : readLayer(base);
      if (base !== undefined) bases.push(base);
      if (base !== undefined && layer) fold(layer, [base, ...chain]);
      else missingBases.push(name);
    }
    for (const [key, value] of Object.entries(json.compilerOptions ?? {})) {
      const anchor = (item: unknown): unknown => (typeof item === 'string' ? absolute(folder, item) : item);
      if (value === null) delete options[key];
      else if (!PATH_OPTIONS.has(key)) options[key] = value;
      else options[key] = Array.isArray(value) ? value.map(anchor) : anchor(value);
      if (key === 'paths') pathsFolder = folder;
    }
    for (const key of ['files', 'include', 'exclude'] as const) {
      if (json[key]) inputs[key] = json[key].map((value) => absolute(folder, value));
    }
  }

  fold(own, [file]);
  const parsed = Options.parse(options);
  const paths = Object.entries(parsed.paths ?? {}).map(([pattern, targets]): [string, string[]] => [
    pattern,
    targets.map((target) => absolute(parsed.baseUrl ?? pathsFolder, target)),
  ]);
  const references = (own.references ?? [])
    .map(({ path }) => absolute(folderOf(file), path))
    .map((path) => (path.endsWith('.json') ? path : childOf(path, 'tsconfig.json')));
  return {
    file,
    options: { ...parsed, paths: Object.fromEntries(paths) },
    inputs,
    references,
    bases,
    missingBases,
  };
}

const PATH_OPTIONS = new Set(['baseUrl', 'rootDir', 'rootDirs', 'typeRoots', 'outDir', 'declarationDir']);

function readLayer(file: string): z.infer<typeof ConfigJson> | undefined {
  // The compiler takes an empty file for an empty config.
  return isFile(file) ? ConfigJson.safeParse(readLooseJson(file) ?? {}).data : undefined;
}

function findBase(name: string, folder: string, packages: readonly Manifest[]): string | undefined {
  const spellings = (file: string): string[] => [file, `${file}.json`, `${file}/tsconfig.json`];
  const [, packageName, subpath = ''] = /^(@[^/]+\/[^/]+|[^./\\][^/:]*)(\/.*)?$/.exec(name) ?? [];
  if (packageName === undefined)
    return spellings(resolveFrom(folder, name.replaceAll('\\', '/'))).find(isFile);
  const homes = [
    ...[...foldersUpFrom(folder)].flatMap(
      (above) => realPathOf(childOf(above, `node_modules/${packageName}`)) ?? [],
    ),
    ...packages.filter((manifest) => manifest.name === packageName).map((manifest) => manifest.folder),
  ];
  return homes
    .flatMap((home) => {
      const manifest = readManifest(childOf(home, 'package.json'));
      const exported = subpathsOf(manifest?.exports).find(([key]) => key === `.${subpath}`)?.[1] ?? [];
      const named = subpath === '' && manifest?.tsconfig !== undefined ? [manifest.tsconfig] : [];
      return [...exported, ...named, ...spellings(`.${subpath}`)].map((target) => resolveFrom(home, target));
    })
    .find((file) => file.endsWith('.json') && isFile(file));
}
