import { isGeneratedFile, isTestFile } from './file-kinds';
import type { Language } from './language';
import { parseUnit } from './parse';
import type { Library } from './read/library';
import type { Unit } from './syntax';

const NO_FILES: ReadonlySet<string> = new Set();
/** A type's keyword, a Python alias of literals, or a line in one of Go's `type (…)` groups. */
const DECLARED =
  /\b(?:class|struct|enum|interface|record|object|actor|type)\s+(?!class\b)(\w+)|^(\w+)\b.*=\s*[\w.]*Literal\[|^\t(\w+)\s+(?:struct|string|u?int\d*)\b/gm;

interface Entry {
  readonly text: string;
  /** Its path below the workspace's root, which may itself be called `tests`. */
  readonly shortPath: string;
  unit?: Unit;
}

/** The texts of one language's files, with an index of their words. It parses as few of them as it can. */
export class Shelf implements Library {
  private readonly entries = new Map<string, Entry>();
  private readonly index = new Map<string, Set<string>>();

  constructor(readonly language: Language) {}

  get files(): string[] {
    return [...this.entries.keys()];
  }

  /** Without a text, it takes the file off. */
  put(file: string, shortPath: string, text: string | undefined): void {
    const old = this.entries.get(file)?.text;
    if (old === text) return;
    for (const key of keysOf(old ?? '')) this.index.get(key)?.delete(file);
    for (const key of keysOf(text ?? '')) this.index.set(key, (this.index.get(key) ?? new Set()).add(file));
    if (text === undefined) this.entries.delete(file);
    else this.entries.set(file, { text, shortPath });
  }

  unit(file: string): Unit | undefined {
    const entry = this.entries.get(file);
    return entry && (entry.unit ??= parseUnit(this.language, file, entry.text));
  }

  filesWith(word: string): ReadonlySet<string> {
    return this.index.get(word) ?? NO_FILES;
  }

  declaring(name: string): ReadonlySet<string> {
    return this.filesWith(`type ${name}`);
  }

  hasWordLike(word: string): boolean {
    const pattern = new RegExp((word.match(/[\p{L}\p{N}]/gu) ?? []).join('_*'), 'i');
    for (const [key, files] of this.index) if (files.size > 0 && pattern.test(key)) return true;
    return false;
  }

  isTest(file: string): boolean {
    return isTestFile(this.entries.get(file)?.shortPath ?? '');
  }

  /** Tests and generated files get no lens, and nor does a file without a type. */
  mayHaveFindings(file: string): boolean {
    const entry = this.entries.get(file);
    if (!entry || isTestFile(entry.shortPath) || isGeneratedFile(entry.shortPath, entry.text)) return false;
    return /\b(class|struct|record|object|actor)\b/.test(entry.text);
  }
}

function keysOf(text: string): Set<string> {
  const keys = new Set(text.match(/[\p{L}_][\p{L}\p{N}_]*/gu));
  for (const match of text.matchAll(DECLARED)) keys.add(`type ${match.slice(1).join('')}`);
  return keys;
}
