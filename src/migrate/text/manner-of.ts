import type { Codebase } from '../../project/codebase';
import { folderOf, foldersUpFrom, isWithin } from '../../project/paths';
import type { Manner } from './manner';

const USUAL_WIDTHS = [80, 100, 110, 120];

const MOST_NEIGHBOURS = 20;

/** A file's manner. Where it has no list over several lines, the files nearest to it say how one ends. */
export function mannerIn(codebase: Pick<Codebase, 'files' | 'text'>, file: string, text: string): Manner {
  const manner = mannerOf(text);
  if (trailingCommaIn(text) !== undefined) return manner;
  for (const folder of foldersUpFrom(folderOf(file))) {
    const neighbours = codebase.files.filter((other) => isWithin(folder, other)).slice(0, MOST_NEIGHBOURS);
    const trailingComma = trailingCommaIn(neighbours.map((other) => codebase.text(other)).join('\n'));
    if (trailingComma !== undefined) return { ...manner, trailingComma };
  }
  return manner;
}

/** Reads a file's manner off its text. */
export function mannerOf(text: string): Manner {
  const code = withoutComments(text);
  const count = (pattern: RegExp): number => code.match(pattern)?.length ?? 0;
  const quotes = [...code.matchAll(/(?<![\w=])(['"])(?:\\.|(?!\1).)*\1/g)].map((match) => match[1]);
  const doubles = quotes.filter((quote) => quote === '"').length;
  const bare = count(/^[ \t]*(?:import|export|const|let|return|throw)\b.*[\w)\]'"`][ \t]*\r?$/gm);
  const ended = count(/;[ \t]*\r?$/gm);
  return {
    quote: doubles * 2 > quotes.length ? '"' : "'",
    semicolon: bare > ended || (ended === 0 && count(/\w\??: .*\w\r?$/gm) > 1) ? '' : ';',
    indent: indentOf(code),
    lineEnd: (text.match(/\r\n/g)?.length ?? 0) * 2 > (text.match(/\n/g)?.length ?? 0) ? '\r\n' : '\n',
    width: widthOf(code),
    trailingComma: trailingCommaIn(text) ?? true,
    braceSpace: count(/(?<!\$|=)\{\w+[,:]/g) > count(/\{ \w+[,:]/g) ? '' : ' ',
  };
}

function withoutComments(text: string): string {
  return text.replaceAll(/\/\*[^]*?\*\/|(?<![:'"\\])\/\/.*/g, '');
}

function trailingCommaIn(text: string): boolean | undefined {
  const code = withoutComments(text);
  const [closed = 0, bare = 0] = [/,\s*\n\s*[}\]]/g, /^\s*\w+: .*[^,;{[(\s]\s*\n\s*\}[,;)]/gm].map(
    (pattern) => code.match(pattern)?.length ?? 0,
  );
  return closed + bare === 0 ? undefined : closed >= bare;
}

function indentOf(code: string): string {
  const steps = new Map<string, number>();
  for (const [, outer = '', inner = ''] of code.matchAll(/^([ \t]*)\S.*\{[ \t]*\r?\n(?=\s*?^([ \t]+)\S)/gm)) {
    const step = inner.slice(outer.length);
    if (step) steps.set(step, (steps.get(step) ?? 0) + 1);
  }
  return [...steps].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '  ';
}

/** A formatter leaves long strings and imports unbroken, so they say nothing about its width. */
function widthOf(code: string): number {
  const lengths = code
    .split(/\r?\n/)
    .filter((line) => !/`|^import |['"].{30,}['"]/.test(line))
    .map((line) => line.trimEnd().length);
  const tolerated = Math.floor(lengths.length / 200);
  return USUAL_WIDTHS.find((width) => lengths.filter((length) => length > width).length <= tolerated) ?? 120;
}
