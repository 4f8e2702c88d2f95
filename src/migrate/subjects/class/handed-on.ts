import * as ts from 'typescript/ast';
import type { Call } from '../../../evidence/crossings/callees';
import { isDependency } from '../../../evidence/index/shapes';
import { syntaxOf } from '../../../syntax/file-syntax';
import { accessedName, carrier, constantOf, isAccess, isFunction, spelling } from '../../../syntax/nodes';
import { referencesTo } from '../../../syntax/scopes';
import { isAssigned } from '../../reason/effects';
import type { Group } from '../state/group';
import { isInstance } from './instances';

/** How many functions an instance is followed through. */
const DEEPEST = 3;

/** The instances that a file gives to a function which, without knowing the class, sets or copies their fields. */
export function givenToHelpers(group: Group, ast: ts.SourceFile): ts.Expression[] {
  const given = [...syntaxOf(ast).calls.values()]
    .flat()
    .flatMap((call) => [...(call.arguments ?? [])])
    .filter((value) => !constantOf(value) && !isFunction(value));
  const types = given.length > 0 ? (group.facts.checkerAt(ast)?.getTypeAtLocation(given) ?? []) : [];
  return given.filter((value, at) => isInstance(group, types[at]) && isTouchedByCallee(group, value, 0));
}

/** The parameters of what a call runs. A dependency's function has none that can be looked into. */
export function ownParametersOf({ facts }: Group, call: Call): readonly ts.ParameterDeclaration[] {
  const declared = facts.checkerAt(call)?.getResolvedSignature(call).declaration;
  const callee = declared && !isDependency(declared.path) ? declared.resolve() : undefined;
  return callee && isFunction(callee) ? callee.parameters : [];
}

function isTouchedByCallee(group: Group, argument: ts.Node, depth: number): boolean {
  const call = argument.parent;
  if (depth >= DEEPEST || !ts.isCallOrNewExpression(call)) return false;
  const at = call.arguments?.findIndex((one) => one === argument) ?? -1;
  const parameter = ownParametersOf(group, call)[at];
  if (!parameter || isInstance(group, group.facts.checkerAt(parameter)?.getTypeAtLocation(parameter)))
    return false;
  if (!ts.isIdentifier(parameter.name)) return hasRest(parameter.name);
  return referencesTo(parameter)
    .map(carrier)
    .some((use) => setsOrCopies(group, use) || isTouchedByCallee(group, use, depth + 1));
}

function setsOrCopies({ facts }: Group, use: ts.Node): boolean {
  const { parent } = use;
  if (isAccess(parent) && parent.expression === use) {
    const name = accessedName(parent);
    return isAssigned(parent) && (name === undefined || facts.axisOf(name) !== undefined);
  }
  return (
    ts.isSpreadAssignment(parent) ||
    (ts.isVariableDeclaration(parent) && hasRest(parent.name)) ||
    (ts.isCallExpression(parent) && /^(Object\.assign|structuredClone)$/.test(spelling(parent.expression)))
  );
}

export function hasRest(name: ts.Node): boolean {
  return ts.isObjectBindingPattern(name) && name.elements.some((one) => one.dotDotDotToken);
}
