import * as ts from 'typescript/ast';
import { ABSENT } from '../../model/axis';
import type { Cube } from '../../model/rows';
import { mayBeNullish } from '../../subjects/domain';
import { conditionsAt } from '../../syntax/conditions';
import { contains, isAccess, unwrap, walk } from '../../syntax/nodes';
import { placeOf } from '../../syntax/place';
import type { Migration } from '../migration';
import type { GroupRead } from '../reason/facts';
import { membersFor, outcomesOf, type Site } from '../reason/outcomes';
import { worldsAt } from '../reason/worlds-at';
import { isEquality } from '../text/expressions';
import type { Member } from '../union/layout';
import type { Problem } from '../verify/verifier';
import { isReplaced } from './reads';

/**
 * Answers an error in code that handles a row which the union left out, and that cannot be removed: the field
 * that the code checks is left open in the states that get there.
 */
export function loosenFor(migration: Migration, { node, message }: Problem): boolean {
  if (message.includes('no overlap')) {
    const comparison = ts.findAncestor(node, isEquality);
    return (
      comparison !== undefined &&
      migration.facts
        .readsIn(comparison)
        .some((read) => !isReplaced(migration, read) && open(migration, read, node))
    );
  }
  if (!/'never'|'undefined'|'null'/.test(message)) return false;
  const reads = [...migration.facts.reads.values()].filter(({ axis }) => axis.kind !== 'flag');
  const receiver = isAccess(node.parent) ? unwrap(node.parent.expression) : node;
  const direct = reads.filter((read) => read.node === receiver);
  const checked = conditionsAt(node).flatMap((condition) =>
    reads.filter(
      (read) =>
        read.axis.source.domain.literals.length === 0 &&
        contains(condition.kind === 'test' ? condition.test : condition.value, read.node),
    ),
  );
  return [...direct, ...checked].some((read) => open(migration, read, node));
}

function open(migration: Migration, { node, owner, axis }: GroupRead, at: ts.Node): boolean {
  const members = new Set(
    worldsAt({ ...migration, inUnion: true }, node, [node], (evaluator) => evaluator.memberOf(owner)),
  );
  const rows = [...members].flatMap((member) =>
    member ? [{ ...member.when, [axis.field]: axis.values }] : [],
  );
  return migration.revisions.admit(rows, placeOf(at));
}

/**
 * Answers an error where a value is built, and the compiler cannot see that some data is there: it is given by a
 * variable that the tests do not narrow, or is left behind by a pattern. That data becomes optional.
 */
export function loosenSiteFor(migration: Migration, sites: readonly Site[], { node }: Problem): boolean {
  const { facts, layout, revisions } = migration;
  const statement = ts.findAncestor(node, (above) => ts.isStatement(above)) ?? node;
  const data = facts.study.group.filter(({ values }) => values.includes(ABSENT));
  const without = (members: readonly Member[], fields: readonly string[]): Cube[] =>
    members.flatMap(({ when }) => fields.map((field) => ({ ...when, [field]: [ABSENT] })));
  const rows = sites
    .filter((site) => contains(statement, site.node))
    .flatMap((site) => {
      const built = (outcomesOf(migration, site) ?? []).flatMap((outcome) =>
        membersFor(outcome, layout.members, facts.study.group).slice(0, 1),
      );
      const doubtful = data.filter(({ field }) =>
        site.parts.some(
          (part) =>
            part.kind === 'field' &&
            part.field === field &&
            typeof part.value !== 'string' &&
            !ts.isConditionalExpression(part.value) &&
            mayBeNullish(facts.domainOf(part.value)),
        ),
      );
      return without(
        [...new Set(built)],
        doubtful.map(({ field }) => field),
      );
    });
  walk(statement, (inner) => {
    const dropped = ts.isIdentifier(inner) ? data.filter(({ field }) => facts.lacks(inner, field)) : [];
    if (dropped.length > 0 && !ts.isSpreadAssignment(inner.parent) && !isAccess(inner.parent)) {
      const emptied = Object.fromEntries(dropped.map(({ field }) => [field, [ABSENT]]));
      rows.push(...layout.members.map(({ when }) => ({ ...when, ...emptied })));
    }
  });
  return revisions.admit(rows, placeOf(node));
}

/** Answers an error in a test of the tag that a value had, which the compiler has narrowed and not seen change. */
export function listSourceTests(
  { draft }: Migration,
  sites: readonly Site[],
  { node, message }: Problem,
): boolean {
  if (!message.includes('no overlap')) return false;
  const statement = ts.findAncestor(node, (above) => ts.isStatement(above)) ?? node;
  const sources = sites
    .filter((site) => contains(statement, site.node))
    .flatMap(({ over, parts }) => [
      over,
      ...parts.filter(({ kind }) => kind === 'spread').map(({ value }) => value),
    ])
    .filter((source) => typeof source !== 'string')
    .filter((source) => !draft.attempts.hasGivenUp(source, 'compare'));
  for (const source of sources) draft.attempts.giveUp(source, 'compare');
  return sources.length > 0;
}
