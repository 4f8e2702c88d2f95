import { Random } from './random';

/** How often a program has each trait. A failing program is reduced by taking them away. */
export const TRAITS = {
  alias: 0.3,
  shared: 0.45,
  base: 0.12,
  merged: 0.05,
  method: 0.08,
  generic: 0.15,
  readonly: 0.1,
  takenNames: 0.1,
  comments: 0.2,
  enum: 0.25,
  optionalFlags: 0.2,
  mixedAbsence: 0.5,
  extraState: 0.25,
  neverHelper: 0.15,
  twoFiles: 0.5,
  barrel: 0.15,
  noSemicolons: 0.15,
  crlf: 0.08,
  chosenFields: 0.3,
  publicFields: 0.3,
  constructed: 0.25,
};

export type Trait = keyof typeof TRAITS;

export interface Flag {
  kind: 'flag';
  name: string;
  optional: boolean;
}

export interface Tag {
  kind: 'tag';
  name: string;
  values: string[];
  isEnum: boolean;
}

export interface Data {
  kind: 'data';
  name: string;
  type: keyof typeof DATA_TYPES;
  none: 'omitted' | 'null' | 'undefined' | 'omittedOrNull' | 'sentinel';
}

export type Field = Flag | Tag | Data;

/** `on` lists the flags that are set and the data that is present. A tag has the state's name as its value. */
export interface State {
  name: string;
  on: string[];
}

export interface Model {
  name: string;
  fields: Field[];
  states: State[];
  has: (trait: Trait) => boolean;
}

/** `of` makes a value from a number `n`, and a falsy one from 0 where the type has any. */
export const DATA_TYPES = {
  string: { text: 'string', of: "'x'.repeat(n)", literals: ["''", "'text'"], member: '.length' },
  number: { text: 'number', of: 'n * 2', literals: ['0', '7'], member: '.toFixed(1)' },
  object: { text: '{ size: number }', of: '{ size: n }', literals: ['{ size: 0 }'], member: '.size' },
  list: { text: 'number[]', of: '[n, 1]', literals: ['[]', '[3]'], member: '.length' },
};

export const SENTINELS = { string: "''", number: '-1' };

interface Family {
  name: string;
  tag?: string;
  flags: string;
  data: Record<string, Data['type'][]>;
  states: Record<string, string>;
}

const ANY: Data['type'][] = ['string', 'number', 'object', 'list'];

const FAMILIES: Family[] = [
  {
    name: 'Load',
    flags: 'isLoading isError',
    data: { data: ANY, error: ['string'] },
    states: { idle: '', loading: 'isLoading', done: 'data', failed: 'isError error' },
  },
  {
    name: 'Query',
    flags: 'loading',
    data: { data: ANY, error: ['string', 'object'] },
    states: { pending: 'loading', refreshing: 'loading data', done: 'data', failed: 'error' },
  },
  {
    name: 'Outcome',
    flags: 'ok',
    data: { value: ANY, error: ['string', 'number'] },
    states: { success: 'ok value', failure: 'error' },
  },
  {
    name: 'Job',
    tag: 'status',
    flags: '',
    data: { progress: ['number'], result: ANY, error: ['string'] },
    states: { queued: '', running: 'progress', done: 'result', failed: 'error' },
  },
  {
    name: 'Order',
    tag: 'stage',
    flags: 'isPaid',
    data: { receipt: ANY, reason: ['string'] },
    states: { draft: '', paid: 'isPaid receipt', shipped: 'isPaid receipt', cancelled: 'reason' },
  },
  {
    name: 'Link',
    flags: 'isConnecting isConnected hasFailed',
    data: { session: ANY, error: ['string'] },
    states: {
      closed: '',
      connecting: 'isConnecting',
      open: 'isConnected session',
      broken: 'hasFailed error',
    },
  },
  {
    name: 'Player',
    flags: 'isPlaying isPaused isBuffering',
    data: {},
    states: { stopped: '', playing: 'isPlaying', paused: 'isPaused', buffering: 'isPlaying isBuffering' },
  },
  {
    name: 'Sample',
    flags: 'isWarming isOnline',
    data: { reading: ['number'], fault: ['string'] },
    states: { offline: 'fault', warming: 'isWarming isOnline', ready: 'isOnline reading' },
  },
];

const MODES: Family[] = [
  {
    name: 'open',
    flags: 'readOnly append',
    data: {},
    states: { write: '', read: 'readOnly', add: 'append' },
  },
  {
    name: 'notify',
    flags: 'isError isWarning isSilent',
    data: {},
    states: { plain: '', error: 'isError', warning: 'isWarning', silent: 'isSilent' },
  },
  {
    name: 'copy',
    flags: 'recursive force',
    data: {},
    states: { one: '', all: 'recursive', forced: 'recursive force' },
  },
];

export function modelOf(seed: number, traits: readonly Trait[], hasOnlyFlags: boolean): Model {
  const random = new Random(seed);
  const has = (trait: Trait) => traits.includes(trait);
  const family = hasOnlyFlags ? random.pick(MODES) : random.pick(FAMILIES);
  const words = (text: string) => text.split(' ').filter(Boolean);
  const states = Object.entries(family.states).map(([name, on]) => ({ name, on: words(on) }));
  const flags = words(family.flags).map((name): Flag => ({
    kind: 'flag',
    name,
    optional: random.chance(0.6) && has('optionalFlags'),
  }));
  const data = Object.entries(family.data).map(([name, types]): Data => {
    const type = random.pick(types);
    const none = random.pick(['omitted', 'null', 'null', 'undefined', 'omittedOrNull', 'sentinel'] as const);
    const isPossible = none !== 'sentinel' || (type in SENTINELS && !has('generic'));
    return { kind: 'data', name, type, none: has('mixedAbsence') && isPossible ? none : 'omitted' };
  });
  const on = [...flags, ...data].filter(() => random.chance(0.5)).map(({ name }) => name);
  if (has('extraState')) states.push({ name: 'odd', on });
  const values = states.map(({ name }) => name);
  const tags: Tag[] = family.tag ? [{ kind: 'tag', name: family.tag, values, isEnum: has('enum') }] : [];
  return { name: family.name, fields: [...tags, ...flags, ...data], states, has };
}

/** The field whose type is the type parameter. */
export function genericField({ fields, has }: Model): Data | undefined {
  return has('generic') ? fields.find((field) => field.kind === 'data') : undefined;
}

export function isOptional(field: Field): boolean {
  return field.kind === 'flag' ? field.optional : field.kind === 'data' && field.none.startsWith('omitted');
}

export function typeOf(field: Field, present?: string): string {
  if (field.kind === 'flag') return 'boolean';
  if (field.kind === 'tag') return field.isEnum ? 'Step' : field.values.map((one) => `'${one}'`).join(' | ');
  const none = {
    omitted: '',
    sentinel: '',
    null: ' | null',
    omittedOrNull: ' | null',
    undefined: ' | undefined',
  };
  return (present ?? DATA_TYPES[field.type].text) + none[field.none];
}

export function enumOf({ fields }: Model): string {
  const tag = fields.find((field) => field.kind === 'tag');
  return tag?.isEnum
    ? `export enum Step {\n${tag.values.map((one) => `${one} = '${one}',`).join('\n')}\n}`
    : '';
}

/** The flat type, and what it needs beside it. */
export function declarationOf(model: Model): string {
  const { name, fields, has } = model;
  const generic = genericField(model);
  const members = fields.map((field) => {
    const type = typeOf(field, field === generic ? 'D' : undefined);
    const member = `${has('readonly') ? 'readonly ' : ''}${field.name}${isOptional(field) ? '?' : ''}: ${type};`;
    return has('comments') ? `/** About ${field.name}. */\n${member}` : member;
  });
  const body = [
    ...(has('shared') ? ['id: number;', 'label?: string;'] : []),
    ...members,
    ...(has('takenNames') ? ['kind: number;'] : []),
    ...(has('method') ? ['describe(): string;'] : []),
  ].join('\n');
  const head = name + (generic ? '<D>' : '');
  return [
    enumOf(model),
    has('base') && 'export interface Owned {\nowner: string;\n}',
    has('alias')
      ? `export type ${head} = ${has('base') ? 'Owned & ' : ''}{\n${body}\n};`
      : `export interface ${head} ${has('base') ? 'extends Owned ' : ''}{\n${body}\n}`,
    has('merged') && !has('alias') && `export interface ${head} {\nextra?: number;\n}`,
    has('takenNames') && `export type ${name}State = number;\nexport const ${name}Base = 1, isDone = 2;`,
    has('neverHelper') &&
      "export function assertNever(value: never): never {\nthrow new Error('unreachable');\n}",
  ]
    .filter(Boolean)
    .join('\n\n');
}
