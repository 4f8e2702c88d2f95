// Before:  const done = { ok: true, path };
//          return { isLoading: true, isError: false };
// After:   const done: SaveResult = { ok: true, path };
//          return { status: 'loading' };
import * as ts from 'typescript/ast';
import { nameText } from '../../syntax/nodes';
import { KEEP, type Migration } from '../migration';
import { membersFor, outcomesOf, type Outcome } from '../reason/outcomes';
import type { LiteralSite } from '../sites';
import { annotate, canAnnotate } from './annotations';
import { mergePatch } from './merges';
import { casesOf } from './literal/decide';
import { fit } from './literal/fit';
import { isGroupPart, isReplacedPart } from './literal/properties';
import { writeLiteral } from './literal/write-literal';

/** Makes each literal a value of one member. Where nothing is tagged, it waits for the compiler to ask. */
export function rewriteConstructions(migration: Migration, sites: readonly LiteralSite[]): void {
  const { version } = migration.revisions;
  for (const site of sites) {
    if (migration.revisions.version !== version) return;
    if (migration.layout.discriminant === undefined) repair(migration, site);
    else tag(migration, site);
  }
}

function repair(migration: Migration, site: LiteralSite): void {
  const { draft, layout, facts } = migration;
  const { node, use } = site;
  if (use.kind === 'write') return;
  if (mergesPatch(site)) {
    mergePatch(migration, site);
    return;
  }
  const suffix = keepNarrow(migration, site);
  const outcomes = outcomesOf(migration, site);
  const isOneMember = (all: readonly Outcome[]): boolean =>
    layout.members.some((member) =>
      all.every(
        (outcome) =>
          outcome.isStray || membersFor(outcome, layout.members, facts.study.group).includes(member),
      ),
    );
  const isSimple = outcomes !== undefined && isOneMember(outcomes);
  const reach = use.typedBy === 'flow' ? 'distant' : 'statement';
  const isSplit = !isSimple && draft.attempts.pick(node, ['whole', 'split'], reach) === 'split';
  if (!isSplit && (suffix === '' || !outcomes)) return;
  const decision = isSplit
    ? fit(migration, site, outcomes)
    : { kind: 'case' as const, member: undefined, outcomes: outcomes ?? [] };
  if (decision && outcomes) writeLiteral(migration, site, decision, outcomes, suffix);
}

function tag(migration: Migration, site: LiteralSite): void {
  const { draft, layout } = migration;
  const { node, parts, use } = site;
  const obstacle = obstacleToTag(migration, site);
  if (obstacle) return draft.block(node, obstacle, KEEP);
  const isCarriedOver =
    site.over !== 'nothing' || parts.some((part) => part.kind === 'spread' && part.of === 'subject');
  if (
    isCarriedOver &&
    !parts.some(
      (part) =>
        isGroupPart(migration, part) ||
        (part.kind === 'spread' && part.of === 'other' && namesGroup(migration, part.value)),
    )
  )
    return;
  if (
    site.without &&
    layout.replaced.length > 0 &&
    layout.replaced.every(({ field }) => site.without?.includes(field))
  )
    return;
  const outcomes = outcomesOf(migration, site);
  const decision = fit(migration, site, outcomes);
  if (!decision || !outcomes) return;
  if (site.over !== 'nothing' && (layout.bare || layout.wrapper !== undefined))
    return draft.block(
      node,
      'A partial update cannot change a value that is nested or is no object.',
      'Choose another shape.',
    );
  const cases = casesOf(decision);
  if (cases.length > 1 && site.over === 'unseen' && cases.some(({ member }) => !member)) {
    return draft.block(
      node,
      'The state after this partial update depends on the state before it.',
      'Set every flag here, or use the keep style.',
    );
  }
  writeLiteral(
    migration,
    site,
    decision,
    outcomes,
    use.kind === 'construction' ? keepNarrow(migration, site) : '',
  );
}

function obstacleToTag(migration: Migration, site: LiteralSite): string | undefined {
  const { layout, facts } = migration;
  const flags = layout.replaced.map(({ field }) => field);
  const omitted = flags.filter((field) => site.without?.includes(field));
  if (omitted.length > 0 && omitted.length < flags.length)
    return `The type of this value has only some of the flags: it lacks \`${omitted[0]}\`.`;
  const isGiven = (field: string): boolean =>
    site.parts.some((part) => part.kind === 'spread' || part.field === field);
  const missing = layout.replaced.find(
    ({ field, optional }) => !optional && !isGiven(field) && !omitted.includes(field),
  );
  if (missing && site.over === 'nothing')
    return `This value leaves out \`${missing.field}\`, which is then neither true nor false.`;
  for (const part of site.parts) {
    if (part.kind === 'field') {
      if (part.value === 'unknown' && isGroupPart(migration, part))
        return `\`${part.field}\` is set by a computed key or an accessor.`;
      const type =
        isReplacedPart(migration, part) && typeof part.value !== 'string'
          ? facts.checkerAt(part.node)?.getTypeAtLocation(part.value)
          : undefined;
      const isAny =
        type !== undefined &&
        typeof part.value !== 'string' &&
        facts.domainOf(part.value).kind === 'unknown' &&
        !type.isErrorType();
      if (isAny) return `\`${part.field}\` gets a value of type \`any\`, which may not be a boolean.`;
    } else if (part.of === 'partial') {
      if (namesGroup(migration, part.value))
        return 'A `Partial` is merged in here, and it may set only some of the flags.';
    } else if (part.of === 'other' && flags.some((flag) => namesField(migration, part.value, flag))) {
      return 'The flags come from a spread of another type.';
    }
  }
  return undefined;
}

function mergesPatch({ parts }: LiteralSite): boolean {
  return parts.some((part) => part.kind === 'spread' && part.of === 'partial');
}

function namesGroup(migration: Migration, value: ts.Expression): boolean {
  return migration.facts.study.group.some(({ field }) => namesField(migration, value, field));
}

function namesField({ facts }: Migration, value: ts.Expression, field: string): boolean {
  const type = facts.checkerAt(value)?.getTypeAtLocation(value);
  const alternatives = type?.isUnionType() ? type.getTypes() : type ? [type] : [];
  return (
    facts.domainOf(value).kind === 'unknown' ||
    alternatives.some((one) => one.getProperty(field) !== undefined)
  );
}

/** A literal with no type at hand has its tags widened to `boolean` or `string`. */
function keepNarrow(migration: Migration, site: LiteralSite): string {
  const { node, use } = site;
  const { draft, layout, facts } = migration;
  const isFrozen = ts.isAsExpression(node.parent) && node.parent.type.getText() === 'const';
  if (
    use.kind !== 'construction' ||
    use.typedBy !== 'flow' ||
    !ts.isObjectLiteralExpression(node) ||
    isFrozen
  )
    return '';
  const hasOnlyFields = node.properties.every(
    (property) =>
      ts.isSpreadAssignment(property) ||
      facts.study.subject.fields.some(({ name }) => name === nameText(property.name)),
  );
  const ways =
    hasOnlyFields && canAnnotate(migration, node)
      ? (['annotated', 'constant'] as const)
      : (['constant'] as const);
  const definesType = facts.study.group.some(({ source }) => source.declaration.parent === node);
  const way = draft.attempts.pick(
    node,
    layout.discriminant === undefined && !definesType ? ['unannotated', ...ways] : ways,
    'distant',
  );
  if (way === 'annotated') annotate(migration, node);
  return way === 'constant' ? ' as const' : '';
}
