/** How a file is written. New text follows it. */
export interface Manner {
  readonly quote: string;
  /** What ends a statement: `;` or nothing. */
  readonly semicolon: string;
  /** One level of indentation. */
  readonly indent: string;
  readonly lineEnd: string;
  readonly width: number;
  readonly trailingComma: boolean;
  /** What stands inside the braces of a one-line object: a space or nothing. */
  readonly braceSpace: string;
}

const TAB_WIDTH = 4;

export function quoted(text: string, manner: Manner): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  if (manner.quote === '"') return `"${escaped}"`;
  return `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function braced(content: string, manner: Manner): string {
  return content === '' ? '{}' : `{${manner.braceSpace}${content}${manner.braceSpace}}`;
}

export function fits(line: string, manner: Manner): boolean {
  return !line.includes('\n') && line.replaceAll('\t', ' '.repeat(TAB_WIDTH)).length <= manner.width;
}

/** Indents every line but the first, which continues a line that has begun. */
export function hang(text: string, indent: string): string {
  return text.replaceAll(/\n(?=[^\r\n])/g, `\n${indent}`);
}

/** Lines between braces, one level deeper. */
export function block(lines: readonly string[], manner: Manner): string {
  return lines.length === 0 ? '{}' : `{${hang(`\n${lines.join('\n')}`, manner.indent)}\n}`;
}
