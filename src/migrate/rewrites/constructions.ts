// Before:  const done = { ok: true, path };
//          return { ok, error: ok ? undefined : text };
// After:   const done: SaveResult = { ok: true, path };
//          return ok ? { ok: true, error: undefined } : { ok: false, error: text };
import * as ts from 'typescript/ast';
import { constantOf } from '../../syntax/nodes';
import type { Migration } from '../migration';
import { membersFor, outcomesOf, type Outcome } from '../reason/outcomes';
import type { LiteralSite } from '../sites';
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
  if (site.parts.some(isPatch)) {
    if (draft.attempts.pick(node, ['spread', 'merged'], 'statement') === 'merged')
      mergePatch(migration, site);
    return;
  }
  narrowBases(migration, site);
  const suffix = keepNarrow(migration, site);
  if (suffix === '' && isSpelledOut(migration, site)) return;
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
  const decision =
    way === 'split'
      ? fit(migration, site, outcomes, canMerge ? refuse : undefined)
      : { kind: 'case' as const, member: undefined, outcomes: outcomes ?? [] };
  if (decision && outcomes) writeLiteral(migration, site, decision, outcomes, suffix);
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
