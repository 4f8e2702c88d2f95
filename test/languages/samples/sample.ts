/**
 * A type to generate for, and a function that tries its conversions. That function is called `trip` and the
 * type's name, takes one argument for each related field, and says `same`, `changed` or `rejected`.
 */
export interface Sample {
  readonly name: string;
  readonly source: string;
  readonly trip: string;
  /** For a type with a status, a `cached` flag and an error: those fields. It then gets `AWKWARD` variants. */
  readonly fields?: string[];
  /** What stands before a member of its enum. */
  readonly enumeration?: string;
  /** A library that it needs beside the compiler. */
  readonly needs?: 'models' | 'serde';
  /** Other files of its project. */
  readonly beside?: Record<string, string>;
}

/**
 * Variants that need every kind of slot, under names that a language reserves. The numbers are positions among the
 * status's seven values.
 */
export const AWKWARD = [
  { name: 'idle', status: [0], cached: ['absent'], error: ['absent'] },
  { name: 'none', status: [1], cached: ['false', 'true'], error: ['absent'] },
  { name: 'error', status: [2, 3, 4, 5, 6], cached: ['true'], error: ['present'] },
  { name: 'retry', status: [0, 1], cached: ['true', 'absent'], error: ['present'] },
  { name: 'default', status: [2], cached: ['false'], error: ['absent', 'present'] },
];
