import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALL_ROWS, RowSpace } from '../../src/model/rows';

const axes = [
  { field: 'open', kind: 'flag', values: ['false', 'true'] },
  { field: 'status', kind: 'tag', values: ['a', 'b', 'c', 'd'] },
  { field: 'constructor', kind: 'presence', values: ['absent', 'present'] },
  { field: 'mode', kind: 'tag', values: ['x', 'y', 'absent'] },
] as const;
const space = new RowSpace(axes);

const everyRow = axes.reduce<string[][]>(
  (rows, axis) => rows.flatMap((row) => axis.values.map((value) => [...row, value])),
  [[]],
);
const holds = (cube, row) =>
  axes.every(({ field }, i) => !Object.hasOwn(cube, field) || cube[field].includes(row[i]));
/** Lists a row once for each cube that holds it, so that overlapping cubes show. */
const listed = (cubes) => everyRow.flatMap((row) => cubes.filter((cube) => holds(cube, row)).map(() => row));
const inAny = (cubes) => (row) => cubes.some((cube) => holds(cube, row));

const anyCube = fc.record(
  Object.fromEntries(axes.map((axis) => [axis.field, fc.subarray([...axis.values], { minLength: 1 })])),
  { requiredKeys: [] },
);
const anyCubes = fc.array(anyCube, { maxLength: 5 });

test('row-set arithmetic agrees with brute force', () => {
  fc.assert(
    fc.property(anyCubes, anyCubes, (a, b) => {
      const [left, right, inA, inB] = [space.from(a), space.from(b), inAny(a), inAny(b)];
      const expected = everyRow.filter(inA);
      expect(listed(left)).toEqual(expected);
      expect(space.count(left)).toBe(BigInt(expected.length));
      expect(listed(space.union(left, right))).toEqual(everyRow.filter((row) => inA(row) || inB(row)));
      expect(listed(space.intersect(left, right))).toEqual(expected.filter(inB));
      expect(listed(space.subtract(left, right))).toEqual(expected.filter((row) => !inB(row)));
      expect(listed(space.complement(left))).toEqual(everyRow.filter((row) => !inA(row)));
      expect(listed(space.merge(left))).toEqual(expected);
      expect(listed(space.split(left, axes.slice(0, 2)))).toEqual(expected);
      expect(listed([...space.rows(left)])).toEqual(expected);
      expect(space.overlaps(left, right)).toBe(expected.some(inB));
      expect(space.covers(right, left)).toBe(expected.every(inB));
    }),
    { seed: 20_26, numRuns: 500 },
  );
});

test('counts a product far too large to list', () => {
  const flags = Array.from({ length: 80 }, (_, i) => ({ ...axes[0], field: `flag${i}` }));
  const wide = new RowSpace(flags);
  expect(wide.count(wide.subtract(ALL_ROWS, [{ flag0: ['true'], flag79: ['true'] }]))).toBe(3n * 2n ** 78n);
});
