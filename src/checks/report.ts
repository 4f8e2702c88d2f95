// Plain data, for every front end.
import type { Place } from '../model/analysis';
import type { FileChange } from '../model/plan';

export const CHECKS = {
  'inexhaustive-switch': 'A switch on a union misses a variant, or has no `never` arm',
  'forged-state': 'A cast forges a state',
  'unchecked-input': '`any` or parsed JSON flows into a state type',
  'unproven-guard': 'The body of a type guard does not prove its claim',
  'unsound-discriminant': 'The discriminants of a union clash, or are not literals',
  'lost-narrowing': 'A destructuring loses the link between a discriminant and its data',
  'lone-discriminant-write': 'A write changes the discriminant alone',
} as const;

export type CheckId = keyof typeof CHECKS;

export const CHECK_IDS = Object.keys(CHECKS) as readonly CheckId[];

/** What a check found. Code in the message is between backticks. */
export interface Problem {
  readonly id: CheckId;
  /** A note is about code that is right today, and would go wrong silently after a change. */
  readonly level: 'warning' | 'note';
  readonly message: string;
  readonly place: Place;
}

export interface QuickFix {
  readonly title: string;
  readonly change: FileChange;
}

export interface CheckRequests {
  /** Paths are files or folders. */
  check: {
    params: { readonly paths: readonly string[] };
    result: { readonly problems: readonly Problem[]; readonly warnings: readonly string[] };
  };
  /** The fixes for the problem that starts at a position. Each compiles, unless its title says what is left. */
  quickFixes: {
    params: { readonly id: CheckId; readonly file: string; readonly line: number; readonly column: number };
    result: readonly QuickFix[];
  };
}
