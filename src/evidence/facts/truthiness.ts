import { ABSENT, PRESENT, TRUE } from '../../model/axis';
import type { FieldAxis } from '../study';

export function truthy(axis: FieldAxis): readonly string[] {
  if (axis.kind === 'flag') return [TRUE];
  if (axis.kind === 'presence') return axis.sentinel === -1 ? axis.values : [PRESENT];
  const isFalsy = (value: string): boolean =>
    value === ABSENT || axis.source.domain.literals.some((one) => one.label === value && !one.value);
  return axis.values.filter((value) => !isFalsy(value));
}

/** A number that is there may be 0. Text that is there is taken to be more than `''`, as its readers take it. */
export function falsy(axis: FieldAxis): readonly string[] {
  const { kind, literals } = axis.source.domain;
  const mayBeZero = kind === 'number' || literals.some(({ value }) => !value);
  if (axis.kind === 'presence') return mayBeZero ? axis.values : [ABSENT];
  return axis.values.filter((value) => !truthy(axis).includes(value));
}
