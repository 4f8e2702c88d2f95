/** Stands for every export of a module. No export can be called this. */
export const EVERY_NAME = '*';

/** What a file takes from one module. */
export interface Import {
  readonly specifier: string;
  /** The exports that it may take. */
  readonly names: readonly string[];
  /**
   * - `static`: a declaration.
   * - `call`: `import()` or `require()`.
   * - `type`: `typeof import()`.
   * - `prefix`: the specifier is only the start of a name that is computed, or of a glob.
   */
  readonly form: 'static' | 'call' | 'type' | 'prefix';
}

const GAP = String.raw`(?:\s|/\*[^]{0,400}?\*/|//.*\n){0,400}`;
const SPECIFIER = new RegExp(
  String.raw`\b(?:from${GAP}|src=|(?:import|require|importActual|requireActual|glob|context)(?:<[^\n]{0,200}>)?\s*(\()${GAP}\[?\s*)['"\x60]([^'"\x60\n]+)`,
  'g',
);
const NAMED = /\b(?:import|export)\s*(?:type\b\s*)?([\w$]+\s*,\s*)?$/;
const LOOK_BACK = 120;

/**
 * Finds imports in the text alone, so that it is quick and reads `.vue` files too. It errs on the side of
 * more: what looks like an import counts as one, and a clause that is not plain takes every name.
 */
export function importsIn(text: string): Import[] {
  return [...text.matchAll(SPECIFIER)].map(({ 0: match, 1: isCall, 2: specifier = '', index }): Import => {
    if (!isCall) return { specifier, names: namesBefore(text, index), form: 'static' };
    const computedAt = specifier.search(/\$\{|[*{]/);
    if (computedAt >= 0 || match.startsWith('context') || specifier.endsWith('/')) {
      return {
        specifier: computedAt < 0 ? specifier : specifier.slice(0, computedAt),
        names: [EVERY_NAME],
        form: 'prefix',
      };
    }
    const before = text.slice(Math.max(0, index - LOOK_BACK), index);
    const destructured = /\b(?:const|let|var)\s*\{([\w$\s,:]*)\}\s*=\s*(?:await\s+)?$/.exec(before)?.[1];
    const isWhole = destructured === undefined || /^['"`]\s*\)\s*\./.test(text.slice(index + match.length));
    const form = /\btypeof\s+$/.test(before) ? 'type' : 'call';
    return { specifier, names: isWhole ? [EVERY_NAME] : wordsIn(destructured), form };
  });
}

export function wordsIn(text: string): string[] {
  return text.match(/[\p{ID_Continue}$]+/gu) ?? [];
}

export function mentions(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}

function namesBefore(text: string, from: number): string[] {
  const before = text.slice(Math.max(0, from - LOOK_BACK), from).trimEnd();
  if (!before.endsWith('}')) return /\bimport\s+(type\s+)?[\w$]+$/.test(before) ? ['default'] : [EVERY_NAME];
  const open = text.lastIndexOf('{', from);
  const clause = text.slice(open, from);
  const opening = NAMED.exec(text.slice(Math.max(0, open - LOOK_BACK), open));
  if (!opening || /['"\\]/.test(clause)) return [EVERY_NAME];
  return [...wordsIn(clause), ...(opening[1] ? ['default'] : [])];
}
