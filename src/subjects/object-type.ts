import * as ts from 'typescript/ast';
import { SymbolFlags, type Symbol as TypeSymbol, type Type } from 'typescript/sync';
import type { Source } from '../project/codebase';
import { syntaxOf } from '../syntax/file-syntax';
import { contains, isFunction, nameText } from '../syntax/nodes';
import { functionName } from '../syntax/place';
import { domainOfType, domainOfTypeNode, UNDEFINED, unite, UNKNOWN } from './domain';
import type { Field, Subject } from './subject';

/** Interfaces, aliases of object types, and object types written inline. */
export function findObjectTypes(source: Source): Subject[] {
  const seen = new Set<ts.Node>();
  return syntaxOf(source.ast).types.flatMap((declaration): Subject[] => {
    const named = ts.isTypeLiteralNode(declaration)
      ? inlineName(declaration)
      : { name: declaration.name.text, nameNode: declaration.name };
    const fields = named && fieldsOf(declaration, source);
    const [first] = fields?.filter((field) => !field.inherited) ?? [];
    // The later declarations of a merged interface are the same subject.
    if (!named || !fields || (first && seen.has(first.declaration))) return [];
    if (first) seen.add(first.declaration);
    const kind = ts.isInterfaceDeclaration(declaration) ? 'interface' : 'type';
    return [{ kind, ...named, file: source.file, declaration, fields }];
  });
}

type TypeDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.TypeLiteralNode;

function fieldsOf(declaration: TypeDeclaration, source: Source): Field[] | undefined {
  const body = ts.isTypeAliasDeclaration(declaration) ? declaration.type : declaration;
  const standsAlone =
    ts.isTypeLiteralNode(body) ||
    (ts.isInterfaceDeclaration(body) && !body.heritageClauses && !isMerged(body, source));
  if (standsAlone && (ts.isTypeLiteralNode(body) || ts.isInterfaceDeclaration(body))) {
    return body.members.flatMap((member) =>
      ts.isPropertySignatureDeclaration(member) ? writtenField(member, source) : [],
    );
  }
  const mayBeObject =
    ts.isInterfaceDeclaration(body) ||
    ts.isIntersectionTypeNode(body) ||
    ts.isTypeReferenceNode(body) ||
    ts.isTypeQueryNode(body);
  if (!mayBeObject) return undefined;
  const type = source.checker.getTypeAtLocation(ts.isInterfaceDeclaration(body) ? body.name : body);
  if (type.isObjectType() || type.isIntersectionType()) {
    const properties = type.getProperties().filter(isOwnData);
    const types = properties.length > 0 ? source.checker.getTypeOfSymbol(properties) : [];
    return properties.flatMap((property, at) => resolvedField(property, types[at], declaration, source));
  }
  // A part that does not resolve makes the whole intersection `any`, and the checker knows none of its fields.
  return undefined;
}

function isMerged(declaration: ts.InterfaceDeclaration, source: Source): boolean {
  return syntaxOf(source.ast).types.some(
    (other) =>
      other !== declaration &&
      other.parent === declaration.parent &&
      ts.isInterfaceDeclaration(other) &&
      other.name.text === declaration.name.text,
  );
}

export function writtenField(
  member: ts.PropertySignatureDeclaration | ts.PropertyDeclaration,
  { checker }: Source,
): Field[] {
  const name = nameText(member.name);
  if (name === undefined) return [];
  const optional = member.postfixToken?.kind === ts.SyntaxKind.QuestionToken;
  const written = member.type
    ? domainOfTypeNode(member.type, checker)
    : member.initializer
      ? domainOfType(checker.getTypeAtLocation(member.name))
      : UNKNOWN;
  const domain = optional ? unite([written, UNDEFINED]) : written;
  return [{ name, declaration: member, typeNode: member.type, optional, inherited: false, domain }];
}

function isOwnData({ declarations: [handle], flags }: TypeSymbol): boolean {
  return (
    !!handle && !(flags & SymbolFlags.Method) && !/\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(handle.path)
  );
}

function resolvedField(
  property: TypeSymbol,
  type: Type | undefined,
  owner: TypeDeclaration,
  source: Source,
): Field[] {
  const declaration = property.declarations[0]?.resolve();
  if (!declaration || !type) return [];
  const optional = (property.flags & SymbolFlags.Optional) !== 0;
  const typeNode = ts.isPropertySignatureDeclaration(declaration) ? declaration.type : undefined;
  const isLocal = declaration.getSourceFile() === source.ast;
  const written =
    typeNode && isLocal && !ts.isTypeReferenceNode(typeNode)
      ? domainOfTypeNode(typeNode, source.checker)
      : domainOfType(type);
  const domain = optional ? unite([written, UNDEFINED]) : written;
  const inherited = !isOwn(declaration, owner);
  return [{ name: property.name, declaration, typeNode, optional, inherited, domain }];
}

function isOwn(member: ts.Node, owner: TypeDeclaration): boolean {
  if (contains(owner, member)) return true;
  const holder = member.parent;
  if (ts.isInterfaceDeclaration(owner)) {
    return ts.isInterfaceDeclaration(holder) && holder.name.text === owner.name.text;
  }
  // A type taken from a value, as with `typeof initial` or a schema, is the only name that those fields have.
  return ts.isObjectLiteralExpression(holder) && /\btypeof\b/.test(owner.getText());
}

/** An inline type goes by what it annotates: `load` for its result, `load.options`, `Store.request`. */
function inlineName(literal: ts.TypeLiteralNode): { name: string; nameNode: ts.Node } | undefined {
  let holder = literal.parent;
  while (passesTypeOn(holder)) holder = holder.parent;
  if (ts.isCallExpression(holder) || ts.isNewExpression(holder)) holder = holder.parent;
  if (ts.isTypeAliasDeclaration(holder) || ts.isAsExpression(holder)) return undefined;
  const name = pathTo(holder);
  return name === undefined ? undefined : { name, nameNode: literal };
}

function passesTypeOn(node: ts.Node): boolean {
  // One member of a union of objects is a variant already.
  if (ts.isUnionTypeNode(node)) return node.types.filter(ts.isTypeLiteralNode).length === 1;
  return (
    ts.isTypeReferenceNode(node) ||
    ts.isArrayTypeNode(node) ||
    ts.isParenthesizedTypeNode(node) ||
    ts.isTypeOperatorNode(node)
  );
}

function pathTo(holder: ts.Node): string | undefined {
  if (isFunction(holder)) return nameText(functionName(holder));
  if (ts.isMethodSignatureDeclaration(holder)) return nameText(holder.name);
  if (ts.isVariableDeclaration(holder)) {
    return nameText(ts.isArrayBindingPattern(holder.name) ? holder.name.elements[0]?.name : holder.name);
  }
  if (ts.isParameterDeclaration(holder) && isFunction(holder.parent)) {
    const fn = pathTo(holder.parent);
    return fn && `${fn}.${nameText(holder.name) ?? 'props'}`;
  }
  if (!ts.isPropertySignatureDeclaration(holder) && !ts.isPropertyDeclaration(holder)) return undefined;
  const owner = ts.findAncestor(
    holder,
    (above) =>
      ts.isInterfaceDeclaration(above) || ts.isTypeAliasDeclaration(above) || ts.isClassDeclaration(above),
  );
  const [outer, inner] = [owner && nameText(ts.getNameOfDeclaration(owner)), nameText(holder.name)];
  return outer && inner && `${outer}.${inner}`;
}
