import { expect, it } from 'vitest';
import { condensed } from '../../src/migrate/union/condense';
import { ABSENT, FALSE, PRESENT, TRUE, type Axis } from '../../src/model/axis';
import { RowSpace, type Cube } from '../../src/model/rows';

const ok: Axis = { field: 'ok', kind: 'flag', values: [FALSE, TRUE] };
const data = ['a', 'b', 'c'].map((field): Axis => ({ field, kind: 'presence', values: [ABSENT, PRESENT] }));
const space = new RowSpace([ok, ...data]);

const row = (state: string, present: string): Cube => ({
  ok: [state],
  ...Object.fromEntries(data.map(({ field }) => [field, [present.includes(field) ? PRESENT : ABSENT]])),
});
const condense = (rows: Cube[]): Cube[] =>
  condensed(
    rows.map((when, at) => ({ name: `v${at}`, when })),
    space,
    new RowSpace([ok]),
  ).map(({ when }) => when);

it('joins the members of one state, and keeps what all of them have', () => {
  const rows = [row(TRUE, 'a'), row(TRUE, 'ab'), row(TRUE, 'ac'), row(TRUE, 'abc'), row(FALSE, 'c')];
  const shorter = condense(rows);
  expect(shorter.length).toBeLessThanOrEqual(3);
  expect(space.covers(shorter, rows)).toBe(true);
  expect(space.overlaps(shorter, [row(TRUE, 'b'), row(FALSE, 'ac')])).toBe(false);
});

it('never lets in every row', () => {
  const rows = [...space.rows(space.complement([row(TRUE, 'abc')]))];
  const shorter = condense(rows);
  expect(shorter.length).toBeLessThan(rows.length);
  expect(space.count(shorter)).toBe(space.total - 1n);
});
