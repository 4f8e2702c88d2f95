import { RowSpace, valuesIn, type Cube } from '../../../model/rows';
import { placeOf } from '../../../syntax/place';
import type { Migration } from '../../migration';
import { membersFor, type Outcome, type Site } from '../../reason/outcomes';
import { describeRow } from '../../union/revisions';
import { decide, testsOf, type Decision } from './decide';

export type Refuse = (reason: string, remedy: string) => void;

/**
 * The decision for a site, where it fits the union. Otherwise the union is revised so that it will, or the
 * site is blocked.
 */
export function fit(
  migration: Migration,
  site: Site,
  outcomes: readonly Outcome[] | undefined,
  refuse: Refuse = (reason, remedy) => migration.draft.block(site.node, reason, remedy),
): Decision | undefined {
  const { facts, layout, revisions } = migration;
  const { group } = facts.study;
  if (!outcomes) {
    refuse('This value is computed from too many conditions to tell its state.', SPELL_OUT);
    return undefined;
  }
  const rows = rowsOf(migration, outcomes);
  const open = group.find((axis) => rows.some((row) => valuesIn(row, axis).length === 0));
  if (open) {
    refuse(
      `\`${open.field}\` gets a value here that is not known to be one of ${open.values.join(', ')}.`,
      'Give that value a literal type, then migrate again.',
    );
    return undefined;
  }
  const [missing] = revisions.missing(rows);
  if (missing) {
    if (!revisions.admit(rows, placeOf(site.node))) {
      refuse(
        `This can give ${describeRow(group, missing)}, which is in no variant.`,
        revisions.mayGrow
          ? `With that row the union would allow every combination. ${SPELL_OUT}`
          : 'Tick that row, or change the code so that it cannot build it.',
      );
    }
    return undefined;
  }
  if (layout.discriminant === undefined && revisions.mergeWithinStates(rows)) return undefined;
  const decision = decide(migration, site, outcomes);
  // Where nothing is tagged, an optional field is plainer than a test of whether a value is there.
  const isPlain =
    decision && (layout.discriminant !== undefined || testsOf(decision).every(({ usesUp }) => usesUp));
  if (!isPlain && mergeSpanned(migration, outcomes)) return undefined;
  if (!decision) refuse('Which variant this builds cannot be told from its own expressions.', SPELL_OUT);
  return decision;
}

const MOST_SPANNED = 2;

export const SPELL_OUT = 'Write one literal for each case, then migrate again.';

/** Joins two of the members that a site can build. */
export function mergeSpanned(migration: Migration, outcomes: readonly Outcome[]): boolean {
  const space = new RowSpace(migration.facts.study.group);
  const rows = rowsOf(migration, outcomes);
  const { layout, revisions } = migration;
  const spanned = layout.members.filter(({ when }) => space.overlaps([when], rows));
  return revisions.merge(spanned.map(({ name }) => name)) || revisions.widen(rows, MOST_SPANNED);
}

/** Whether every value that a site builds is in the union, with no field unchecked. */
export function staysInUnion(
  { facts, layout }: Pick<Migration, 'facts' | 'layout'>,
  outcomes: readonly Outcome[] | undefined,
): boolean {
  const { group } = facts.study;
  const space = new RowSpace(group);
  const cubes = layout.members.map(({ when }) => when);
  const isCovered = (outcome: Outcome): boolean =>
    membersFor(outcome, layout.members, group).length > 0 ||
    (space.count([outcome.row]) > 0n && space.covers(cubes, [outcome.row]));
  return (
    outcomes?.every((outcome) => Object.keys(outcome.row).length === group.length && isCovered(outcome)) ===
    true
  );
}

function rowsOf({ facts, layout }: Migration, outcomes: readonly Outcome[]): Cube[] {
  const { group } = facts.study;
  const rows = outcomes
    .filter(({ isStray }) => !isStray)
    .map((outcome) => {
      const [member] = membersFor(outcome, layout.members, group);
      return member ? member.when : outcome.row;
    });
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
}
