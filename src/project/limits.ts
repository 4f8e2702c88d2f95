/** A larger file is not analysed or edited. It still blocks a migration of a type that it uses. */
export const LARGEST_FILE = 8 * 1024 * 1024;

export function tooLargeMessage(file: string): string {
  return `${file} is larger than the limit of ${LARGEST_FILE / 1024 / 1024} MB, so it is not analysed.`;
}

/** Levels of syntax. The analysis is recursive, and people do not write a tenth of this. */
export const DEEPEST_NESTING = 1000;

export function tooDeepMessage(file: string, line: number): string {
  return `${file}:${line} nests deeper than the limit of ${DEEPEST_NESTING.toLocaleString('en')} levels.`;
}
