import * as ts from 'typescript/ast';
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import type { OnProgress } from '../../engine/requests';
import type { Codebase, CompileError } from '../../project/codebase';
import { append } from '../../syntax/file-syntax';
import { nodeAt } from '../../syntax/nodes';
import type { Draft } from '../draft';
import type { Rendered } from '../text/edits';

/** A compile error that a draft would add, at its place in the original text. */
export interface Problem {
  readonly node: ts.Node;
  readonly code: number;
  readonly message: string;
}

interface Snapshot {
  readonly draft: Draft;
  readonly rendered: ReadonlyMap<string, Rendered>;
  readonly after: Codebase;
}

/** Files go to the compiler in batches of this size, so that a long check shows progress and can be cancelled. */
const BATCH = 100;

/** Compiles drafts in memory. The files with uses or edits are near; the others that see the type are far. */
export class Verifier {
  private readonly near: Set<string>;
  private latest: Snapshot | undefined;
  private readonly errorsBefore = new Map<string, CompileError[]>();

  constructor(
    private readonly codebase: Codebase,
    near: Iterable<string>,
    private readonly seeing: readonly string[],
    private readonly onProgress: OnProgress,
  ) {
    this.near = new Set(near);
  }

  /** Undefined where the compiler does not confirm a claim, which is then withdrawn. */
  nearProblems(draft: Draft): Problem[] | undefined {
    const { after, rendered } = this.snapshotOf(draft);
    for (const file of rendered.keys()) this.near.add(file);
    const doubted = draft.claims.filter(({ read }) => !isConfirmed(read, after, rendered));
    for (const claim of doubted) claim.withdraw();
    return doubted.length > 0
      ? undefined
      : this.problemsIn([...this.near], after, rendered, 'Checking the changes');
  }

  /** A file with a problem is near from then on. */
  farProblems(draft: Draft): Problem[] {
    const checked = new Set(this.codebase.files);
    const far = this.seeing.filter((file) => checked.has(file) && !this.near.has(file));
    if (far.length === 0) return [];
    const { after, rendered } = this.snapshotOf(draft);
    const problems = this.problemsIn(far, after, rendered, 'Checking the other files');
    for (const { node } of problems) this.near.add(node.getSourceFile().fileName);
    return problems;
  }

  /** Lets go of the last draft's snapshot. */
  release(): void {
    this.latest?.after.dispose();
    this.latest = undefined;
  }

  /** The far files are checked after the near ones, by a checker that has done much of their work already. */
  private snapshotOf(draft: Draft): Snapshot {
    if (this.latest?.draft === draft) return this.latest;
    this.release();
    const rendered = draft.render();
    const after = this.codebase.withTexts(new Map([...rendered].map(([file, { text }]) => [file, text])));
    this.latest = { draft, rendered, after };
    return this.latest;
  }

  private problemsIn(
    files: readonly string[],
    after: Codebase,
    rendered: ReadonlyMap<string, Rendered>,
    phase: string,
  ): Problem[] {
    const problems: Problem[] = [];
    for (let done = 0; done < files.length; done += BATCH) {
      this.onProgress({ phase, done, total: files.length });
      const errors = after.errors(files.slice(done, done + BATCH));
      this.loadErrorsBefore(errors.map(({ file }) => file));
      problems.push(...errors.flatMap((error) => this.asProblem(error, rendered.get(error.file))));
    }
    return problems;
  }

  private loadErrorsBefore(files: readonly string[]): void {
    const missing = [...new Set(files)].filter((file) => !this.errorsBefore.has(file));
    if (missing.length === 0) return;
    for (const file of missing) this.errorsBefore.set(file, []);
    for (const error of this.codebase.errors(missing)) append(this.errorsBefore, error.file, error);
  }

  private asProblem(error: CompileError, rendered: Rendered | undefined): Problem[] {
    const { start, end } = rendered?.origin(error.start) ?? { start: error.start, end: error.start };
    const wasThere = this.errorsBefore
      .get(error.file)
      ?.some((old) => old.code === error.code && start <= old.start && old.start <= end);
    if (wasThere) return [];
    const ast = this.codebase.source(error.file)?.ast;
    if (!ast) throw new Error(`The compiler reports an error in ${error.file}, which it does not hold.`);
    return [{ node: nodeAt(ast, start), code: error.code, message: error.message }];
  }
}

function isConfirmed(read: ts.Node, after: Codebase, rendered: ReadonlyMap<string, Rendered>): boolean {
  const file = read.getSourceFile().fileName;
  const source = after.source(file);
  if (!source) return false;
  return (rendered.get(file)?.copies(read.end - 1) ?? []).every((offset) => {
    const last = nodeAt(source.ast, offset);
    const node = ts.isPropertyAccessExpression(last.parent) && last.parent.name === last ? last.parent : last;
    return excludesNullish(source.checker.getTypeAtLocation(node), source.checker);
  });
}

/** Whether no value of a type is `null` or `undefined`, whatever its type parameters stand for. */
export function excludesNullish(type: Type, checker: Checker): boolean {
  const doubtful =
    TypeFlags.Any |
    TypeFlags.Unknown |
    TypeFlags.Null |
    TypeFlags.Undefined |
    TypeFlags.Void |
    TypeFlags.Never;
  if (type.isUnionType()) return type.getTypes().every((part) => excludesNullish(part, checker));
  if (type.isIntersectionType()) return type.getTypes().some((part) => excludesNullish(part, checker));
  if ((type.flags & TypeFlags.Instantiable) === 0) return (type.flags & doubtful) === 0;
  const constraint = checker.getBaseConstraintOfType(type);
  return constraint !== undefined && constraint !== type && excludesNullish(constraint, checker);
}
