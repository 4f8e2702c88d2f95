/** One way in which everything unknown could turn out. An unknown is settled when it is first asked for. */
export class World {
  private readonly settled = new Map<string, unknown>();
  private depth = 0;
  private possible = true;

  constructor(private readonly path: { taken: number; options: number }[]) {}

  get isPossible(): boolean {
    return this.possible;
  }

  /** One key must always stand for one type of option. */
  choose<T>(key: string, options: () => readonly T[], otherwise: T): T {
    if (this.settled.has(key)) return this.settled.get(key) as T;
    const all = options();
    if (all.length === 0) this.ruleOut();
    if (!this.possible) return otherwise;
    const step = (this.path[this.depth++] ??= { taken: 0, options: all.length });
    const chosen = all[step.taken] as T;
    this.settled.set(key, chosen);
    return chosen;
  }

  chooseBoolean(key: string): boolean {
    return this.choose(key, () => [true, false], false);
  }

  has(key: string): boolean {
    return this.settled.has(key);
  }

  ruleOut(): void {
    this.possible = false;
  }
}

const MOST_WORLDS = 6000;

/** Runs a function in every possible world. Undefined where there are too many. */
export function explore<T>(run: (world: World) => T): T[] | undefined {
  const results: T[] = [];
  const path: { taken: number; options: number }[] = [];
  for (let count = 0; count < MOST_WORLDS; count++) {
    const world = new World(path);
    const result = run(world);
    if (world.isPossible) results.push(result);
    path.length = path.findLastIndex(({ taken, options }) => taken + 1 < options) + 1;
    const last = path.at(-1);
    if (!last) return results;
    last.taken++;
  }
  return undefined;
}
