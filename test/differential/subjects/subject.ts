import type { State } from '../model';
import type { Phrases } from '../phrases';
import type { Role, Shape } from '../shapes/shape';

export interface Piece {
  shape: string;
  seed: number;
}

/** A piece's code, before it is given a place in a program. */
export interface Written {
  piece: Piece;
  shape: Shape;
  name: string;
  /** Declarations for the top of a file. */
  above: string;
  body: string;
}

/** An exported function for the test to call. */
export interface Entry {
  name: string;
  role: Role;
  file: string;
  /** Undefined for what every program has, such as the constructor of a state. */
  piece?: Piece;
  /** Its code in the program. */
  texts: string[];
}

export interface Assembly {
  /** The name of what is migrated, in state.ts. */
  target: string;
  files: Record<string, string>;
  /** Files that run with both versions, and that the compiler never sees. */
  driver?: Record<string, string>;
  entries: Entry[];
}

export type Assemble = (phrases: Phrases, written: Written[]) => Assembly;

export const capitalised = (name: string) => name[0].toUpperCase() + name.slice(1);

export const paragraphs = (texts: (string | false)[]) => texts.filter(Boolean).join('\n\n');

/** Code with a number in place of `n`, for where there is none in scope. */
export const withoutN = (code: string) => code.replaceAll(/\bn\b/g, '1');

export const isAsync = (body: string) => /\bawait\b/.test(body);

/** A piece as an exported function. */
export function functionOf({ shape: { role, unchecked }, name, body }: Written, type: string): string {
  if (unchecked) return `export function ${name}(s, n) {\n${body}\n}`;
  const result = role === 'make' || role === 'update' ? `: ${isAsync(body) ? `Promise<${type}>` : type}` : '';
  const first = { make: [], update: [`s: ${type}`], read: [`s: ${type}`], list: [`items: ${type}[]`] }[role];
  const rest = /\bt\b/.test(body) ? ['n: number', `t: ${type}`] : /\bn\b/.test(body) ? ['n: number'] : [];
  return `export ${isAsync(body) ? 'async ' : ''}function ${name}(${[...first, ...rest].join(', ')})${result} {\n${body}\n}`;
}

/** The body of a piece that only reads and writes fields of `s`, without the `return s` of an update. */
export function fieldsOnly({ shape, body, above }: Written, type: string): string | undefined {
  const own =
    shape.role === 'update' ? body.replace(/\nreturn s;$/, '').replaceAll('return s;', 'return;') : body;
  const needsMore =
    /\bs\b(?!\.\w)|\bt\b|\bthis\b/.test(own) || `${above}${own}`.includes(type) || shape.unchecked;
  return needsMore || shape.role === 'make' || shape.role === 'list' ? undefined : own;
}

/** The writes that move to a state from any other. */
export function moveTo(phrases: Phrases, state: State): string {
  return phrases.random
    .shuffled(phrases.fields)
    .map((field) => `s.${field.name} = ${phrases.valueIn(state, field)};`)
    .join('\n');
}
