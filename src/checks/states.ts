// Which types the checks concern themselves with.
import { SymbolFlags, TypeFlags, type Checker, type Symbol as TypeSymbol, type Type } from 'typescript/sync';
import { constituents, isDependency } from '../evidence/index/shapes';
import { quoted, type Manner } from '../migrate/text/manner';
import { listOf } from '../model/describe';
import { isTagName, wordsOf } from '../model/vocabulary';
import { domainOfType } from '../subjects/domain';
import type { Literal } from '../subjects/subject';

export interface Variant {
  readonly type: Type;
  /** The values of its discriminant. */
  readonly tags: readonly Literal[];
}

export interface Union {
  readonly tag: string;
  readonly variants: readonly Variant[];
}

const STATE_WORD = /^(state|status|phase|stage)$/;
const MOST_LISTED = 4;

/** The members of a type, `null` and `undefined` aside. */
export function membersOf(type: Type): Type[] {
  return constituents(type).filter(({ flags }) => !(flags & (TypeFlags.Null | TypeFlags.Undefined)));
}

export function isObject(type: Type): boolean {
  return type.isObjectType() || (type.isIntersectionType() && type.getTypes().every(isObject));
}

/** The compiler's client keeps a type's list of properties, while each `getProperty` is a round trip. */
export function propertyOf(type: Type, name: string): TypeSymbol | undefined {
  return type.getProperties().find((property) => property.name === name);
}

const fieldTypes = new WeakMap<TypeSymbol, Type>();

export function typeOfField(type: Type, name: string, checker: Checker): Type | undefined {
  const property = propertyOf(type, name);
  if (property && !fieldTypes.has(property)) fieldTypes.set(property, checker.getTypeOfSymbol(property));
  return property && fieldTypes.get(property);
}

/** Empty unless the type is literals alone. */
export function literalsOf(type: Type | undefined): readonly Literal[] {
  return type ? domainOfType(type).literals : [];
}

/** The union that one field tells apart. */
export function unionBy(type: Type, tag: string, checker: Checker): Union | undefined {
  const members = membersOf(type);
  if (members.length < 2 || !members.every(isObject)) return undefined;
  const variants: Variant[] = [];
  for (const member of members) {
    const tags = literalsOf(typeOfField(member, tag, checker));
    if (tags.length === 0) return undefined;
    variants.push({ type: member, tags });
  }
  const [first] = variants;
  return variants.some((other) => first && !overlap(first, other)) ? { tag, variants } : undefined;
}

const knownUnions = new WeakMap<Type, Union | undefined>();

/** A discriminated union, by the field that tells most of its members apart. */
export function unionOf(type: Type, checker: Checker): Union | undefined {
  if (!knownUnions.has(type)) {
    const [first, second] = membersOf(type);
    const names = first && second && isObject(first) ? first.getProperties().map(({ name }) => name) : [];
    const unions = names.flatMap((name) => unionBy(type, name, checker) ?? []);
    const spread = ({ variants }: Union): number => new Set(variants.map(({ tags }) => tags[0]?.value)).size;
    knownUnions.set(type, unions.sort((a, b) => spread(b) - spread(a))[0]);
  }
  return knownUnions.get(type);
}

export function overlap(left: Variant, right: Variant): boolean {
  return left.tags.some(({ value }) => hasTag(right, value));
}

export function hasTag({ tags }: Variant, value: unknown): boolean {
  return tags.some((tag) => tag.value === value);
}

/**
 * One of the user's own types that holds a state: a discriminated union or one variant of one, an object with a
 * `status` of known values, or an object or a set of literals whose name ends in `State`, `Status` or the like.
 */
export function isStateType(type: Type, checker: Checker): boolean {
  const members = membersOf(type);
  const [first] = members;
  if (!first) return false;
  const symbol = symbolOf(members.length < constituents(type).length ? type.getNonNullableType() : type);
  const isNamedSo = !!symbol && isOwn(symbol) && isStateWord(symbol.name);
  if (literalsOf(type).length > 1) return isNamedSo;
  if (!members.every(isObject) || !first.getProperties().some(isOwn)) return false;
  if (members.length > 1) return unionOf(type, checker) !== undefined;
  return (
    isNamedSo ||
    requiredOf(first).some((name) => {
      const count = isTagName(name) ? literalsOf(typeOfField(first, name, checker)).length : 0;
      return count === 1 || (count > 1 && isStateWord(name));
    })
  );
}

export function isStateWord(name: string): boolean {
  return STATE_WORD.test(wordsOf(name).at(-1) ?? '');
}

export function symbolOf(type: Type): TypeSymbol | undefined {
  const symbol = type.getAliasSymbol() ?? type.getSymbol();
  return symbol?.name.startsWith('__') ? undefined : symbol;
}

export function isOwn({ declarations }: TypeSymbol): boolean {
  return declarations.some(({ path }) => !isDependency(path));
}

export function isOptional({ flags }: TypeSymbol): boolean {
  return (flags & SymbolFlags.Optional) !== 0;
}

export function requiredOf(type: Type): string[] {
  return type.getProperties().flatMap((property) => (isOptional(property) ? [] : property.name));
}

export function nameOfType(type: Type, checker: Checker): string {
  const present = type.getNonNullableType();
  return symbolOf(present) ? `\`${checker.typeToString(present)}\`` : 'the state type';
}

export function literalText({ value, member }: Literal, manner: Manner): string {
  if (member) return `${member.enumName}.${member.name}`;
  return typeof value === 'string' ? quoted(value, manner) : String(value);
}

/** Some names for a message, cut short where they are many. */
export function listed(names: readonly string[]): string {
  const shown = [...new Set(names)].map((name) => `\`${name}\``);
  const more = shown.length - MOST_LISTED;
  return listOf(more > 1 ? [...shown.slice(0, MOST_LISTED), `${more} more`] : shown, 'and');
}
