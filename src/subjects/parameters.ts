import * as ts from 'typescript/ast';
import type { Source } from '../project/codebase';
import { syntaxOf } from '../syntax/file-syntax';
import { constantOf, nameText } from '../syntax/nodes';
import { functionName } from '../syntax/place';
import { domainOfConstant, domainOfTypeNode, UNDEFINED, unite, UNKNOWN, widen } from './domain';
import type { Field, Subject } from './subject';

/** The boolean parameters of each function that has several. */
export function findFlagParameters(source: Source): Subject[] {
  return syntaxOf(source.ast).functions.flatMap((declaration): Subject[] => {
    if (!declaration.body || declaration.parameters.length < 2) return [];
    const flags = declaration.parameters.filter(isFlag);
    const nameNode = flags.length < 2 ? undefined : functionName(declaration);
    const name = nameText(nameNode);
    if (!nameNode || !name) return [];
    const fields = flags.flatMap((parameter) => parameterField(parameter, source));
    return [{ kind: 'parameters', name, file: source.file, declaration, nameNode, fields }];
  });
}

export function parameterField(parameter: ts.ParameterDeclaration, { checker }: Source): Field[] {
  const name = nameText(parameter.name);
  if (name === undefined) return [];
  const initial = parameter.initializer && constantOf(parameter.initializer);
  const written = parameter.type
    ? domainOfTypeNode(parameter.type, checker)
    : initial
      ? widen(domainOfConstant(initial.value))
      : UNKNOWN;
  const optional = parameter.questionToken !== undefined;
  const domain = optional ? unite([written, UNDEFINED]) : written;
  return [{ name, declaration: parameter, typeNode: parameter.type, optional, inherited: false, domain }];
}

function isFlag({ type, initializer }: ts.ParameterDeclaration): boolean {
  if (type) return type.kind === ts.SyntaxKind.BooleanKeyword;
  return initializer !== undefined && typeof constantOf(initializer)?.value === 'boolean';
}
