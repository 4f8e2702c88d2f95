import type { Place } from './analysis';
import type { FactAxis, Facts, Move } from './facts';
import { constraintOn } from './rows';

/** Finds the moves that concern a few fields. A wide type has thousands of pairs to try, and of moves. */
export class MoveIndex {
  private readonly moves: readonly Move[];
  /** The positions in `moves` of those that write each field. */
  private readonly writers = new Map<string, number[]>();
  private readonly effects = new Map<string, number[]>();

  constructor({ axes, moves }: Pick<Facts, 'axes' | 'moves'>) {
    this.moves = moves;
    for (const { field } of axes) this.writers.set(field, []);
    moves.forEach((move, at) => {
      for (const field of Object.keys(move.to)) this.writers.get(field)?.push(at);
    });
  }

  writing(axes: readonly FactAxis[]): Move[] {
    const positions = new Set(axes.flatMap(({ field }) => this.writers.get(field) ?? []));
    return [...positions].flatMap((at) => this.moves[at] ?? []);
  }

  /** One of each set of moves that do the same to these fields. */
  distinct(axes: readonly FactAxis[]): Move[] {
    const effects = axes.map(({ field }) => this.effectsOn(field));
    const found = new Map<number | string, number>();
    const [left = [], right = []] = effects;
    const keyOf = (at: number): number | string =>
      effects.length === 2
        ? (left[at] ?? 0) * this.moves.length + (right[at] ?? 0)
        : effects.map((effect) => effect[at]).join();
    for (const { field } of axes) for (const at of this.writers.get(field) ?? []) found.set(keyOf(at), at);
    return [...found.values()].flatMap((at) => this.moves[at] ?? []);
  }

  sitesWritingBoth(a: FactAxis, b: FactAxis): number {
    const sites = new Set<Place>();
    for (const at of this.writers.get(a.field) ?? []) {
      const move = this.moves[at];
      if (move && constraintOn(move.to, b.field)) sites.add(move.place);
    }
    return sites.size;
  }

  /** A number for each move, equal for those that treat the field alike. */
  private effectsOn(field: string): number[] {
    const known = this.effects.get(field);
    if (known) return known;
    const numbers = new Map<string, number>();
    const effects = this.moves.map(({ fresh, atStart, isOvertaken, from, to, offeredIn = {}, after }) => {
      const cubes = [from, to, offeredIn].map((cube) => constraintOn(cube, field)?.join());
      const key = `${fresh} ${atStart} ${isOvertaken} ${after?.written.includes(field)} ${cubes.join(' ')}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
    this.effects.set(field, effects);
    return effects;
  }
}
