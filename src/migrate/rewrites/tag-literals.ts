// Before:  return { isLoading: true, isError: false };
//          return { ...state, isLoading: false, isError: true, error };
// After:   return { status: 'loading' };
//          return { ...state, status: 'failed', error };
import * as ts from 'typescript/ast';
import type { FieldPart, Part } from '../../evidence/use';
import { mayBeNullish } from '../../subjects/domain';
import { constantOf } from '../../syntax/nodes';
import { KEEP, type Migration } from '../migration';
import { outcomesOf } from '../reason/outcomes';
import { isNullish } from '../reason/values';
import type { LiteralSite } from '../sites';
import { keepNarrow } from './annotations';
import { propertiesIn } from './literal/cases';
import { isPurePart } from './literal/order';
import { isPatch, mergePatch } from './merges';
import { casesOf } from './literal/decide';
import { fit } from './literal/fit';
import { isGroupPart, isReplacedPart } from './literal/properties';
import { writeLiteral } from './literal/write-literal';

export function tagLiteral(migration: Migration, site: LiteralSite): void {
  const { draft, layout } = migration;
  const { node, parts, use } = site;
  if (parts.some((part) => part.kind === 'spread' && isPatch(part) && namesGroup(migration, part.value)))
    return tagUnderPatches(migration, site);
  const obstacle = obstacleToTag(migration, site);
  if (obstacle) return draft.block(node, obstacle, KEEP);
  if (layout.wrapper !== undefined && showsThroughSpread(migration, parts)) {
    return draft.block(
      node,
      'A field that the last spread leaves out keeps its earlier value here, and a wrapper would replace them all.',
      'Put the shared fields in a base type instead.',
    );
  }
  const isCarriedOver =
    site.over !== 'nothing' || parts.some((part) => part.kind === 'spread' && part.of === 'subject');
  const dropsField = (part: Part): boolean =>
    part.kind === 'spread' && layout.kept.some(({ field }) => migration.facts.lacks(part.value, field));
  if (
    isCarriedOver &&
    !parts.some(dropsField) &&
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

/** Whether an optional field can come from before a spread of a whole value. */
function showsThroughSpread({ layout }: Migration, parts: readonly Part[]): boolean {
  const last = parts.findLastIndex((part) => part.kind === 'spread' && part.of === 'subject');
  const sets = (part: Part, field: string): boolean => part.kind === 'field' && part.field === field;
  return layout.kept.some(
    ({ field, optional }) =>
      optional &&
      parts.slice(0, Math.max(last, 0)).some((part) => part.kind === 'spread' || sets(part, field)) &&
      !parts.slice(last + 1).some((part) => sets(part, field)),
  );
}

/** Each patch gets its tag where it is written, so a merge only needs one for what the patches are laid over. */
function tagUnderPatches(migration: Migration, site: LiteralSite): void {
  const { draft, layout } = migration;
  const at = site.parts.findIndex(isPatch);
  const base = { ...site, parts: site.parts.slice(0, at) };
  const isLate = (part: Part): boolean =>
    !isPatch(part) &&
    (part.kind === 'spread' ? namesGroup(migration, part.value) : isGroupPart(migration, part));
  const isPlain = at > 0 && site.over === 'nothing' && !layout.bare && layout.wrapper === undefined;
  if (!isPlain || !ts.isObjectLiteralExpression(site.node) || site.parts.slice(at).some(isLate))
    return draft.block(
      site.node,
      'A `Partial` is merged in here, and it may set only some of the flags.',
      KEEP,
    );
  const obstacle = obstacleToTag(migration, base);
  if (obstacle) return draft.block(site.node, obstacle, KEEP);
  const way = draft.attempts.pick(site.node, ['spread', 'merged'], 'statement');
  if (
    base.parts.every((part) => !isGroupPart(migration, part)) &&
    base.parts.some(({ kind }) => kind === 'spread')
  )
    return way === 'merged' ? mergePatch(migration, site) : undefined;
  const outcomes = outcomesOf(migration, base);
  const decision = fit(migration, base, outcomes);
  if (!decision || !outcomes) return undefined;
  if (
    decision.kind !== 'case' ||
    !base.parts.every((part) => !isReplacedPart(migration, part) || isPurePart(part))
  )
    return draft.block(
      site.node,
      'A `Partial` is merged over computed flags here.',
      'Put the value under it in a constant first.',
    );
  if (way === 'spread') return writeLiteral(migration, base, decision, outcomes, '');
  const writing = { migration, node: site.node, decision, outcomes, hoisted: new Map() };
  return mergePatch(migration, site, (suffix) => propertiesIn({ ...writing, suffix }, base.parts, decision));
}

function obstacleToTag(migration: Migration, site: LiteralSite): string | undefined {
  const { layout } = migration;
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
  if (migration.facts.spreadsUnfound(site.parts, layout.replaced))
    return 'This spreads a lookup that may find nothing, and the value would then have no tag.';
  for (const part of site.parts) {
    if (part.kind === 'field') {
      if (part.value === 'unknown' && isGroupPart(migration, part))
        return `\`${part.field}\` is set by a computed key or an accessor.`;
      const doubt = isReplacedPart(migration, part) ? doubtAbout(migration, part) : undefined;
      if (doubt) return `\`${part.field}\` gets ${doubt}.`;
    } else if (part.of === 'other' && flags.some((flag) => namesField(migration, part.value, flag))) {
      return 'The flags come from a spread of another type.';
    }
  }
  return undefined;
}

/** What a flag is given, where a tag could not give the same back. */
function doubtAbout({ facts }: Migration, { field, value }: FieldPart): string | undefined {
  if (typeof value === 'string') return undefined;
  const { kind } = facts.domainOf(value);
  const constant = constantOf(value);
  const declared = facts.axisOf(field)?.source.domain;
  const isAllowed = constant
    ? typeof constant.value === 'boolean' ||
      (isNullish(constant.value) && declared !== undefined && mayBeNullish(declared))
    : /^(boolean|nothing|unknown)$/.test(kind);
  if (!isAllowed) return 'a value here that is not a boolean';
  const isAny =
    !constant && kind === 'unknown' && !facts.checkerAt(value)?.getTypeAtLocation(value).isErrorType();
  return isAny ? 'a value of type `any`, which may not be a boolean' : undefined;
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
