import { ABSENT, type Axis } from './axis';
import { constraintOn, type Cube } from './rows';

/** A cube in words: "`status` is `done` and `error` is absent". */
export function describeCube(cube: Cube, axes: readonly Axis[]): string {
  const clauses = axes.flatMap((axis) => {
    const values = constraintOn(cube, axis.field);
    if (!values || values.length === axis.values.length) return [];
    const others = axis.values.filter((value) => !values.includes(value));
    if (others.join() === ABSENT && axis.kind === 'tag' && values.length > 1)
      return [`\`${axis.field}\` is present`];
    const isNegated = others.length < values.length;
    const words = (isNegated ? others : values).map((value) =>
      axis.kind === 'tag' && value !== ABSENT ? `\`${value}\`` : value,
    );
    return `\`${axis.field}\` is ${isNegated ? 'not ' : ''}${listOf(words, 'or')}`;
  });
  return listOf(clauses, 'and');
}

export function listOf(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function listOfFields(fields: readonly string[]): string {
  return listOf(
    fields.map((field) => `\`${field}\``),
    'and',
  );
}
