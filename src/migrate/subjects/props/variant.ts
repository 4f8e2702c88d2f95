// Before:  interface ButtonProps { primary?: boolean; danger?: boolean }
//          <Button danger />
// After:   interface ButtonProps { variant?: 'primary' | 'danger' }
//          <Button variant="danger" />
import type { VariantChoice } from '../../../model/analysis';
import { restingValue } from '../../../model/axis';
import type { Choices } from '../../../model/plan';
import { valuesIn } from '../../../model/rows';
import { roleOf } from '../../../model/vocabulary';
import type { GroupField, Outline } from '../../outline';
import { freeName } from '../../text/names';

/** A component's flags become one prop. Where they guard data, a tag would only lengthen every use. */
export function propChoices(outline: Outline, choices: Choices): Choices {
  if (!outline.props || choices.style === 'boundary' || choices.style === 'keep') return choices;
  const isState = outline.group.some(({ field }) => roleOf(field).role === 'progress');
  const discriminant =
    choices.discriminant ??
    freeName(isState ? ['status', 'variant'] : ['variant', 'kind', 'mode'], (name) =>
      outline.takenFields.includes(name),
    );
  const isShaped =
    choices.literalUnion === true || choices.shared === 'wrapper' || Boolean(choices.nest?.length);
  if (isShaped) return choices;
  if (!hasOnlyFlags(outline) || (outline.crosses && choices.style === 'auto')) {
    return choices.style === 'auto' ? { ...choices, style: 'keep' } : { ...choices, discriminant };
  }
  return { ...choices, style: 'tag', discriminant, literalUnion: true, shared: 'wrapper', guards: false };
}

/** The variant that a use stands for when it gives none of the flags. It goes on giving nothing. */
export function impliedBy(outline: Outline, variants: readonly VariantChoice[]): string | undefined {
  const isOptional = outline.props && outline.group.every(({ optional }) => optional);
  return isOptional
    ? variants.find((variant) => outline.group.every((field) => rests(variant, field)))?.name
    : undefined;
}

export function hasOnlyFlags({ group }: Outline): boolean {
  return group.every(({ kind }) => kind === 'flag');
}

export function rests({ when }: VariantChoice, field: GroupField): boolean {
  return valuesIn(when, field).includes(restingValue(field) ?? '');
}
