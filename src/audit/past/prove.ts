import type * as ts from 'typescript/ast';
import type { CompileError } from '../../project/codebase';
import type { Past, Variation } from './past';

/** An experiment: the stricter type should make the compiler reject the code that was wrong. */
export interface Trial extends Variation {
  /** What is changed, as a phrase that follows "With". */
  readonly change: string;
  /** The error must overlap this node. */
  readonly site: ts.Node;
  /** The errors that count. */
  readonly codes?: readonly number[];
}

/** These come from what the closure leaves out, and not from a type. */
const UNRESOLVED = new Set([2304, 2305, 2307, 2503, 2552, 2724, 7006, 7031]);

/** The error that a trial adds at its site, placed in the text as it was. */
export function prove(past: Past, trial: Trial): CompileError | undefined {
  const { site, rewrites = [], codes } = trial;
  const file = site.getSourceFile().fileName;
  const own = rewrites.filter((each) => each.file === file).sort((a, b) => a.start - b.start);
  const original = (offset: number): number =>
    own.reduce((at, { start, end, text }) => {
      if (at <= start) return at;
      return at < start + text.length ? start : at - text.length + end - start;
    }, offset);
  const atSite = ({ start, end, code }: CompileError): boolean =>
    start <= site.end && site.getStart() <= end && (codes?.includes(code) ?? !UNRESOLVED.has(code));

  using stricter = past.varied(trial);
  const errors = stricter
    .errors([file])
    .map((error) => ({ ...error, start: original(error.start), end: original(error.end) }))
    .filter(atSite);
  if (errors.length === 0) return undefined;
  const known = past.errors([file]);
  return errors.find(
    (error) => !known.some(({ start, code }) => start === error.start && code === error.code),
  );
}
