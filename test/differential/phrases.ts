import { DATA_TYPES, SENTINELS, genericField, isOptional, typeOf } from './model';
import type { Data, Field, Model, State } from './model';
import { Random } from './random';

/** Thrown for a shape that a model has no fields for. */
export class Unfit extends Error {}

export type Phrases = ReturnType<typeof phrasesOf>;

/** The bits of code that shapes are made of, each in one of its spellings. A number `n` is in scope everywhere. */
export function phrasesOf(model: Model, seed: number) {
  const random = new Random(seed);
  const { fields, states, has } = model;
  const one = <T>(...items: T[]): T => {
    if (items.length === 0) throw new Unfit();
    return random.pick(items);
  };
  const generic = genericField(model);
  let effects = 0;

  /** The same value, by a call that logs. */
  const noted = (code: string) => `note(${++effects}, ${code})`;
  const sometimesNoted = (code: string) => (random.chance(0.25) ? noted(code) : code);
  const value = ({ type }: Data) =>
    random.chance(0.75) ? DATA_TYPES[type].of : one(...DATA_TYPES[type].literals);
  const none = (field: Data): string => {
    if (field.none === 'sentinel') return SENTINELS[field.type];
    if (field.none === 'omittedOrNull') return one('null', 'undefined');
    return field.none === 'null' ? 'null' : 'undefined';
  };
  const valueIn = (state: State, field: Field): string => {
    if (field.kind === 'tag') return field.isEnum ? `Step.${state.name}` : `'${state.name}'`;
    const isOn = state.on.includes(field.name);
    return field.kind === 'flag' ? `${isOn}` : isOn ? value(field) : none(field);
  };
  const entry = (state: State, field: Field) => `${field.name}: ${valueIn(state, field)}`;
  const spelled = (state: State) =>
    fields.filter((field) => !isOptional(field) || state.on.includes(field.name) || random.chance(0.12));
  const shared = () => [
    ...(has('shared') ? ['id: n'] : []),
    ...(has('base') ? ["owner: 'me'"] : []),
    ...(has('takenNames') ? ['kind: 1'] : []),
    ...(has('method') ? [one("describe: () => 'it'", "describe() { return 'it'; }")] : []),
  ];
  const object = (entries: string[]) => `{ ${entries.join(', ')} }`;
  const mixed = <T>(items: T[]) => (random.chance(0.3) ? random.shuffled(items) : items);
  /** The fields that a move to a state sets, when it forgets to reset some of the others. */
  const touched = (state: State) =>
    mixed(
      fields.filter(
        ({ kind, name }) =>
          kind === 'tag' || state.on.includes(name) || random.chance(kind === 'flag' ? 0.8 : 0.3),
      ),
    );

  const isPresent = (code: string, field: Data) => {
    if (field.none === 'sentinel') return `${code} !== ${none(field)}`;
    return one(code, `${code} != null`, `${code} !== ${none(field)}`);
  };
  const isAbsent = (code: string, field: Data) => {
    if (field.none === 'sentinel') return `${code} === ${none(field)}`;
    return one(`!${code}`, `${code} == null`, `${code} === ${none(field)}`);
  };
  /** `prefix` is `s.`, `s?.`, or nothing for destructured fields. */
  const test = (prefix: string, state: State, field: Field): string => {
    const code = prefix + field.name;
    const isOn = state.on.includes(field.name);
    if (field.kind === 'tag') return `${code} === ${valueIn(state, field)}`;
    if (field.kind === 'data') return isOn ? isPresent(code, field) : isAbsent(code, field);
    if (isOn) return one(code, code, code, `${code} === true`);
    return one(`!${code}`, `!${code}`, `!${code}`, `${code} === false`, `${code} !== true`);
  };
  const atom = (prefix: string, among: Field[]): string => {
    const field = one(...among);
    const code = prefix + field.name;
    const state = one(...states);
    if (random.chance(0.7)) return test(prefix, state, field);
    if (field.kind === 'tag') return `${code} !== ${valueIn(state, field)}`;
    if (field.kind === 'flag')
      return one(
        `!!${code}`,
        `Boolean(${code})`,
        `${code} !== false`,
        `true === ${code}`,
        `${code} === undefined`,
        `${code} === (n > 0)`,
      );
    return one(
      `${code} === null`,
      `${code} === undefined`,
      `typeof ${code} === 'undefined'`,
      `null !== ${code}`,
      `!!${code}`,
    );
  };
  const condition = (prefix = 's.', among = fields, depth = 2): string => {
    if (depth === 0 || random.chance(0.3)) return atom(prefix, among);
    const part = () =>
      random.chance(0.15) ? one('n > 0', noted('n > 0')) : condition(prefix, among, depth - 1);
    const [a, b] = [part(), part()];
    return one(
      `${a} && ${b}`,
      `${a} && ${b}`,
      `${a} || ${b}`,
      `!(${a} ${one('&&', '||')} ${b})`,
      `(${a} || ${b}) && ${part()}`,
    );
  };
  /** Tests as few fields as tell a state from the others, as the author of the type meant them. */
  const inState = (state: State, prefix = 's.'): string => {
    let others = states.filter((other) => other !== state);
    const weight = ({ kind, name }: Field) =>
      kind === 'tag' ? 0 : kind === 'data' ? 3 : state.on.includes(name) ? 1 : 2;
    const telling = fields
      .toSorted((a, b) => weight(a) - weight(b))
      .filter(({ kind, name }) => {
        const before = others.length;
        others = others.filter(
          (other) => kind !== 'tag' && other.on.includes(name) === state.on.includes(name),
        );
        return others.length < before;
      });
    return telling.map((field) => test(prefix, state, field)).join(' && ');
  };
  const data = () => one(...fields.filter((field) => field.kind === 'data'));

  return {
    T: model.name + (generic ? `<${DATA_TYPES[generic.type].text}>` : ''),
    model,
    fields,
    states,
    random,
    one,
    noted,
    sometimesNoted,
    value,
    none,
    valueIn,
    entry,
    shared,
    object,
    spelled,
    touched,
    isPresent,
    isAbsent,
    condition,
    inState,
    data,
    state: () => one(...states),
    twoStates: () => random.shuffled(states).slice(0, 2),
    field: () => one(...fields),
    someFields: () => random.shuffled(fields).slice(0, 2 + random.below(2)),
    flag: () => one(...fields.filter((field) => field.kind === 'flag')),
    tag: () => one(...fields.filter((field) => field.kind === 'tag')),
    /** A data field that can be `null` or `undefined`, a state that holds it, and a use that needs it. */
    held: () => {
      const field = one(
        ...fields.filter((each): each is Data => each.kind === 'data' && each.none !== 'sentinel'),
      );
      const state = one(...states.filter(({ on }) => on.includes(field.name)));
      return { field, name: field.name, state, member: DATA_TYPES[field.type].member };
    },
    literal: (state = one(...states)) =>
      object(mixed([...shared(), ...spelled(state).map((field) => entry(state, field))])),
    /** Every field of a state, so that nothing is left over from the state before. */
    reset: (state = one(...states)) =>
      mixed(fields)
        .map((field) => entry(state, field))
        .join(', '),
    patch: (state = one(...states)) =>
      touched(state)
        .map((field) => entry(state, field))
        .join(', ') || entry(state, fields[0]),
    /** Assignments that move a value to a state: all the fields, or only some. */
    writes: (target = 's', state = one(...states)) => {
      if (has('readonly')) throw new Unfit();
      const written = random.chance(0.5) ? mixed(fields) : touched(state);
      return (written.length > 0 ? written : fields).map(
        (field) => `${target}.${field.name} = ${valueIn(state, field)};`,
      );
    },
    /** Every field of a value, read without narrowing. */
    dump: (target = 's') => `[${fields.map(({ name }) => `${target}.${name}`).join(', ')}]`,
    member: (field: Field) => `${field.name}${isOptional(field) ? '?' : ''}: ${typeOf(field)}`,
    names: (among: Field[]) => among.map(({ name }) => name).join(', '),
    keys: (among: Field[], separator = ' | ') => among.map(({ name }) => `'${name}'`).join(separator),
  };
}
