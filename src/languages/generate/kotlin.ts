// sealed interface FetchPhase, or an enum class where no state has data, then toFetchPhaseOrNull() and one of
// toFetchState(), applyFetchPhase(state) and withFetchPhase(state).
import { ABSENT, TRUE } from '../../model/axis';
import type { TypeParameter } from '../syntax';
import {
  isFree,
  isTooWide,
  mentions,
  parametersFor,
  snakeCase,
  typeOfSlot,
  type Case,
  type Slot,
} from './cases';
import { angled, braces, headline, listed, type Generator } from './printing';
import type { Sketch } from './sketch';

const ACCESS = { public: '', module: 'internal ', file: 'private ' } as const;

export const kotlin: Generator = (sketch, cases, wayBack) => {
  const { sumName: sum, group, typeParameters } = sketch;
  const access = ACCESS[sketch.reach];
  const all = cases.flatMap(({ data }) => data);
  const isEnum = all.length === 0;
  const used = parametersFor(sketch, all);
  const applied = angled(used.map(({ name }) => name));
  const isInside =
    sketch.traits.includes('private-constructor') ||
    wayBack === 'assign' ||
    [...group, ...sketch.others].some(({ modifiers }) => /\b(private|protected)\b/.test(modifiers));
  const way = isInside && wayBack === 'build' ? 'copy' : wayBack;
  const flat = sketch.path + angled(typeParameters.map(({ name }) => name));
  const nameOf = ({ name }: Case): string => `${sum}.${isEnum ? snakeCase(name).toUpperCase() : name}`;
  const isObject = ({ data }: Case): boolean =>
    data.length === 0 && used.every((one) => isCovariant(one, all));
  const where = (parameters: readonly TypeParameter[]): string => whereClause(sketch, parameters);

  const declare = (one: Case): string[] => {
    const own = used.filter(
      (parameter) => !isCovariant(parameter, all) || parametersFor(sketch, one.data).includes(parameter),
    );
    const parent = ` : ${sum}${angled(used.map((parameter) => (own.includes(parameter) ? parameter.name : 'Nothing')))}${where(own)}`;
    const head = `${one.name}${angled(own.map((parameter) => withVariance(parameter, all)))}`;
    if (one.data.length === 0) return [`${isObject(one) ? 'data object' : 'class'} ${head}${parent}`];
    return listed(
      `data class ${head}(`,
      one.data.map((slot) => `val ${slot.name}: ${typeOfSlot(slot)}`),
      `)${parent}`,
    );
  };

  // A value that can change between a test and a use is read once.
  const snapshots = (cases[0]?.slots ?? []).filter(
    ({ field }) => field.isMutable || /\bopen\b/.test(field.modifiers),
  );
  const placeOf = (slot: Slot): string =>
    snapshots.some(({ field }) => field === slot.field) ? slot.name : slot.field.name;
  const read = (one: Case): string[] => {
    const tests = one.slots.filter((slot) => !isFree(slot)).map((slot) => test(placeOf(slot), slot));
    const head = `${tests.join(' && ') || 'true'} -> ${nameOf(one)}`;
    return isObject(one) ? [head] : listed(`${head}(`, one.data.map(placeOf), ')');
  };
  const reading = braces('when', [...cases.flatMap(read), 'else -> null']);
  const generic = angled(typeParameters.map(withoutVariance), '<', '> ');
  const isHiddenAlready = isInside && /\b(private|internal)\b/.test(sketch.modifiers);
  const head = (receiver: string): string =>
    `${isHiddenAlready ? '' : access}fun ${isInside ? '' : `${generic}${receiver}.`}`;
  const outerWhere = isInside ? '' : where(typeParameters);
  const reader = `${head(flat)}to${sum}OrNull(): ${sum}${applied}?${outerWhere}`;

  const source = way === 'build' ? '' : 'state.';
  const write = (one: Case): string[] => {
    const label = `${isObject(one) ? '' : 'is '}${nameOf(one)} ->`;
    const valueOf = (slot: Slot): string =>
      slot.kind === 'fixed' ? literal(slot, slot.values.join()) : source + slot.name;
    if (way === 'assign')
      return braces(
        label,
        one.slots.map((slot) => `${stored(slot.field, slot.field.name === 'state')} = ${valueOf(slot)}`),
      );
    const isCopied = way === 'copy' && sketch.form === 'record';
    const kept = isCopied
      ? []
      : sketch.others.filter(({ name }) => sketch.parameters?.some(({ field }) => field === name));
    const given = [
      ...one.slots.map((slot) => `${slot.field.name} = ${valueOf(slot)}`),
      ...kept.map(({ name }) => `${name} = this.${name}`),
    ];
    return listed(`${label} ${isCopied ? 'copy' : sketch.path}(`, given, ')');
  };
  const writing = braces(`when (${way === 'build' ? 'this' : 'state'})`, cases.flatMap(write));
  const unsafe = (one: TypeParameter): string =>
    (isInside && one.text.startsWith('out ') ? '@UnsafeVariance ' : '') + one.name;
  const parameter = `state: ${sum}${angled(used.map(unsafe))}`;
  const writers = {
    build: assigned(`${head(sum + applied)}to${sketch.name}(): ${flat}${outerWhere}`, writing),
    copy: assigned(`${head(flat)}with${sum}(${parameter}): ${flat}${outerWhere}`, writing),
    assign: braces(`${head(flat)}apply${sum}(${parameter})`, writing),
  };
  const locals = snapshots.map((slot) => `val ${slot.name} = ${stored(slot.field, true)}`);
  return {
    notes: !isEnum && cases.some(isObject) ? ['`data object` needs Kotlin 1.9.'] : [],
    inside: isInside ? 'conversions' : undefined,
    sum: [
      `/** ${headline(sketch, sum)} */`,
      ...(isEnum
        ? braces(
            `${access}enum class ${sum}`,
            cases.map(({ name }) => `${snakeCase(name).toUpperCase()},`),
          )
        : braces(
            `${access}sealed interface ${sum}${angled(used.map((one) => withVariance(one, all)))}${where(used)}`,
            cases.flatMap(declare),
          )),
    ],
    conversions: [
      '/** Null where the fields contradict each other. */',
      ...(locals.length > 0
        ? braces(reader, [...locals, `return ${reading[0]}`, ...reading.slice(1)])
        : assigned(reader, reading)),
      '',
      ...writers[way],
    ],
  };
};

function assigned(head: string, [first, ...rest]: readonly string[]): string[] {
  return [`${head} = ${first}`, ...rest];
}

function stored({ name, holder }: Slot['field'], isHidden: boolean): string {
  return `${isHidden && !name.startsWith('_') ? 'this.' : ''}${name}${holder === 'flow' ? '.value' : ''}`;
}

/** Whether the data only ever hands out a parameter, so that a state without it can be one object. */
function isCovariant({ name }: TypeParameter, slots: readonly Slot[]): boolean {
  const plain = new RegExp(String.raw`^(${name}|(List|Set|Collection)<${name}\??>)\??$`);
  return slots.map(typeOfSlot).every((type) => !mentions(type, name) || plain.test(type));
}

function withoutVariance({ text }: TypeParameter): string {
  return text.replace(/^(in|out)\s+/, '');
}

function withVariance(parameter: TypeParameter, slots: readonly Slot[]): string {
  return `${isCovariant(parameter, slots) ? 'out ' : ''}${withoutVariance(parameter)}`;
}

function whereClause({ constraints = '' }: Sketch, parameters: readonly TypeParameter[]): string {
  const bounds = constraints.replace(/^where\s+/, '').split(/,\s*(?=\w+\s*:)/);
  const kept = bounds.filter((bound) => parameters.some(({ name }) => /^\w+/.exec(bound)?.[0] === name));
  return angled(kept, ' where ', '');
}

function literal({ field }: Slot, value: string): string {
  if (value === ABSENT) return 'null';
  return field.isEnum ? `${field.presentType ?? field.type}.${value}` : value;
}

function test(place: string, slot: Slot): string {
  const { field, values, kind } = slot;
  if (field.kind === 'flag' && field.presentType === undefined)
    return values.includes(TRUE) ? place : `!${place}`;
  const either = values.map((value) => `${place} == ${literal(slot, value)}`).join(' || ');
  const tests = [
    ...(kind === 'present' ? [`${place} != null`] : []),
    ...(isTooWide(slot) ? [`(${either})`] : []),
  ];
  return tests.join(' && ') || either;
}
