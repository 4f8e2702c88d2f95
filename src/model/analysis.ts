import type { Axis } from './axis';
import type { Cube } from './rows';

/** A range in a file. Offsets are UTF-16 and leave out the BOM; lines and columns count from 1. */
export interface Place {
  /** Absolute, with `/`. The command line makes it relative. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
  /** The line of code there, trimmed. */
  readonly code: string;
}

export type EvidenceKind = 'construction' | 'update' | 'assumption' | 'comment' | 'name' | 'unseen';

/** Why a row has its verdict. Field names and code in the sentence are between backticks. */
export interface Evidence {
  readonly kind: EvidenceKind;
  readonly text: string;
  readonly place: Place;
}

/** A named set of rows: one member of the union. */
export interface VariantChoice {
  readonly name: string;
  readonly when: Cube;
}

export interface Variant extends VariantChoice {
  readonly evidence: readonly Evidence[];
}

/** Rows that the code reaches though they contradict themselves. */
export interface Leak extends Variant {
  /** The shortest chain of writes that gets there. The last one forgot the reset. */
  readonly chain: readonly Evidence[];
  /** One sentence, for a warning on that last write. */
  readonly warning: string;
}

/** A move between two variants or leaks, by name. A first value has no `from`. */
export interface Transition {
  readonly from?: string;
  readonly to: string;
  /** The function, or the reducer's case, that makes the move. */
  readonly actor: string;
  readonly place: Place;
}

/** Rows that one place builds. Unticking any of them conflicts with that place. */
export interface Built {
  readonly rows: readonly Cube[];
  readonly evidence: Evidence;
  readonly inTest: boolean;
}

export type SmellId =
  | 'status-with-optionals'
  | 'parallel-booleans'
  | 'result-shape'
  | 'commented-rule'
  | 'stringly-status'
  | 'gating-flag'
  | 'recheck-after-tag'
  | 'flag-conjunction'
  | 'sentinel';

export interface Smell {
  readonly id: SmellId;
  readonly text: string;
  readonly place: Place;
}

export type SubjectKind = 'interface' | 'type' | 'class' | 'useState' | 'parameters';

/** What a migration would be worth. Findings are ranked by these, in this order. */
export interface Worth {
  readonly leaks: number;
  /** Assertions and guards that make up for the loose type. */
  readonly guards: number;
  readonly uses: number;
}

/** The verdicts on one group of a subject's fields. */
export interface Analysis {
  readonly name: string;
  readonly kind: SubjectKind;
  /** The subject's name in its declaration. */
  readonly place: Place;
  /** Free axes too. Every cube and count below covers the related ones alone. */
  readonly axes: readonly (Axis & { readonly related: boolean })[];
  /** Decimal strings, since a product outgrows a number. `invalid` includes the leaks. */
  readonly total: string;
  readonly invalid: string;
  /** Variants and leaks do not overlap, and their names are distinct camelCase identifiers. */
  readonly variants: readonly Variant[];
  readonly leaks: readonly Leak[];
  /** Invalid rows that only tests build, or only overlapping calls reach. They overlap neither of the above. */
  readonly tolerated: readonly Variant[];
  readonly built: readonly Built[];
  readonly transitions: readonly Transition[];
  readonly smells: readonly Smell[];
  /** Where values come from code that cannot be seen. */
  readonly unseen: readonly Evidence[];
  /** The fields of each group that has support, the best first. */
  readonly groups: readonly (readonly string[])[];
  /** Whether the evidence is strong enough for a lens. If not, the verdicts are only a suggestion. */
  readonly confident: boolean;
  /** From 0 to 1: how well the evidence shows that the fields depend on each other. */
  readonly support: number;
  readonly worth: Worth;
}

export function relatedAxes(analysis: Pick<Analysis, 'axes'>): Axis[] {
  return analysis.axes.filter((axis) => axis.related);
}

/** What a migration keeps unless the user chooses otherwise: dropping a leak would change behaviour. */
export function suggestedVariants(analysis: Analysis): VariantChoice[] {
  return [...analysis.variants, ...analysis.leaks, ...analysis.tolerated].map(({ name, when }) => ({
    name,
    when,
  }));
}
