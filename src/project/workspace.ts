import type { API } from 'typescript/sync';
import type { Codebase } from './codebase';
import { isAlive, startCompiler, stopCompiler } from './compiler';
import { isIgnoredFile, isUsersFile } from './discover';
import { isFile, readDecoded, statOf } from './disk';
import { readLayout, type Layout } from './layout';
import { forwardTo } from './links';
import { isCode, isConfig, isWithin, nameOf, normalize } from './paths';
import { Programs } from './programs';
import { filesImportedBy } from './reach/imported';
import { ReachIndex } from './reach/reach-index';
import { virtualConfigs } from './references';
import { Revision } from './revision';
import { standInTexts } from './stand-ins';

/** The user's folders over time. */
export interface Workspace {
  /** The code as it is now. The workspace owns it: it is good until the first call after a change. */
  codebase(): Codebase;
  /** The projects, their files, and what could not be read. */
  layout(): Layout;
  /** The TypeScript files that a file imports, also through barrels. */
  importsOf(file: string): string[];
  /** Lays an editor's text over a file. `undefined` goes back to the disk. */
  setUnsaved(file: string, text: string | undefined): void;
  /** Files or folders that were created, changed or deleted on disk. */
  filesChanged(files: readonly string[]): void;
  /** Whether the compiler has died. If so, the next `codebase` starts another. */
  lostCompiler(): boolean;
  dispose(): void;
}

/** Reads nothing and starts nothing until it is asked for the code. */
export function openWorkspace({ roots }: { readonly roots: readonly string[] }): Workspace {
  return new LiveWorkspace(roots.map((root) => normalize(root)));
}

/** A change to one of these can change how any import resolves. */
const INSTALLATION =
  /^(package(-lock)?\.json|\.package-lock\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?|node_modules)$/;

class LiveWorkspace implements Workspace {
  private api: API | undefined;
  private current: Revision | undefined;
  private readonly unsaved = new Map<string, string>();
  private readonly touched = new Set<string>();

  constructor(private readonly roots: readonly string[]) {}

  codebase(): Revision {
    const previous = this.current;
    const next = previous ? this.update(previous) : this.load();
    this.current = next;
    this.touched.clear();
    if (previous !== next) previous?.dispose();
    return next;
  }

  layout(): Layout {
    return this.codebase().layout;
  }

  importsOf(file: string): string[] {
    const code = this.codebase();
    return filesImportedBy(code.reach, code, normalize(file));
  }

  setUnsaved(path: string, text: string | undefined): void {
    const file = normalize(path);
    if (!isCode(file)) return;
    if (text === undefined) this.unsaved.delete(file);
    else this.unsaved.set(file, text.replace(/^\ufeff/, ''));
    this.touched.add(file);
  }

  filesChanged(files: readonly string[]): void {
    for (const file of files) this.touched.add(normalize(file));
  }

  lostCompiler(): boolean {
    if (!this.api || isAlive(this.api)) return false;
    this.dispose();
    return true;
  }

  dispose(): void {
    if (this.api) stopCompiler(this.api);
    this.api = this.current = undefined;
  }

  private update(previous: Revision): Revision {
    const touched = [...this.touched];
    if (touched.some((file) => INSTALLATION.test(nameOf(file)) && this.isWatched(file))) return this.load();
    if (touched.some((file) => this.shapesLayout(file, previous))) return this.load(previous);
    const changes = new Map<string, string>();
    for (const file of touched.filter((each) => previous.texts.has(each))) {
      const text = this.unsaved.get(file) ?? readDecoded(file)?.text ?? '';
      if (text !== previous.texts.get(file)) changes.set(file, text);
    }
    const data = this.touchedData();
    return changes.size + data.length === 0 ? previous : previous.withTexts(changes, data);
  }

  /** Reads the layout and every text. The compiler keeps what it has from `previous`. */
  private load(previous?: Revision): Revision {
    const api = (this.api ??= startCompiler(this.roots.find((root) => statOf(root)) ?? process.cwd()));
    const layout = readLayout(
      api,
      this.roots,
      [...this.unsaved.keys()].filter((file) => this.isWatched(file)),
    );
    const texts = new Map<string, string>();
    const overlay = new Map<string, string>();
    for (const file of [...layout.owners.keys(), ...layout.unchecked]) {
      const decoded = this.unsaved.has(file) ? undefined : readDecoded(file);
      const text = this.unsaved.get(file) ?? decoded?.text ?? '';
      const old = previous?.texts.get(file);
      texts.set(file, old === text ? old : text);
      // The compiler reads the disk itself, but its offsets go wrong in anything other than UTF-8.
      if (previous ? old !== text : decoded?.encoding.name !== 'utf8') overlay.set(file, text);
    }
    const before = previous ? virtualFiles(previous.layout) : new Map<string, string>();
    const virtual = virtualFiles(layout);
    for (const [file, text] of virtual) if (before.get(file) !== text) overlay.set(file, text);
    if (!previous)
      return new Revision(api, layout, texts, Programs.start(api, overlay), new ReachIndex(layout));

    const existed = (file: string): boolean => previous.texts.has(file) || before.has(file);
    const programs = previous.programs.with({
      texts: overlay,
      changed: this.touchedData(),
      created: [...overlay.keys()].filter((file) => !existed(file)),
      deleted: [...previous.texts.keys(), ...before.keys()].filter(
        (file) => !texts.has(file) && !virtual.has(file) && !isFile(file),
      ),
    });
    return new Revision(api, layout, texts, programs, previous.reach.forLayout(layout, texts));
  }

  /** JSON files, which code may import. */
  private touchedData(): string[] {
    return [...this.touched].filter((file) => file.endsWith('.json') && this.isWatched(file));
  }

  private shapesLayout(file: string, { layout, texts }: Revision): boolean {
    const exists = this.unsaved.has(file) || statOf(file) !== undefined;
    if (texts.has(file)) return !exists;
    if (layout.projects.some(({ config }) => config.file === file || config.bases.includes(file)))
      return true;
    if (!this.isWatched(file)) return false;
    if (isConfig(file) || nameOf(file) === '.gitignore') return true;
    if (exists && !statOf(file)?.isDirectory()) return isCode(file);
    const heldCode = [...texts.keys()].some((known) => isWithin(file, known));
    return exists !== heldCode;
  }

  /** Not in a dependency, and not in build output. */
  private isWatched(file: string): boolean {
    const spot = INSTALLATION.test(nameOf(file)) ? file.replace(/(\/node_modules)?\/[^/]+$/, '/') : file;
    return this.roots.some((root) => isUsersFile([root], spot) && !isIgnoredFile(root, spot));
  }
}

/** What the compiler is shown that is not on disk. */
function virtualFiles(layout: Layout): Map<string, string> {
  return new Map([
    ...standInTexts(),
    ...[...layout.linked].map(([link, file]) => [link, forwardTo(file, link)] as const),
    ...virtualConfigs(layout),
  ]);
}
