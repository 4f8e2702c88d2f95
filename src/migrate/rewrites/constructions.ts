// Before:  const done = { ok: true, path };
//          return { ok, error: ok ? undefined : text };
// After:   const done: SaveResult = { ok: true, path };
//          return ok ? { ok: true, error: undefined } : { ok: false, error: text };
import * as ts from 'typescript/ast';
import { constantOf } from '../../syntax/nodes';
import type { Migration } from '../migration';
import { membersFor, outcomesOf, type Outcome } from '../reason/outcomes';
import type { LiteralSite } from '../sites';
import { rangeOf } from '../text/expressions';
import type { Reach } from '../verify/attempts';
import { keepNarrow, narrowBases } from './annotations';
import { isGroupPart } from './literal/properties';
import { isPatch, mergePatch } from './merges';
import { fit } from './literal/fit';
import { writeLiteral } from './literal/write-literal';
import { typeUsesOfConstant } from './narrowed-constants';
import { tagLiteral } from './tag-literals';

/** Makes each literal a value of one member. Where nothing is tagged, it waits for the compiler to ask. */
export function rewriteConstructions(migration: Migration, sites: readonly LiteralSite[]): void {
  const { version } = migration.revisions;
  for (const site of sites) {
    if (migration.revisions.version !== version) return;
    typeUsesOfConstant(migration, site.node);
    if (migration.layout.discriminant === undefined) repair(migration, site);
    else tagLiteral(migration, site);
  }
}

function repair(migration: Migration, site: LiteralSite): void {
  const { draft, layout, facts } = migration;
  const { node, use } = site;
  if (use.kind === 'write') return;
  const reach = use.typedBy === 'flow' ? 'distant' : 'statement';
  if (site.parts.some(isPatch)) {
    if (draft.attempts.pick(node, ['spread', 'merged'], reach) === 'merged') mergePatch(migration, site);
    return;
  }
  narrowBases(migration, site);
  const suffix = keepNarrow(migration, site);
  dropWideningCasts(migration, site, reach);
  const isPlain = suffix === '' && isSpelledOut(migration, site);
  if (isPlain && draft.attempts.pick(node, ['unread', 'read'], 'statement') === 'unread') return;
  if (isPlain) draft.attempts.giveUp(node, 'whole');
  const outcomes = outcomesOf(migration, site);
  const isOneMember = (all: readonly Outcome[]): boolean =>
    layout.members.some((member) =>
      all.every(
        (outcome) =>
          outcome.isStray || membersFor(outcome, layout.members, facts.study.group).includes(member),
      ),
    );
  const isSimple = outcomes !== undefined && isOneMember(outcomes);
  const canMerge = migration.revisions.mayGrow && site.parts.slice(1).some(({ kind }) => kind === 'spread');
  const splits = isSimple ? [] : (['split'] as const);
  const way = draft.attempts.pick(
    node,
    ['whole', ...splits, ...(canMerge ? (['merged'] as const) : [])],
    reach,
  );
  if (way === 'merged') return mergePatch(migration, site);
  if (way === 'whole' && (suffix === '' || !outcomes)) return;
  const refuse = (): void => {
    draft.attempts.giveUp(node, 'split');
    migration.revisions.redraft();
  };
  const { widenings } = migration.revisions;
  const decision =
    way === 'split'
      ? fit(migration, site, outcomes, canMerge ? refuse : undefined)
      : { kind: 'case' as const, member: undefined, outcomes: outcomes ?? [] };
  if (decision && outcomes) writeLiteral(migration, site, decision, outcomes, suffix);
  // The union has made room, so the literal may do as it is.
  if (migration.revisions.widenings > widenings) draft.attempts.retry(node, 'whole');
}

/** Whether a literal can only be one row, so that there is nothing to split. */
function isSpelledOut(migration: Migration, { parts }: LiteralSite): boolean {
  const isPlain = (value: ts.Expression): boolean =>
    constantOf(value) !== undefined ||
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value);
  return parts.every(
    (part) =>
      part.kind === 'field' &&
      (!isGroupPart(migration, part) || (typeof part.value !== 'string' && isPlain(part.value))),
  );
}

/** `'done' as Status` kept a literal from becoming a `string`. Now it keeps it from being one member. */
function dropWideningCasts({ draft, facts }: Migration, { parts }: LiteralSite, reach: Reach): void {
  for (const part of parts) {
    const { value } = part;
    if (part.kind !== 'field' || typeof value === 'string' || !ts.isAsExpression(value)) continue;
    const constant = facts.axisOf(part.field) && constantOf(value);
    const isNothing = constant !== undefined && (constant.value ?? null) === null;
    const isWidened = isNothing || (constant && facts.domainOf(value).literals.length > 1);
    if (isWidened && draft.attempts.pick(value, ['cast', 'plain'], reach) === 'plain')
      draft.replace(value, [rangeOf(value.expression), reach === 'distant' && !isNothing ? ' as const' : '']);
  }
}
