// Writes the functions that check an unknown value against a type, field by field.
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import { constituents } from '../evidence/index/shapes';
import { typeArgumentsOf } from '../evidence/index/symbols';
import { block, fits, hang, quoted, type Manner } from '../migrate/text/manner';
import { capitalised, freeName, isIdentifierName, wordsOf } from '../migrate/text/names';
import { isObject, isOptional, isOwn, literalsOf, literalText, symbolOf, unionOf } from './states';

const MOST_HELPERS = 12;
const DEEPEST = 6;
const PRIMITIVES = [
  [TypeFlags.String | TypeFlags.TemplateLiteral, 'string'],
  [TypeFlags.Number, 'number'],
  [TypeFlags.BigInt, 'bigint'],
] as const;
const BUILT_IN = /^(Date|Error|RegExp|URL|Uint8Array)$/;

/** A type that cannot be checked at run time, such as a type parameter or one that does not resolve. */
class Uncheckable extends Error {}

export class GuardWriter {
  /** The functions that the guard calls, for named types within it. */
  readonly helpers: string[] = [];
  private readonly helperNames = new Map<Type, string>();
  private readonly taken: Set<string>;

  constructor(
    private readonly checker: Checker,
    private readonly manner: Manner,
    fileText: string,
  ) {
    this.taken = wordsOf(fileText);
  }

  newName(wish: string): string {
    const name = freeName([wish], (each) => this.taken.has(each));
    this.taken.add(name);
    return name;
  }

  /** The body of a guard with this name, or undefined where the type cannot be checked. */
  body(type: Type, value: string, name: string): string | undefined {
    this.helperNames.set(type, name);
    try {
      return this.statements(type, value);
    } catch (error) {
      if (error instanceof Uncheckable) return undefined;
      throw error;
    }
  }

  private statements(type: Type, value: string): string {
    const { manner } = this;
    const members = constituents(type);
    const union = members.every(isObject) ? unionOf(type, this.checker) : undefined;
    const tags = union?.variants.flatMap((variant) => variant.tags.map((tag) => tag.value)) ?? [];
    if (!union || new Set(tags).size < tags.length) {
      const [only] = members;
      const isRecord = only && members.length === 1 && isObject(only);
      return block(
        [this.returning(isRecord ? this.object(only, value, 0) : [this.anyOf(members, value, 0)], 1)],
        manner,
      );
    }
    const key = quoted(union.tag, manner);
    const clauses = union.variants.map((variant) => {
      const labels = variant.tags.map((tag) => `case ${literalText({ ...tag, member: undefined }, manner)}:`);
      const tests = this.fields(variant.type, value, 0, union.tag);
      return labels.join('\n') + hang(`\n${this.returning(tests, 3)}`, manner.indent);
    });
    const refusal = `return false${manner.semicolon}`;
    return block(
      [
        `if (typeof ${value} !== ${quoted('object', manner)} || ${value} === null || !(${key} in ${value})) ${block([refusal], manner)}`,
        `switch (${this.access(value, union.tag)}) ${block([...clauses, `default:\n${manner.indent}${refusal}`], manner)}`,
      ],
      manner,
    );
  }

  private returning(tests: readonly string[], level: number): string {
    const { manner } = this;
    const alone = tests.length === 1 ? tests[0]?.replace(/^\((.*)\)$/, '$1') : undefined;
    const line = `return ${alone ?? (tests.join(' && ') || 'true')}${manner.semicolon}`;
    if (alone !== undefined || fits(manner.indent.repeat(level) + line, manner)) return line;
    return `return (${hang(`\n${tests.join(' &&\n')}`, manner.indent)}\n)${manner.semicolon}`;
  }

  /** The conditions that must all hold. None, for a type that takes any value. */
  private tests(type: Type, value: string, depth: number): string[] {
    if (type.isErrorType() || depth > DEEPEST) throw new Uncheckable();
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return [];
    const known = this.helperNames.get(type);
    if (known) return [`${known}(${value})`];
    if (type.isUnionType()) return [this.anyOf(type.getTypes(), value, depth)];
    const [literal] = literalsOf(type);
    if (literal) return [`${value} === ${literalText({ ...literal, member: undefined }, this.manner)}`];
    if (type.flags & TypeFlags.Null) return [`${value} === null`];
    if (type.flags & (TypeFlags.Undefined | TypeFlags.Never)) return [`${value} === undefined`];
    const parts = type.isIntersectionType() ? type.getTypes() : [type];
    const [, primitive] = PRIMITIVES.find(([flags]) => parts.some((part) => part.flags & flags)) ?? [];
    if (primitive) return [this.typeOf(value, primitive)];
    if (!isObject(type)) throw new Uncheckable();
    if (type.getCallSignatures().length > 0) return [this.typeOf(value, 'function')];
    const elements = typeArgumentsOf(type, this.checker);
    if (this.checker.isTupleType(type)) {
      const each = elements.flatMap((element, at) => this.tests(element, `${value}[${at}]`, depth + 1));
      return [`Array.isArray(${value})`, ...each];
    }
    if (this.checker.isArrayType(type))
      return [`Array.isArray(${value})`, ...this.every(value, elements[0], depth)];
    const symbol = symbolOf(type);
    if (symbol && !isOwn(symbol) && BUILT_IN.test(symbol.name)) return [`${value} instanceof ${symbol.name}`];
    return symbol && isOwn(symbol)
      ? [`${this.helper(type, symbol.name)}(${value})`]
      : this.object(type, value, depth);
  }

  private anyOf(members: readonly Type[], value: string, depth: number): string {
    const flags = members.filter((member) => member.flags & TypeFlags.BooleanLiteral);
    const options = members
      .filter((member) => flags.length < 2 || !flags.includes(member))
      .map((member) => this.tests(member, value, depth + 1))
      .map((tests) => (tests.length > 1 ? `(${tests.join(' && ')})` : tests.join('')));
    if (flags.length > 1) options.push(this.typeOf(value, 'boolean'));
    return options.length > 1 ? `(${options.join(' || ')})` : options.join('');
  }

  private object(type: Type, value: string, depth: number): string[] {
    if (!type.getProperties().every((property) => property.declarations.length === 0 || isOwn(property)))
      throw new Uncheckable();
    return [
      this.typeOf(value, 'object'),
      `${value} !== null`,
      ...this.fields(type, value, depth),
      ...this.every(`Object.values(${value})`, type.getStringIndexType(), depth),
    ];
  }

  private fields(type: Type, value: string, depth: number, except?: string): string[] {
    return type.getProperties().flatMap((property) => {
      if (property.name === except) return [];
      const has = `${quoted(property.name, this.manner)} in ${value}`;
      const tests = this.tests(
        this.checker.getTypeOfSymbol(property),
        this.access(value, property.name),
        depth + 1,
      );
      if (!isOptional(property)) return [has, ...tests];
      const [only] = tests;
      const rest = tests.length === 1 ? only?.replace(/^\((.*)\)$/, '$1') : `(${tests.join(' && ')})`;
      return only === undefined ? [] : [`(!(${has}) || ${rest})`];
    });
  }

  private every(list: string, element: Type | undefined, depth: number): string[] {
    const item = depth > 1 ? `item${depth}` : 'item';
    const tests = element ? this.tests(element, item, depth + 1) : [];
    return tests.length === 0 ? [] : [`${list}.every((${item}: unknown) => ${tests.join(' && ')})`];
  }

  private helper(type: Type, typeName: string): string {
    if (this.helperNames.size > MOST_HELPERS) throw new Uncheckable();
    const name = this.newName(`is${capitalised(typeName)}`);
    this.helperNames.set(type, name);
    this.helpers.push(`function ${name}(value: unknown): boolean ${this.statements(type, 'value')}`);
    return name;
  }

  private typeOf(value: string, kind: string): string {
    return `typeof ${value} === ${quoted(kind, this.manner)}`;
  }

  private access(value: string, name: string): string {
    return isIdentifierName(name) ? `${value}.${name}` : `${value}[${quoted(name, this.manner)}]`;
  }
}
