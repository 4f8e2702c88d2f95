// Generators write lines, with a tab for each level of indentation.
import type { Case, WayBack } from './cases';
import type { Sketch } from './sketch';

export type Lines = readonly string[];

/** New code for one declaration. */
export interface Generated {
  readonly sum: Lines;
  readonly conversions: Lines;
  /** Which of the two go into the declaration's body. The rest follow it. */
  readonly inside?: 'conversions' | 'both';
  /** For Python: the names to import from each module. No names import the module itself. */
  readonly imports?: ReadonlyMap<string, ReadonlySet<string>>;
  readonly notes?: readonly string[];
}

export type Generator = (sketch: Sketch, cases: readonly Case[], wayBack: WayBack) => Generated;

/** Leaves room for the levels of indentation that a list usually stands at. */
const WIDEST_LIST = 80;
/** Breaking a list this short makes no line much shorter. */
const SHORT_LIST = 12;

export function indented(lines: Lines): string[] {
  return lines.map((line) => line && `\t${line}`);
}

export function braces(head: string, lines: Lines): string[] {
  return [`${head} {`, ...indented(lines), '}'];
}

/** On one line where it fits, or else with each item on its own. */
export function listed(open: string, items: Lines, close: string, { trailingComma = true } = {}): string[] {
  const line = `${open}${items.join(', ')}${close}`;
  if (line.length <= WIDEST_LIST || items.join().length <= SHORT_LIST) return [line];
  const ended = items.map((item, at) => (trailingComma || at < items.length - 1 ? `${item},` : item));
  return [open.trimEnd(), ...indented(ended), close.trimStart()];
}

/** With blank lines between them. */
export function paragraphs(blocks: readonly Lines[], gap = 1): string[] {
  const blanks = Array.from({ length: gap }, () => '');
  return blocks
    .filter(({ length }) => length > 0)
    .flatMap((lines, at) => (at === 0 ? lines : [...blanks, ...lines]));
}

export function angled(items: Lines, open = '<', close = '>'): string {
  return items.length > 0 ? `${open}${items.join(', ')}${close}` : '';
}

/** The sum type's comment. It is also how a later reading knows the generated code. */
export function headline({ path }: Sketch, sumName: string): string {
  return `${sumName} holds the valid states of ${path}.`;
}

/** The sum types that were generated for a type, by their comments in its file. */
export function sumsOf(path: string, text: string): { name: string; start: number; end: number }[] {
  return [...text.matchAll(/(\w+) holds the valid states of ([\w.]+)\./g)]
    .filter((match) => match[2] === path)
    .map(({ 0: all, 1: name = '', index }) => ({ name, start: index, end: index + all.length }));
}
