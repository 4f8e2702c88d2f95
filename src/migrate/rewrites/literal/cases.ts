import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import type { Migration } from '../../migration';
import type { Code } from '../../text/edits';
import { rangeOf } from '../../text/expressions';
import { indentAt, lineStart } from '../../text/lines';
import { quoted } from '../../text/manner';
import type { Choice, Property, Spot } from '../../text/objects';
import { tagsOf } from '../../union/layout';
import { readerOf } from '../tag-test';
import { casesOf, type Case } from './decide';
import {
  isGroupPart,
  isReplacedPart,
  propertyIn,
  spreadIn,
  tagProperties,
  testCode,
  type Writing,
} from './properties';

export function choiceOf(
  writing: Writing,
  write: (one: Case, spot: Spot) => Code,
  decision = writing.decision,
): Choice {
  if (decision.kind === 'case') return { kind: 'value', write: (spot) => write(decision, spot) };
  const [yes, no] = [choiceOf(writing, write, decision.yes), choiceOf(writing, write, decision.no)];
  return { kind: 'branch', test: testCode(writing, decision.test), yes, no };
}

export function spotAt({ draft }: Migration, node: ts.Node, prefix = ''): Spot {
  const edits = draft.editsAt(node);
  const start = node.getStart();
  return {
    edits,
    before: edits.text.slice(lineStart(edits.text, start), start) + prefix,
    indent: indentAt(edits.text, start),
  };
}

/** The value of one added field. Where a case keeps the tag that it had, that is read from the source. */
export function tagChoice(writing: Writing, field: string): Choice {
  const { layout } = writing.migration;
  return choiceOf(writing, ({ member, outcomes }, { edits }) => {
    const source = outcomes[0]?.source?.node;
    if (!member)
      return source
        ? readerOf(layout, rangeOf(source), writing.migration.facts.mayBeMissing(source) ? '?.' : '.')(field)
        : 'undefined';
    const value = tagsOf(layout, member).find(([name]) => name === field)?.[1];
    return value === undefined || value === layout.implied
      ? 'undefined'
      : quoted(value, edits.manner) + writing.suffix;
  });
}

/** The added fields that a site must set: a sub-state has to be cleared as well. */
export function tagFields({ migration: { layout }, decision }: Writing): string[] {
  const cases = casesOf(decision);
  if (layout.discriminant === undefined || layout.reusesTag || cases.every(isUnchanged)) return [];
  const isImplied = ({ member, outcomes }: Case): boolean =>
    member?.name === layout.implied && outcomes.every(({ source }) => !source);
  if (layout.implied !== undefined && cases.every(isImplied)) return [];
  const isNested = cases.some(
    ({ member, outcomes }) => member?.parent ?? outcomes.some(({ source }) => source?.member.parent),
  );
  return isNested ? [layout.discriminant, layout.subDiscriminant] : [layout.discriminant];
}

function isUnchanged({ member, outcomes }: Case): boolean {
  return !member || (outcomes.length > 0 && outcomes.every(({ source }) => source?.member === member));
}

/** The properties of one case, with the tag in place of the first flag and after any whole value. */
export function propertiesIn(writing: Writing, parts: readonly Part[], one: Case): Property[] {
  const { migration } = writing;
  const { member } = one;
  const isCleared = member && !member.parent && one.outcomes.some(({ source }) => source?.member.parent);
  const tags = [
    ...(member && !migration.layout.reusesTag ? tagProperties(writing, member) : []),
    ...(isCleared ? [{ code: () => `${migration.layout.subDiscriminant}: undefined` }] : []),
  ];
  const at = tagPosition(migration, parts);
  const written = (some: readonly Part[]): Property[] =>
    some
      .filter((part) => !isReplacedPart(migration, part))
      .flatMap(
        (part) =>
          (part.kind === 'spread' ? spreadIn(part.value, one) : undefined) ?? propertyIn(writing, part, one),
      );
  return [...written(parts.slice(0, at)), ...tags, ...written(parts.slice(at))];
}

export function tagPosition(migration: Migration, parts: readonly Part[]): number {
  const afterWhole = parts.findLastIndex((part) => part.kind === 'spread' && part.of === 'subject') + 1;
  const first = parts.findIndex((part, at) => at >= afterWhole && isGroupPart(migration, part));
  return first === -1 ? parts.length : first;
}

export function itemsOf(node: ts.Node): ts.Node[] {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node) ? [...node.properties] : [];
}
