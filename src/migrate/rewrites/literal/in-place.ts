// Before:  return { id, isLoading: true, isError: false };
// After:   return { id, status: 'loading' };
//          return { id, state: { status: 'loading' } };
import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import { unwrap } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import type { Site } from '../../reason/outcomes';
import type { Code } from '../../text/edits';
import { rangeOf } from '../../text/expressions';
import { indentAt, startsLine } from '../../text/lines';
import { removeItems } from '../../text/lists';
import { choiceCode, objectCode, type Property, type Spot } from '../../text/objects';
import { tagsOf } from '../../union/layout';
import { pathTo } from '../tag-test';
import { choiceOf, itemsOf, propertiesIn, spotAt, tagChoice, tagFields, tagPosition } from './cases';
import { testsOf, type Case } from './decide';
import { SPELL_OUT } from './fit';
import { isPurePart } from './order';
import { isGroupPart, isReplacedPart, type Writing } from './properties';

export function writeTag(writing: Writing, site: Site, span: readonly Part[]): void {
  const { migration, node } = writing;
  const flags = site.parts.filter((part) => isReplacedPart(migration, part));
  const place = site.parts[tagPosition(migration, site.parts)]?.node;
  const tags = tagFields(writing).map((field): Code => {
    const key = pathTo(migration.layout, field).at(-1) ?? field;
    const value = choiceCode(tagChoice(writing, field), spotAt(migration, place ?? node, `${key}: `));
    if (!ts.isJsxAttributes(node)) return [`${key}: `, value];
    const member = writing.decision.kind === 'case' ? writing.decision.member : undefined;
    const text = member && tagsOf(migration.layout, member).find(([name]) => name === field)?.[1];
    return text === undefined || text === migration.layout.implied
      ? [`${key}={`, value, '}']
      : `${key}="${text}"`;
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

export function writeUnderWrapper(writing: Writing, site: Site, span: readonly Part[]): void {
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
              `${writing.migration.facts.mayBeMissing(source) ? '?' : ''}.${layout.wrapper}`,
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
