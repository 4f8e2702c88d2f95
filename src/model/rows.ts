import type { Axis } from './axis';

/** A set of values for each field. A field that is left out takes any value. */
export type Cube = Readonly<Record<string, readonly string[]>>;

/** A set of rows, as cubes that do not overlap. */
export type Rows = readonly Cube[];

export const ALL_ROWS: Rows = [{}];

/** Reads own keys only, since a field may be called `constructor`. */
export function constraintOn(cube: Cube, field: string): readonly string[] | undefined {
  return Object.hasOwn(cube, field) ? cube[field] : undefined;
}

export function valuesIn(cube: Cube, axis: Axis): readonly string[] {
  return constraintOn(cube, axis.field) ?? axis.values;
}

export function intersectCubes(left: Cube, right: Cube): Cube | undefined {
  const constraints = Object.entries(right);
  if (constraints.length === 0) return left;
  const both = new Map(Object.entries(left));
  for (const [field, values] of constraints) {
    const shared = both.get(field)?.filter((value) => values.includes(value)) ?? values;
    if (shared.length === 0) return undefined;
    both.set(field, shared);
  }
  return Object.fromEntries(both);
}

/** Arithmetic on sets of rows over some axes. Only `rows` enumerates, and it does so lazily. */
export class RowSpace<A extends Axis = Axis> {
  constructor(readonly axes: readonly A[]) {}

  get total(): bigint {
    return this.count(ALL_ROWS);
  }

  count(rows: Rows): bigint {
    const size = (cube: Cube): bigint =>
      this.axes.reduce((product, axis) => product * BigInt(valuesIn(cube, axis).length), 1n);
    return rows.reduce((sum, cube) => sum + size(cube), 0n);
  }

  /** The set that some cubes cover. They may overlap, and may constrain fields outside this space. */
  from(cubes: readonly Cube[]): Rows {
    const rows: Cube[] = [];
    for (const cube of cubes) {
      const own = this.restrict(cube);
      if (own) rows.push(...this.subtract([own], rows));
    }
    return rows;
  }

  union(left: Rows, right: Rows): Rows {
    return [...left, ...this.subtract(right, left)];
  }

  intersect(left: Rows, right: Rows): Rows {
    return left.flatMap((a) => right.map((b) => intersectCubes(a, b))).filter((cube) => cube !== undefined);
  }

  subtract(left: Rows, right: readonly Cube[]): Rows {
    let rest = left;
    for (const cut of right) {
      if (rest.some((cube) => this.cubesOverlap(cube, cut)))
        rest = rest.flatMap((cube) => this.subtractCube(cube, cut));
    }
    return rest;
  }

  complement(rows: readonly Cube[]): Rows {
    return this.subtract(ALL_ROWS, rows);
  }

  overlaps(left: readonly Cube[], right: readonly Cube[]): boolean {
    return left.some((a) => right.some((b) => this.cubesOverlap(a, b)));
  }

  covers(outer: readonly Cube[], inner: Rows): boolean {
    return this.subtract(inner, outer).length === 0;
  }

  /** The smallest cube that holds all the rows. */
  hull(rows: readonly Cube[]): Cube {
    const used = (axis: Axis): string[] =>
      axis.values.filter((value) => rows.some((cube) => valuesIn(cube, axis).includes(value)));
    return Object.fromEntries(this.axes.map((axis) => [axis.field, used(axis)]));
  }

  /** The same rows in fewer cubes, joined along the given axes only. */
  merge(rows: Rows, along: readonly Axis[] = this.axes): Rows {
    let merged = rows;
    let before: number;
    do {
      before = merged.length;
      merged = along.reduce((cubes, axis) => this.mergeAlong(cubes, axis), merged);
    } while (merged.length < before);
    return merged;
  }

  /** The same rows, in cubes that each have one value on the given axes. */
  split(rows: Rows, along: readonly Axis[]): Rows {
    return along.reduce<Rows>(
      (cubes, axis) =>
        cubes.flatMap((cube) => valuesIn(cube, axis).map((value) => ({ ...cube, [axis.field]: [value] }))),
      rows,
    );
  }

  /** Each row in turn, as a cube with one value on every axis. */
  *rows(rows: Rows, from = 0): Generator<Cube> {
    const axis = this.axes[from];
    for (const cube of rows) {
      if (axis) yield* this.rows(this.split([cube], [axis]), from + 1);
      else yield cube;
    }
  }

  /** Equal for cubes that hold the same rows. */
  key(cube: Cube, ignoring?: Axis): string {
    const bits = (axis: Axis): string => {
      const held = valuesIn(cube, axis);
      return axis === ignoring ? '' : axis.values.map((value) => (held.includes(value) ? 1 : 0)).join('');
    };
    return this.axes.map(bits).join();
  }

  /** Drops other fields, unknown values and constraints that exclude nothing. */
  restrict(cube: Cube): Cube | undefined {
    const entries: [string, string[]][] = [];
    for (const axis of this.axes) {
      const held = constraintOn(cube, axis.field);
      if (!held) continue;
      const values = axis.values.filter((value) => held.includes(value));
      if (values.length === 0) return undefined;
      if (values.length < axis.values.length) entries.push([axis.field, values]);
    }
    return Object.fromEntries(entries);
  }

  private cubesOverlap(left: Cube, right: Cube): boolean {
    return this.axes.every((axis) => {
      const held = valuesIn(right, axis);
      return valuesIn(left, axis).some((value) => held.includes(value));
    });
  }

  private subtractCube(cube: Cube, cut: Cube): Cube[] {
    if (!this.cubesOverlap(cube, cut)) return [cube];
    const pieces: Cube[] = [];
    let inside = cube;
    for (const axis of this.axes) {
      const removed = valuesIn(cut, axis);
      const held = valuesIn(inside, axis);
      const kept = held.filter((value) => !removed.includes(value));
      if (kept.length === 0) continue;
      pieces.push({ ...inside, [axis.field]: kept });
      inside = { ...inside, [axis.field]: held.filter((value) => removed.includes(value)) };
    }
    return pieces;
  }

  private mergeAlong(rows: Rows, axis: Axis): Rows {
    const joined = new Map<string, Cube>();
    for (const cube of rows) {
      const key = this.key(cube, axis);
      const twin = joined.get(key);
      const held = [...valuesIn(cube, axis), ...(twin ? valuesIn(twin, axis) : [])];
      const values = axis.values.filter((value) => held.includes(value));
      joined.set(key, twin ? { ...cube, [axis.field]: values } : cube);
    }
    return [...joined.values()];
  }
}
