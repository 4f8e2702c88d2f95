/** Something in a module that has a type. It is a string so that it can be a key. */
export type Term = string;

export type ParsedTerm =
  | { readonly kind: 'import'; readonly specifier: string; readonly name: string }
  | { readonly kind: 'local' | 'declaration' | 'export' | 'global' | 'member'; readonly name: string };

export const importOf = (specifier: string, name: string): Term => `<${specifier}\0${name}`;
export const exportOf = (name: string): Term => `>${name}`;
export const globalOf = (name: string): Term => `^${name}`;
/** A private member of a class, or a read of any member of that name. */
export const memberOf = (name: string): Term => `.${name}`;
/** A declaration is a term apart from its names, since it may have several, or none. */
export const declarationAt = (offset: number): Term => `@${offset}`;

const KINDS = new Map([
  ['>', 'export'],
  ['^', 'global'],
  ['.', 'member'],
  ['@', 'declaration'],
] as const);

/** A term without a mark is a top-level name. */
export function parseTerm(term: Term): ParsedTerm {
  if (term.startsWith('<')) {
    const [specifier = '', name = ''] = term.slice(1).split('\0');
    return { kind: 'import', specifier, name };
  }
  for (const [mark, kind] of KINDS) if (term.startsWith(mark)) return { kind, name: term.slice(1) };
  return { kind: 'local', name: term };
}
