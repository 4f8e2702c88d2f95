export interface Range {
  readonly start: number;
  readonly end: number;
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** Where the line ends, before its `\r\n` or `\n`. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  if (end === -1) return text.length;
  return text[end - 1] === '\r' && end > offset ? end - 1 : end;
}

/** The indentation of the line that holds an offset. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), lineEnd(text, offset)))?.[0] ?? '';
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === '';
}

/** Some of a text with `\n` for line ends, and without the indentation of the line where it starts. */
export function dedented(text: string, { start, end }: Range): string {
  return text
    .slice(start, end)
    .replaceAll('\r\n', '\n')
    .replaceAll(`\n${indentAt(text, start)}`, '\n');
}

/** A range with its whole lines, where it is alone on them. Otherwise with the spaces after it. */
export function withItsLines(text: string, { start, end }: Range): Range {
  const rest = text.slice(end, lineEnd(text, end));
  if (!startsLine(text, start) || rest.trim() !== '')
    return { start, end: end + rest.length - rest.trimStart().length };
  const next = text.indexOf('\n', end);
  return { start: lineStart(text, start), end: next === -1 ? text.length : next + 1 };
}

export function holds(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
