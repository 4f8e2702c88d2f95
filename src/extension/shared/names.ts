import { ABSENT, FALSE, PRESENT, TRUE, restingValue, type Axis } from '../../model/axis';
import { valuesIn, type Cube } from '../../model/rows';
import { camelCase, isIdentifier, pascalCase } from './words';

/** A name for rows that have none, from the fields that are switched on: `loadingWithError`. */
export function nameForRows(axes: readonly Axis[], cube: Cube): string {
  const words = axes.flatMap((axis) => {
    const [value, ...others] = valuesIn(cube, axis);
    return value === undefined || others.length > 0 || value === restingValue(axis)
      ? []
      : wordFor(axis, value);
  });
  const name = camelCase(words.slice(0, 3).join('').replace(/^With/, '')) || 'empty';
  return isIdentifier(name) ? name : `state${name}`;
}

/** A name for a part of a variant, from what sets it apart: `loadingWithData`, `loadingWithoutData`. */
export function nameForPart(axes: readonly Axis[], whole: { name: string; when: Cube }, part: Cube): string {
  const words = axes.flatMap((axis) => {
    const [value, ...others] = valuesIn(part, axis);
    const narrowed = others.length === 0 && valuesIn(whole.when, axis).length > 1;
    return value !== undefined && narrowed ? wordFor(axis, value) : [];
  });
  return whole.name + words.slice(0, 2).join('');
}

/** The name, with a number after it where it is taken. It is then added to `taken`. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name}${number}`;
  taken.add(free);
  return free;
}

function wordFor(axis: Axis, value: string): string {
  const field = pascalCase(axis.field.replace(/^(is|has)(?=[A-Z_])/, ''));
  if (value === ABSENT) return `Without${field}`;
  if (axis.kind === 'presence' && value === PRESENT) return `With${field}`;
  if (axis.kind === 'flag' && value === TRUE) return field;
  if (axis.kind === 'flag' && value === FALSE) return `Not${field}`;
  return pascalCase(value);
}
