// What the adapters reduce every language to. It keeps only what can show a state: a `switch` is a chain of
// `if`, an assertion is an `if` that throws, and whatever has no meaning here is `other`.
import type { Language } from './language';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Argument {
  readonly label?: string;
  readonly value: Code;
}

export interface Parameter {
  readonly name: string;
  /** What callers write, where that is not the name. */
  readonly label?: string;
  readonly type?: string;
  readonly initial?: Code;
}

export type Shape =
  | { readonly kind: 'constant'; readonly value: boolean | null }
  | { readonly kind: 'text'; readonly value: string }
  | { readonly kind: 'name'; readonly name: string }
  /** Swift's `.loading` is a member of nothing. */
  | { readonly kind: 'member'; readonly of?: Code; readonly name: string; readonly isSafe?: boolean }
  | { readonly kind: 'call'; readonly callee: Code; readonly args: readonly Argument[] }
  /** A new value. A literal's labels are fields. Otherwise the arguments go to a constructor. */
  | {
      readonly kind: 'make';
      readonly type?: string;
      readonly args: readonly Argument[];
      readonly base?: Code;
      readonly isLiteral: boolean;
    }
  /** `force` unwraps or crashes; `some` wraps; `lend` lets other code write. */
  | { readonly kind: 'not' | 'force' | 'some' | 'lend' | 'await' | 'defer' | 'loop'; readonly value: Code }
  | { readonly kind: 'and' | 'or' | 'equals' | 'fallback'; readonly left: Code; readonly right: Code }
  /** Whether a value is there, as in `if let`. */
  | { readonly kind: 'bind'; readonly name: string; readonly value: Code }
  /** The names that a guard binds outlive it. */
  | {
      readonly kind: 'if';
      readonly test: Code;
      readonly yes: Code;
      readonly no?: Code;
      readonly isGuard?: boolean;
    }
  | { readonly kind: 'block'; readonly body: readonly Code[]; readonly endsBreak?: boolean }
  /** `from` is the collection or the pattern's subject that the value is a part of. */
  | {
      readonly kind: 'let';
      readonly name: string;
      readonly type?: string;
      readonly value?: Code;
      readonly from?: Code;
    }
  | { readonly kind: 'assign'; readonly target: Code; readonly value: Code }
  /** `never` is where the compiler has shown that no run comes. */
  | {
      readonly kind: 'exit';
      readonly how: 'return' | 'throw' | 'break' | 'continue' | 'never';
      readonly value?: Code;
    }
  | { readonly kind: 'try'; readonly body: Code; readonly handlers: readonly Code[]; readonly cleanup?: Code }
  | { readonly kind: 'lambda'; readonly parameters: readonly Parameter[]; readonly body: Code }
  /** `isSomething` where it cannot be null. */
  | { readonly kind: 'other'; readonly parts: readonly Code[]; readonly isSomething?: boolean };

export type Code = Span & Shape;
export type CodeOf<K extends Shape['kind']> = Code & { readonly kind: K };

/** A function, a constructor, or the code that gives a constant or a field its value. */
export interface Routine extends Span {
  readonly name: string;
  readonly role: 'function' | 'constructor' | 'value';
  /** The type that it belongs to, with those around that: `Outer.Inner`. */
  readonly owner?: string;
  /** What it calls the value that it runs on. */
  readonly receiver?: string;
  readonly isPrivate?: boolean;
  readonly parameters: readonly Parameter[];
  readonly result?: string;
  readonly body: Code;
}

export interface Field extends Span {
  readonly name: string;
  /** Without its holder. Empty where nothing shows it. */
  readonly type: string;
  /** For a field that can hold nothing: the type of what it holds otherwise. */
  readonly presentType?: string;
  readonly initial?: Code;
  /** A Kotlin flow, whose `value` it is; a Java `Optional`; a dictionary's key that can be left out. */
  readonly holder?: 'flow' | 'optional' | 'key';
  /** Its annotations and modifiers, as written. */
  readonly modifiers: string;
  readonly isMutable: boolean;
  /** Whether the constructor that the language supplies takes it. */
  readonly isParameter: boolean;
  /** Callers supply it, as they do a view's properties, or it exists only in some builds. */
  readonly isNoState?: boolean;
}

export type Form =
  | 'class'
  /** A struct, a record or a data class. */
  | 'record'
  | 'attrs'
  | 'pydantic'
  | 'typed-dict'
  | 'named-tuple'
  | 'enum'
  /** A name for some string literals. */
  | 'literals'
  | 'other';

export interface TypeParameter {
  readonly name: string;
  readonly text: string;
}

/** Its span takes in its annotations. */
export interface Declaration extends Span {
  readonly name: string;
  readonly nameSpan: Span;
  /** With the types around it: `Outer.Inner`. */
  readonly path: string;
  readonly form: Form;
  readonly modifiers: string;
  readonly typeParameters: readonly TypeParameter[];
  /** A `where` clause. */
  readonly constraints?: string;
  readonly bases: readonly string[];
  readonly fields: readonly Field[];
  /** The members of an enum without data, or the literals. */
  readonly values: readonly string[];
  readonly body?: Span;
}

export interface Unit {
  readonly file: string;
  readonly language: Language;
  readonly text: string;
  readonly declarations: readonly Declaration[];
  readonly routines: readonly Routine[];
  /** What stands at the file's top level. */
  readonly statements: readonly Span[];
  readonly comments: readonly Span[];
  /** What the grammar could not read. */
  readonly errors: readonly Span[];
  /** Code that only tests or previews run. */
  readonly testSpans: readonly Span[];
}

export function childrenOf(code: Code): readonly Code[] {
  const given = (...parts: (Code | undefined)[]): Code[] => parts.filter((part) => part !== undefined);
  switch (code.kind) {
    case 'constant':
    case 'text':
    case 'name':
      return [];
    case 'member':
      return given(code.of);
    case 'call':
      return [code.callee, ...code.args.map(({ value }) => value)];
    case 'make':
      return given(...code.args.map(({ value }) => value), code.base);
    case 'and':
    case 'or':
    case 'equals':
    case 'fallback':
      return [code.left, code.right];
    case 'if':
      return given(code.test, code.yes, code.no);
    case 'block':
      return code.body;
    case 'assign':
      return [code.value, code.target];
    case 'try':
      return given(code.body, ...code.handlers, code.cleanup);
    case 'lambda':
      return [code.body];
    case 'other':
      return code.parts;
    default:
      return given(code.value);
  }
}

export function walk(code: Code, visit: (code: Code, parent?: Code) => void, parent?: Code): void {
  visit(code, parent);
  for (const child of childrenOf(code)) walk(child, visit, code);
}

/** The last name in what a call calls. */
export function calledName({ callee }: CodeOf<'call'>): string {
  return callee.kind === 'name' || callee.kind === 'member' ? callee.name : '';
}

/** What a method is called on. */
export function receiverOf({ callee }: CodeOf<'call'>): Code | undefined {
  return callee.kind === 'member' ? callee.of : undefined;
}

/** `a.b.c`, for code that is only names. */
export function dottedName(code: Code): string | undefined {
  if (code.kind === 'name') return code.name;
  const before = code.kind === 'member' && code.of && dottedName(code.of);
  return before ? `${before}.${code.name}` : undefined;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
