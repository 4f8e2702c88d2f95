import * as ts from 'typescript/ast';
import type { Source } from '../project/codebase';
import { syntaxOf } from '../syntax/file-syntax';
import { hasModifier } from '../syntax/nodes';
import { UNDEFINED, unite } from './domain';
import { writtenField } from './object-type';
import { parameterField } from './parameters';
import type { Field, Subject } from './subject';

/** The instance fields of each class, parameter properties included. */
export function findClasses(source: Source): Subject[] {
  return syntaxOf(source.ast).classes.flatMap((declaration): Subject[] => {
    const nameNode = declaration.name;
    if (!nameNode) return [];
    const fields = declaration.members.flatMap((member) => fieldsDeclaredBy(member, source));
    return [{ kind: 'class', name: nameNode.text, file: source.file, declaration, nameNode, fields }];
  });
}

function fieldsDeclaredBy(member: ts.ClassElement, source: Source): Field[] {
  if (ts.isConstructorDeclaration(member)) {
    return member.parameters
      .filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member))
      .flatMap((parameter) => parameterField(parameter, source));
  }
  if (!ts.isPropertyDeclaration(member) || hasModifier(member, ts.SyntaxKind.StaticKeyword)) return [];
  // `socket!: Socket` hides the `undefined` that it starts with. On a decorated field, a framework fills it in.
  const startsEmpty =
    member.postfixToken?.kind === ts.SyntaxKind.ExclamationToken && !member.modifiers?.some(ts.isDecorator);
  return writtenField(member, source).map((field) =>
    startsEmpty ? { ...field, domain: unite([field.domain, UNDEFINED]) } : field,
  );
}
