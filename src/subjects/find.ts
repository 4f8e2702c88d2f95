import type { Source } from '../project/codebase';
import { findClasses } from './class-fields';
import { findObjectTypes } from './object-type';
import { findFlagParameters } from './parameters';
import type { Subject } from './subject';
import { findStateGroups } from './use-state';

const FINDERS: readonly ((source: Source) => Subject[])[] = [
  findObjectTypes,
  findClasses,
  findStateGroups,
  findFlagParameters,
];

/** Everything in a file that can be analysed, in source order, whether or not it deserves a lens. */
export function subjectsIn(source: Source): Subject[] {
  return FINDERS.flatMap((find) => find(source)).sort((a, b) => a.nameNode.pos - b.nameNode.pos);
}
