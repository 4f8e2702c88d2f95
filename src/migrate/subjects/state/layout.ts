import type { VariantChoice } from '../../../model/analysis';
import { PRESENT } from '../../../model/axis';
import type { Choices } from '../../../model/plan';
import { valuesIn, type Cube } from '../../../model/rows';
import { mayBeNullish } from '../../../subjects/domain';
import type { Outline } from '../../outline';
import { guardsText } from '../../union/guards';
import { layoutOf, type Layout, type Member } from '../../union/layout';
import { printUnion } from '../../union/print-union';
import { Revisions } from '../../union/revisions';
import type { Group } from './group';

const MOST_SPLIT = 8;
const MOST_SPELLED = 4;
/** For a union that rules nothing out. */
const MOST_OF_ALL = 3;

export interface HeldLayout extends Layout {
  /** The same values as `members` has, in fewer members. */
  readonly printed?: readonly Member[];
}

/**
 * The union of a class or a component. Without data, the tag is all there is.
 * Every member names every field, since the code reads them without narrowing.
 */
export function heldLayout(outline: Outline, variants: readonly VariantChoice[], choices: Choices): Layout {
  const plain = layoutOf(outline, variants, choices);
  const wantsObject =
    choices.literalUnion === false || choices.discriminant !== undefined || choices.nest?.length;
  const isBare = plain.style === 'tag' && plain.kept.length === 0 && !wantsObject;
  const layout = isBare
    ? layoutOf(outline, variants, { ...choices, style: 'tag', literalUnion: true })
    : plain;
  return { ...layout, padded: new Set([...layout.kept.map(({ field }) => field), layout.subDiscriminant]) };
}

/**
 * Members without tags have no names, so the same rows can be written in several ways. The shortest comes first: a
 * state that is not meant joins a neighbour. The last has no optional data, so that a write narrows the fields.
 */
export function layoutsToTry(
  group: Group,
  layout: Layout,
  meant: readonly VariantChoice[],
): [HeldLayout, ...HeldLayout[]] {
  const { members, choices } = layout;
  if (layout.style !== 'keep' || choices.guards || choices.variantTypes === 'named' || choices.nest?.length)
    return [layout];
  const isClass = group.study.subject.kind === 'class';
  const few = folded(group, members, meant);
  const printed = few.length > MOST_SPELLED ? regrouped(group, few) : few;
  // A component still tells the folded states apart, since one without data is a shared constant.
  const short = { ...layout, members: isClass ? few : members, printed };
  const split = isClass ? withoutOptionalData(group, members) : undefined;
  const rest = [members, ...(split ? [split] : [])].flatMap((long): HeldLayout[] => {
    const joined = alongFlags(group, long);
    const whole = { ...layout, members: long };
    return joined.length < long.length ? [{ ...whole, printed: joined }, whole] : [whole];
  });
  const [first = layout, ...others] = [...(printed.length < members.length ? [short] : []), ...rest].map(
    (one) => ({ ...one, printed: emptiestFirst(group, one.printed ?? one.members) }),
  );
  return [first, ...others];
}

/** In a long union, members that differ in a flag alone become one. */
function alongFlags({ axes, space }: Group, members: readonly Member[]): readonly Member[] {
  if (members.length <= MOST_SPELLED) return members;
  const flags = axes.filter(({ kind }) => kind === 'flag');
  return space.merge(space.from(members.map(({ when }) => when)), flags).map(unnamed);
}

/** Members that no flag or tag tells apart come in the order in which their data arrives. */
function emptiestFirst({ axes }: Group, members: readonly Member[]): readonly Member[] {
  const held = ({ when }: Member): number =>
    axes.filter((axis) => valuesIn(when, axis).includes(PRESENT)).length;
  return axes.every(({ kind }) => kind === 'presence')
    ? members.toSorted((a, b) => held(a) - held(b))
    : members;
}

function folded(
  { axes, space, study }: Group,
  members: readonly Member[],
  meant: readonly VariantChoice[],
): readonly Member[] {
  const isAll = space.complement(members.map(({ when }) => when)).length === 0;
  // A leak that fills the table stays apart: it is the member to delete once its write is fixed.
  if (isAll && study.analysis.leaks.length > 0 && members.length <= MOST_SPELLED) return members;
  const revisions = new Revisions(axes, members, false);
  for (const { name } of members.filter((one) => !meant.some((other) => other.name === one.name)))
    revisions.variants.some((other) => other.name !== name && revisions.merge([other.name, name]));
  const most = isAll ? MOST_OF_ALL : MOST_SPELLED;
  // With no flag or tag to name them, the states that hold something are one state with optional data.
  const filled = members.filter(({ when }) => axes.some((axis) => valuesIn(when, axis).includes(PRESENT)));
  while (axes.every(({ kind }) => kind === 'presence') && revisions.merge(filled.map(({ name }) => name)));
  while (revisions.variants.length > most && revisions.merge(members.map(({ name }) => name)));
  return revisions.variants.map((variant) => ({ ...variant, parent: undefined }));
}

/** The same values, state by state. The type of a present value takes in its sentinel, as `string` does `''`. */
function regrouped({ axes, space }: Group, members: readonly Member[]): readonly Member[] {
  const data = axes.filter(({ kind }) => kind === 'presence');
  const states = axes.filter(({ kind }) => kind !== 'presence');
  const typed = members.map(({ when }) =>
    data
      .filter((axis) => axis.sentinel !== undefined && !mayBeNullish(axis.source.domain))
      .filter((axis) => valuesIn(when, axis).includes(PRESENT))
      .reduce((cube, { field, values }) => ({ ...cube, [field]: values }), when),
  );
  const byState = space.merge(space.split(space.from(typed), [...states, ...data]), data);
  const tags = states.filter(({ kind }) => kind === 'tag');
  const cubes = byState.length > MOST_SPLIT ? space.merge(byState, tags) : byState;
  return cubes.length < members.length ? cubes.map(unnamed) : members;
}

function withoutOptionalData({ axes, space }: Group, members: readonly Member[]): Member[] | undefined {
  const data = axes.filter(({ kind }) => kind === 'presence');
  const cubes = members.map(({ when }) => when);
  const split = space.merge(
    space.split(cubes, data),
    axes.filter(({ kind }) => kind === 'tag'),
  );
  const hasOptional = cubes.some((cube) => data.some((axis) => valuesIn(cube, axis).length > 1));
  return hasOptional && split.length <= MOST_SPLIT ? split.map(unnamed) : undefined;
}

function unnamed(when: Cube, at: number): Member {
  return { name: `state${at}`, when, parent: undefined };
}

export function declarationsOf(outline: Outline, layout: HeldLayout): string {
  const { main, supporting } = printUnion(outline, { ...layout, members: layout.printed ?? layout.members });
  return [main, ...supporting, ...guardsText(outline, layout)].join('\n\n');
}
