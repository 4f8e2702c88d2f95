import type { VariantChoice } from '../../model/analysis';
import type { Axis } from '../../model/axis';
import { InputError } from '../../model/input-error';
import type { Choices } from '../../model/plan';
import { RowSpace } from '../../model/rows';
import { isIdentifierName } from '../text/names';

/** Throws an `InputError` for choices that describe no union. */
export function checkChoices(
  group: readonly Axis[],
  variants: readonly VariantChoice[],
  choices: Choices,
): void {
  if (variants.length === 0) throw new InputError('No row is ticked. A union needs at least one variant.');
  for (const variant of variants) checkRows(group, variant);
  checkNames([...variants, ...(choices.nest ?? [])].map(({ name }) => name));
  checkOverlaps(group, variants);
  checkNests(variants, choices);
  if (choices.discriminant !== undefined && !isUsableName(choices.discriminant)) {
    throw new InputError(`"${choices.discriminant}" cannot name the discriminant: it is not an identifier.`);
  }
}

function isUsableName(name: string): boolean {
  return isIdentifierName(name) && name !== '__proto__';
}

function checkRows(group: readonly Axis[], { name, when }: VariantChoice): void {
  for (const [field, values] of Object.entries(when)) {
    const axis = group.find((candidate) => candidate.field === field);
    if (!axis) {
      const fields = group.map((known) => known.field).join(', ');
      throw new InputError(
        `The variant "${name}" names "${field}", which is not one of the related fields: ${fields}.`,
      );
    }
    if (values.length === 0) throw new InputError(`The variant "${name}" gives "${field}" no value.`);
    const unknown = values.find((value) => !axis.values.includes(value));
    if (unknown !== undefined) {
      throw new InputError(
        `The variant "${name}" gives "${field}" the value "${unknown}". Its values are: ${axis.values.join(', ')}.`,
      );
    }
  }
}

function checkNames(names: readonly string[]): void {
  for (const [index, name] of names.entries()) {
    if (!isUsableName(name))
      throw new InputError(`"${name}" cannot name a variant: it is not an identifier.`);
    if (names.indexOf(name) < index) throw new InputError(`Two variants are named "${name}".`);
  }
}

function checkOverlaps(group: readonly Axis[], variants: readonly VariantChoice[]): void {
  const space = new RowSpace(group);
  for (const [index, variant] of variants.entries()) {
    const other = variants.slice(0, index).find(({ when }) => space.overlaps([when], [variant.when]));
    if (other) {
      throw new InputError(
        `The variants "${other.name}" and "${variant.name}" overlap. A row belongs to one variant.`,
      );
    }
  }
}

function checkNests(variants: readonly VariantChoice[], choices: Choices): void {
  const nested = new Set<string>();
  for (const nest of choices.nest ?? []) {
    if (nest.variants.length < 2) throw new InputError(`"${nest.name}" needs at least two variants to nest.`);
    for (const name of nest.variants) {
      if (!variants.some((variant) => variant.name === name)) {
        throw new InputError(`"${nest.name}" nests "${name}", which is not a variant.`);
      }
      if (nested.has(name)) throw new InputError(`The variant "${name}" is nested twice.`);
      nested.add(name);
    }
  }
}
