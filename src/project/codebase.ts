import type { Node, SourceFile } from 'typescript/ast';
import type { API, Checker, CompilerOptions } from 'typescript/sync';

/** A file as the project that owns it sees it. */
export interface Source {
  readonly file: string;
  /** The same object in every codebase of a workspace, until the file changes. */
  readonly ast: SourceFile;
  readonly checker: Checker;
  readonly options: CompilerOptions;
}

export interface CompileError {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly code: number;
  readonly message: string;
}

/**
 * The user's code at one moment, across all its projects. Paths are absolute, with `/`.
 * Types and symbols belong to one checker: across files, compare declarations instead.
 */
export interface Codebase {
  readonly api: API;
  /** The user's own TypeScript files, and the JavaScript files that a project includes. No dependencies. */
  readonly files: readonly string[];
  /** The user's other code, which no checker sees: `.js`, `.vue`, `.svelte`, `.astro`. */
  readonly uncheckedFiles: readonly string[];
  /** Decoded, without the BOM. It never starts the compiler. */
  text(file: string): string;
  /** Undefined for a file that is not one of `files`. */
  source(file: string): Source | undefined;
  /**
   * The checker that knows a node of one of `files`. A declaration that another project led to can be in a second
   * syntax tree of its file, since projects with different module settings do not share trees.
   */
  checkerAt(node: Node): Checker | undefined;
  /**
   * Every file, checked or not, in which a value of a type declared at this offset can appear, the
   * declaring file included. It may list too many, and never too few.
   */
  filesThatSee(file: string, offset: number): readonly string[];
  syntaxErrors(file: string): readonly CompileError[];
  /** Syntactic and semantic errors, in every project that includes the files. */
  errors(files: readonly string[]): readonly CompileError[];
  /** The codebase with other text in some files. The caller disposes of it. */
  withTexts(texts: ReadonlyMap<string, string>): Codebase;
  dispose(): void;
}
