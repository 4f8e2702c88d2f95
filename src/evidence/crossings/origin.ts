import type * as ts from 'typescript/ast';

/** Where the value of an expression comes from, one step back. */
export interface Origin {
  /** It is the value of one of these. */
  readonly values: readonly ts.Expression[];
  /** Or it is taken out of one of these: a member, an element, or what a promise gives. */
  readonly holders: readonly ts.Expression[];
  /** Or it comes from code that cannot be followed. */
  readonly isOpen?: boolean;
}

export const NOWHERE: Origin = { values: [], holders: [] };
export const OPEN: Origin = { ...NOWHERE, isOpen: true };

export function oneOf(values: readonly ts.Expression[]): Origin {
  return { values, holders: [] };
}

export function outOf(holders: readonly ts.Expression[]): Origin {
  return { values: [], holders };
}

export function joined(origins: readonly Origin[]): Origin {
  return {
    values: origins.flatMap(({ values }) => values),
    holders: origins.flatMap(({ holders }) => holders),
    isOpen: origins.some(({ isOpen }) => isOpen),
  };
}
