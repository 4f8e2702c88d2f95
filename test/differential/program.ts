import { TRAITS, modelOf, type Model, type Trait } from './model';
import { Unfit, phrasesOf } from './phrases';
import { Random } from './random';
import { SHAPES } from './shapes';
import { SUBJECTS, type SubjectName } from './subjects';
import type { Assembly, Entry, Piece, Written } from './subjects/subject';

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

/** All that decides a program's text. A smaller recipe gives a smaller program. */
export interface Recipe {
  subject: SubjectName;
  seed: number;
  config: keyof typeof CONFIGS;
  traits: Trait[];
  pieces: Piece[];
}

export interface Program extends Required<Assembly> {
  model: Model;
}

export const EMPTY_FILES = { 'state.ts': '', 'index.ts': '', 'other.ts': '', 'use.ts': '', 'legacy.js': '' };

const NOTE = 'function note<V>(label: number, value: V): V {\nconsole.log(label);\nreturn value;\n}';

/** `shapes` narrows a program to one piece of one of those shapes, and the reads that show what it does. */
export function recipeOf(seed: number, subject: SubjectName, shapes?: readonly string[]): Recipe {
  const random = new Random(new Random(seed).seed());
  const { tables, lacks } = SUBJECTS[subject];
  const traits = (Object.keys(TRAITS) as Trait[]).filter(
    (trait) => random.chance(TRAITS[trait]) && !lacks.includes(trait),
  );
  const config = random.chance(0.8) ? 'strict' : random.pick(['loose', 'exact'] as const);
  const weighted = tables.flatMap(([table, weight]) =>
    Array.from({ length: weight }, () => Object.keys(table)),
  );
  const names = shapes
    ? [shapes[seed % shapes.length], 'careful use']
    : Array.from({ length: 3 + random.below(4) }, () => random.pick(random.pick(weighted)));
  if (random.chance(0.6)) names.push('every field');
  const pieces = names.map((shape) => ({ shape, seed: random.seed() }));
  return { subject, seed: random.seed(), config, traits, pieces };
}

export function programOf({ subject, seed, traits, pieces }: Recipe): Program {
  const model = modelOf(seed, traits, subject === 'parameters');
  const written = pieces.flatMap((piece, at) => write(model, piece, at + 1) ?? []);
  const { files, entries, driver = {}, target } = SUBJECTS[subject].assemble(phrasesOf(model, seed), written);
  const texts = Object.entries({ ...EMPTY_FILES, ...files }).map(([file, text]) => [
    file,
    formatted(text.includes('note(') ? `${text}\n\n${NOTE}` : text, model),
  ]);
  return { model, target, files: Object.fromEntries(texts), driver, entries };
}

function write(model: Model, piece: Piece, index: number): Written | undefined {
  const shape = SHAPES[piece.shape];
  try {
    const parts = shape.write(phrasesOf(model, piece.seed)).replaceAll('_N', `${index}`).split('\n---\n');
    return { piece, shape, name: `${shape.role}${index}`, body: parts.pop() ?? '', above: parts.join('\n') };
  } catch (error) {
    if (error instanceof Unfit) return undefined;
    throw error;
  }
}

/** The entry whose text holds an offset. */
export function entryAt({ entries, files }: Program, file: string, offset: number): Entry | undefined {
  const squeezed = (text: string) => text.replaceAll(/[\s;]/g, '');
  const [text, at] = [squeezed(files[file]), squeezed(files[file].slice(0, offset)).length];
  return entries.find(({ texts }) =>
    texts
      .map(squeezed)
      .some((own) => text.includes(own) && text.indexOf(own) <= at && at < text.indexOf(own) + own.length),
  );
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
