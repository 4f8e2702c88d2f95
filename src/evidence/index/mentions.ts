import { append } from '../../syntax/file-syntax';

/** Reading every word costs about as much as this many searches for one. */
const MOST_SEARCHES = 64;
const WORD = /[\w$]+/g;

/** Finds the files that may mention a name. Asked often, it builds an index, so that the time stays linear. */
export class Mentions {
  private searches = 0;
  private index: Map<string, string[]> | undefined;

  constructor(
    private readonly files: readonly string[],
    private readonly textOf: (file: string) => string,
  ) {}

  filesWith(name: string): readonly string[] {
    if (++this.searches <= MOST_SEARCHES || !/^[\w$]+$/.test(name))
      return this.files.filter((file) => this.textOf(file).includes(name));
    if (!this.index) {
      this.index = new Map();
      for (const file of this.files) {
        for (const word of new Set(this.textOf(file).match(WORD))) append(this.index, word, file);
      }
    }
    return this.index.get(name) ?? [];
  }
}
