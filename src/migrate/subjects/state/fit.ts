import type * as ts from 'typescript/ast';
import { FALSE, TRUE } from '../../../model/axis';
import type { Blocker, Choices } from '../../../model/plan';
import type { Cube } from '../../../model/rows';
import { nameVariants } from '../../../model/variant-names';
import { placeOf } from '../../../syntax/place';
import { freeName } from '../../text/names';
import type { Layout } from '../../union/layout';
import { describeRow, type Revisions } from '../../union/revisions';
import { lastOf, type Run } from './change';
import { Flow } from './flow';
import { cubeOf, type Group, type Row } from './group';
import { Interference } from './interference';
import { heldLayout } from './layout';
import { outcomesOf } from './outcomes';
import type { Quiet } from './quiet';
import { followerOf } from './runs';
import type { Holder } from './scene';

export type Fit =
  | {
      readonly kind: 'fits';
      readonly layout: Layout;
      readonly flow: Flow;
      readonly runs: readonly Run[];
      readonly notes: readonly string[];
    }
  | { readonly kind: 'blocked'; readonly blockers: readonly Blocker[] };

const MOST_ROWS = 1024n;

/** Makes the union and the writes agree: every row that a write can leave behind must be in a variant. */
export function fitVariants(
  group: Group,
  quiet: Quiet,
  holder: Holder,
  revisions: Revisions,
  choices: Choices,
  loose: readonly ts.Node[] = [],
): Fit {
  let { runs } = holder;
  const unbound = new Set(loose);
  const notes: string[] = [];
  for (;;) {
    const layout = heldLayout(group.outline, revisions.variants, choices);
    if (group.space.count(layout.members.map(({ when }) => when)) > MOST_ROWS) {
      const reason = `The union has more than ${MOST_ROWS} rows, too many to follow through each write.`;
      return {
        kind: 'blocked',
        blockers: [{ place: group.study.analysis.place, reason, remedy: 'Migrate fewer fields at a time.' }],
      };
    }
    const flow = new Flow(
      new Interference(group, quiet, runs, group.rowsOf(layout.members)),
      holder.knowledge,
      unbound,
    );
    holder.follow(flow);
    const strays = [
      ...(holder.initial ? [{ run: holder.initial, rows: firstRows(group, holder.initial) }] : []),
      ...runs.map((run) => ({
        run,
        rows: [...flow.rowsBefore(run)]
          .filter((row) => flow.all.has(row))
          .flatMap((row) => flow.outcomesOf(run, row)),
      })),
    ]
      .map(({ run, rows }) => ({ run, rows: rows.filter((row) => !flow.all.has(row)) }))
      .filter(({ rows }) => rows.length > 0);
    const [stray] = strays;
    // The author of a write that seems never to run may know of a call that comes back.
    const dead = stray ? [] : runs.filter((run) => flow.rowsBefore(run).size === 0);
    for (const run of dead) unbound.add(lastOf(run).node);
    if (dead.length > 0 && flow.all.size > 0) continue;
    if (!stray) return { kind: 'fits', layout, flow, runs, notes };

    const hastened = anticipating(
      runs,
      strays.map(({ run }) => run),
      quiet,
    );
    if (hastened) {
      runs = hastened;
      continue;
    }
    const cubes = revisions.missing(stray.rows.map(cubeOf));
    const place = placeOf(lastOf(stray.run).node);
    const rows = cubes.map((cube) => describeRow(group.axes, cube)).join(', or ');
    if (!revisions.mayGrow) {
      const reason = `This write can leave ${rows} behind, which is not ticked.`;
      const remedy =
        'Tick that row, or set all the related fields here, with no call or `await` between them.';
      return { kind: 'blocked', blockers: [{ place, reason, remedy }] };
    }
    if (!revisions.admit(cubes, place)) complete(group, revisions, cubes);
    notes.push(
      `The union also allows ${rows}: the write at ${place.file.split('/').at(-1)}:${place.line} can leave that behind.`,
    );
  }
}

/** Adds the last rows. One value with a name for each state is still a start, and the plan's notes say what it lacks. */
function complete({ axes, space }: Group, revisions: Revisions, missing: readonly Cube[]): void {
  const flags = axes.filter(({ kind }) => kind === 'flag');
  const cubes = space.split(missing, flags);
  const names = nameVariants(
    [...revisions.variants.map(({ when }) => when), ...cubes],
    axes,
    axes.filter(({ kind }) => kind !== 'presence'),
  ).slice(revisions.variants.length);
  for (const [at, when] of cubes.entries()) {
    const name = freeName([names[at] ?? 'other'], (taken) =>
      revisions.variants.some((variant) => variant.name === taken),
    );
    revisions.variants = [...revisions.variants, { name, when }];
  }
}

export function firstRows(group: Group, initial: Run): Row[] {
  return outcomesOf(group, initial, anyRow(group), () => undefined);
}

/** A row to start from where a run writes every field. */
export function anyRow(group: Group): Row {
  return group.row(({ values }) => values.find((value) => value !== TRUE) ?? FALSE);
}

/** The runs, with those that lead to the same followers as the stray ones writing their constants early. */
function anticipating(runs: readonly Run[], strays: readonly Run[], quiet: Quiet): Run[] | undefined {
  const followers = new Map(
    runs.map((run) => [run, run.anticipated.length === 0 ? followerOf(run, runs, quiet) : undefined]),
  );
  const wanted = new Set(strays.flatMap((run) => followers.get(run) ?? []));
  if (wanted.size === 0) return undefined;
  const anticipatedBy = (run: Run): Run['anticipated'] => {
    const follower = followers.get(run);
    return follower
      ? [
          ...follower.changes,
          ...(follower.anticipated.length > 0 ? follower.anticipated : anticipatedBy(follower)),
        ]
      : [];
  };
  return runs.map((run) =>
    wanted.has(followers.get(run) ?? run) && followers.get(run)
      ? { ...run, anticipated: anticipatedBy(run) }
      : run,
  );
}
