import type { World } from '../../evidence/facts/world';
import { START } from '../../evidence/facts/world';
import type { Place } from '../../model/analysis';
import type { Cube } from '../../model/rows';
import type { Argument, Code, Parameter } from '../syntax';
import type { Local } from './scopes';
import type { Uses } from './uses';

/** The owner in a run that follows no value. */
export const NOBODY = '(nobody)';

/** One call of a routine, while one value of the subject is followed through it. */
export interface Frame {
  readonly uses: Uses;
  /** How this routine spells that value. */
  readonly owner: string;
  readonly arguments: ReadonlyMap<Local, Framed>;
  readonly caller?: Frame;
}

export interface Framed {
  readonly code: Code;
  readonly frame: Frame;
}

/** A way through a routine that writes fields one by one. */
export interface Run extends World {
  readonly fresh: boolean;
  /** A new value is in no state until it is handed to someone. */
  readonly isPrivate: boolean;
  /** The writes since something could last see the value. */
  readonly pending: readonly { readonly field: string; readonly place: Place }[];
  /** The first write of each earlier stretch, and the values after them. */
  readonly earlier: readonly Place[];
  readonly seen: Cube;
}

export const UNTOUCHED: Run = {
  ...START,
  fresh: false,
  isPrivate: false,
  pending: [],
  earlier: [],
  seen: {},
};

export function depthOf({ caller }: Frame): number {
  return caller ? depthOf(caller) + 1 : 0;
}

/** Each parameter's argument, by label or by position. Undefined where the arguments do not fit. */
export function matchArguments(
  parameters: readonly Pick<Parameter, 'name' | 'label'>[],
  args: readonly Argument[],
): (Code | undefined)[] | undefined {
  const given: (Code | undefined)[] = parameters.map(() => undefined);
  let next = 0;
  for (const { label, value } of args) {
    const index =
      label === undefined ? next : parameters.findIndex((one) => (one.label ?? one.name) === label);
    if (index < 0 || index >= parameters.length) return undefined;
    given[index] = value;
    next = index + 1;
  }
  return given;
}
