import type { Node, SourceFile } from 'typescript/ast';
import { DiagnosticCategory, type API, type Checker, type Diagnostic } from 'typescript/sync';
import { InputError } from '../model/input-error';
import type { Codebase, CompileError, Source } from './codebase';
import { readDecoded } from './disk';
import type { Layout, Project } from './layout';
import { normalize } from './paths';
import type { Programs } from './programs';
import type { ReachIndex } from './reach/reach-index';
import { filesThatSee } from './reach/search';
import { configFor } from './references';

/** The `Codebase` for one set of texts. */
export class Revision implements Codebase {
  private readonly sources = new Map<string, Source | undefined>();

  constructor(
    readonly api: API,
    readonly layout: Layout,
    readonly texts: ReadonlyMap<string, string>,
    readonly programs: Programs,
    readonly reach: ReachIndex,
  ) {}

  get files(): readonly string[] {
    return this.layout.files;
  }

  get uncheckedFiles(): readonly string[] {
    return [...this.layout.unchecked];
  }

  text(file: string): string {
    const text = this.texts.get(file) ?? readDecoded(file)?.text;
    if (text === undefined) throw new InputError(`${file} cannot be read.`);
    return text;
  }

  source(file: string): Source | undefined {
    if (!this.sources.has(file)) this.sources.set(file, this.loadSource(file));
    return this.sources.get(file);
  }

  checkerAt(node: Node): Checker | undefined {
    const ast = node.getSourceFile();
    const own = this.source(ast.fileName);
    return !own || own.ast === ast ? own?.checker : this.programs.holding(ast)?.checker;
  }

  loadedAst(file: string): SourceFile | undefined {
    const config = this.configFor(file);
    return config !== undefined && this.programs.has(config) ? this.source(file)?.ast : undefined;
  }

  filesThatSee(file: string, offset: number): readonly string[] {
    return filesThatSee(this.reach, this, file, offset);
  }

  syntaxErrors(file: string): readonly CompileError[] {
    const config = this.configFor(file);
    return config === undefined
      ? []
      : toErrors(this.programs.load(config).program.getSyntacticDiagnostics(file));
  }

  errors(files: readonly string[]): readonly CompileError[] {
    const errors = this.layout.projects.flatMap((project) =>
      this.errorsIn(
        project,
        files.filter((file) => project.files.has(file)),
      ),
    );
    return [...new Map(errors.map((error) => [JSON.stringify(error), error])).values()];
  }

  withTexts(texts: ReadonlyMap<string, string>, changed?: string[]): Revision {
    return new Revision(
      this.api,
      this.layout,
      new Map([...this.texts, ...texts]),
      this.programs.with({ texts, changed }),
      this.reach,
    );
  }

  dispose(): void {
    this.programs.dispose();
  }

  private configFor(file: string): string | undefined {
    const owner = this.layout.owners.get(file);
    return owner && configFor(owner, file);
  }

  private loadSource(file: string): Source | undefined {
    const config = this.configFor(file);
    if (config === undefined) return undefined;
    const { program, checker } = this.programs.load(config);
    const ast = program.getSourceFile(file);
    return ast && { file, ast, checker, options: program.getCompilerOptions() };
  }

  private errorsIn(project: Project, files: readonly string[]): CompileError[] {
    if (files.length === 0) return [];
    const { program } = this.programs.load(project.id);
    return toErrors([...program.getSyntacticDiagnostics(files), ...program.getSemanticDiagnostics(files)]);
  }
}

export function toErrors(diagnostics: readonly Diagnostic[]): CompileError[] {
  return diagnostics.flatMap((diagnostic) => {
    const { fileName, pos: start, end, code, category } = diagnostic;
    if (fileName === undefined || category !== Number(DiagnosticCategory.Error)) return [];
    return { file: normalize(fileName), start, end, code, message: messageOf(diagnostic) };
  });
}

function messageOf({ text, messageChain = [] }: Diagnostic): string {
  return [text, ...messageChain.map(messageOf)].join('\n');
}
