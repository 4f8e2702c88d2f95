import type { FieldAxis } from '../../evidence/study';
import { ABSENT, FALSE, PRESENT, TRUE } from '../../model/axis';
import type { Domain } from '../../subjects/subject';
import type { Constant } from '../../syntax/nodes';

/** A truthy value of which nothing else is known. Two with the same key are the same value. */
export interface Opaque {
  readonly key: string;
}

export type Value = Constant | Opaque;

const MOST_LITERALS = 40;

export function isOpaque(value: Value): value is Opaque {
  return typeof value === 'object' && value !== null;
}

export function isNullish(value: Value): value is null | undefined {
  return value === null || value === undefined;
}

/** One value for each way in which a type's values can behave in a test. */
export function valuesOf(domain: Domain, key: string): Value[] {
  const isOpen = domain.kind === 'unknown';
  return [
    ...presentValuesOf(domain, key),
    ...(domain.undefinable || isOpen ? [undefined] : []),
    ...(domain.nullable || isOpen ? [null] : []),
  ];
}

function presentValuesOf(domain: Domain, key: string): Value[] {
  const truthy = { key };
  switch (domain.kind) {
    case 'nothing':
      return [];
    case 'boolean':
    case 'literals': {
      const all = domain.literals.map(({ value }) => value);
      return all.length <= MOST_LITERALS ? all : [truthy, ...all.filter((value) => !value)];
    }
    case 'string':
      return [truthy, ''];
    case 'number':
      return [truthy, 0, Number.NaN];
    case 'object':
      return [truthy];
    case 'mixed':
    case 'unknown':
      return domain.canBeFalsy ? [truthy, false, 0, ''] : [truthy];
  }
}

/** The values that a field can hold in some of its rows. */
export function valuesOfField(axis: FieldAxis, labels: readonly string[], key: string): Value[] {
  const { domain } = axis.source;
  if (axis.kind === 'tag' && domain.literals.length === 0) {
    const named = labels
      .filter((label) => label !== ABSENT)
      .map((label) => (domain.kind === 'number' ? Number(label) : label));
    return [
      ...named,
      ...valuesOf(domain, key).filter((value) => isNullish(value) && labels.includes(ABSENT)),
    ];
  }
  const all = [...valuesOf(domain, key), ...(axis.sentinel === undefined ? [] : [axis.sentinel])];
  // The type of a present value admits the sentinel too.
  const fits = (value: Value): boolean =>
    labels.includes(labelOf(axis, value) ?? '') ||
    (axis.kind === 'presence' && labels.includes(PRESENT) && !isNullish(value));
  return [...new Set(all.filter(fits))];
}

/** Where a value lies on an axis. Undefined for a value that the axis does not have. */
export function labelOf(axis: FieldAxis, value: Value): string | undefined {
  const hasAbsent = axis.values.includes(ABSENT);
  if (axis.kind === 'flag') return isNullish(value) && hasAbsent ? ABSENT : value ? TRUE : FALSE;
  if (isNullish(value) || value === axis.sentinel) return hasAbsent ? ABSENT : undefined;
  if (axis.kind === 'presence') return PRESENT;
  if (isOpaque(value)) return undefined;
  const label =
    axis.source.domain.literals.find((literal) => literal.value === value)?.label ?? String(value);
  return axis.values.includes(label) ? label : undefined;
}
