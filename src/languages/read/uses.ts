import type { Argument, Code } from '../syntax';
import type { FieldAxis } from './subject';
import type { Site } from './typer';

export const SELF = 'self';

/** A field of some value of the subject. The owner is that value's spelling. */
export interface Access {
  readonly axis: FieldAxis;
  readonly owner: string;
  /** If not, only the field's name suggests it. Such a write may add rows, and never proves anything. */
  readonly isSure: boolean;
}

export interface Write extends Access {
  /** Undefined where it can be anything. */
  readonly value?: Code;
}

export interface Made {
  readonly args: readonly Argument[];
  readonly base?: Code;
  readonly isLiteral: boolean;
  readonly role: 'result' | 'argument' | 'constant';
}

/** What one routine does with the subject. */
export interface Uses extends Site {
  readonly reads: Map<Code, Access>;
  readonly writes: Map<Code, Write>;
  readonly made: Map<Code, Made>;
  /** Calls of the subject's methods, with the value that each is called on. */
  readonly calls: Map<Code, { readonly owner: string; readonly name: string }>;
  /** The spellings of the subject's values. */
  readonly owners: Set<string>;
  readonly isTest: boolean;
}
