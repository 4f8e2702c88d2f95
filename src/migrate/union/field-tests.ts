import { ABSENT, FALSE } from '../../model/axis';
import type { GroupField } from '../outline';
import { fits, hang, type Manner } from '../text/manner';
import { isIdentifierName } from '../text/names';

/** Tests that must all hold, each a list of which one must. */
export type Condition = readonly (readonly string[])[];

export function accessText(owner: string, { field, key }: GroupField): string {
  return isIdentifierName(field) ? `${owner}.${field}` : `${owner}[${key}]`;
}

/** Each way in which a field holds nothing, as an expression. */
export function absentValues({ absentTypes, optional }: GroupField): string[] {
  return [...new Set([...absentTypes, ...(optional ? ['undefined'] : [])])];
}

/** Whether the code only tests a flag for truth, so that "nothing" counts as `false`. */
export function isTwoValued({ kind, values }: GroupField): boolean {
  return kind === 'flag' && !values.includes(ABSENT);
}

/** Whether `access`, which reads a field, has one of some values. */
export function valuesTest(access: string, field: GroupField, values: readonly string[]): Condition {
  if (values.length === field.values.length) return [];
  if (isTwoValued(field)) return [[values.includes(FALSE) ? `!${access}` : access]];
  if (field.kind === 'presence' && !values.includes(ABSENT))
    return absentValues(field).map((none) => [`${access} !== ${none}`]);
  const held = [
    ...field.literals.filter(({ value }) => values.includes(value)).map(({ text }) => asValue(text)),
    ...(values.includes(ABSENT) ? absentValues(field) : []),
  ];
  return [held.map((value) => `${access} === ${value}`)];
}

/** A condition between `before` and `after`: on their line if it fits, or else with a line for each test. */
export function conditionText(
  condition: Condition,
  [before, after]: [string, string],
  manner: Manner,
): string {
  const [only = ['true']] = condition;
  const [parts, operator] =
    condition.length > 1
      ? [condition.map((tests) => (tests.length > 1 ? `(${tests.join(' || ')})` : tests.join(''))), ' &&']
      : [only, ' ||'];
  const line = `${before}${parts.join(`${operator} `)}${after}`;
  if (parts.length === 1 || fits(line, manner)) return line;
  const lines = hang(`\n${parts.join(`${operator}\n`)}`, manner.indent);
  if (before.endsWith('(')) return `${before}${lines}\n${after}`;
  return before === 'return ' ? `return (${lines}\n)${after}` : `${before.trimEnd()}${lines}${after}`;
}

/** The manner for text that will be indented once more. */
export function nested(manner: Manner): Manner {
  return { ...manner, width: manner.width - manner.indent.replace('\t', '    ').length };
}

/** An enum's member with an odd name is `(typeof E)['a-b']` as a type. */
export function asValue(literalType: string): string {
  return literalType.replace(/^\(typeof (.+?)\)/, '$1');
}
