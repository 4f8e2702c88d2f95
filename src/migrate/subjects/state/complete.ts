import type { Layout } from '../../union/layout';
import type { Group } from './group';

export function allowsAll({ space }: Group, { members }: Layout): boolean {
  return space.complement(members.map(({ when }) => when)).length === 0;
}

export const COMPLETE =
  'The code reaches every combination, so the union names the states but rules none out. Set the related fields together for a tighter one.';
