// Before:  return { ok, error: ok ? undefined : text };
//          return { id, isLoading: true, isError: false };
// After:   return ok ? { ok: true, error: undefined } : { ok: false, error: text };
//          return { id, status: 'loading' };
import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import { RowSpace } from '../../../model/rows';
import { unwrap } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import type { Outcome, Site } from '../../reason/outcomes';
import type { Code } from '../../text/edits';
import { moved, Precedence, rangeOf, withParentheses } from '../../text/expressions';
import { indentAt, lineStart, startsLine } from '../../text/lines';
import { removeItems } from '../../text/lists';
import { fits, quoted } from '../../text/manner';
import { wordsOf } from '../../text/names';
import { choiceCode, objectCode, type Choice, type Property, type Spot } from '../../text/objects';
import { tagsOf } from '../../union/layout';
import { pathTo } from '../tag-test';
import { casesOf, testsOf, type Case, type Decision } from './decide';
import { mergeSpanned, SPELL_OUT } from './fit';
import { hoist, isPurePart, keepsOrder } from './order';
import {
  isGroupPart,
  isReplacedPart,
  isSettledIn,
  isSpent,
  propertyIn,
  spreadIn,
  tagProperties,
  testCode,
  type Writing,
} from './properties';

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
      return source ? [rangeOf(source), ...pathTo(layout, field).map((name) => `.${name}`)] : 'undefined';
    const value = tagsOf(layout, member).find(([name]) => name === field)?.[1];
    return value === undefined ? 'undefined' : quoted(value, edits.manner) + writing.suffix;
  });
}

/** The added fields that a site must set: a sub-state has to be cleared as well. */
export function tagFields({ migration: { layout }, decision }: Writing): string[] {
  const cases = casesOf(decision);
  if (layout.discriminant === undefined || cases.every(isUnchanged)) return [];
  const isNested = cases.some(
    ({ member, outcomes }) => member?.parent ?? outcomes.some(({ source }) => source?.member.parent),
  );
  return isNested ? [layout.discriminant, layout.subDiscriminant] : [layout.discriminant];
}

function isUnchanged({ member, outcomes }: Case): boolean {
  return !member || (outcomes.length > 0 && outcomes.every(({ source }) => source?.member === member));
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
  if (testsOf(decision).some(({ part }) => part?.kind === 'spread')) return 'whole';
  const others = site.parts.filter((part) => !isGroupPart(migration, part));
  const isShort = others.length <= MOST_REPEATED && others.every((part) => part.node.getWidth() < 40);
  return isShort && keepsOrder(migration, decision, site.parts) ? 'whole' : 'spread';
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
function spanOf({ migration, decision }: Writing, parts: readonly Part[]): readonly Part[] {
  const isTouched = (part: Part): boolean =>
    isGroupPart(migration, part) ||
    (part.kind === 'spread' &&
      part.of !== 'subject' &&
      (testsOf(decision).some((test) => test.part === part) ||
        migration.facts.study.group.some(({ field }) => wordsOf(part.value.getText()).has(field))));
  return parts.slice(Math.max(0, parts.findIndex(isTouched)), parts.findLastIndex(isTouched) + 1);
}

function itemsOf(node: ts.Node): ts.Node[] {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node) ? [...node.properties] : [];
}

/** The properties of one case, with the tag in place of the first flag and after any whole value. */
export function propertiesIn(writing: Writing, parts: readonly Part[], one: Case): Property[] {
  const { migration } = writing;
  const { member } = one;
  const isCleared = member && !member.parent && one.outcomes.some(({ source }) => source?.member.parent);
  const tags = [
    ...(member ? tagProperties(writing, member) : []),
    ...(isCleared ? [{ code: () => `${migration.layout.subDiscriminant}: undefined` }] : []),
  ];
  const at = tagPosition(migration, parts);
  const written = (some: readonly Part[]): Property[] =>
    some
      .filter((part) => !isReplacedPart(migration, part))
      .flatMap(
        (part) =>
          (part.kind === 'spread' ? spreadIn(writing, part.value, one) : undefined) ??
          propertyIn(writing, part, one),
      );
  return [...written(parts.slice(0, at)), ...tags, ...written(parts.slice(at))];
}

function tagPosition(migration: Migration, parts: readonly Part[]): number {
  const afterWhole = parts.findLastIndex((part) => part.kind === 'spread' && part.of === 'subject') + 1;
  const first = parts.findIndex((part, at) => at >= afterWhole && isGroupPart(migration, part));
  return first === -1 ? parts.length : first;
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

function writeTag(writing: Writing, site: Site, span: readonly Part[]): void {
  const { migration, node } = writing;
  const flags = site.parts.filter((part) => isReplacedPart(migration, part));
  const place = site.parts[tagPosition(migration, site.parts)]?.node;
  const tags = tagFields(writing).map((field): Code => {
    const key = pathTo(migration.layout, field).at(-1) ?? field;
    const value = choiceCode(tagChoice(writing, field), spotAt(migration, place ?? node, `${key}: `));
    if (!ts.isJsxAttributes(node)) return [`${key}: `, value];
    const member = writing.decision.kind === 'case' ? writing.decision.member : undefined;
    const text = member && tagsOf(migration.layout, member).find(([name]) => name === field)?.[1];
    return text === undefined ? [`${key}={`, value, '}'] : `${key}="${text}"`;
  });
  const isTestedLate =
    span.every(isPurePart) ||
    testsOf(writing.decision).every(
      ({ part }) => !part || !place || part.kind === 'spread' || part.node.pos >= place.pos,
    );
  if (!isTestedLate)
    return migration.draft.block(node, 'A flag that a later spread overrides has an effect.', SPELL_OUT);
  setItems(
    migration,
    node,
    tags,
    place,
    flags.map((part) => part.node),
  );
}

function writeUnderWrapper(writing: Writing, site: Site, span: readonly Part[]): void {
  const { migration, node } = writing;
  const own = span.filter((part) => isGroupPart(migration, part));
  const whole = site.parts.findLast((part) => part.kind === 'spread' && part.of === 'subject')?.value;
  const source = typeof whole === 'object' ? whole : undefined;
  if (
    (own.length < span.length && !span.every(isPurePart)) ||
    (source && !isPure(source)) ||
    ts.isJsxAttributes(node)
  ) {
    return migration.draft.block(
      node,
      'The related fields of this value cannot be gathered under one property.',
      'Put the shared fields in a base type instead.',
    );
  }
  const place = site.parts[tagPosition(migration, site.parts)]?.node;
  const value = wrappedState(
    writing,
    own,
    source,
    spotAt(migration, place ?? node, `${migration.layout.wrapper}: `),
  );
  setItems(
    migration,
    node,
    [[`${migration.layout.wrapper}: `, value]],
    place,
    own.map((part) => part.node),
  );
}

/** The union's value, for a wrapper. What the parts do not give comes from the source's own. */
export function wrappedState(
  writing: Writing,
  parts: readonly Part[],
  source: ts.Expression | undefined,
  spot: Spot,
): Code {
  const { layout } = writing.migration;
  const isWhole = layout.kept.every(({ field }) =>
    parts.some((part) => part.kind === 'field' && part.field === field),
  );
  const carried = (one: Case): Property[] =>
    source && !(isWhole && one.member)
      ? [
          {
            code: () => [
              '...',
              rangeOf(ts.isLeftHandSideExpression(source) ? source : unwrap(source)),
              `.${layout.wrapper}`,
            ],
          },
        ]
      : [];
  return choiceCode(
    choiceOf(writing, (one, inner) =>
      objectCode([...carried(one), ...propertiesIn(writing, parts, one)], inner),
    ),
    spot,
  );
}

/** Puts new items before one, or else at the end, and removes others. */
function setItems(
  { draft }: Migration,
  literal: ts.Node,
  added: readonly Code[],
  place: ts.Node | undefined,
  removed: readonly ts.Node[],
): void {
  if (added.length === 0 && removed.length === 0) return;
  const edits = draft.editsAt(literal);
  const items = itemsOf(literal);
  const neighbour = place ?? items.at(-1);
  const comma = ts.isJsxAttributes(literal) ? '' : ',';
  const gap =
    neighbour && startsLine(edits.text, neighbour.getStart())
      ? `${comma}\n${indentAt(edits.text, neighbour.getStart())}`
      : `${comma} `;
  const list = added.map((code, at) => [at > 0 ? gap : '', code]);
  const isReplacing = added.length > 0 && neighbour !== undefined && removed.includes(neighbour);
  draft.countSite(literal);
  removeItems(edits, items, new Set(removed.filter((item) => !isReplacing || item !== neighbour)));
  if (added.length === 0) return;
  if (neighbour)
    edits.replace(
      rangeOf(neighbour),
      isReplacing ? list : place ? [list, gap, rangeOf(neighbour)] : [rangeOf(neighbour), gap, list],
    );
  else if (comma)
    edits.replace(rangeOf(literal), [`{${edits.manner.braceSpace}`, list, `${edits.manner.braceSpace}}`]);
  else edits.insert(literal.pos, [' ', list]);
}
