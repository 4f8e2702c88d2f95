import * as ts from 'typescript/ast';
import type { Source } from '../../project/codebase';
import type { Field, Subject } from '../../subjects/subject';
import { stateHookOf } from '../../subjects/use-state';
import { calleeName, isAccess, isFunction, soleResult, unwrap } from '../../syntax/nodes';
import { identifiersNamed, referencesTo, type Local } from '../../syntax/scopes';
import type { Construction, FieldPart, Use } from '../use';
import { writeTo } from './member-uses';
import { referringTo } from './symbols';

/** The owner of every use of a subject whose fields are variables. */
export const VARIABLES = '(variables)';

/** The initial values, reads and setter calls of a `useState` group. */
export function stateUses(subject: Subject): Use[] {
  const uses: Use[] = [];
  const parts: FieldPart[] = [];
  for (const { name: field, declaration } of subject.fields) {
    const hook = stateHookOf(declaration);
    if (!hook) continue;
    parts.push({ kind: 'field', field, node: declaration, value: hook.initial });
    uses.push(...variableUses(hook.value, field));
    for (const setter of hook.setter ? referencesTo(hook.setter) : []) {
      if (isDependencyOfHook(setter)) continue;
      const call = setter.parent;
      const isCalled = ts.isCallExpression(call) && call.expression === setter;
      const node = isCalled ? call : setter;
      const value = isCalled ? newValue(call) : 'unknown';
      uses.push({ kind: 'write', node, owner: VARIABLES, parts: [{ kind: 'field', field, node, value }] });
    }
  }
  return [{ kind: 'construction', node: subject.declaration, parts, typedBy: 'context' }, ...uses];
}

export function isDependencyOfHook(node: ts.Node): boolean {
  const list = node.parent;
  const call = list.parent;
  return (
    ts.isArrayLiteralExpression(list) && ts.isCallExpression(call) && /^use[A-Z]/.test(calleeName(call) ?? '')
  );
}

function newValue(call: ts.CallExpression): FieldPart['value'] {
  const [argument] = call.arguments;
  if (!argument) return 'undefined';
  const updater = unwrap(argument);
  return isFunction(updater) ? (soleResult(updater) ?? 'unknown') : argument;
}

export function parameterUses(subject: Subject): Use[] {
  return subject.fields.flatMap(({ name, declaration }) =>
    ts.isParameterDeclaration(declaration) ? variableUses(declaration, name) : [],
  );
}

function variableUses(local: Local, field: string): Use[] {
  return referencesTo(local).map((node): Use => {
    const part = writeTo(node, field);
    if (part) return { kind: 'write', node: part.node, owner: VARIABLES, parts: [part] };
    return { kind: 'read', node, field, owner: VARIABLES };
  });
}

/** Each call of a function builds a row of its flags. Where the function is used as a value, any row. */
export function callsOf(subject: Subject, { ast, checker }: Source): Construction[] {
  const uses = identifiersNamed(ast, subject.name).filter((name) => {
    const { parent } = name;
    const isDeclared =
      'name' in parent &&
      parent.name === name &&
      !isAccess(parent) &&
      !ts.isShorthandPropertyAssignment(parent);
    const isMention = isDeclared || ts.isImportOrExportSpecifier(parent) || ts.isTypeQueryNode(parent);
    return !isMention && !isDependencyOfHook(name);
  });
  return referringTo(subject.nameNode, uses, checker).flatMap((name): Construction[] => {
    const { parent } = name;
    const callee = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
    const call =
      ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
    const parts = subject.fields.map((field) => argumentFor(field, call, callee));
    return [{ kind: 'construction', node: call ?? callee, parts, typedBy: 'context' }];
  });
}

function argumentFor(
  { name: field, declaration }: Field,
  call: ts.CallExpression | undefined,
  callee: ts.Node,
): FieldPart {
  const fn = declaration.parent;
  if (!call || !isFunction(fn) || call.arguments.some(ts.isSpreadElement)) {
    return { kind: 'field', field, node: callee, value: 'unknown' };
  }
  const parameters = fn.parameters.filter(({ name }) => name.getText() !== 'this');
  const position = parameters.findIndex((parameter) => parameter === declaration);
  const argument = call.arguments[position];
  const value = argument ?? parameters[position]?.initializer ?? 'undefined';
  return { kind: 'field', field, node: argument ?? call, value };
}

/** What a new instance holds before its constructor's body runs. */
export function initialFields(subject: Subject): Construction {
  const parts = subject.fields.flatMap(({ name: field, declaration: node }): FieldPart[] => {
    if (ts.isParameterDeclaration(node)) {
      return [{ kind: 'field', field, node, value: ts.isIdentifier(node.name) ? node.name : 'unknown' }];
    }
    if (!ts.isPropertyDeclaration(node)) return [];
    // A decorator may hand the field to a framework that writes it.
    if (node.modifiers?.some(ts.isDecorator) && !node.initializer)
      return [{ kind: 'field', field, node, value: 'unknown' }];
    return node.initializer ? [{ kind: 'field', field, node, value: node.initializer }] : [];
  });
  return { kind: 'construction', node: subject.declaration, parts, typedBy: 'context' };
}
