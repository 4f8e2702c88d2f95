import type { Axis } from '../../model/axis';
import type { Language } from '../language';
import type { Field, Form, TypeParameter } from '../syntax';

/** A declaration as plain data: enough to write its sum type without a parser, as the view does at each tick. */
export interface Sketch {
  readonly language: Language;
  readonly name: string;
  /** With the types around it: `Outer.Inner`. */
  readonly path: string;
  readonly form: Form;
  readonly modifiers: string;
  readonly bases: readonly string[];
  readonly typeParameters: readonly TypeParameter[];
  readonly constraints?: string;
  readonly group: readonly GroupField[];
  /** The stored fields outside the group. They stay where they are. */
  readonly others: readonly SketchField[];
  /** What a constructor takes, in order, where there is one that only stores its arguments. */
  readonly parameters?: readonly { readonly field: string; readonly label?: string }[];
  /** Whether the group is all that a value holds. */
  readonly isWhole: boolean;
  /** How far new code can be seen, in Kotlin and Swift, without exposing a type that is less visible. */
  readonly reach: 'public' | 'module' | 'file';
  /** No word of the workspace has this in it, so every name that is made from it is free too. */
  readonly sumName: string;
  /** One level of indentation. */
  readonly indent: string;
  readonly traits: readonly Trait[];
}

export type SketchField = Pick<Field, 'name' | 'type' | 'presentType' | 'holder' | 'modifiers' | 'isMutable'>;

export interface GroupField extends SketchField, Axis {
  /** Whether its values are an enum's members, and not strings. */
  readonly isEnum: boolean;
  /** False only in Rust, where nothing shows that its type is `Clone`. */
  readonly canCopy: boolean;
}

/**
 * What the code around the declaration demands of new code.
 * - `old-python`: it runs on a Python before 3.10, without `match` and `|`.
 * - `no-assert-never`, `typing-extensions`: `typing` lacks `assert_never`; the project has the backport.
 * - `lazy-annotations`: Python does not evaluate the file's annotations.
 * - `pydantic-1`, `loose-pydantic`: the older API; the model allows arbitrary types.
 * - `attrs-namespace`: the file says `attrs`, not `attr`.
 * - `old-rust`: `TryFrom` is not in the prelude.
 * - `own-result`: `Result` may not be the standard one.
 * - `needs-docs`, `needs-uses`: the workspace's lints refuse a public item without a comment; an unused item.
 * - `private-constructor`: only the class itself can make or copy a value.
 * - `own-equality`, `own-drop`: the type implements these by hand.
 */
export type Trait =
  | 'old-python'
  | 'no-assert-never'
  | 'typing-extensions'
  | 'lazy-annotations'
  | 'pydantic-1'
  | 'loose-pydantic'
  | 'attrs-namespace'
  | 'old-rust'
  | 'own-result'
  | 'needs-docs'
  | 'needs-uses'
  | 'private-constructor'
  | 'own-equality'
  | 'own-drop';

export function isSketch(outline: object): outline is Sketch {
  return 'language' in outline;
}
