import type { Node, TypeNode } from 'typescript/ast';
import type { SubjectKind } from '../model/analysis';

/** One member of a literal union or an enum. */
export interface Literal {
  /** Its value on the axis: the text of a string or number, or the name of a numeric enum's member. */
  readonly label: string;
  readonly value: string | number | boolean;
  /** Set for a member of an enum. */
  readonly member?: { readonly enumName: string; readonly name: string };
  /** The other literals of the same type with this value, as two enums can have. */
  readonly synonyms?: readonly Literal[];
}

/** What a type allows, with `null` and `undefined` set apart. */
export interface Domain {
  /** `unknown` stands for `any`, `unknown` and a type that does not resolve. */
  readonly kind: 'boolean' | 'literals' | 'string' | 'number' | 'object' | 'mixed' | 'unknown' | 'nothing';
  /** Filled for `boolean` and `literals`. */
  readonly literals: readonly Literal[];
  readonly nullable: boolean;
  readonly undefinable: boolean;
  /** Whether a value other than `null` and `undefined` can be falsy. */
  readonly canBeFalsy: boolean;
}

export interface Field {
  readonly name: string;
  /** A property's signature, declaration or assignment; a parameter; a `useState` variable declaration. */
  readonly declaration: Node;
  readonly typeNode: TypeNode | undefined;
  /** Written with `?`. */
  readonly optional: boolean;
  /** Declared in a base type, or in another member of an intersection. */
  readonly inherited: boolean;
  readonly domain: Domain;
}

/** What is analysed. Methods are not fields. */
export interface Subject {
  readonly kind: SubjectKind;
  readonly name: string;
  readonly file: string;
  /**
   * An interface, a type alias or an inline type literal; a class; the function that calls `useState`,
   * or that has the flag parameters.
   */
  readonly declaration: Node;
  /** Where the lens goes. */
  readonly nameNode: Node;
  readonly fields: readonly Field[];
}
