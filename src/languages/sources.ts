import type { OnProgress } from '../engine/requests';
import { InputError } from '../model/input-error';
import { isIgnoredFile, isUsersFile } from '../project/discover';
import { isFile, readDecoded, statOf } from '../project/disk';
import { LARGEST_FILE, tooLargeMessage } from '../project/limits';
import { childOf, isWithin, nameOf, normalize } from '../project/paths';
import { isDependency } from './file-kinds';
import { languageOf, type Language } from './language';
import { Shelf } from './shelf';

/** The workspace's files in the other languages, over time. It reads a language's files when one is needed. */
export class Sources {
  private listed: Set<string> | undefined;
  private readonly unsaved = new Map<string, string>();
  private readonly shelves = new Map<Language, Shelf>();
  /** The files whose shelves hold their current text. */
  private readonly current = new Set<string>();
  private hasChanged = false;

  constructor(
    private readonly roots: readonly string[],
    /** Lists the files on disk that `languageOf` knows. */
    private readonly walk: () => readonly string[],
  ) {}

  /** `undefined` goes back to the disk. */
  setUnsaved(path: string, text: string | undefined): void {
    const file = normalize(path);
    if (!languageOf(file)) return;
    if (text === undefined) this.unsaved.delete(file);
    else this.unsaved.set(file, text.replace(/^\ufeff/, ''));
    this.filesChanged([file]);
  }

  filesChanged(paths: readonly string[]): void {
    for (const file of paths.map((path) => normalize(path))) {
      if (!isUsersFile(this.roots, file)) continue;
      if (languageOf(file) && !statOf(file)?.isDirectory()) {
        this.hasChanged = true;
        this.current.delete(file);
        if (this.belongs(file)) this.listed?.add(file);
        else this.drop(file);
      } else if (nameOf(file) === '.gitignore' || !isFile(file)) {
        // A folder came, went or moved, and the watcher names none of its files.
        this.hasChanged = true;
        for (const known of this.current) if (isWithin(file, known)) this.current.delete(known);
        this.listed = undefined;
      }
    }
  }

  /** The files at or under some paths. `walked` is what a walk of the roots has found already, to spare another. */
  filesIn(paths: readonly string[], walked?: readonly string[]): string[] {
    const all = this.files(this.hasChanged ? undefined : walked);
    const folders = paths.filter((path) => !all.has(path));
    const below = [...all].filter((file) => folders.some((folder) => isWithin(folder, file)));
    return [...new Set([...paths.filter((path) => all.has(path)), ...below])].sort();
  }

  /** Throws for a file that is not analysed, with the reason. */
  require(file: string): void {
    const stat = statOf(file);
    if (!stat && !this.unsaved.has(file)) throw new InputError(`${file} does not exist.`);
    if (stat?.isDirectory()) throw new InputError(`${file} is a folder, not a file.`);
    if (this.isTooLarge(file)) throw new InputError(tooLargeMessage(file));
    if (this.files().has(file)) return;
    throw new InputError(
      `${file} is a dependency, a link, ignored by git or outside the workspace, so it is not analysed.`,
    );
  }

  isUnsaved(file: string): boolean {
    return this.unsaved.has(file);
  }

  isTooLarge(file: string): boolean {
    return (this.unsaved.get(file)?.length ?? statOf(file)?.size ?? 0) > LARGEST_FILE;
  }

  /** Up to date until the next change. */
  shelf(language: Language, onProgress: OnProgress): Shelf {
    const shelf = this.shelves.get(language) ?? new Shelf(language);
    this.shelves.set(language, shelf);
    const stale = [...this.files()].filter(
      (file) => !this.current.has(file) && languageOf(file) === language,
    );
    stale.forEach((file, done) => {
      onProgress({ phase: 'Reading files', done, total: stale.length });
      const text = this.isTooLarge(file) ? undefined : (this.unsaved.get(file) ?? readDecoded(file)?.text);
      shelf.put(file, this.shortPath(file), text);
      this.current.add(file);
    });
    return shelf;
  }

  private files(walked?: readonly string[]): ReadonlySet<string> {
    if (this.listed) return this.listed;
    const onDisk = (walked ?? this.walk()).filter((file) => !isDependency(this.shortPath(file)));
    const listed = new Set([...onDisk, ...[...this.unsaved.keys()].filter((file) => this.belongs(file))]);
    for (const shelf of this.shelves.values()) {
      for (const file of shelf.files) if (!listed.has(file)) this.drop(file);
    }
    return (this.listed = listed);
  }

  private belongs(file: string): boolean {
    return (
      (this.unsaved.has(file) || isFile(file)) &&
      !isDependency(this.shortPath(file)) &&
      this.roots.some((root) => isUsersFile([root], file) && !isIgnoredFile(root, file))
    );
  }

  private drop(file: string): void {
    this.listed?.delete(file);
    this.current.delete(file);
    for (const shelf of this.shelves.values()) shelf.put(file, '', undefined);
  }

  private shortPath(file: string): string {
    const root = this.roots.find((folder) => isWithin(folder, file)) ?? '/';
    return file.slice(childOf(root, '').length - 1);
  }
}
