import type { API } from 'typescript/sync';
import { discover, isUsersFile, type Discovered } from './discover';
import { isFile, statOf } from './disk';
import { LARGEST_FILE } from './limits';
import { linkedFiles } from './links';
import { readManifest, type Manifest } from './manifest';
import { describePackage, packageAround, packagesSeenFrom, type Package } from './packages';
import {
  childOf,
  folderOf,
  foldersUpFrom,
  isTestSuite,
  isTypeScript,
  isWithin,
  nameOf,
  normalize,
} from './paths';
import { standInsFor } from './stand-ins';
import { DEFAULT_OPTIONS, translateOptions } from './translate';
import { readTsconfig, type Options, type Tsconfig } from './tsconfig';

export interface Project {
  readonly config: Tsconfig;
  /** The path at which the compiler is shown the translated config. No such file is on disk. */
  readonly id: string;
  /** Translated, and with the workspace's packages among `paths`. */
  readonly options: Options;
  readonly files: Set<string>;
  hasTests: boolean;
}

/** Which projects there are and which files they hold. It stays the same while only the text of code changes. */
export interface Layout {
  readonly projects: readonly Project[];
  /** The one project in which each checked file is analysed. */
  readonly owners: ReadonlyMap<string, Project>;
  /** The checked files, in order. */
  readonly files: readonly string[];
  readonly unchecked: ReadonlySet<string>;
  /** Those of the unchecked files that are TypeScript. */
  readonly tooLarge: ReadonlySet<string>;
  /** The files in other languages, when the layout was read. */
  readonly others: readonly string[];
  readonly packages: readonly Package[];
  /** The paths at which links show the user's files a second time, and those files. */
  readonly linked: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

export function readLayout(api: API, roots: readonly string[], unsavedFiles: readonly string[]): Layout {
  const found = discover(roots);
  const warnings = [...found.warnings];
  const manifests = found.manifests.flatMap((file) => readManifest(file) ?? []);
  const configs = readConfigs(roots, found, manifests, warnings);
  const code = new Set([...found.code, ...unsavedFiles]);
  const listed = new Set(code);
  const included = new Map(
    configs.map((config) => [config, filesOf(api, config, roots, listed, found.links)]),
  );
  for (const files of included.values()) for (const file of files) code.add(file);
  const tooLarge = new Set([...code].filter((file) => (statOf(file)?.size ?? 0) > LARGEST_FILE));
  const isChecked = (file: string): boolean => !tooLarge.has(file) && !file.endsWith('.min.js');
  const packages = manifests.map((manifest) => describePackage(manifest, configs, code));

  const projects = [...included].map(([config, files]) =>
    toProject(config, translateOptions(config), files.filter(isChecked), packages),
  );
  const owners = new Map<string, Project>();
  for (const project of projects) {
    for (const file of project.files) {
      const rival = owners.get(file);
      if (!rival || claim(project, file) > claim(rival, file)) owners.set(file, project);
    }
  }
  // A config that names no inputs and has projects below it is their shared base, not a second build of them.
  for (const project of projects.filter(({ config }) => !namesInputs(config))) {
    for (const file of project.files) if (owners.get(file) !== project) project.files.delete(file);
  }

  const foster = fosterProjects(projects, roots, packages);
  for (const file of code) {
    if (owners.has(file) || !isTypeScript(file) || !isChecked(file)) continue;
    const project = foster(file);
    project.files.add(file);
    project.hasTests ||= isTestSuite(file);
    owners.set(file, project);
  }
  const unchecked = new Set([...code].filter((file) => !owners.has(file)).sort());
  return {
    projects,
    owners,
    files: [...owners.keys()].sort(),
    unchecked,
    tooLarge: new Set([...tooLarge].filter(isTypeScript)),
    others: found.others,
    packages,
    linked: linkedFiles(found.links, roots, code),
    warnings,
  };
}

/** The name of the config that is made up for files that have none. */
const LOOSE_FILES = 'loose-files.json';

/** What users call a project: its config, or its folder where it has none. */
export function pathOf({ config: { file } }: Project): string {
  return nameOf(file) === LOOSE_FILES ? folderOf(file) : file;
}

function readConfigs(
  roots: readonly string[],
  found: Discovered,
  manifests: readonly Manifest[],
  warnings: string[],
): Tsconfig[] {
  const nearest = roots.flatMap(
    (root) => [...foldersUpFrom(root)].map((folder) => childOf(folder, 'tsconfig.json')).find(isFile) ?? [],
  );
  const queue = new Set([...found.configs, ...nearest]);
  const configs: Tsconfig[] = [];
  for (const file of queue) {
    const config = readTsconfig(file, manifests);
    if (!config) {
      warnings.push(`${file} cannot be read as a config, so it was left out.`);
      continue;
    }
    configs.push(config);
    for (const reference of config.references) if (isFile(reference)) queue.add(reference);
  }
  for (const { file, missingBases } of configs) {
    for (const base of missingBases)
      warnings.push(`${file} extends ${base}, which cannot be found. Strict defaults stand in for it.`);
  }
  const referenced = new Set(configs.flatMap((config) => config.references));
  const bases = new Set(configs.flatMap((config) => config.bases));
  return configs.filter(
    (config) =>
      hasPlainName(config) || referenced.has(config.file) || (namesInputs(config) && !bases.has(config.file)),
  );
}

function filesOf(
  api: API,
  config: Tsconfig,
  roots: readonly string[],
  listed: ReadonlySet<string>,
  links: readonly string[],
): string[] {
  const { allowJs, checkJs, outDir, declarationDir } = config.options;
  const json = { ...config.inputs, compilerOptions: { allowJs, checkJs, outDir, declarationDir } };
  const { fileNames } = api.parseJsonConfigFileContent(json, { configFileName: config.file });
  // Generated TypeScript is often ignored by git and yet part of the program. Ignored JavaScript is build output.
  const isGenerated = (file: string): boolean =>
    namesInputs(config) &&
    isTypeScript(file) &&
    isUsersFile(roots, file) &&
    !links.some((link) => isWithin(link, file)) &&
    isFile(file);
  return fileNames.map((file) => normalize(file)).filter((file) => listed.has(file) || isGenerated(file));
}

function toProject(
  config: Tsconfig,
  options: Options,
  files: string[],
  packages: readonly Package[],
): Project {
  const folder = folderOf(config.file);
  const exported = packagesSeenFrom(folder, packages).flatMap((seen) => Object.entries(seen.exported));
  // A package may have its own node_modules, below the config.
  const homes = [
    folder,
    ...packages.map(({ manifest }) => manifest.folder).filter((home) => isWithin(folder, home)),
  ];
  const paths = {
    ...standInsFor(homes),
    ...Object.fromEntries(exported),
    ...packageAround(folder, packages)?.internal,
  };
  // The user's own alias may point at built files, which are stale or missing, so the sources come first.
  for (const [pattern, targets] of Object.entries(options.paths ?? {})) {
    const isBuilt = targets.every((target) =>
      /\/(dist|build|lib|out)(\/|$)/.test(target.slice(folder.length)),
    );
    const sources = paths[pattern] ?? [];
    paths[pattern] = isBuilt ? [...sources, ...targets] : [...targets, ...sources];
  }
  const id = config.file.replace(/\.json$/, '.state-matrix.json');
  return {
    config,
    id,
    options: { ...options, paths },
    files: new Set(files),
    hasTests: files.some(isTestSuite),
  };
}

/** The nearest config above a file owns it, and `tsconfig.json` wins over its siblings. */
function claim({ config }: Project, file: string): number {
  const folder = folderOf(config.file);
  return (isWithin(folder, file) ? folder.length * 2 : 0) + (hasPlainName(config) ? 1 : 0);
}

/** Finds a project for a file that no config includes, such as a test: the largest one in the nearest folder. */
function fosterProjects(
  projects: Project[],
  roots: readonly string[],
  packages: readonly Package[],
): (file: string) => Project {
  const byFolder = new Map<string, Project>();
  for (const project of projects.toSorted((a, b) => a.files.size - b.files.size)) {
    const isSolution = project.files.size === 0 && project.config.references.length > 0;
    if (!isSolution) byFolder.set(folderOf(project.config.file), project);
  }
  return (file) => {
    const above = [...foldersUpFrom(folderOf(file))];
    const nearest = above.map((folder) => byFolder.get(folder)).find(Boolean);
    if (nearest) return nearest;
    const root = above.findLast((folder) => roots.includes(folder)) ?? folderOf(file);
    const blank = { options: {}, inputs: {}, references: [], bases: [], missingBases: [] };
    const project = toProject({ ...blank, file: childOf(root, LOOSE_FILES) }, DEFAULT_OPTIONS, [], packages);
    projects.push(project);
    byFolder.set(root, project);
    return project;
  };
}

function hasPlainName({ file }: Tsconfig): boolean {
  return /^[tj]sconfig\.json$/.test(nameOf(file));
}

function namesInputs({ inputs }: Tsconfig): boolean {
  return inputs.files !== undefined || inputs.include !== undefined;
}
