import * as ts from 'typescript/ast';
import { conditionsAt } from '../../syntax/conditions';
import { contains, isAccess, unwrap } from '../../syntax/nodes';
import { placeOf } from '../../syntax/place';
import type { Migration } from '../migration';
import type { GroupRead } from '../reason/facts';
import { worldsAt } from '../reason/worlds-at';
import type { Problem } from '../verify/verifier';

/**
 * Answers an error in code that handles a row which the union left out, and that cannot be removed: the field
 * that the code checks is left open in the states that get there.
 */
export function loosenFor(migration: Migration, { node, message }: Problem): boolean {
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
