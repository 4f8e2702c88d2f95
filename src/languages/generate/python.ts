// A class of the same kind for each state, their union FetchPhase, to_fetch_phase(value), and one of
// from_fetch_phase(state), apply_fetch_phase(value, state) and with_fetch_phase(value, state).
import { ABSENT, FALSE, TRUE } from '../../model/axis';
import { isFree, isTooWide, snakeCase, type Case, type Slot, type WayBack } from './cases';
import { angled, headline, indented, listed, paragraphs, type Generator, type Lines } from './printing';
import { PythonModels } from './python-models';
import type { Sketch } from './sketch';

export const python: Generator = (sketch, cases, wayBack) => {
  const models = new PythonModels(sketch, cases);
  const sum = sketch.sumName;
  const flat =
    sketch.path +
    angled(
      sketch.typeParameters.map(({ name }) => name),
      '[',
      ']',
    );
  const isDictionary = sketch.form === 'typed-dict';
  const head = (verb: string, parameters: Lines, result: string): string[] =>
    listed(
      `def ${sum.startsWith('_') ? '_' : ''}${verb}_${snakeCase(sum)}${models.declared(sketch.typeParameters)}(`,
      parameters,
      `) -> ${result}:`,
    );

  const read = (one: Case): string[] => {
    const tests = one.slots.filter((slot) => !isFree(slot)).flatMap((slot) => testsOf(slot, isDictionary));
    const given = one.data.map(
      (slot) => `${slot.name}=${placeOf(slot, isDictionary, slot.kind === 'present')}`,
    );
    const line = `if ${tests.join(' and ') || 'True'}:`;
    const condition =
      line.length <= 84
        ? [line]
        : ['if (', ...indented(tests.map((test, at) => (at > 0 ? `and ${test}` : test))), '):'];
    return [
      ...condition,
      ...indented(
        listed(
          `return ${models.nameOf(one)}(`,
          [...(isDictionary ? [`${models.tag}=${models.tagOf(one)}`] : []), ...given],
          ')',
        ),
      ),
    ];
  };
  const writers = {
    build: head('from', [`state: ${models.sumType}`], flat),
    assign: head('apply', [`value: ${flat}`, `state: ${models.sumType}`], 'None'),
    copy: head('with', [`value: ${flat}`, `state: ${models.sumType}`], flat),
  };
  return {
    sum: paragraphs(
      [...cases.map((one) => models.declare(one)), [`# ${headline(sketch, sum)}`, ...models.union()]],
      2,
    ),
    conversions: [
      ...head('to', [`value: ${flat}`], models.sumType),
      ...indented([
        '"""Raises ValueError where the fields contradict each other."""',
        ...cases.flatMap(read),
        `raise ValueError("${sketch.name} is in no valid state")`,
      ]),
      '',
      '',
      ...writers[wayBack],
      ...indented(dispatch(sketch, cases, models, (one) => write(sketch, one, wayBack, models))),
    ],
    imports: models.imports,
    notes: sketch.traits.includes('typing-extensions') ? [] : ['The new code needs Python 3.11.'],
  };
};

/** A `match` that a type checker holds to every state, in the Pythons that have one. */
function dispatch(
  { form, traits }: Sketch,
  cases: readonly Case[],
  models: PythonModels,
  bodyOf: (one: Case) => Lines,
): string[] {
  const isDictionary = form === 'typed-dict';
  const subject = isDictionary ? `state["${models.tag}"]` : 'state';
  const module = traits.includes('typing-extensions') ? 'typing_extensions' : 'typing';
  const unreachable = traits.includes('no-assert-never')
    ? 'raise TypeError(state)'
    : `${models.use(module, 'assert_never')}(state)`;
  if (traits.includes('old-python')) {
    const test = (one: Case): string =>
      isDictionary ? `${subject} == ${models.tagOf(one)}` : `isinstance(state, ${models.nameOf(one)})`;
    return [
      ...cases.flatMap((one, at) => [`${at > 0 ? 'elif' : 'if'} ${test(one)}:`, ...indented(bodyOf(one))]),
      'else:',
      `\t${unreachable}`,
    ];
  }
  const arms = cases.flatMap((one) => [
    `case ${isDictionary ? models.tagOf(one) : `${models.nameOf(one)}()`}:`,
    ...indented(bodyOf(one)),
  ]);
  return [`match ${subject}:`, ...indented([...arms, 'case _:', `\t${unreachable}`])];
}

function write(
  { form, path, traits, parameters }: Sketch,
  { slots }: Case,
  wayBack: WayBack,
  models: PythonModels,
): string[] {
  const isDictionary = form === 'typed-dict';
  const valueOf = (slot: Slot): string => {
    if (slot.kind === 'fixed') return literal(slot, slot.values.join());
    return isDictionary ? `state["${slot.name}"]` : `state.${slot.name}`;
  };
  if (wayBack === 'assign') {
    return slots.flatMap((slot) => {
      const assignment = `${placeOf(slot, isDictionary, true)} = ${valueOf(slot)}`;
      if (slot.field.holder !== 'key' || !slot.values.includes(ABSENT)) return [assignment];
      const removal = `value.pop("${slot.field.name}", None)`;
      return slot.kind === 'fixed'
        ? [removal]
        : [`if ${valueOf(slot)} is None:`, `\t${removal}`, 'else:', `\t${assignment}`];
    });
  }
  const keywords = slots.map((slot) => {
    const { name } = slot.field;
    return `${parameters?.find(({ field }) => field === name)?.label ?? name}=${valueOf(slot)}`;
  });
  if (wayBack === 'build') return listed(`return ${path}(`, keywords, ')');
  if (form === 'pydantic') {
    const entries = slots.map((slot) => `"${slot.field.name}": ${valueOf(slot)}`);
    return listed(
      `return value.${traits.includes('pydantic-1') ? '' : 'model_'}copy(update={`,
      entries,
      '})',
    );
  }
  if (form === 'named-tuple') return listed('return value._replace(', keywords, ')');
  const copier = form === 'attrs' ? `${models.attrs()}.evolve` : `${models.use('dataclasses')}.replace`;
  return listed(`return ${copier}(`, ['value', ...keywords], ')');
}

function placeOf({ field }: Slot, isDictionary: boolean, isThere: boolean): string {
  if (!isDictionary) return `value.${field.name}`;
  return field.holder === 'key' && !isThere ? `value.get("${field.name}")` : `value["${field.name}"]`;
}

function literal({ field }: Slot, value: string): string {
  if (value === ABSENT) return 'None';
  if (field.kind === 'flag') return value === TRUE ? 'True' : 'False';
  return field.isEnum
    ? `${(field.presentType ?? field.type).replaceAll(/["']/g, '')}.${value}`
    : JSON.stringify(value);
}

function testsOf(slot: Slot, isDictionary: boolean): string[] {
  const { field, values, kind } = slot;
  const place = placeOf(slot, isDictionary, kind === 'present');
  if (kind === 'fixed') {
    const [value = ABSENT] = values;
    if (field.kind === 'flag' && field.presentType === undefined)
      return [value === FALSE ? `not ${place}` : place];
    return [`${place} ${field.kind === 'flag' || value === ABSENT ? 'is' : '=='} ${literal(slot, value)}`];
  }
  const mayBeNone = field.holder !== 'key' || field.type !== field.presentType;
  return [
    ...(kind === 'present' && field.holder === 'key' ? [`"${field.name}" in value`] : []),
    ...(kind === 'present' && mayBeNone ? [`${place} is not None`] : []),
    ...(isTooWide(slot) ? [`${place} in (${values.map((value) => literal(slot, value)).join(', ')})`] : []),
  ];
}
