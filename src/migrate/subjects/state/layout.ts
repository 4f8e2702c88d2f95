import type { VariantChoice } from '../../../model/analysis';
import type { Choices } from '../../../model/plan';
import { valuesIn } from '../../../model/rows';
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
  /** The same rows as `members` has, in fewer members. */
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
  const revisions = new Revisions(group.axes, members, false);
  for (const { name } of members.filter((one) => !meant.some((other) => other.name === one.name)))
    revisions.variants.some((other) => other.name !== name && revisions.merge([other.name, name]));
  const most =
    group.space.complement(members.map(({ when }) => when)).length === 0 ? MOST_OF_ALL : MOST_SPELLED;
  while (revisions.variants.length > most && revisions.merge(members.map(({ name }) => name)));
  const folded = revisions.variants.map((variant): Member => ({ ...variant, parent: undefined }));
  const data = group.axes.filter(({ kind }) => kind === 'presence');
  const tags = group.axes.filter(({ kind }) => kind === 'tag');
  const split = group.space
    .merge(
      group.space.split(
        members.map(({ when }) => when),
        data,
      ),
      tags,
    )
    .map((when, at): Member => ({ name: `state${at}`, when, parent: undefined }));
  const isWorthSplitting =
    group.study.subject.kind === 'class' &&
    split.length <= MOST_SPLIT &&
    members.some(({ when }) => data.some((axis) => valuesIn(when, axis).length > 1));
  const rest = isWorthSplitting ? [{ ...layout, members: split }] : [];
  // A component still tells the folded states apart, since one without data is a shared constant.
  const short =
    group.study.subject.kind === 'class' ? { ...layout, members: folded } : { ...layout, printed: folded };
  return folded.length < members.length ? [short, layout, ...rest] : [layout, ...rest];
}

export function declarationsOf(outline: Outline, layout: HeldLayout): string {
  const { main, supporting } = printUnion(outline, { ...layout, members: layout.printed ?? layout.members });
  return [main, ...supporting, ...guardsText(outline, layout)].join('\n\n');
}
