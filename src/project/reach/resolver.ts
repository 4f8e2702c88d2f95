import path from 'node:path';
import type { Layout, Project } from '../layout';
import { outputsOf } from '../packages';
import { childOf, folderOf, foldersUpFrom, isWithin, nameOf } from '../paths';

/** Finds the user's files that a specifier may mean. Where the compiler would choose one, it gives them all. */
export class Resolver {
  private readonly byStem = new Map<string, string[]>();
  private readonly byName = new Map<string, string[]>();
  private readonly outputs: ReturnType<typeof outputsOf>;
  private readonly projectsByFolder: Map<string, Project[]>;
  private readonly answers = new Map<string, readonly string[]>();

  constructor(private readonly layout: Layout) {
    const suffixes = new Set(layout.projects.flatMap(({ options }) => options.moduleSuffixes ?? []));
    for (const file of [...layout.owners.keys(), ...layout.unchecked])
      this.addSpellings(file, file, suffixes);
    for (const [link, file] of layout.linked) this.addSpellings(link, file, suffixes);
    for (const { manifest, exported } of layout.packages) {
      for (const entry of exported[manifest.name ?? ''] ?? []) append(this.byStem, manifest.folder, entry);
    }
    for (const stem of this.byStem.keys()) append(this.byName, nameOf(stem), stem);
    this.outputs = outputsOf(layout.projects.map(({ config }) => config));
    this.projectsByFolder = new Map();
    for (const project of layout.projects) {
      const folders = new Set([project.config.file, ...project.files].map(folderOf));
      for (const folder of folders) append(this.projectsByFolder, folder, project);
    }
  }

  resolve(specifier: string, importer: string): readonly string[] {
    const folder = folderOf(importer);
    const key = `${folder}\0${specifier}`;
    let files = this.answers.get(key);
    if (!files) {
      const bare = specifier.replace(/\?.*/, '');
      files = [...new Set(this.placesOf(bare, folder).flatMap((place) => this.filesAt(place)))];
      if (files.length === 0) files = this.guess(bare);
      this.answers.set(key, files);
    }
    return files;
  }

  resolvePrefix(prefix: string, importer: string): readonly string[] {
    if (prefix === '') return [];
    const places = this.placesOf(prefix, folderOf(importer));
    return [...this.byStem].flatMap(([stem, files]) =>
      places.some((place) => stem.startsWith(place)) ? files : [],
    );
  }

  private addSpellings(spelling: string, file: string, suffixes: ReadonlySet<string>): void {
    const stem = stemOf(spelling);
    const unsuffixed = [...suffixes]
      .filter((end) => end && stem.endsWith(end))
      .map((end) => stem.slice(0, -end.length));
    for (const each of [stem, ...unsuffixed]) {
      append(this.byStem, each, file);
      if (nameOf(each) === 'index') append(this.byStem, folderOf(each), file);
    }
  }

  private placesOf(specifier: string, folder: string): string[] {
    const projects =
      [...foldersUpFrom(folder)].map((above) => this.projectsByFolder.get(above)).find(Boolean) ?? [];
    if (!/^\.\.?(\/|$)/.test(specifier)) {
      const aliases =
        projects.length > 0
          ? projects.map(({ options }) => options.paths ?? {})
          : this.layout.packages.map(({ exported }) => exported);
      return [specifier, ...aliases.flatMap((paths) => substitute(paths, specifier))];
    }
    const place = path.posix.join(folder, specifier);
    const merged = projects.flatMap(({ options: { rootDirs = [] } }) =>
      rootDirs
        .filter((root) => isWithin(root, place))
        .flatMap((root) => rootDirs.map((other) => other + place.slice(root.length))),
    );
    return [place, ...merged];
  }

  private filesAt(place: string): string[] {
    const sources = this.outputs
      .filter(({ output }) => isWithin(output, place))
      .flatMap(({ output, inputs }) => inputs.map((input) => input + place.slice(output.length)));
    return [place, ...sources]
      .map((each) => each.replace(/\/$/, ''))
      .flatMap((each) => [...(this.byStem.get(each) ?? []), ...(this.byStem.get(stemOf(each)) ?? [])]);
  }

  /** An alias such as `@/`, `~/` or `$lib/` that only the bundler's config defines: any file whose path ends so. */
  private guess(specifier: string): string[] {
    const rest =
      /^(?:@|~~?|[$#~][\w-]+|src|)\/(.+)/.exec(specifier)?.[1] ?? /^[$#~](\w+)$/.exec(specifier)?.[1];
    if (rest === undefined) return [];
    const ending = childOf('', stemOf(rest));
    const stems = (this.byName.get(nameOf(ending)) ?? []).filter((stem) => stem.endsWith(ending));
    return stems.flatMap((stem) => this.byStem.get(stem) ?? []);
  }
}

export function substitute(paths: Readonly<Record<string, readonly string[]>>, specifier: string): string[] {
  const places: string[] = [];
  for (const pattern in paths) {
    const star = pattern.indexOf('*');
    const after = pattern.slice(star + 1);
    const matches =
      star < 0
        ? pattern === specifier
        : specifier.startsWith(pattern.slice(0, star)) && specifier.endsWith(after);
    if (!matches) continue;
    const middle = specifier.slice(star, specifier.length - after.length);
    for (const target of paths[pattern] ?? [])
      places.push(path.posix.normalize(target.replace('*', () => middle)));
  }
  return places;
}

function stemOf(file: string): string {
  return file.replace(/(\.d)?\.([cm]?[jt]s|[jt]sx)$|\.(vue|svelte|astro)$/, '');
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
