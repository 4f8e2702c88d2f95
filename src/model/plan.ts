import type { Place, VariantChoice } from './analysis';

export type Style = 'keep' | 'tag' | 'boundary';

/** What the user chose. Whatever is left out takes the suggestion. */
export interface Choices {
  readonly style: Style | 'auto';
  readonly variants?: readonly VariantChoice[];
  /** The name of the field that `tag` and `boundary` add. */
  readonly discriminant?: string;
  /** Whether each variant gets a type of its own. By default only a large one does. */
  readonly variantTypes?: 'inline' | 'named';
  /** Where the fields outside the group go: in a base type, or on a wrapper around the union. */
  readonly shared?: 'base' | 'wrapper';
  /** A plain literal union in place of the object, where no variant has data. */
  readonly literalUnion?: boolean;
  /** Variants that become sub-states of one. */
  readonly nest?: readonly { readonly name: string; readonly variants: readonly string[] }[];
  /** Adds an `isX` type guard for each variant. */
  readonly guards?: boolean;
  /** For a type inferred from a Zod object: turns the schema into `z.discriminatedUnion`. */
  readonly zod?: boolean;
}

/** Offsets are into `FileChange.before`. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Texts are decoded, without the BOM, and with the file's own line ends. */
export interface FileChange {
  readonly file: string;
  readonly before: string;
  readonly after: string;
  /** In order, and never overlapping. */
  readonly edits: readonly TextEdit[];
}

export interface Blocker {
  readonly place: Place;
  readonly reason: string;
  /** What the user can do about it. */
  readonly remedy: string;
}

export interface PlanSummary {
  /** Places rewritten, the declaration aside. */
  readonly sites: number;
  readonly removed: {
    readonly assertions: number;
    readonly optionalChains: number;
    readonly fallbacks: number;
    readonly guards: number;
  };
  /** Chains of conditions that became an exhaustive switch. */
  readonly switches: number;
}

export interface SiteToMove {
  readonly place: Place;
  readonly use: 'builds' | 'writes' | 'reads' | 'mentions';
}

/** The code that still uses the old type, in a language whose call sites are not rewritten. */
export interface ToMove {
  readonly sites: readonly SiteToMove[];
  readonly foundBy: 'syntax' | 'references';
  /** The names of the type and of its related fields, for an editor to find their references. */
  readonly names: readonly Place[];
}

export interface ReadyPlan {
  readonly kind: 'ready';
  readonly style: Style;
  /** The union as it will be written. */
  readonly union: string;
  readonly changes: readonly FileChange[];
  readonly summary: PlanSummary;
  /** What the user should know first: leaks that were kept, a published API, stricter parsing. */
  readonly notes: readonly string[];
  readonly toMove?: ToMove;
}

export interface BlockedPlan {
  readonly kind: 'blocked';
  readonly style: Style;
  readonly blockers: readonly Blocker[];
}

export type Plan = ReadyPlan | BlockedPlan;
