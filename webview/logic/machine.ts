import type { Move } from '../../src/extension/shared/draft';
import { suggestedVariants, type Transition } from '../../src/model/analysis';
import type { Matrix, MatrixLine } from './matrix';

/** The transitions between two lines. A first value has no `from`. */
export interface Step {
  readonly from?: string;
  readonly to: string;
  readonly transitions: readonly Transition[];
  readonly struck: boolean;
}

export interface State {
  readonly line: MatrixLine;
  /** The code gets there, and no move that is still allowed leads out. */
  readonly deadEnd: boolean;
}

export interface Machine {
  readonly states: readonly State[];
  readonly steps: readonly Step[];
}

/** One arrow of the graph. Functions that lead to a state from every other share one arrow, from "any state". */
export interface Arrow {
  readonly key: string;
  readonly source: { readonly kind: 'start' | 'any' } | { readonly kind: 'state'; readonly name: string };
  readonly to: string;
  readonly actors: readonly string[];
  readonly steps: readonly Step[];
}

/** The analysis's transitions, between the lines as the user has renamed, merged and split them. */
export function machineOf({ analysis, space, lines }: Matrix, struck: readonly Move[]): Machine {
  const heirs = new Map(
    suggestedVariants(analysis).map(({ name, when }) => [
      name,
      lines.filter((line) => space.overlaps(line.rows, [when])).map((line) => line.name),
    ]),
  );
  const byEnds = new Map<string, Step>();
  for (const transition of analysis.transitions) {
    for (const from of transition.from === undefined ? [undefined] : (heirs.get(transition.from) ?? [])) {
      for (const to of heirs.get(transition.to) ?? []) {
        const key = `${from ?? ''} ${to}`;
        const transitions = [...(byEnds.get(key)?.transitions ?? []), transition];
        byEnds.set(key, {
          from,
          to,
          transitions,
          struck: struck.some((m) => m.from === from && m.to === to),
        });
      }
    }
  }
  const steps = [...byEnds.values()];
  const moves = steps.filter(({ from, to }) => from !== undefined && from !== to);
  const states = lines
    .filter(({ name, ticked }) => ticked || steps.some(({ from, to }) => from === name || to === name))
    .map((line) => ({
      line,
      deadEnd:
        moves.length > 0 &&
        steps.some(({ to }) => to === line.name) &&
        !moves.some((move) => move.from === line.name && !move.struck),
    }));
  return { states, steps };
}

export function actorsOf(step: Step): string[] {
  return [...new Set(step.transitions.map(({ actor }) => actor))];
}

/** A move from a state to itself gets no arrow. */
export function arrowsOf({ states, steps }: Machine): Arrow[] {
  const starts = steps.filter(({ from }) => from === undefined);
  // The first state keeps its own arrows, or it would stand apart from the rest.
  const first = starts.length === 1 ? starts[0]?.to : undefined;
  return states.flatMap(({ line: { name: to } }) => {
    const incoming = steps.filter((step) => step.to === to && step.from !== to);
    const moves = incoming.filter(({ from }) => from !== undefined);
    const fromAll = moves.length > 2 && moves.length === states.length - 1;
    const shared = [...new Set(fromAll ? moves.flatMap(actorsOf) : [])].filter((actor) =>
      moves.every((move) => actorsOf(move).includes(actor)),
    );
    const arrows = incoming.map((step): Arrow => {
      const { from } = step;
      return {
        key: `${from ?? ''}>${to}`,
        source: from === undefined ? { kind: 'start' } : { kind: 'state', name: from },
        to,
        actors: actorsOf(step).filter(
          (actor) => from === undefined || from === first || !shared.includes(actor),
        ),
        steps: [step],
      };
    });
    const folded: Arrow = { key: `*>${to}`, source: { kind: 'any' }, to, actors: shared, steps: moves };
    return [...arrows, folded].filter(({ actors }) => actors.length > 0);
  });
}

export function movesIn(steps: readonly Step[]): Move[] {
  return steps.flatMap(({ from, to }) => (from === undefined ? [] : [{ from, to }]));
}
