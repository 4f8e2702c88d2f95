import { InputError } from '../model/input-error';
import { isIdentifier, pascalCase } from './shared/words';

export interface Template {
  readonly label: string;
  readonly name: string;
  /** In the notation of `parseStates`. */
  readonly states: string;
}

export const TEMPLATES: readonly Template[] = [
  {
    label: 'Remote data',
    name: 'RemoteData<T>',
    states: 'idle, loading, success(data: T), failure(error: Error)',
  },
  { label: 'Result', name: 'Result<T, E = Error>', states: 'ok(value: T), failed(error: E)' },
  {
    label: 'Connection',
    name: 'Connection',
    states: 'disconnected, connecting(attempt: number), connected(since: Date), lost(reason: string)',
  },
  {
    label: 'Form field',
    name: 'FormField<T>',
    states: 'pristine, editing(text: string), valid(value: T), invalid(text: string, message: string)',
  },
  {
    label: 'Lifecycle',
    name: 'Lifecycle',
    states: 'created, starting, running(startedAt: Date), stopping, stopped(exitCode: number)',
  },
];

export interface TypeName {
  readonly name: string;
  /** As declared: `T`, `E = Error`. */
  readonly parameters: readonly string[];
}

export interface State {
  readonly name: string;
  readonly fields: readonly string[];
}

const RESERVED = new Set(
  `any bigint boolean break case catch class const continue debugger default delete do else enum export extends false
  finally for function if import in instanceof never new null number object return string super switch symbol this
  throw true try typeof undefined unknown var void while with`.split(/\s+/),
);

/** Reads `Name` or `Name<T, E = Error>`. */
export function parseTypeName(text: string): TypeName {
  const [, name = '', list = ''] = /^\s*([^<\s]*)\s*(?:<(.+)>)?\s*$/.exec(text) ?? [];
  const parameters = splitList(list);
  if (RESERVED.has(name)) throw new InputError(`"${name}" is a reserved word.`);
  if (![name, ...parameters.map(parameterName)].every(isIdentifier)) {
    throw new InputError('Write a type name, such as Upload or RemoteData<T>.');
  }
  return { name, parameters };
}

/** Reads `idle, failed(error: Error, retryAt?: Date)`. */
export function parseStates(text: string, discriminant: string): State[] {
  const states = splitList(text).map((item) => {
    const [, name, list = ''] = /^([\p{L}\p{N}_$-]+)\s*(?:\((.*)\))?$/u.exec(item) ?? [];
    if (!name) throw new InputError(`"${item}" is no state. Write a name, or name(field: Type).`);
    const fields = splitList(list).map((field) => parseField(field, discriminant));
    assertDistinct(fields.map((field) => field.name));
    return { name, fields: fields.map((field) => field.text) };
  });
  if (states.length < 2) throw new InputError('Name at least two states, with commas between them.');
  assertDistinct(states.map(({ name }) => name));
  return states;
}

/** The union, and a function with a switch that stops compiling when a state is added. */
export function stateTypeText(
  type: TypeName,
  states: readonly State[],
  discriminant: string,
  indent = '  ',
): string {
  const angled = (items: readonly string[]): string => (items.length > 0 ? `<${items.join(', ')}>` : '');
  const declared = angled(type.parameters);
  const used = type.name + angled(type.parameters.map(parameterName));
  const members = states.map(
    ({ name, fields }) => `  | { ${[`${discriminant}: '${name}'`, ...fields].join('; ')} }`,
  );
  return [
    `export type ${type.name}${declared} =`,
    `${members.join('\n')};`,
    '',
    `export function describe${pascalCase(type.name)}${declared}(state: ${used}): string {`,
    `  switch (state.${discriminant}) {`,
    ...states.flatMap(({ name }) => [`    case '${name}':`, `      return '${name}';`]),
    '    default:',
    '      throw new Error(`Unknown state: ${JSON.stringify(state satisfies never)}`);',
    '  }',
    '}',
    '',
  ]
    .join('\n')
    .replaceAll(/^( {2})+/gm, (spaces) => indent.repeat(spaces.length / 2));
}

function parseField(text: string, discriminant: string): { name: string; text: string } {
  const [, name = '', optional = '', type] = /^([^\s?:]+)\s*(\??)\s*:\s*(\S.*)$/.exec(text) ?? [];
  if (!type || !isIdentifier(name))
    throw new InputError(`"${text}" needs a name and a type, as in error: Error.`);
  if (name === discriminant)
    throw new InputError(`"${name}" is the discriminant, so no field can have that name.`);
  return { name, text: `${name}${optional}: ${type}` };
}

function parameterName(parameter: string): string {
  return parameter.split(/[\s=]/, 1).join('');
}

function assertDistinct(names: readonly string[]): void {
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new InputError(`"${twice}" is there twice.`);
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** Splits at the commas and semicolons that no bracket or string encloses. */
function splitList(text: string): string[] {
  const items: string[] = [];
  const open: string[] = [];
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/'[^']*'|"[^"]*"|=>|[()[\]{}<>,;]/g)) {
    const closer = CLOSERS[token];
    if (closer) open.push(closer);
    else if (')]}>'.includes(token) && open.pop() !== token)
      throw new InputError(`"${token}" closes nothing.`);
    else if (',;'.includes(token) && open.length === 0) {
      items.push(text.slice(start, index));
      start = index + 1;
    }
  }
  if (open.length > 0) throw new InputError(`A "${open.at(-1)}" is missing.`);
  return [...items, text.slice(start)].map((item) => item.trim()).filter(Boolean);
}
