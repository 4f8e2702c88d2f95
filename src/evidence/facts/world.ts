import type { Axis } from '../../model/axis';
import { constraintOn, RowSpace, valuesIn, type Cube } from '../../model/rows';

/** One way through a piece of code: what it assumed, and what it has written. */
export interface World {
  /** The truth of conditions that do not concern the subject, by their spelling. They tie two uses of one. */
  readonly atoms: ReadonlyMap<string, boolean>;
  readonly from: Cube;
  readonly to: Cube;
  readonly guessed: readonly string[];
}

export interface Branches<W> {
  readonly yes: W[];
  readonly no: W[];
}

export const START: World = { atoms: new Map(), from: {}, to: {}, guessed: [] };

const MOST_WORLDS = 32;

/** Keeps the part of a world where a field has one of the values. `live` reads see the writes so far. */
export function narrow<W extends World>(world: W, axis: Axis, values: readonly string[], live: boolean): W[] {
  const side = live && constraintOn(world.to, axis.field) ? 'to' : 'from';
  const held = valuesIn(world[side], axis);
  const kept = held.filter((value) => values.includes(value));
  if (kept.length === held.length) return [world];
  return kept.length === 0 ? [] : [{ ...world, [side]: { ...world[side], [axis.field]: kept } }];
}

export function assume<W extends World>(world: W, atom: string, holds: boolean): W[] {
  const known = world.atoms.get(atom);
  if (known !== undefined) return known === holds ? [world] : [];
  return [{ ...world, atoms: new Map(world.atoms).set(atom, holds) }];
}

export function assign<W extends World>(
  world: W,
  field: string,
  values: readonly string[],
  isGuess: boolean,
): W {
  const others = world.guessed.filter((other) => other !== field);
  return { ...world, to: { ...world.to, [field]: values }, guessed: isGuess ? [...others, field] : others };
}

export function negate<W>({ yes, no }: Branches<W>): Branches<W> {
  return { yes: no, no: yes };
}

export function joinBranches<W>(all: readonly Branches<W>[]): Branches<W> {
  return { yes: all.flatMap((one) => one.yes), no: all.flatMap((one) => one.no) };
}

/**
 * Bounds the number of worlds. It forgets the atoms first, then joins worlds into ones that allow more:
 * so it can lose a dependence, and never a row.
 */
export function limit<W extends World>(
  worlds: W[],
  identity: (world: W) => string = () => '',
  most = MOST_WORLDS,
): W[] {
  if (worlds.length <= most) return worlds;
  const distinct = new Map<string, W>();
  for (const world of worlds) {
    distinct.set(JSON.stringify([world.from, world.to]) + identity(world), { ...world, atoms: START.atoms });
  }
  if (distinct.size <= most) return [...distinct.values()];
  const byFields = new Map<string, W>();
  for (const world of distinct.values()) {
    const key = Object.keys(world.to).sort().join() + identity(world);
    const twin = byFields.get(key);
    byFields.set(key, twin ? widen(twin, world) : world);
  }
  return [...byFields.values()];
}

function widen<W extends World>(left: W, right: W): W {
  const join = (a: Cube, b: Cube): Cube =>
    Object.fromEntries(
      Object.entries(a).flatMap(([field, values]) => {
        const other = constraintOn(b, field);
        return other ? [[field, [...new Set([...values, ...other])]]] : [];
      }),
    );
  const to = join(left.to, right.to);
  const varied = Object.keys(to).filter((field) => (to[field]?.length ?? 0) > 1);
  const guessed = [...new Set([...left.guessed, ...right.guessed, ...varied])];
  return { ...left, from: join(left.from, right.from), to, guessed };
}

/** The smallest cube around some others, with only the fields that it constrains. */
export function hullOf(cubes: readonly Cube[], axes: readonly Axis[]): Cube {
  const [first = {}] = cubes;
  const space = new RowSpace(axes.filter(({ field }) => constraintOn(first, field)));
  return space.restrict(space.hull(cubes)) ?? {};
}
