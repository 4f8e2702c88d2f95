import { TRAITS, declarationOf, modelOf, type Model, type Trait } from './model';
import { Unfit, phrasesOf } from './phrases';
import { Random } from './random';
import { SHAPES, TABLES } from './shapes';
import type { Role, Shape } from './shapes/shape';

/** The compiler options that programs are written for, each in a project of its own. */
export const CONFIGS = {
  strict: { strict: true },
  loose: { strict: false },
  exact: {
    strict: true,
    exactOptionalPropertyTypes: true,
    noImplicitReturns: true,
    verbatimModuleSyntax: true,
  },
};

export interface Piece {
  shape: string;
  seed: number;
}

/** All that decides a program's text. A smaller recipe gives a smaller program. */
export interface Recipe {
  seed: number;
  config: keyof typeof CONFIGS;
  traits: Trait[];
  pieces: Piece[];
}

/** An exported function for the test to call. */
export interface Entry {
  name: string;
  role: Role;
  file: string;
  /** Undefined for the constructor of a state. */
  piece?: Piece;
  text: string;
}

export interface Program {
  model: Model;
  files: Record<string, string>;
  entries: Entry[];
}

export const EMPTY_FILES = { 'state.ts': '', 'index.ts': '', 'use.ts': '', 'legacy.js': '' };

const NOTE = 'function note<V>(label: number, value: V): V {\nconsole.log(label);\nreturn value;\n}';

/** `shapes` narrows a program to one piece of one of those shapes. */
export function recipeOf(seed: number, shapes?: readonly string[]): Recipe {
  const random = new Random(new Random(seed).seed());
  const traits = (Object.keys(TRAITS) as Trait[]).filter((trait) => random.chance(TRAITS[trait]));
  const config = random.chance(0.8) ? 'strict' : random.pick(['loose', 'exact'] as const);
  const tables = TABLES.flatMap(([table, weight]) =>
    Array.from({ length: weight }, () => Object.keys(table)),
  );
  const names = shapes
    ? [shapes[seed % shapes.length], 'careful use']
    : Array.from({ length: 3 + random.below(4) }, () => random.pick(random.pick(tables)));
  if (random.chance(0.6)) names.push('every field');
  return {
    seed: random.seed(),
    config,
    traits,
    pieces: names.map((shape) => ({ shape, seed: random.seed() })),
  };
}

export function programOf({ seed, traits, pieces }: Recipe): Program {
  const model = modelOf(seed, traits);
  const phrases = phrasesOf(model, seed);
  const constructors = model.states.map((state): Entry => {
    const name = `make${state.name[0].toUpperCase()}${state.name.slice(1)}`;
    const literal = phrases.literal(state);
    const text = `export const ${name} = (${/\bn\b/.test(literal) ? 'n: number' : ''}): ${phrases.T} => (${literal});`;
    return { name, role: 'make', file: 'state.ts', text };
  });
  const entries = [...constructors, ...pieces.flatMap((piece, at) => entryOf(model, piece, at + 1) ?? [])];
  const textIn = (file: string) => {
    const texts = entries.filter((entry) => entry.file === file).map(({ text }) => text);
    return [...(texts.some((text) => text.includes('note(')) ? [NOTE] : []), ...texts].join('\n\n');
  };
  const [use, legacy] = [textIn('use.ts'), textIn('legacy.js')];
  const from = model.has('barrel') ? './index' : './state';
  const imports = `import type { ${model.name} } from '${from}';\n${use.includes('Step') ? `import { Step } from '${from}';\n` : ''}`;
  const texts = {
    'state.ts': `${declarationOf(model)}\n\n${textIn('state.ts')}`,
    'index.ts': model.has('barrel') ? "export * from './state';" : '',
    'use.ts': use && `${imports}\n${use}`,
    'legacy.js':
      legacy &&
      `import { ${constructors[0].name} } from './state';\n\nexport const first = ${constructors[0].name}(0);\n\n${legacy}`,
  };
  const files = Object.fromEntries(
    Object.entries(texts).map(([file, text]) => [file, formatted(text, model)]),
  );
  return {
    model,
    files,
    entries: entries.map((entry) => ({ ...entry, text: formatted(entry.text, model) })),
  };
}

function entryOf(model: Model, piece: Piece, index: number): Entry | undefined {
  const shape = SHAPES[piece.shape];
  const phrases = phrasesOf(model, piece.seed);
  try {
    const parts = shape.write(phrases).replaceAll('_N', `${index}`).split('\n---\n');
    const body = parts.pop() ?? '';
    const name = `${shape.role}${index}`;
    const text = [...parts, `${signatureOf(shape, name, phrases.T, body)} {\n${body}\n}`].join('\n');
    const file = shape.unchecked ? 'legacy.js' : model.has('twoFiles') ? 'use.ts' : 'state.ts';
    return { name, role: shape.role, file, piece, text };
  } catch (error) {
    if (error instanceof Unfit) return undefined;
    throw error;
  }
}

function signatureOf({ role, unchecked }: Shape, name: string, type: string, body: string): string {
  if (unchecked) return `export function ${name}(s, n)`;
  const isAsync = /\bawait\b/.test(body);
  const result = role === 'make' || role === 'update' ? `: ${isAsync ? `Promise<${type}>` : type}` : '';
  const first = { make: [], update: [`s: ${type}`], read: [`s: ${type}`], list: [`items: ${type}[]`] }[role];
  const rest = /\bt\b/.test(body) ? ['n: number', `t: ${type}`] : /\bn\b/.test(body) ? ['n: number'] : [];
  return `export ${isAsync ? 'async ' : ''}function ${name}(${[...first, ...rest].join(', ')})${result}`;
}

/** Indents by the braces, and applies the model's manner. */
function formatted(text: string, { has }: Model): string {
  if (text === '') return '';
  let depth = 0;
  const lines = text.split('\n').map((raw) => {
    const line = raw.trim();
    if (line.startsWith('}')) depth--;
    const indented = line && '  '.repeat(depth) + line;
    if (line.endsWith('{')) depth++;
    return indented;
  });
  const whole = `${lines.join('\n')}\n`;
  const ended = has('noSemicolons') ? whole.replaceAll(/;\n(?!\s*[([`<+])/g, '\n') : whole;
  return has('crlf') ? ended.replaceAll('\n', '\r\n') : ended;
}
