// The Kotlin and Swift grammars read `!a.b` as `(!a).b`, and `a == b && c` as `a == (b && c)`. Their adapters
// flatten such an expression into terms, and this puts it together again.
import type { Code, Span } from '../syntax';
import { at, binary, other } from './adapter';

export type Term =
  | Code
  | { readonly kind: 'prefix'; readonly start: number; readonly apply: (value: Code) => Code }
  /** `middle` is what a conditional has between `?` and `:`. */
  | { readonly kind: 'infix'; readonly operator: string; readonly middle?: Code };

const LEVELS = [['?'], ['||'], ['&&'], ['==', '!=', '===', '!=='], ['<', '>', '<=', '>='], ['??', '?:']];

/** Applies a member access, a call or an unwrap to the operand that it follows. */
export function withPostfix(
  terms: readonly Term[],
  end: number,
  apply: (operand: Code, span: Span) => Code,
): Term[] {
  const last = terms.at(-1);
  if (!last || last.kind === 'prefix' || last.kind === 'infix') return [...terms];
  return [...terms.slice(0, -1), apply(last, { start: last.start, end })];
}

export function assemble(terms: readonly Term[], span: Span): Code {
  const levels = terms.map(levelOf);
  const loosest = Math.min(...levels);
  const index = loosest === 0 ? levels.indexOf(0) : levels.lastIndexOf(loosest);
  const split = terms[index];
  if (split?.kind === 'infix') {
    const [left, right] = [assemble(terms.slice(0, index), span), assemble(terms.slice(index + 1), span)];
    return split.middle
      ? at({ start: left.start, end: right.end }, { kind: 'if', test: left, yes: split.middle, no: right })
      : binary(split.operator, left, right);
  }
  const [first, ...rest] = terms;
  if (!first || first.kind === 'infix') return other(span);
  return first.kind === 'prefix' ? { ...first.apply(assemble(rest, span)), start: first.start } : first;
}

function levelOf(term: Term): number {
  if (term.kind !== 'infix') return Infinity;
  const level = LEVELS.findIndex((operators) => operators.includes(term.operator));
  return level < 0 ? LEVELS.length : level;
}
