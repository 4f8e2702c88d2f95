import type { Phrases } from '../phrases';

/**
 * - `make`: `(n: number) => T`
 * - `update`: `(s: T, n: number) => T`
 * - `read`: `(s: T, n: number, t: T) => anything but a T`
 * - `list`: `(items: T[], n: number) => anything but a T`
 */
export type Role = 'make' | 'update' | 'read' | 'list';

/** One way to use the type: the body of an exported function. `_N` in a name makes it unique. */
export interface Shape {
  role: Role;
  /** Text above a line of `---` goes before the function. */
  write: (phrases: Phrases) => string;
  /** It shows the fields to code that the compiler does not check, or takes values from there. */
  crosses?: boolean;
  /** It can give a value in any row. */
  foreign?: boolean;
  /** It is JavaScript that no project includes. */
  unchecked?: boolean;
}

export type Shapes = Record<string, Shape>;

const inRole =
  (role: Role) =>
  (write: Shape['write'], more: Partial<Shape> = {}): Shape => ({ role, write, ...more });

export const make = inRole('make');
export const update = inRole('update');
export const read = inRole('read');
export const list = inRole('list');
