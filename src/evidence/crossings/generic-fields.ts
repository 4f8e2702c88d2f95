import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { accessedName, isAccess, nameText, walk } from '../../syntax/nodes';

/**
 * Whether generic code gets at some fields of a value whose type is a parameter: by their names, which a constraint
 * allows, by a computed key, or by laying another object over it.
 */
export function touchesFields(generic: ts.Node, fields: ReadonlySet<string>, checker: Checker): boolean {
  const mayName = (name: string | undefined): boolean => name === undefined || fields.has(name);
  const owners: ts.Node[] = [];
  walk(generic, (node) => {
    if (isAccess(node) && mayName(accessedName(node)) && node.expression.kind !== ts.SyntaxKind.ThisKeyword)
      owners.push(node.expression);
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      if (mayName(nameText(node.propertyName ?? node.name))) owners.push(node.parent);
    }
    if (!ts.isSpreadAssignment(node) || !ts.isObjectLiteralExpression(node.parent)) return;
    const others = node.parent.properties.filter((property) => property !== node);
    if (others.some((other) => ts.isSpreadAssignment(other) || mayName(nameText(other.name))))
      owners.push(node.expression);
  });
  return owners.length > 0 && checker.getTypeAtLocation(owners).some(isParameter);
}

/** Also `T | undefined`, `T & Base` and `Readonly<T>`. */
function isParameter(type: Type): boolean {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().some(isParameter);
  const isWrapped = /^(Partial|Readonly|Required|Draft)$/.test(type.getAliasSymbol()?.name ?? '');
  return type.isTypeParameter() || (isWrapped && type.getAliasTypeArguments().some(isParameter));
}
