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

/** A spread of a `Partial` is in no one member, but what `Object.assign` returns has the type of its target. */
export function mergePatch(migration: Migration, { node, parts }: Site): void {
  const { draft, outline, facts } = migration;
  if (!ts.isObjectLiteralExpression(node)) return;
  const isNamed = outline.form !== 'inline' && outline.typeParameters.length === 0;
  const type = isNamed ? importOf(facts, node, outline.name, facts.study.subject.file) : undefined;
  const way = draft.attempts.pick(
    node,
    type ? ['spread', 'checked merge', 'merge'] : ['spread', 'merge'],
    'statement',
  );
  if (way === 'spread') return;

  const spot = spotAt(migration, node, 'Object.assign(');
  const groups = groupsOf(parts);
  const values = groups.flatMap((group, index): Code[] => {
    const [first] = group;
    if (first?.kind === 'spread' && group.length === 1)
      return [...(index === 0 ? ['{}'] : []), rangeOf(first.value)];
    const isChecked = index === 0 && way === 'checked merge' && type !== undefined;
    const literal = objectCode(
      group.map((part) => propertyOf(migration, part, isChecked)),
      spot,
    );
    return [isChecked ? [literal, ` satisfies ${type.add(draft, 'type')}`] : literal];
  });
  const outer = ts.isArrowFunction(withParentheses(node).parent) ? withParentheses(node) : node;
  draft.replaceExpression(
    outer,
    atom(['Object.assign(', values.map((value, at) => [at > 0 ? ', ' : '', value]), ')']),
  );
  draft.notes.add(
    'A `Partial` is merged with `Object.assign`. As before, the compiler does not check which state a merge gives.',
  );
}

/** Each patch on its own, and the parts between the patches together. */
function groupsOf(parts: readonly Part[]): Part[][] {
  const isPatch = (part: Part | undefined): boolean => part?.kind === 'spread' && part.of === 'partial';
  const groups: Part[][] = [];
  for (const [index, part] of parts.entries()) {
    if (index === 0 || isPatch(part) || isPatch(parts[index - 1])) groups.push([]);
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
