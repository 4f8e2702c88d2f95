import type * as ts from 'typescript/ast';
import { createFileSystemLayer } from 'typescript/fs';
import type { API, Checker } from 'typescript/sync';
import type { TextEdit } from '../../model/plan';
import type { Codebase, CompileError, Source } from '../../project/codebase';
import { childOf, normalize } from '../../project/paths';
import { toErrors } from '../../project/revision';
import { standInsFor, standInTexts } from '../../project/stand-ins';
import type { Options } from '../../project/tsconfig';
import type { Closure } from './closure';

/** Nothing is on disk there, so no file of today can stand in for one of the past. */
const ROOT = childOf(normalize('/'), 'state-matrix-history/');
const CONFIG = `${ROOT}tsconfig.json`;

export interface Rewrite extends TextEdit {
  readonly file: string;
}

/** A stricter version of the past. */
export interface Variation {
  readonly rewrites?: readonly Rewrite[];
  readonly options?: Options;
}

export function rewrite(node: ts.Node, text: string): Rewrite {
  return { file: node.getSourceFile().fileName, start: node.getStart(), end: node.end, text };
}

export function pathInRepository(file: string): string {
  return file.slice(ROOT.length);
}

/** Part of an old commit, compiled in memory. Its dependencies are not there, so their types are unknown. */
export class Past implements Codebase, Disposable {
  static readonly root = ROOT;
  readonly files: readonly string[];
  readonly uncheckedFiles = [];
  private readonly snapshot;
  private readonly project;

  constructor(
    readonly api: API,
    private readonly closure: Closure,
    private readonly options: Options,
  ) {
    const compilerOptions = {
      ...options,
      target: 'esnext',
      module: 'preserve',
      jsx: 'preserve',
      types: [],
      allowJs: true,
      checkJs: false,
      noEmit: true,
      skipLibCheck: true,
      allowImportingTsExtensions: true,
      paths: {
        ...standInsFor([ROOT]),
        ...Object.fromEntries([...closure.aliases].map(([name, file]) => [name, [ROOT + file]])),
      },
    };
    const files = [...closure.texts].map(([file, text]): [string, string] => [ROOT + file, text]);
    this.files = files.map(([file]) => file);
    const config = JSON.stringify({ compilerOptions, files: this.files });
    this.snapshot = api.createSnapshot({
      fileSystem: createFileSystemLayer([...files, ...standInTexts(), [CONFIG, config]]),
      openProjects: [CONFIG],
    });
    const project = this.snapshot.getConfiguredProject(CONFIG);
    if (!project) throw new Error('The compiler did not load an old commit.');
    this.project = project;
  }

  source(file: string): Source | undefined {
    const { program, checker } = this.project;
    const ast = program.getSourceFile(file);
    return ast && { file: ast.fileName, ast, checker, options: program.getCompilerOptions() };
  }

  checkerAt(): Checker {
    return this.project.checker;
  }

  checksNull(): boolean {
    const { strict, strictNullChecks } = this.project.program.getCompilerOptions();
    return strictNullChecks ?? strict ?? true;
  }

  checksIndexes(): boolean {
    return this.project.program.getCompilerOptions().noUncheckedIndexedAccess === true;
  }

  text(file: string): string {
    return this.closure.texts.get(pathInRepository(file)) ?? '';
  }

  filesThatSee(): readonly string[] {
    return this.files;
  }

  syntaxErrors(file: string): CompileError[] {
    return toErrors(this.project.program.getSyntacticDiagnostics(file));
  }

  errors(files: readonly string[]): CompileError[] {
    return toErrors(this.project.program.getSemanticDiagnostics(files));
  }

  withTexts(changed: ReadonlyMap<string, string>, options?: Options): Past {
    const texts = new Map(this.closure.texts);
    for (const [file, text] of changed) texts.set(pathInRepository(file), text);
    return new Past(this.api, { ...this.closure, texts }, { ...this.options, ...options });
  }

  /** The caller disposes of it. */
  varied({ rewrites = [], options }: Variation): Past {
    const texts = new Map<string, string>();
    for (const { file, start, end, text } of rewrites.toSorted((a, b) => b.start - a.start)) {
      const old = texts.get(file) ?? this.text(file);
      texts.set(file, old.slice(0, start) + text + old.slice(end));
    }
    return this.withTexts(texts, options);
  }

  dispose(): void {
    this.snapshot.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** Holds each past until the next is loaded. The compiler then keeps the standard library, which is most of the work. */
export class Pasts implements Disposable {
  private latest: Past | undefined;

  constructor(private readonly api: API) {}

  /** The result is good until the next call. */
  load(closure: Closure, options: Options): Past {
    const past = new Past(this.api, closure, options);
    this.latest?.dispose();
    return (this.latest = past);
  }

  [Symbol.dispose](): void {
    this.latest?.dispose();
  }
}
