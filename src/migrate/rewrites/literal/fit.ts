import { RowSpace, valuesIn, type Cube } from '../../../model/rows';
import { placeOf } from '../../../syntax/place';
import type { Migration } from '../../migration';
import { membersFor, type Outcome, type Site } from '../../reason/outcomes';
import { describeRow } from '../../union/revisions';
import { casesOf, decide, testsOf, type Decision } from './decide';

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
    if (revisions.admit(rows, placeOf(site.node))) return undefined;
    const row = describeRow(group, missing);
    if (!revisions.mayGrow) {
      refuse(
        `This can give ${row}, which is in no variant.`,
        'Tick that row, or change the code so that it cannot build it.',
      );
    } else if (rows.length === 1) {
      refuse(
        `This builds ${row}, ${ALLOWS_ALL}`,
        'Give this value one of the valid states, then migrate again.',
      );
    } else {
      refuse(
        `The types here do not rule out ${row}, ${ALLOWS_ALL}`,
        'Build the whole value in each branch that sets these fields, or use the boundary style, which checks at run time.',
      );
    }
    return undefined;
  }
  if (layout.discriminant === undefined && revisions.mergeWithinStates(rows)) return undefined;
  const decision = decide(migration, site, outcomes);
  if (decision && isTangled(decision) && revisions.collapse()) return undefined;
  // Where nothing is tagged, an optional field is plainer than a test of whether a value is there.
  const isPlain =
    decision && (layout.discriminant !== undefined || testsOf(decision).every(({ usesUp }) => usesUp));
  if (!isPlain && mergeSpanned(migration, outcomes)) return undefined;
  if (!decision) refuse('Which variant this builds cannot be told from its own expressions.', SPELL_OUT);
  return decision;
}

const MOST_SPANNED = 2;
const MOST_CASES = 3;

const ALLOWS_ALL = 'and with that row the union would allow every combination.';

export const SPELL_OUT = 'Write one literal for each case, then migrate again.';

/** A chain of cases reads well at any length. A tree of them is harder to read than the one literal was. */
function isTangled(decision: Decision): boolean {
  const isChain = (rest: Decision): boolean =>
    rest.kind === 'case' || (rest.yes.kind === 'case' && isChain(rest.no));
  return casesOf(decision).length > MOST_CASES && !isChain(decision);
}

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
