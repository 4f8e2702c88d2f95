/** A larger file is not analysed or edited. It still blocks a migration of a type that it uses. */
export const LARGEST_FILE = 8 * 1024 * 1024;

export function tooLargeMessage(file: string): string {
  return `${file} is larger than the limit of ${LARGEST_FILE / 1024 / 1024} MB, so it is not analysed.`;
}
