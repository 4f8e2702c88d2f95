import type { Blocker } from '../../../model/plan';
import type { Layout } from '../../union/layout';
import type { Fit } from './fit';
import type { Group } from './group';

export function allowsAll({ space }: Group, { members }: Layout): boolean {
  return space.complement(members.map(({ when }) => when)).length === 0;
}

/** Where leaks leave nothing to rule out, the diff would only move code. Fixing them is what helps. */
export function leakBlockers(group: Group, fit: Fit): Blocker[] {
  if (fit.kind === 'blocked' || !allowsAll(group, fit.layout)) return [];
  const { analysis } = group.study;
  return analysis.leaks.map(({ chain, warning }) => ({
    place: chain.at(-1)?.place ?? analysis.place,
    reason: `${warning}. With that the code reaches every combination, so a union would rule nothing out.`,
    remedy:
      'Set the related fields together here, then migrate again. To gather them as they are, choose the keep or the tag style.',
  }));
}

export const COMPLETE =
  'The code reaches every combination, so the union names the states but rules none out. Set the related fields together for a tighter one.';
