export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function uncapitalised(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** The first of the wishes that is free, or else the first with a number. */
export function freeName(wishes: readonly [string, ...string[]], isTaken: (name: string) => boolean): string {
  const free = wishes.find((name) => !isTaken(name));
  if (free !== undefined) return free;
  let number = 2;
  while (isTaken(`${wishes[0]}${number}`)) number++;
  return `${wishes[0]}${number}`;
}

/** Every word of a text that could be a name. It errs towards too many. */
export function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu));
}
