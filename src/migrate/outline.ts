import type { Axis } from '../model/axis';
import type { Manner } from './text/manner';

/** A subject's declaration as plain data: enough to write its union without the compiler. */
export interface Outline {
  readonly name: string;
  /** `inline` is a type literal with no name of its own. */
  readonly form: 'interface' | 'alias' | 'inline';
  /** Such as `export declare `. */
  readonly modifiers: string;
  readonly typeParameters: readonly { readonly name: string; readonly text: string }[];
  /** The types that it extends, or is intersected with. */
  readonly bases: readonly string[];
  /** Whether the members are inside a `Readonly<…>`. */
  readonly isReadonly?: boolean;
  readonly group: readonly GroupField[];
  /** The members outside the group, methods included. */
  readonly shared: readonly MemberText[];
  /** Whether the shared members only work in an interface: they mention `this`, or are merged with others. */
  readonly needsBase: boolean;
  /** What ends a member on a line of its own: `;`, `,` or nothing. */
  readonly separator: string;
  readonly manner: Manner;
  readonly takenNames: readonly string[];
  readonly takenFields: readonly string[];
  /** Whether a tag that the subject has already can serve as the discriminant. */
  readonly canReuseTag?: boolean;
  /** Whether values leave the checked program or enter it, so that `auto` leaves them as they are. */
  readonly crosses: boolean;
  /** Whether the type is inferred from a Zod object, so that `Choices.zod` applies. */
  readonly fromZod: boolean;
  /** Set for the props of a component. `isExact` tells that an optional prop does not take `undefined`. */
  readonly props?: { readonly isExact: boolean };
}

/** Texts have `\n` for line ends, and no indentation of their own. */
export interface Comments {
  readonly above: readonly string[];
  readonly beside: string;
}

export interface MemberText extends Comments {
  readonly text: string;
  readonly afterBlankLine: boolean;
}

export interface GroupField extends Axis, Comments {
  /** The name as it is declared, with any quotes. */
  readonly key: string;
  readonly readonly: boolean;
  readonly optional: boolean;
  readonly inherited: boolean;
  /** Set where `strictNullChecks` is off, so that `undefined` cannot be given to a `never`. */
  readonly isLoose?: boolean;
  /** The declared type. */
  readonly type: string;
  /** The declared type without `null` and `undefined`. */
  readonly presentType: string;
  /** The types that stand for "none", beside leaving the field out: `null`, `undefined`, a sentinel. */
  readonly absentTypes: readonly string[];
  /** The type of each value of a flag or a tag. */
  readonly literals: readonly LiteralText[];
  /** How many of the shared members are declared before it. */
  readonly position?: number;
}

export interface LiteralText {
  readonly value: string;
  readonly text: string;
  /** The members of other enums that have the same value. */
  readonly synonyms?: readonly string[];
}
