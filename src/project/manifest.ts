import * as z from 'zod/mini';
import { readLooseJson } from './disk';
import { childOf, folderOf, foldersUpFrom } from './paths';

/** A value of the wrong shape counts as missing: other people's files are not ours to reject. */
export function lenient<T extends z.ZodMiniType>(schema: T): z.ZodMiniCatch<z.ZodMiniOptional<T>> {
  return z.catch(z.optional(schema), undefined);
}

const text = lenient(z.string());
const versions = lenient(z.record(z.string(), z.string()));
const ManifestJson = z.object({
  name: text,
  version: text,
  main: text,
  module: text,
  source: text,
  types: text,
  typings: text,
  tsconfig: text,
  exports: z.optional(z.unknown()),
  imports: z.optional(z.unknown()),
  workspaces: z.optional(z.unknown()),
  dependencies: versions,
  devDependencies: versions,
  peerDependencies: versions,
});

/** A package.json. */
export type Manifest = z.infer<typeof ManifestJson> & { readonly folder: string };

export function readManifest(file: string): Manifest | undefined {
  const { data } = ManifestJson.safeParse(readLooseJson(file));
  return data && { ...data, folder: folderOf(file) };
}

export function dependenciesOf(manifest: Manifest): Record<string, string> {
  return { ...manifest.peerDependencies, ...manifest.dependencies, ...manifest.devDependencies };
}

/** The major version of TypeScript that the code in a folder is built with, as installed or else as declared. */
export function compilerVersionAt(start: string): number | undefined {
  for (const folder of foldersUpFrom(start)) {
    const own = readManifest(childOf(folder, 'package.json'));
    const installed = readManifest(childOf(folder, 'node_modules/typescript/package.json'));
    const major = /\d+/.exec(installed?.version ?? (own && dependenciesOf(own)['typescript']) ?? '');
    if (major) return Number(major[0]);
  }
  return undefined;
}

/** Every file that an entry of `exports` or `imports` names, under any condition, in order. */
export function targetsOf(entry: unknown): string[] {
  if (typeof entry === 'string') return [entry];
  return typeof entry === 'object' && entry !== null ? Object.values(entry).flatMap(targetsOf) : [];
}

/** The targets of each subpath in `exports` or `imports`. */
export function subpathsOf(map: unknown): [subpath: string, targets: string[]][] {
  const entries = typeof map === 'object' && map !== null ? Object.entries(map) : [];
  if (entries.some(([key]) => /^[.#]/.test(key)))
    return entries.map(([key, entry]) => [key, targetsOf(entry)]);
  return map === undefined ? [] : [['.', targetsOf(map)]];
}
