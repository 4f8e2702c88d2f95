import type { AuditFinding, Proof, WeaknessId } from './report';

export type Wording = Pick<AuditFinding, 'invalidState' | 'weakness' | 'stricterDesign' | 'benefit'>;

/** How to find a weakness again in a later commit. */
export interface Anchor {
  readonly path: string;
  readonly line: number;
  /** The names from the top of the file down to the declaration. */
  readonly names: readonly string[];
  /** How many of those names lead to the type whose matrix shows the field. */
  readonly typeDepth?: number;
  /** Given the declaration's later text, without its layout. */
  readonly isLoose: (gist: string) => boolean;
}

/** Why one fix was needed, in any language. Paths are relative to the repository. */
export interface Cause extends Wording {
  readonly kind: WeaknessId;
  readonly name: string;
  readonly anchor: Anchor;
  /** The file that the fix changed, and its first line that shows the cause. */
  readonly path: string;
  readonly oldPath: string;
  readonly line: number;
  readonly guard?: string;
  readonly proof?: Proof;
  readonly isPartial: boolean;
}

/** Equal for two pieces of code that differ only in layout. */
export function gist(text: string): string {
  return text.replace(/[\s;]+|,(?=\s*[)}\]])/g, '').replaceAll('"', "'");
}

/** The name that matters in `Order.coupon`, `pay(amount)` or `total in pay`. */
export function lastNameIn(name: string): string {
  return (
    name
      .replace(/ in \S+$/, '')
      .match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu)
      ?.at(-1) ?? name
  );
}
