import path from 'node:path';
import { styleText } from 'node:util';
import type { OnProgress } from '../engine/requests';
import type { Place } from '../model/analysis';
import { childOf, normalize } from '../project/paths';

export const EXIT = { done: 0, refused: 1, badInput: 2, fault: 3 } as const;

type Colour = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

/** Relative to the current folder, with `/`. */
export function shown(file: string): string {
  return path.relative(process.cwd(), file).replaceAll(path.sep, '/') || '.';
}

export function at({ file, line }: Place): string {
  return `${shown(file)}:${line}`;
}

/** Makes the paths in a message relative. */
export function shortened(message: string): string {
  const folder = childOf(normalize(process.cwd()), '');
  return folder === '/' ? message : message.replaceAll(folder, '');
}

/** Control characters in a user's code must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n]|\r\n|\r$)\p{Cc}/gu, '\ufffd');
}

export function paint(colour: Colour, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return stream.isTTY && stream.hasColors() ? styleText(colour, printable(text)) : printable(text);
}

export function counted(count: number | string, noun: string): string {
  return `${BigInt(count).toLocaleString('en')} ${noun}${String(count) === '1' ? '' : 's'}`;
}

/** Pads the cells of each column to one width. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) =>
    printable(row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd(),
  );
}

export function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value, undefined, 2)]);
}

export function tell(kind: 'error' | 'warning' | 'note', message: string): void {
  const colour = ({ error: 'red', warning: 'yellow', note: 'cyan' } as const)[kind];
  process.stderr.write(`${paint(colour, `${kind}:`, process.stderr)} ${printable(shortened(message))}\n`);
}

/** On a terminal, one line that is rewritten and then wiped. In a log, a line every ten seconds. */
export function withProgress<T>(
  work: (onProgress: OnProgress) => T,
  stream: NodeJS.WriteStream = process.stderr,
): T {
  const wipe = '\r\u001b[K';
  const interval = stream.isTTY ? 100 : 10_000;
  let last = stream.isTTY ? 0 : Date.now();
  try {
    return work(({ phase, done, total }) => {
      if (Date.now() - last < interval) return;
      last = Date.now();
      const line = printable(total > 0 ? `${phase} ${done}/${total}` : `${phase}…`);
      stream.write(stream.isTTY ? wipe + line.slice(0, (stream.columns || 80) - 1) : `${line}\n`);
    });
  } finally {
    if (stream.isTTY) stream.write(wipe);
  }
}
