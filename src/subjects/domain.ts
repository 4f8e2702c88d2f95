import * as ts from 'typescript/ast';
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import { constantOf, type Constant } from '../syntax/nodes';
import { fetchTypesAt, typeAt } from '../project/node-types';
import type { Domain, Literal } from './subject';

const NOTHING: Domain = {
  kind: 'nothing',
  literals: [],
  nullable: false,
  undefinable: false,
  canBeFalsy: false,
};
export const OBJECT: Domain = { ...NOTHING, kind: 'object' };
export const UNKNOWN: Domain = { ...NOTHING, kind: 'unknown', canBeFalsy: true };
export const STRING: Domain = { ...NOTHING, kind: 'string', canBeFalsy: true };
export const NUMBER: Domain = { ...NOTHING, kind: 'number', canBeFalsy: true };
export const UNDEFINED: Domain = domainOfConstant(undefined);
export const BOOLEAN: Domain = unite([domainOfConstant(false), domainOfConstant(true)]);

const byType = new WeakMap<Type, Domain>();

export function domainOfConstant(value: Constant): Domain {
  if (value === null) return { ...NOTHING, nullable: true };
  if (value === undefined) return { ...NOTHING, undefinable: true };
  return domainOfLiteral({ label: String(value), value });
}

/**
 * Reads what it can from the syntax. That is quicker, and it keeps the `null` of `Foo | null` where `Foo` does
 * not resolve or the project is not strict.
 */
export function domainOfTypeNode(node: ts.TypeNode, checker: Checker): Domain {
  return unite(
    alternativesIn(node).map((part) => writtenDomain(part) ?? domainOfType(typeAt(checker, part))),
  );
}

/** Asks in one call for what `domainOfTypeNode` will need. */
export function fetchTypeNodes(nodes: readonly ts.TypeNode[], checker: Checker): void {
  fetchTypesAt(
    checker,
    nodes.flatMap(alternativesIn).filter((part) => !writtenDomain(part)),
  );
}

function alternativesIn(node: ts.TypeNode): ts.TypeNode[] {
  if (ts.isParenthesizedTypeNode(node)) return alternativesIn(node.type);
  return ts.isUnionTypeNode(node) ? node.types.flatMap(alternativesIn) : [node];
}

function writtenDomain(node: ts.TypeNode): Domain | undefined {
  const constant = ts.isLiteralTypeNode(node) && ts.isExpression(node.literal) && constantOf(node.literal);
  if (constant) return domainOfConstant(constant.value);
  switch (node.kind) {
    case ts.SyntaxKind.BooleanKeyword:
      return BOOLEAN;
    case ts.SyntaxKind.StringKeyword:
      return STRING;
    case ts.SyntaxKind.NumberKeyword:
      return NUMBER;
    case ts.SyntaxKind.UndefinedKeyword:
      return UNDEFINED;
    case ts.SyntaxKind.ArrayType:
    case ts.SyntaxKind.TupleType:
    case ts.SyntaxKind.FunctionType:
    case ts.SyntaxKind.TypeLiteral:
      return OBJECT;
    default:
      return undefined;
  }
}

export function domainOfType(type: Type): Domain {
  const domain = byType.get(type) ?? classify(type);
  byType.set(type, domain);
  return domain;
}

export function unite(domains: readonly Domain[]): Domain {
  if (domains.length === 1 && domains[0]) return domains[0];
  const kinds = new Set(domains.map((domain) => domain.kind).filter((kind) => kind !== 'nothing'));
  const [only = 'nothing'] = kinds;
  const kind = kinds.size <= 1 ? only : kinds.has('unknown') ? 'unknown' : 'mixed';
  const literals = new Map<Literal['value'], Literal>();
  for (const one of domains.flatMap((domain) => domain.literals))
    literals.set(one.value, withSynonym(one, literals.get(one.value)));
  return {
    kind,
    literals: kind === 'boolean' || kind === 'literals' ? [...literals.values()] : [],
    nullable: domains.some((domain) => domain.nullable),
    undefinable: domains.some((domain) => domain.undefinable),
    canBeFalsy: domains.some((domain) => domain.canBeFalsy),
  };
}

function withSynonym(literal: Literal, other: Literal | undefined): Literal {
  if (!other || other.member?.enumName === literal.member?.enumName) return other ?? literal;
  return { ...other, synonyms: [...(other.synonyms ?? []), literal, ...(literal.synonyms ?? [])] };
}

/** The type that a variable gets from a literal initial value. */
export function widen(domain: Domain): Domain {
  const [first] = domain.literals;
  if (!first || first.member) return domain;
  const wide = domain.kind === 'boolean' ? BOOLEAN : typeof first.value === 'string' ? STRING : NUMBER;
  return { ...wide, nullable: domain.nullable, undefinable: domain.undefinable };
}

export function mayBeNullish(domain: Domain): boolean {
  return domain.nullable || domain.undefinable;
}

function domainOfLiteral(literal: Literal): Domain {
  const kind = typeof literal.value === 'boolean' ? 'boolean' : 'literals';
  return { ...NOTHING, kind, literals: [literal], canBeFalsy: !literal.value };
}

function classify(type: Type): Domain {
  const is = (flags: TypeFlags): boolean => (type.flags & flags) !== 0;
  if (type.isUnionType()) return unite(type.getTypes().map(domainOfType));
  if (type.isLiteralType() && typeof type.value !== 'bigint') {
    const { value } = type;
    const symbol = is(TypeFlags.EnumLiteral) ? type.getSymbol() : undefined;
    if (!symbol) return domainOfConstant(value);
    const member = { enumName: symbol.getParent()?.name ?? '', name: symbol.name };
    return domainOfLiteral({ label: typeof value === 'string' ? value : symbol.name, value, member });
  }
  const bound = type.isTypeParameter() ? type.getConstraint() : undefined;
  if (bound && domainOfType(bound).kind === 'object') return domainOfType(bound);
  if (is(TypeFlags.Any | TypeFlags.Unknown)) return UNKNOWN;
  if (is(TypeFlags.Never)) return NOTHING;
  if (is(TypeFlags.Null)) return domainOfConstant(null);
  if (is(TypeFlags.Undefined | TypeFlags.Void)) return UNDEFINED;
  if (is(TypeFlags.StringLike)) return STRING;
  if (is(TypeFlags.NumberLike)) return NUMBER;
  if (is(TypeFlags.Object | TypeFlags.NonPrimitive)) return OBJECT;
  return { ...NOTHING, kind: 'mixed', canBeFalsy: true };
}
