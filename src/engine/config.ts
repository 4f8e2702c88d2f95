import ignore from 'ignore';
import * as z from 'zod/mini';
import { CHECK_IDS, type CheckId } from '../checks/report';
import type { Choices } from '../model/plan';
import { isFile } from '../project/disk';
import { childOf, folderOf, foldersUpFrom, resolveFrom } from '../project/paths';
import { checkStored, formatVersion, readStored } from '../project/stored';

export const CONFIG_NAME = 'state-matrix.json';
export const FAIL_ON = ['leak', 'invalid'] as const;
export const STYLES = ['auto', 'keep', 'tag', 'boundary'] as const;
export const VARIANT_TYPES = ['inline', 'named'] as const;
export const SHARED = ['base', 'wrapper'] as const;

function setting<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  return z.optional(schema).check(z.describe(description));
}

/** schemas/config.json says the same to editors, and a test keeps the two alike. */
export const ConfigJson = z.strictObject({
  $schema: z.optional(z.string()),
  version: formatVersion,
  exclude: setting(z.array(z.string()), 'Files whose types are not reported, as .gitignore patterns.'),
  ignoreTypes: setting(z.array(z.string()), 'Types that are not reported: Name, or path/to/file.ts#Name.'),
  failOn: setting(z.enum(FAIL_ON), 'The findings that make scan exit with 1.'),
  baseline: setting(z.string(), 'The file of accepted findings.'),
  checks: setting(
    z.partialRecord(z.enum(CHECK_IDS), z.boolean()),
    'Turns single checks on unions off, by id.',
  ),
  migrate: setting(
    z.strictObject({
      style: setting(z.enum(STYLES), 'What a migration changes.'),
      discriminant: setting(z.string(), 'The field that the tag and boundary styles add.'),
      variantTypes: setting(z.enum(VARIANT_TYPES), 'Whether each variant gets a type of its own.'),
      shared: setting(z.enum(SHARED), 'Where the fields outside the group go.'),
      literalUnion: setting(z.boolean(), 'A plain literal union, where no variant has data.'),
      guards: setting(z.boolean(), 'Adds a type guard for each variant.'),
      zod: setting(z.boolean(), 'Turns the Zod schema behind the type into z.discriminatedUnion.'),
    }),
    'The choices that a migration starts from.',
  ),
});

/** The settings that the editor and the command share. They hide findings, and never a use from a migration. */
export interface Config {
  readonly failOn?: (typeof FAIL_ON)[number];
  /** Absolute. */
  readonly baseline?: string;
  readonly checks?: Partial<Record<CheckId, boolean>>;
  readonly defaults: Partial<Choices>;
  excludes(file: string): boolean;
  ignores(file: string, name: string): boolean;
}

const NO_CONFIG: Config = { defaults: {}, excludes: () => false, ignores: () => false };

/** Gives the nearest config in or above a folder. It reads each file once, so make one for each request. */
export function configFinder(): (folder: string) => Config {
  const known = new Map<string, Config>();
  return function configIn(folder: string): Config {
    let config = known.get(folder);
    if (!config) {
      const [, parent] = foldersUpFrom(folder);
      const file = childOf(folder, CONFIG_NAME);
      config = isFile(file) ? readConfig(file) : parent === undefined ? NO_CONFIG : configIn(parent);
      known.set(folder, config);
    }
    return config;
  };
}

function readConfig(path: string): Config {
  const {
    exclude = [],
    ignoreTypes = [],
    failOn,
    baseline,
    checks,
    migrate = {},
  } = checkStored(path, ConfigJson, readStored(path));
  const folder = folderOf(path);
  const tidy = (pattern: string): string => pattern.trim().replaceAll('\\', '/');
  // An accent can be typed in one Unicode form and stored in another.
  const composed = (entry: string): string => tidy(entry).normalize();
  const patterns = ignore().add(exclude.map((pattern) => composed(pattern).replace(/^(!?)\.\//, '$1/')));
  const types = new Set(ignoreTypes.map((entry) => composed(entry).replace(/^\.\//, '')));
  const relative = (file: string): string => file.slice(childOf(folder, '').length).normalize();
  return {
    failOn,
    baseline: baseline === undefined ? undefined : resolveFrom(folder, tidy(baseline)),
    checks,
    defaults: migrate,
    excludes: (file) => patterns.ignores(relative(file)),
    ignores: (file, name) => types.has(name) || types.has(`${relative(file)}#${name}`),
  };
}
