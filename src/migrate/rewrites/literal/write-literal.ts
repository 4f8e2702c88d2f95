// Before:  return { ok, error: ok ? undefined : text };
// After:   return ok ? { ok: true, error: undefined } : { ok: false, error: text };
import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import { RowSpace } from '../../../model/rows';
import type { Migration } from '../../migration';
import type { Outcome, Site } from '../../reason/outcomes';
import type { Code } from '../../text/edits';
import { moved, Precedence, withParentheses } from '../../text/expressions';
import { startsLine } from '../../text/lines';
import { fits } from '../../text/manner';
import { wordsOf } from '../../text/names';
import { choiceCode, objectCode, type Property } from '../../text/objects';
import { choiceOf, itemsOf, propertiesIn, spotAt, tagChoice, tagFields } from './cases';
import { casesOf, testsOf, type Case, type Decision } from './decide';
import { mergeSpanned, SPELL_OUT } from './fit';
import { writeTag, writeUnderWrapper } from './in-place';
import { hoist, keepsOrder } from './order';
import { isGroupPart, isReplacedPart, isSettledIn, isSpent, propertyIn, type Writing } from './properties';

/** A literal with more other properties than this is not repeated for each case. */
const MOST_REPEATED = 2;

type Form = 'tag' | 'whole' | 'spread' | 'wrapper';

/** Rewrites an object literal or JSX attributes, so that each case has the type of its member. */
export function writeLiteral(
  migration: Migration,
  site: Site,
  decision: Decision,
  outcomes: readonly Outcome[],
  suffix: string,
): void {
  const { draft } = migration;
  const { node, parts } = site;
  const plain: Writing = { migration, node, decision, outcomes, suffix, hoisted: new Map() };
  const form = formOf(plain, site);
  const span = form === 'whole' ? parts : spanOf(plain, parts);
  const isInOrder = keepsOrder(migration, decision, span);
  const hoisted = isInOrder ? plain.hoisted : hoist(migration, node, parts, decision);
  const writing = hoisted && { ...plain, hoisted };
  const dropsEffect =
    writing &&
    parts.some(
      (part) =>
        isReplacedPart(migration, part) && typeof part.value !== 'string' && !isSpent(writing, part.value),
    );
  if (!writing || dropsEffect) {
    if (!mergeSpanned(migration, outcomes)) {
      draft.block(
        node,
        'Splitting this value into its cases would change what is evaluated, or in which order.',
        'Put the computed fields in constants first, then migrate again.',
      );
    }
    return;
  }
  if (form === 'whole') return writeWhole(writing, parts);
  const rewritten =
    form === 'tag'
      ? parts.filter((part) => !isReplacedPart(migration, part))
      : parts.filter((part) => !span.includes(part));
  for (const part of rewritten) settleInPlace(writing, part);
  if (form === 'tag') writeTag(writing, site, span);
  else if (form === 'spread') writeSpread(writing, span);
  else writeUnderWrapper(writing, site, span);
}

function formOf(writing: Writing, site: Site): Form {
  const { migration, decision, node } = writing;
  const { layout, draft } = migration;
  if (layout.bare) return layout.wrapper === undefined ? 'whole' : 'tag';
  if (layout.wrapper !== undefined) return 'wrapper';
  if (decision.kind === 'case') return 'tag';
  const space = new RowSpace(layout.kept);
  const shapes = new Set(casesOf(decision).map(({ member }) => member && space.key(member.when)));
  const isAlike =
    layout.discriminant !== undefined &&
    (shapes.size === 1 || hasSameData(writing, site)) &&
    tagFields(writing).length === 1;
  if (isAlike && draft.attempts.pick(node, ['tag alone', 'cases'], 'statement') === 'tag alone') return 'tag';
  if (ts.isJsxAttributes(node)) return 'spread';
  const isAllSpanned = site.parts.every((part) => isTouched(writing, part));
  if (isAllSpanned || testsOf(decision).some(({ part }) => part?.kind === 'spread')) return 'whole';
  const others = site.parts.filter((part) => !isGroupPart(migration, part));
  const isShort = others.length <= MOST_REPEATED && others.every((part) => part.node.getWidth() < 40);
  const canRepeat = isShort && keepsOrder(migration, decision, site.parts);
  // A repeated property is narrowed by the tests above it, which the compiler may object to.
  const ways = others.length > 0 ? (['repeated', 'written once'] as const) : (['repeated'] as const);
  return canRepeat && draft.attempts.pick(node, ways, 'statement') === 'repeated' ? 'whole' : 'spread';
}

/** Whether the cases would differ in nothing but the tag. */
function hasSameData(writing: Writing, { parts }: Site): boolean {
  const data = parts.filter((part) => !isReplacedPart(writing.migration, part));
  return data.every(
    (part) =>
      part.kind === 'field' && casesOf(writing.decision).every((one) => !isSettledIn(writing, part, one)),
  );
}

/** The parts from the first to the last that the decision touches. */
function spanOf(writing: Writing, parts: readonly Part[]): readonly Part[] {
  const touched = parts.map((part) => isTouched(writing, part));
  return parts.slice(Math.max(0, touched.indexOf(true)), touched.lastIndexOf(true) + 1);
}

function isTouched({ migration, decision }: Writing, part: Part): boolean {
  if (part.kind === 'field') return isGroupPart(migration, part);
  const words = wordsOf(part.value.getText());
  return (
    part.of !== 'subject' &&
    (testsOf(decision).some((test) => test.part === part) ||
      migration.facts.study.group.some(({ field }) => words.has(field)))
  );
}

function settleInPlace(writing: Writing, part: Part): void {
  const all: Case = { kind: 'case', member: undefined, outcomes: writing.outcomes };
  const isNeeded =
    writing.suffix !== '' || writing.hoisted.size > 0 || writing.migration.layout.discriminant === undefined;
  if (!isNeeded || ts.isJsxAttributes(part.node.parent) || !isSettledIn(writing, part, all)) return;
  writing.migration.draft.replace(
    part.node,
    propertyIn(writing, part, all).code(spotAt(writing.migration, part.node).indent),
  );
}

function writeWhole(writing: Writing, parts: readonly Part[]): void {
  const { migration, node, decision } = writing;
  if (!ts.isExpression(node)) return;
  const { layout, draft } = migration;
  const outer = withParentheses(node);
  const choice = layout.bare
    ? tagChoice(writing, layout.discriminant ?? '')
    : choiceOf(writing, (one, spot) => objectCode(propertiesIn(writing, parts, one), spot));
  const spot = spotAt(migration, outer);
  const code = choiceCode(choice, spot);
  const { parent } = outer;
  if (
    ts.isArrowFunction(parent) &&
    !startsLine(spot.edits.text, outer.getStart()) &&
    !fits(spot.before + spot.edits.textOf(code), spot.edits.manner)
  ) {
    const indent = spot.indent + spot.edits.manner.indent;
    const below = [`\n${indent}`, choiceCode(choice, { ...spot, before: indent, indent })];
    if (writing.hoisted.size === 0) {
      spot.edits.replace({ start: parent.equalsGreaterThanToken.end, end: outer.end }, below);
      return draft.countSite(node);
    }
  }
  draft.replaceExpression(writing.hoisted.size > 0 ? node : outer, {
    code,
    precedence: decision.kind === 'case' ? Precedence.member : Precedence.conditional,
  });
}

function writeSpread(writing: Writing, span: readonly Part[]): void {
  const { migration, node } = writing;
  const [first, last] = [span[0]?.node, span.at(-1)?.node];
  if (!first || !last)
    return migration.draft.block(
      node,
      'Which variant this builds cannot be told from its own expressions.',
      SPELL_OUT,
    );
  const isJsx = ts.isJsxAttributes(node);
  const spot = spotAt(migration, first, isJsx ? '{...(' : '...(');
  const bare = (property: Property, at: number, all: readonly Property[]): Property => ({
    ...property,
    ...(at === 0 && { above: [] }),
    ...(at === all.length - 1 && { beside: '' }),
  });
  const choice = choiceOf(writing, (one, inner) =>
    objectCode(propertiesIn(writing, span, one).map(bare), inner),
  );
  const outgrowsLine =
    !isJsx &&
    !node.getText().includes('\n') &&
    !fits(`${spot.before}${spot.edits.textOf(choiceCode(choice, spot))}) }`, spot.edits.manner);
  if (outgrowsLine) {
    const spread = (indent: string): Code => [
      '...(',
      choiceCode(choice, { ...spot, before: `${indent}...(`, indent }),
      ')',
    ];
    const properties = itemsOf(node).flatMap((item): Property[] => {
      if (item === first) return [{ code: spread }];
      return span.some((part) => part.node === item) ? [] : [{ code: (indent) => moved(item, indent) }];
    });
    return migration.draft.replace(node, objectCode(properties, spotAt(migration, node)));
  }
  spot.edits.replace({ start: first.getStart(), end: last.end }, [
    isJsx ? '{...(' : '...(',
    choiceCode(choice, spot),
    isJsx ? ')}' : ')',
  ]);
  migration.draft.countSite(node);
}
