import * as ts from 'typescript/ast';
import type { Subject } from '../subjects/subject';

/** The syntax of an object type's declaration. */
export interface DeclarationParts {
  readonly named: ts.InterfaceDeclaration | ts.TypeAliasDeclaration | undefined;
  readonly members: readonly ts.Node[];
  readonly bases: readonly ts.Node[];
  /** The other declarations of the same interface, in the same block. */
  readonly merged: readonly ts.InterfaceDeclaration[];
  /** Whether the type is written out, and not computed from a value or another type. */
  readonly isWritten: boolean;
}

export function declarationParts({ declaration }: Subject): DeclarationParts {
  if (ts.isInterfaceDeclaration(declaration)) {
    const merged: ts.InterfaceDeclaration[] = [];
    declaration.parent.forEachChild((other) => {
      if (
        other !== declaration &&
        ts.isInterfaceDeclaration(other) &&
        other.name.text === declaration.name.text
      ) {
        merged.push(other);
      }
    });
    const bases = [...(declaration.heritageClauses ?? [])].flatMap((clause) => [...clause.types]);
    return { named: declaration, members: [...declaration.members], bases, merged, isWritten: true };
  }
  const named = ts.isTypeAliasDeclaration(declaration) ? declaration : undefined;
  const parts = intersected(named?.type ?? declaration);
  const literals = parts.filter((part) => ts.isTypeLiteralNode(part));
  const isWritten = literals.length > 0;
  return {
    named,
    members: literals.flatMap((literal) => [...literal.members]),
    bases: isWritten ? parts.filter((part) => !ts.isTypeLiteralNode(part)) : [],
    merged: [],
    isWritten,
  };
}

/** The `Readonly<{…}>` around a type's members, if it has one. */
export function isReadonlyWrapper(node: ts.Node): node is ts.TypeReferenceNode {
  return (
    ts.isTypeReferenceNode(node) && node.typeName.getText() === 'Readonly' && node.typeArguments?.length === 1
  );
}

function intersected(type: ts.Node): ts.Node[] {
  if (ts.isIntersectionTypeNode(type)) return [...type.types].flatMap(intersected);
  const inner =
    isReadonlyWrapper(type) && ts.isTypeAliasDeclaration(type.parent) ? type.typeArguments?.[0] : undefined;
  return inner && !ts.isTypeReferenceNode(inner) ? intersected(inner) : [type];
}
