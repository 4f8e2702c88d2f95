export const ABSENT = 'absent';
export const PRESENT = 'present';
export const TRUE = 'true';
export const FALSE = 'false';

/** The most fields that can be analysed as one group. */
export const MOST_FIELDS = 24;

/**
 * One field, with its finite set of values.
 * - `flag`: `false` and `true`, and `absent` where the code tells `undefined` from `false`.
 * - `tag`: the members of a literal union or enum, and `absent` where the field is optional.
 * - `presence`: `absent` and `present`.
 */
export interface Axis {
  readonly field: string;
  readonly kind: 'flag' | 'tag' | 'presence';
  readonly values: readonly string[];
}

/** The value of a field that is switched off or holds nothing. A required tag has none. */
export function restingValue(axis: Axis): string | undefined {
  return [ABSENT, ...(axis.kind === 'flag' ? [FALSE] : [])].find((value) => axis.values.includes(value));
}
