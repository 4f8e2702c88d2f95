/** The width of one character of the pictures' code font, and the height of a line of it. */
export const CHARACTER = 6.7;
export const LINE = 14;
/** The same for the margins of the grid. */
export const SMALL_CHARACTER = 6.1;
export const SMALL_LINE = 11;

export function wordsIn(name: string): string[] {
  return name.split(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=[\s_./-])/u);
}

/** Breaks a name into lines of at most so many characters, between its words where it can. */
export function wrapName(name: string, most: number): string[] {
  const limit = Math.max(4, Math.floor(most));
  const lines: string[] = [];
  for (const piece of wordsIn(name).flatMap((word) => word.match(new RegExp(`.{1,${limit}}`, 'gsu')) ?? [])) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + piece.length <= limit) lines[lines.length - 1] = last + piece;
    else lines.push(piece);
  }
  return lines;
}

export function widthOf(lines: readonly string[]): number {
  return Math.max(0, ...lines.map(({ length }) => length)) * CHARACTER;
}
