import { valuesIn } from '../../model/rows';
import { ABSENT, FALSE } from '../../model/axis';
import { InputError } from '../../model/input-error';
import type { GroupField, Outline } from '../outline';
import { block, braced, fits, quoted } from '../text/manner';
import { capitalised, freeName, isIdentifierName } from '../text/names';
import { tagsOf, type Layout, type Member } from './layout';
import { generics } from './type-text';

/** An `isX` function for each variant, where the user asked for them. */
export function guardsText(outline: Outline, layout: Layout): string[] {
  if (!layout.choices.guards) return [];
  if (outline.form === 'inline' || outline.modifiers.includes('declare')) {
    throw new InputError('Type guards need a named type, declared in a file that can hold code.');
  }
  const { manner } = outline;
  const { declared, passed } = generics(outline.typeParameters);
  const type = outline.name + passed;
  const isTaken = (name: string): boolean => outline.takenNames.includes(name);
  const prefix = layout.members.some(({ name }) => isTaken(`is${capitalised(name)}`))
    ? `is${outline.name}`
    : 'is';
  return layout.members.map((member) => {
    const wish = capitalised(member.name);
    const name = freeName([`${prefix}${wish}`], isTaken);
    const { test, narrowed } = guardOf(outline, layout, member, type);
    const [start, end] = [`${outline.modifiers}function ${name}${declared}(`, `): value is ${narrowed} `];
    const line = `${start}value: ${type}${end}`;
    const head = fits(`${line}{`, manner)
      ? line
      : `${start}\n${manner.indent}value: ${type}${manner.trailingComma ? ',' : ''}\n${end}`;
    return head + block([`return ${test}${manner.semicolon}`], manner);
  });
}

function guardOf(
  outline: Outline,
  layout: Layout,
  member: Member,
  type: string,
): { test: string; narrowed: string } {
  const { manner } = outline;
  const shape = (properties: readonly string[]): string => braced(properties.join('; '), manner);
  const tags = tagsOf(layout, member).map(([field, value]) => [field, quoted(value, manner)] as const);
  const [first] = tags;
  if (!first) {
    const fields = distinguishing(layout, member);
    const test =
      fields.map((field) => valuesTest('value', field, valuesIn(member.when, field))).join(' && ') || 'true';
    return {
      test,
      narrowed: `${type} & ${shape(fields.map((field) => propertyType(field, valuesIn(member.when, field))))}`,
    };
  }
  const { wrapper, bare } = layout;
  if (bare && wrapper === undefined) return { test: `value === ${first[1]}`, narrowed: first[1] };
  if (bare)
    return {
      test: `value.${wrapper} === ${first[1]}`,
      narrowed: `${type} & ${shape([`${wrapper}: ${first[1]}`])}`,
    };
  const marks = shape(tags.map(([field, value]) => `${field}: ${value}`));
  const test = tags
    .map(([field, value]) => `value${wrapper === undefined ? '' : `.${wrapper}`}.${field} === ${value}`)
    .join(' && ');
  return {
    test,
    narrowed:
      wrapper === undefined ? `Extract<${type}, ${marks}>` : `${type} & ${shape([`${wrapper}: ${marks}`])}`,
  };
}

/** As few fields as tell a member from the others, flags and tags first. */
export function distinguishing({ kept, members }: Layout, member: Member): GroupField[] {
  let others = members.filter((other) => other !== member);
  return kept
    .toSorted((a, b) => Number(a.kind === 'presence') - Number(b.kind === 'presence'))
    .filter((field) => {
      const left = others.filter((other) =>
        valuesIn(other.when, field).some((value) => valuesIn(member.when, field).includes(value)),
      );
      const helps = left.length < others.length;
      others = left;
      return helps;
    });
}

export function accessText(owner: string, { field, key }: GroupField): string {
  return isIdentifierName(field) ? `${owner}.${field}` : `${owner}[${key}]`;
}

/** A test of whether a field has one of some values. */
export function valuesTest(owner: string, field: GroupField, values: readonly string[]): string {
  const access = accessText(owner, field);
  const absent = [...new Set([...field.absentTypes, ...(field.optional ? ['undefined'] : [])])];
  if (field.kind === 'presence' && !values.includes(ABSENT))
    return absent.map((none) => `${access} !== ${none}`).join(' && ');
  const tests = values.flatMap((value) => {
    if (value === ABSENT) return absent.map((none) => `${access} === ${none}`);
    if (field.kind === 'flag' && !field.values.includes(ABSENT))
      return [value === FALSE ? `!${access}` : access];
    return field.literals
      .filter((literal) => literal.value === value)
      .map(({ text }) => `${access} === ${text}`);
  });
  return tests.length === 1 ? tests.join('') : `(${tests.join(' || ')})`;
}

function propertyType(field: GroupField, values: readonly string[]): string {
  const mayRest =
    values.includes(ABSENT) ||
    (values.includes(FALSE) && field.kind === 'flag' && !field.values.includes(ABSENT));
  const present =
    field.kind === 'presence'
      ? mayRest
        ? []
        : [field.presentType]
      : field.literals.filter(({ value }) => values.includes(value)).map(({ text }) => text);
  const types = [...present, ...(mayRest ? field.absentTypes : [])];
  return `${field.key}${mayRest && field.optional ? '?' : ''}: ${types.join(' | ') || 'undefined'}`;
}
