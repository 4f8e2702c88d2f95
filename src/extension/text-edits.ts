import type { FileChange } from '../model/plan';

type Point = readonly [line: number, character: number];

/** The editor gives a file one kind of line end, whatever mix it has on disk. */
export function sameText(left: string, right: string): boolean {
  const even = (text: string): string => text.replaceAll(/\r\n?/g, '\n');
  return left === right || even(left) === even(right);
}

/** A change's edits by line and character, which hold whatever line ends the editor has chosen. */
export function editsByPosition({
  before,
  edits,
}: Pick<FileChange, 'before' | 'edits'>): { start: Point; end: Point; text: string }[] {
  const starts = [0, ...Array.from(before.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  let line = 0;
  // Edits are in order, so the search never goes back.
  const pointAt = (offset: number): Point => {
    while ((starts[line + 1] ?? Infinity) <= offset) line++;
    return [line, offset - (starts[line] ?? 0)];
  };
  return edits.map(({ start, end, text }) => ({ start: pointAt(start), end: pointAt(end), text }));
}
