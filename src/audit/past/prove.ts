import type * as ts from 'typescript/ast';
import type { CompileError } from '../../project/codebase';
import type { Past, Variation } from './past';

/** An experiment: the stricter type should make the compiler reject the code that was wrong. */
export interface Trial extends Variation {
  /** What is changed, as a phrase that follows "With". */
  readonly change: string;
  /** The error must overlap one of these. */
  readonly sites: readonly ts.Node[];
  /** The errors that count. */
  readonly codes?: readonly number[];
}

/** These come from what the closure leaves out, or from unused names, and not from a type. */
const IRRELEVANT = new Set([2304, 2305, 2307, 2503, 2552, 2578, 2724, 6133, 6196, 7006, 7031]);

/** The error that a trial adds at one of its sites, placed in the text as it was. */
export function prove(past: Past, trial: Trial): CompileError | undefined {
  const { sites, rewrites = [], codes } = trial;
  const files = [...new Set(sites.map((site) => site.getSourceFile().fileName))];
  const ordered = rewrites.toSorted((a, b) => a.start - b.start);
  const original = (file: string, offset: number): number =>
    ordered.reduce((at, { file: other, start, end, text }) => {
      if (other !== file || at <= start) return at;
      return at < start + text.length ? start : at - text.length + end - start;
    }, offset);
  const counts = ({ file, start, end, code }: CompileError): boolean =>
    (codes?.includes(code) ?? !IRRELEVANT.has(code)) &&
    sites.some(
      (site) => site.getSourceFile().fileName === file && start <= site.end && site.getStart() <= end,
    );

  using stricter = past.varied(trial);
  const errors = stricter
    .errors(files)
    .map((error) => ({
      ...error,
      start: original(error.file, error.start),
      end: original(error.file, error.end),
    }))
    .filter(counts);
  if (errors.length === 0) return undefined;
  const known = past.errors(files);
  return errors.find(
    (error) =>
      !known.some(
        ({ file, start, code }) => file === error.file && start === error.start && code === error.code,
      ),
  );
}
