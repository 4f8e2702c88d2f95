import { relatedAxes, suggestedVariants, type Analysis, type VariantChoice } from '../../model/analysis';
import type { Choices } from '../../model/plan';
import { RowSpace } from '../../model/rows';
import { claimName, nameForPart } from './names';

/** One line of the matrix: a named set of rows, which is a member of the union while it is ticked. */
export interface Line extends VariantChoice {
  readonly ticked: boolean;
}

export type Shape = Partial<Omit<Choices, 'variants'>>;

/** A transition between two lines, by name. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

/**
 * Where the user departs from the suggestion. All else follows the analysis, so a draft stays right
 * when the code changes under it.
 */
export interface Draft {
  readonly lines: readonly Line[];
  readonly shape: Shape;
  readonly struck: readonly Move[];
}

export const EMPTY_DRAFT: Draft = { lines: [], shape: {}, struck: [] };

export function spaceOf(analysis: Analysis): RowSpace {
  return new RowSpace(relatedAxes(analysis));
}

/** The user's lines laid over the suggested ones, in the suggestion's order. They never overlap. */
export function linesOf(analysis: Analysis, draft: Pick<Draft, 'lines'>): Line[] {
  const space = spaceOf(analysis);
  const fields = new Set(space.axes.map((axis) => axis.field));
  const suggested = suggestedVariants(analysis);
  const own = draft.lines.filter((line) => Object.keys(line.when).every((field) => fields.has(field)));
  const lines: Line[] = [];
  const taken = new Set<string>();
  for (const line of [...own, ...suggested.map((variant) => ({ ...variant, ticked: true }))]) {
    const covered = lines.map(({ when }) => when);
    const parts = space.subtract(space.from([line.when]), covered);
    for (const when of parts) {
      const name = parts.length === 1 ? line.name : nameForPart(space.axes, line, when);
      lines.push({ name: claimName(name, taken), when, ticked: line.ticked });
    }
  }
  const rank = (line: Line): number => {
    const index = suggested.findIndex(({ when }) => space.overlaps([when], [line.when]));
    return index < 0 ? suggested.length : index;
  };
  return lines
    .map((line) => ({ line, rank: rank(line), key: space.key(line.when) }))
    .sort((a, b) => a.rank - b.rank || b.key.localeCompare(a.key))
    .map(({ line }) => line);
}

/** What the engine is asked for, with its keys in one order so that JSON compares it. `defaults` come from the config and the settings. */
export function choicesOf(lines: readonly Line[], shape: Shape, defaults: Shape): Choices {
  const variants = lines.filter((line) => line.ticked).map(({ name, when }) => ({ name, when }));
  const names = new Set(variants.map(({ name }) => name));
  const nest = (shape.nest ?? [])
    .map((parent) => ({ ...parent, variants: parent.variants.filter((name) => names.has(name)) }))
    .filter((parent) => parent.variants.length > 1);
  return {
    style: shape.style ?? defaults.style ?? 'auto',
    variants,
    discriminant: shape.discriminant ?? defaults.discriminant,
    variantTypes: shape.variantTypes ?? defaults.variantTypes,
    shared: shape.shared ?? defaults.shared,
    literalUnion: shape.literalUnion ?? defaults.literalUnion,
    nest: nest.length > 0 ? nest : undefined,
    guards: shape.guards ?? defaults.guards,
    zod: shape.zod ?? defaults.zod,
  } satisfies Record<keyof Choices, unknown>;
}

/** Why these choices cannot be planned, where that shows without the compiler. */
export function problemWith(choices: Choices): string | undefined {
  return choices.variants?.length === 0 ? 'No row is ticked. Tick at least one to get a union.' : undefined;
}
