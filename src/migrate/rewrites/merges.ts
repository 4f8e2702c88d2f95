// Before:  return { ...state, ...patch };
//          return { done: false, ...overrides };
// After:   return Object.assign({}, state, patch);
//          return Object.assign({ done: false } satisfies Upload, overrides);
import * as ts from 'typescript/ast';
import type { Part } from '../../evidence/use';
import { constantOf } from '../../syntax/nodes';
import type { Migration } from '../migration';
import type { Site } from '../reason/outcomes';
import { commentsOf } from '../text/comments';
import type { Code } from '../text/edits';
import { atom, moved, rangeOf, withParentheses } from '../text/expressions';
import { objectCode, type Property } from '../text/objects';
import { importOf } from './imports';
import { isGroupPart } from './literal/properties';
import { spotAt } from './literal/cases';

/** Whether a part lays fields over a value in a way that the compiler cannot follow member by member. */
export function isPatch(part: Part | undefined): boolean {
  return part?.kind === 'spread' && part.of === 'partial';
}

/**
 * A spread of a `Partial` is in no one member, but what `Object.assign` returns has the type of its target.
 * `first` gives the properties before the first patch, where they are not as written.
 */
export function mergePatch(
  migration: Migration,
  { node, parts }: Site,
  first?: (suffix: string) => Property[],
): void {
  const { draft, outline, facts } = migration;
  if (!ts.isObjectLiteralExpression(node)) return;
  const isNamed = outline.form !== 'inline' && outline.typeParameters.length === 0;
  const groups = groupsOf(parts);
  const startsWithLiteral = groups[0]?.some(({ kind }) => kind === 'field') === true;
  const type =
    isNamed && startsWithLiteral ? importOf(facts, node, outline.name, facts.study.subject.file) : undefined;
  // A literal that leaves out the related fields says nothing of them, so the result needs the union's own type.
  const isOnePatch = groups.length === 2 && isPatch(groups[1]?.[0]);
  const way =
    type &&
    draft.attempts.pick(
      node,
      ['checked merge', ...(isOnePatch ? ['typed merge'] : []), 'merge'],
      'statement',
    );
  const isChecked = way !== undefined && way !== 'merge';
  const name = isChecked ? type?.add(draft, 'type') : undefined;
  const head = way === 'typed merge' ? `Object.assign<${name}, Partial<${name}>>(` : 'Object.assign(';

  const spot = spotAt(migration, node, head);
  const values = groups.flatMap((group, index): Code[] => {
    const [only] = group;
    if (only?.kind === 'spread' && group.length === 1)
      return [...(index === 0 ? ['{}'] : []), rangeOf(only.value)];
    const isTarget = index === 0 && isChecked;
    const own = group.map((part) => propertyOf(migration, part, isTarget));
    const literal = objectCode(index === 0 && first ? first(isTarget ? '' : ' as const') : own, spot);
    return [isTarget && way === 'checked merge' ? [literal, ` satisfies ${name}`] : literal];
  });
  const outer = ts.isArrowFunction(withParentheses(node).parent) ? withParentheses(node) : node;
  draft.replaceExpression(outer, atom([head, values.map((value, at) => [at > 0 ? ', ' : '', value]), ')']));
  draft.notes.add(
    'A patch is merged with `Object.assign`. As before, the compiler does not check which state a merge gives.',
  );
}

/** Each patch on its own, and the parts between the patches together. */
function groupsOf(parts: readonly Part[]): Part[][] {
  const standsAlone = (at: number): boolean =>
    isPatch(parts[at]) || (parts[at]?.kind === 'spread' && !parts.some(isPatch));
  const groups: Part[][] = [];
  for (const [index, part] of parts.entries()) {
    if (index === 0 || standsAlone(index) || standsAlone(index - 1)) groups.push([]);
    groups.at(-1)?.push(part);
  }
  return groups;
}

function propertyOf(migration: Migration, part: Part, isChecked: boolean): Property {
  const value = typeof part.value === 'string' ? undefined : constantOf(part.value)?.value;
  const isLiteral =
    typeof value === 'string' || (value !== undefined && value !== null && isGroupPart(migration, part));
  return {
    ...commentsOf(part.node),
    code: (indent) => [moved(part.node, indent), isLiteral && !isChecked ? ' as const' : ''],
  };
}
