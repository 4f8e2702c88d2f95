import type { BindingElement, Expression, Node } from 'typescript/ast';

/** One field's new value. */
export interface FieldPart {
  readonly kind: 'field';
  readonly field: string;
  /** The property, JSX attribute, argument, assignment or `delete`. */
  readonly node: Node;
  /** A bare JSX attribute is `true`, a `delete` is `undefined`, and `+=` or a computed key is `unknown`. */
  readonly value: Expression | 'true' | 'undefined' | 'unknown';
}

export interface SpreadPart {
  readonly kind: 'spread';
  readonly node: Node;
  readonly value: Expression;
  /** Whether what is spread is a whole value of the subject, a `Partial` of it, or something else. */
  readonly of: 'subject' | 'partial' | 'other';
}

export type Part = FieldPart | SpreadPart;

/** A whole new value: an object literal, JSX attributes, a class's initialisers, a call's arguments. */
export interface Construction {
  readonly kind: 'construction';
  readonly node: Node;
  /** In source order, for every field and not only the axes. */
  readonly parts: readonly Part[];
  /**
   * How the value comes to have the type: its context says so; its context is a type derived from it
   * (`extends`, `Omit`, an intersection); it has no context, and is passed on later; or it is cast.
   */
  readonly typedBy: 'context' | 'derived' | 'flow' | 'cast';
  /** The fields that a derived type leaves out. */
  readonly without?: readonly string[];
}

/** A change to some fields: an assignment, a `delete`, a setter's call, or a literal typed as a `Partial`. */
export interface Write {
  readonly kind: 'write';
  /** The assignment or call; for a `Partial`, the object literal. */
  readonly node: Node;
  /** Equal for uses that spell the same value (`this`, `state.job`). Empty where that is not known. */
  readonly owner: string;
  readonly parts: readonly Part[];
}

export interface Read {
  readonly kind: 'read';
  /** A property or element access; or a variable that holds the field, as destructuring makes one. */
  readonly node: Expression;
  readonly field: string;
  readonly owner: string;
}

/** A field taken out by destructuring. Each use of its variable is a `Read` as well. */
export interface Binding {
  readonly kind: 'binding';
  readonly node: BindingElement;
  readonly field: string;
  readonly owner: string;
  readonly reads: readonly Read[];
}

export type Use = Construction | Write | Read | Binding;

/** A place where values leave the checked program, or enter it. */
export interface Crossing {
  readonly direction: 'out' | 'in';
  /**
   * - `json`: serialised, parsed or stored.
   * - `any`: to or from `any`, `unknown`, `object` or a type that does not resolve.
   * - `cast`: asserted to or from another type.
   * - `structural`: passed as, or taken from, another type that has some of the same fields.
   * - `reflection`: `Object.keys`, `in`, `for…in`, a computed key, a comparison of whole values in a test.
   * - `unchecked`: seen by a `.js`, `.vue`, `.svelte` or `.astro` file.
   * - `library`: handed to, or returned by, a dependency that can look inside.
   * - `value`: one field is given a value whose type may lie, so it can be missing after all.
   */
  readonly through: 'json' | 'any' | 'cast' | 'structural' | 'reflection' | 'unchecked' | 'library' | 'value';
  readonly file: string;
  readonly start: number;
  readonly end: number;
  /** The expression that crosses. An unchecked file has no syntax tree. */
  readonly node: Node | undefined;
}
