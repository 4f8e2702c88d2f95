import type { Evidence, Place, Smell, SubjectKind } from './analysis';
import type { Axis } from './axis';
import type { Cube } from './rows';

export interface FactAxis extends Axis {
  readonly place: Place;
  /** The field's comments, as one line. */
  readonly comment: string;
  /** Whether a value may leave the field out, or hold nothing in it. */
  readonly optional: boolean;
  readonly inherited?: boolean;
}

/** One way in which the code makes a row, from nothing or from another row. */
export interface Move {
  /** The moves of one expression, or of one run of writes, share this object. */
  readonly place: Place;
  readonly actor: string;
  /** A fresh move makes a whole value. It says nothing of a group unless `to` has all its fields. */
  readonly fresh: boolean;
  /** A fresh value that takes the place of an earlier one, as a reducer's result does. */
  readonly replaces?: boolean;
  /** What the guards demand of the row that it starts from. */
  readonly from: Cube;
  /** The new values. The other fields are carried over. */
  readonly to: Cube;
  /** The fields of `to` whose values were not spelled out, and are all that their types allow. */
  readonly guessed: readonly string[];
  /** Where the value goes: it is returned or stored; it is an argument or a prop; it is a constant. */
  readonly role: 'result' | 'argument' | 'constant';
  /** Where each field was written, if not at `place`. */
  readonly writtenAt?: Readonly<Record<string, Place>>;
  /** For a later part of a function, as after an `await`: what came before, and what this part writes. */
  readonly after?: {
    readonly places: readonly Place[];
    readonly to: Cube;
    readonly written: readonly string[];
  };
  /** Its function always goes on to write more, so only an overlapping call can start from its rows. */
  readonly isMidway?: boolean;
  /** It skips a `finally` block's writes, as a call does that a later one has overtaken. */
  readonly isOvertaken?: boolean;
  /** It runs once, on the first value or on what such moves with a lower number have made of that. */
  readonly atStart?: number;
  /** Its function is named for a value that nothing has happened to yet, though nothing enforces that. */
  readonly isForNewValue?: boolean;
  /** The rows in which the user interface offers it at all. */
  readonly offeredIn?: Cube;
  /** It runs when its surroundings see fit, which they may have checked in ways that do not show here. */
  readonly isCallback?: boolean;
}

/**
 * - `assertion`: a `!`, or a use that would crash on nothing, under a check of other fields.
 * - `throw`: the code throws on the combination.
 * - `recheck`: a field is checked again, right after its tag or flag was.
 * - `joint-check`, `joint-throw`: fields are only accepted together; the code throws where one is missing.
 * - `guarded-read`: a field is read only under a check of another.
 * - `written-with`: a field is only filled in along with a value of another.
 * - `ladder`: three flags or more are asked in turn, and the first that is on wins.
 * - `one-hot`: of three flags or more, every write turns exactly one on.
 * - `comment`, `name`: they say that the combination is wrong.
 * - `alternatives`: the names are alternatives to each other, like `primary` and `danger`.
 * - `comment-hint`, `name-hint`: they suggest that it is not meant.
 */
export type RuleKind =
  | 'assertion'
  | 'throw'
  | 'recheck'
  | 'joint-check'
  | 'joint-throw'
  | 'guarded-read'
  | 'written-with'
  | 'ladder'
  | 'one-hot'
  | 'comment'
  | 'comment-hint'
  | 'alternatives'
  | 'name'
  | 'name-hint';

/** A claim that some rows are not meant. */
export interface Rule {
  readonly kind: RuleKind;
  readonly fields: readonly string[];
  readonly forbids: readonly Cube[];
  readonly evidence: Evidence;
}

/** What the code shows of one subject, in any language. The verdicts follow from this alone. */
export interface Facts {
  readonly name: string;
  readonly kind: SubjectKind;
  readonly place: Place;
  /** The comment on the subject itself. */
  readonly comment: string;
  /** Whether it is written inline as the type of a parameter. */
  readonly isParameterType?: boolean;
  readonly axes: readonly FactAxis[];
  /** Tests are left out of `moves` and `assumptions`, so that they cannot sway a verdict. */
  readonly moves: readonly Move[];
  readonly testMoves: readonly Move[];
  readonly assumptions: readonly Rule[];
  /** Smells that only the syntax shows, each with the fields that it concerns. */
  readonly smells: readonly (Smell & { readonly fields: readonly string[] })[];
  readonly unseen: readonly Evidence[];
  /** The number of uses of each field. */
  readonly uses: ReadonlyMap<string, number>;
}
