import type { API } from 'typescript/sync';
import type { Codebase } from './codebase';
import { startCompiler } from './compiler';
import { isUsersFile } from './discover';
import { readDecoded, statOf } from './disk';
import { configText, readLayout, type Layout } from './layout';
import { forwardTo } from './links';
import { isCode, isWithin, normalize } from './paths';
import { Programs } from './programs';
import { Revision } from './revision';

/** The user's folders over time. */
export interface Workspace {
  /** The code as it is now. The workspace owns it: it is good until the first call after a change. */
  codebase(): Codebase;
  /** What could not be read or understood. */
  warnings(): readonly string[];
  /** Lays an editor's text over a file. `undefined` goes back to the disk. */
  setUnsaved(file: string, text: string | undefined): void;
  /** Files or folders that were created, changed or deleted on disk. */
  filesChanged(files: readonly string[]): void;
  dispose(): void;
}

/** Reads nothing and starts nothing until the first call of `codebase`. */
export function openWorkspace({ roots }: { readonly roots: readonly string[] }): Workspace {
  return new LiveWorkspace(roots.map((root) => normalize(root)));
}

class LiveWorkspace implements Workspace {
  private api: API | undefined;
  private current: Revision | undefined;
  private readonly unsaved = new Map<string, string>();
  private readonly touched = new Set<string>();

  constructor(private readonly roots: readonly string[]) {}

  codebase(): Revision {
    const previous = this.current;
    const next = (previous && this.update(previous)) ?? this.load();
    this.current = next;
    this.touched.clear();
    if (previous !== next) previous?.dispose();
    return next;
  }

  warnings(): readonly string[] {
    return this.codebase().layout.warnings;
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

  dispose(): void {
    const { api } = this;
    this.api = this.current = undefined;
    api?.close();
  }

  private load(): Revision {
    this.api ??= startCompiler(this.roots[0] ?? process.cwd());
    const unsavedFiles = [...this.unsaved.keys()].filter((file) => isUsersFile(this.roots, file));
    const layout = readLayout(this.api, this.roots, unsavedFiles);
    const texts = new Map(this.unsaved);
    const overlay = new Map(this.unsaved);
    for (const file of [...layout.owners.keys(), ...layout.unchecked]) {
      if (texts.has(file)) continue;
      const decoded = readDecoded(file);
      texts.set(file, decoded?.text ?? '');
      // The compiler's offsets go wrong in a file that it has to decode from anything else.
      if (decoded?.encoding.name !== 'utf8') overlay.set(file, decoded?.text ?? '');
    }
    for (const [link, file] of layout.linked) overlay.set(link, forwardTo(file, link));
    for (const project of layout.projects) overlay.set(project.id, configText(project));
    return new Revision(this.api, layout, texts, Programs.start(this.api, overlay));
  }

  /** Undefined where the changes call for a new layout. */
  private update(previous: Revision): Revision | undefined {
    const { layout } = previous;
    const changes = new Map<string, string>();
    for (const file of this.touched) {
      if (layout.owners.has(file) || layout.unchecked.has(file)) {
        const text = this.unsaved.get(file) ?? readDecoded(file)?.text;
        if (text === undefined) return undefined;
        if (text !== previous.text(file)) changes.set(file, text);
      } else if (this.shapesLayout(file, layout)) {
        return undefined;
      }
    }
    return changes.size === 0 ? previous : previous.withTexts(changes);
  }

  private shapesLayout(file: string, layout: Layout): boolean {
    if (/(\.json|\/\.gitignore|\/yarn\.lock|\/pnpm-lock\.yaml)$/.test(file)) return true;
    if (!isUsersFile(this.roots, file)) return false;
    const stat = statOf(file);
    if (isCode(file)) return stat !== undefined || this.unsaved.has(file);
    return stat
      ? stat.isDirectory()
      : [...layout.owners.keys(), ...layout.unchecked].some((known) => isWithin(file, known));
  }
}
