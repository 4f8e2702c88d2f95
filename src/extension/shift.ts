/** An edit as the editor reports it. Lines and characters count from 0. */
export interface Change {
  readonly range: { readonly start: Point; readonly end: Point };
  readonly text: string;
}

interface Point {
  readonly line: number;
  readonly character: number;
}

/** Where a spot is after some edits, applied in their order. A spot inside an edit stays where it was. */
export function shifted<T extends { readonly line: number; readonly column: number }>(
  spot: T,
  changes: readonly Change[],
): T {
  return changes.reduce((at, { range: { start, end }, text }) => {
    const line = at.line - 1;
    const character = at.column - 1;
    if (end.line > line || (end.line === line && end.character > character)) return at;
    const added = text.split('\n');
    const lastLength = (added.at(-1) ?? '').length + (added.length === 1 ? start.character : 0);
    return {
      ...at,
      line: at.line + added.length - 1 - (end.line - start.line),
      column: end.line === line ? at.column - end.character + lastLength : at.column,
    };
  }, spot);
}
