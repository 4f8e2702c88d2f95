import type { VariantChoice } from '../../../model/analysis';
import type { Choices } from '../../../model/plan';
import type { Outline } from '../../outline';
import { guardsText } from '../../union/guards';
import { layoutOf, type Layout } from '../../union/layout';
import { printUnion } from '../../union/print-union';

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

export function declarationsOf(outline: Outline, layout: Layout): string {
  const { main, supporting } = printUnion(outline, layout);
  return [main, ...supporting, ...guardsText(outline, layout)].join('\n\n');
}
