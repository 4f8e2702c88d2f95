import type { Language } from '../language';
import type { Declaration, Unit } from '../syntax';

/** The user's files in one language. A file is parsed when it is first asked for. */
export interface Library {
  readonly language: Language;
  /** Undefined for a file that cannot be read. */
  unit(file: string): Unit | undefined;
  filesWith(word: string): ReadonlySet<string>;
  /** The files that may declare a type, by a look at their text. */
  declaring(name: string): ReadonlySet<string>;
  /** Whether any word has this one in it, in any case and with any underscores. */
  hasWordLike(word: string): boolean;
  isTest(file: string): boolean;
}

export interface Known {
  readonly declaration: Declaration;
  readonly unit: Unit;
}
