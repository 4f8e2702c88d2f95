import { ABSENT, FALSE, TRUE } from '../../model/axis';
import { valuesIn } from '../../model/rows';
import type { GroupField, Outline } from '../outline';
import { block, braced, quoted, type Manner } from '../text/manner';
import { freeName, isIdentifierName, uncapitalised, wordsOf } from '../text/names';
import { absentValues, conditionText, isTwoValued, nested, valuesTest, type Condition } from './field-tests';
import { objectText } from './function-text';
import { tagsOf, type Layout, type Member } from './layout';
import { lacks } from './properties';

/** The compiler options that change what a converter may write. */
export interface Strictness {
  /** `exactOptionalPropertyTypes`: a field that holds `undefined` is not one that is left out. */
  readonly isExact: boolean;
  /** No `strictNullChecks`: a test for `null` narrows nothing. */
  readonly isLoose: boolean;
}

export interface Conversion {
  readonly flat: Outline;
  /** That of the domain union. */
  readonly layout: Layout;
  readonly hasShared: boolean;
  readonly strictness: Strictness;
}

/** Reserved words, and the names that the converters use themselves. */
const UNUSABLE = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield
  Error fields flat shared state`.split(/\s+/),
);

/** Tests for each variant in turn, and builds the one that fits. */
export function parseBody(conversion: Conversion): string[] {
  const { flat, layout, hasShared } = conversion;
  const manner = nested(flat.manner);
  const local = localsFor(flat.group.map(({ field }) => field));
  const arms = layout.members.map((member) => ({
    test: flat.group.flatMap((field) =>
      inputTest(flat, local(field.field), field, valuesIn(member.when, field)),
    ),
    member,
  }));
  const bound = flat.group.map(({ field, key }) => binding(key, local(field)));
  const start = objectText(
    [...bound, ...(hasShared ? ['...shared'] : [])],
    ['const ', ` = flat${manner.semicolon}`],
    manner,
  );
  const [only] = arms;
  if (only?.test.length === 0) return [start, stateText(conversion, only.member, local, manner)];
  return [
    start,
    ...arms.map(
      ({ test, member }) =>
        conditionText(test, ['if (', ') {'], manner).slice(0, -1) +
        block([stateText(conversion, member, local, nested(manner))], manner),
    ),
    `throw new Error(${quoted(`Invalid ${flat.name}: its fields fit no state.`, manner)})${manner.semicolon}`,
  ];
}

/** Input does not always keep to its type: a key goes missing, or `null` stands for one that is left out. */
function inputTest(flat: Outline, local: string, field: GroupField, values: readonly string[]): Condition {
  const sentinels = absentValues(field).filter((none) => none !== 'null' && none !== 'undefined');
  const asksForPresence = values.includes(ABSENT)
    ? values.length === 1
    : values.length === field.values.length - 1 &&
      (field.kind === 'presence' || field.presentType !== 'string');
  const canBeNullish = field.values.includes(ABSENT);
  if (!asksForPresence || !canBeNullish || isGeneric(flat, field)) return valuesTest(local, field, values);
  return values.includes(ABSENT)
    ? [[`${local} == null`, ...sentinels.map((none) => `${local} === ${none}`)]]
    : [[`${local} != null`], ...sentinels.map((none) => [`${local} !== ${none}`])];
}

function isGeneric({ typeParameters }: Outline, { type }: GroupField): boolean {
  return typeParameters.some(({ name }) => wordsOf(type).has(name));
}

function stateText(
  { flat, layout, hasShared, strictness }: Conversion,
  member: Member,
  local: (field: string) => string,
  manner: Manner,
): string {
  const { wrapper, bare } = layout;
  const tags = tagsOf(layout, member).map(([field, value]) => `${field}: ${quoted(value, manner)}`);
  const data = layout.kept
    .filter((field) => !lacks(member, field) || field.absentTypes.length > 0)
    .map((field) => {
      const [name, values] = [local(field.field), valuesIn(member.when, field)];
      const mayBeMissing = field.optional && values.includes(isTwoValued(field) ? FALSE : ABSENT);
      const isSpread = strictness.isExact && mayBeMissing;
      const empties = absentValues(field).filter((none) => !isSpread || none !== 'undefined');
      const held = heldIn(field, values, empties, name, strictness.isLoose || isGeneric(flat, field));
      const entry = binding(field.key, held);
      return isSpread ? `...(${name} !== undefined && ${braced(entry, manner)})` : entry;
    });
  const shared = hasShared ? ['...shared'] : [];
  const around: [string, string] = ['return ', manner.semicolon];
  const tag = quoted(member.name, flat.manner);
  if (wrapper === undefined)
    return bare ? around.join(tag) : objectText([...shared, ...tags, ...data], around, manner);
  const held = bare
    ? `${wrapper}: ${tag}`
    : objectText([...tags, ...data], [`${wrapper}: `, ''], nested(manner));
  return objectText([...shared, held], around, manner);
}

/** A value that the test has settled is written out, since loose or generic code would not narrow to it. */
function heldIn(
  field: GroupField,
  values: readonly string[],
  empties: readonly string[],
  local: string,
  staysWide: boolean,
): string {
  const [only, another] = values;
  if (only === undefined || another !== undefined) return local;
  if (field.kind === 'flag' && only !== ABSENT && (only === TRUE || !isTwoValued(field))) return only;
  const held = only === FALSE && field.kind === 'flag' ? [FALSE, ...empties] : only === ABSENT ? empties : [];
  if (held.length === 0 || (held.length > 1 && !staysWide)) return local;
  return held.reduceRight((rest, value) => `${local} === ${value} ? ${value} : ${rest}`);
}

/** Takes the tags off, and works the flags out from them. */
export function flattenBody({ flat, layout }: Conversion): string[] {
  const manner = nested(flat.manner);
  const { wrapper, bare, members } = layout;
  const tagFields = [...new Set(members.flatMap((member) => tagsOf(layout, member).map(([field]) => field)))];
  const local = bare && wrapper === undefined ? () => 'state' : localsFor(tagFields);
  const flags = layout.replaced.map((flag) => flagText(layout, flag, local, nested(manner)));
  const restored = flat.group
    .filter(
      ({ field, optional }) => !optional && layout.kept.some((own) => own.field === field && own.optional),
    )
    .map((field) => `${field.key}: ${absentValues(field).join('')}`);
  const returning = (items: readonly string[]): string =>
    objectText(items, ['return ', manner.semicolon], manner);
  if (wrapper === undefined && bare) return [returning(flags)];
  if (wrapper === undefined && tagFields.length === 0)
    return [restored.length === 0 ? `return state${manner.semicolon}` : returning([...restored, '...state'])];

  const tags = tagFields.map((field) => binding(field, local(field)));
  const own = bare ? tags : [...tags, '...fields'];
  const held = tags.length === 0 ? 'fields' : braced(own.join(', '), manner);
  const pattern = wrapper === undefined ? own : [...(bare ? tags : [`${wrapper}: ${held}`]), '...shared'];
  return [
    objectText(pattern, ['const ', ` = state${manner.semicolon}`], manner),
    returning([
      ...(wrapper === undefined ? [] : ['...shared']),
      ...restored,
      ...(bare ? [] : ['...fields']),
      ...flags,
    ]),
  ];
}

function flagText(
  layout: Layout,
  flag: GroupField,
  local: (field: string) => string,
  manner: Manner,
): string {
  const having = (value: string): Member[] =>
    layout.members.filter(({ when }) => valuesIn(when, flag).includes(value));
  const head = `${flag.key}: `;
  const test = (value: string): Condition => membersTest(layout, having(value), local, manner);
  if (having(ABSENT).length === 0) return conditionText(test(TRUE), [head, ''], manner);
  const inLine = (value: string): string =>
    conditionText(test(value), ['', ''], { ...manner, width: Infinity });
  return `${head}${inLine(ABSENT)} ? ${absentValues(flag)[0]} : ${inLine(TRUE)}`;
}

/** Whether the tags are those of one of some members, in as few comparisons as can be. */
function membersTest(
  layout: Layout,
  wanted: readonly Member[],
  local: (field: string) => string,
  manner: Manner,
): Condition {
  const comparisons = (members: readonly Member[], operator: string): string[] => {
    const texts = members.flatMap((member) => {
      const isWholeNest = layout.members.every(
        (other) => other.parent !== member.parent || members.includes(other),
      );
      const tags = tagsOf(layout, member);
      return (isWholeNest ? tags.slice(0, 1) : tags.slice(-1)).map(
        ([field, value]) => `${local(field)} ${operator} ${quoted(value, manner)}`,
      );
    });
    return [...new Set(texts)];
  };
  const is = comparisons(wanted, '===');
  const isNot = comparisons(
    layout.members.filter((member) => !wanted.includes(member)),
    '!==',
  );
  if (is.length === 0) return [[FALSE]];
  return isNot.length < is.length ? isNot.map((test) => [test]) : [is];
}

/** A variable for each of some fields. */
function localsFor(fields: readonly string[]): (field: string) => string {
  const isUsable = (name: string): boolean => isIdentifierName(name) && !UNUSABLE.has(name);
  const locals = new Map(fields.filter(isUsable).map((field) => [field, field]));
  for (const field of fields.filter((one) => !isUsable(one))) {
    const words = field.replaceAll(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string) => next.toUpperCase());
    const wishes = [uncapitalised(words), `${uncapitalised(words)}Value`, 'value'].filter(isUsable);
    locals.set(
      field,
      freeName([wishes[0] ?? 'value'], (name) => [...locals.values()].includes(name)),
    );
  }
  return (field) => locals.get(field) ?? field;
}

function binding(key: string, local: string): string {
  return key === local ? key : `${key}: ${local}`;
}
