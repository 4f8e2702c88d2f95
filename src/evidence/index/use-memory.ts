import type { Codebase } from '../../project/codebase';
import { mentions } from '../../project/reach/imports';
import { signatureText } from '../../project/reach/surface';
import type { Subject } from '../../subjects/subject';
import type { Use } from '../use';

/** What the index found in one file. */
export interface FileUses {
  /** A subject goes by its position in the request, since an edit makes new subjects. */
  readonly uses: readonly (readonly [subject: number, use: Use])[];
  /** The names by which its values were followed into other files. */
  readonly followed: readonly string[];
}

/**
 * Keeps the uses in other files while one file is edited. They hold for as long as the edits stay in code that has
 * no bearing on any type. Its owner drops it when another file changes.
 */
export class UseMemory {
  private api: Codebase['api'] | undefined;
  private key = '';
  private text = '';
  private readonly byFile = new Map<string, FileUses>();

  constructor(readonly edited: string) {}

  /** The files that need no second look. The caller adds the others as it reads them. */
  recall(codebase: Codebase, subjects: readonly Subject[], files: readonly string[]): Map<string, FileUses> {
    const ast = codebase.source(this.edited)?.ast;
    const text = ast?.text ?? '';
    const outlines = subjects.map(({ kind, name, fields }) => [
      kind,
      name,
      fields.map((field) => [field.name, field.domain.kind]),
    ]);
    const key = JSON.stringify([ast && signatureText(ast), outlines, files]);
    const passesThrough = (name: string): boolean => mentions(text, name) || mentions(this.text, name);
    // A new compiler has new syntax trees.
    if (key !== this.key || codebase.api !== this.api) this.byFile.clear();
    for (const [file, { followed }] of this.byFile) {
      if (file === this.edited || followed.some(passesThrough)) this.byFile.delete(file);
    }
    this.api = codebase.api;
    this.key = key;
    this.text = text;
    return this.byFile;
  }
}
