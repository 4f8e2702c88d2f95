import * as ts from 'typescript/ast';
import type { Source } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import { syntaxOf, type MemberSite } from '../../syntax/file-syntax';
import {
  hasModifier,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  nameText,
  spelling,
  unwrap,
  wrapped,
} from '../../syntax/nodes';
import { declarationOf, referencesTo } from '../../syntax/scopes';
import type { Binding, FieldPart, Read, Use } from '../use';
import { computedParts, partsOf, spreadPart } from './parts';
import type { Shapes } from './shapes';

type Recorder = (subject: Subject, use: Use) => void;
type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** Records the reads, destructurings and in-place writes of the named fields in one file. */
export function indexMembers(
  source: Source,
  names: ReadonlySet<string>,
  shapes: Shapes,
  record: Recorder,
): void {
  const { checker, ast } = source;
  const sites: MemberSite[] = [];
  const askedAs = new Map<Access, Access>();
  for (const [name, named] of syntaxOf(ast).members) {
    if (!names.has(name)) continue;
    const byOwner = new Map<unknown, Access>();
    for (const site of named) {
      sites.push(site);
      if (!isAccess(site)) continue;
      const owner = steadyOwner(site.expression) ?? site;
      if (!byOwner.has(owner)) byOwner.set(owner, site);
      askedAs.set(site, byOwner.get(owner) ?? site);
    }
  }

  const asked = [...new Set(askedAs.values())];
  const named = asked.map((node) =>
    ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression,
  );
  const symbols = named.length > 0 ? checker.getSymbolAtLocation(named) : [];
  const owners = new Map(asked.map((node, at) => [node, shapes.ownersOf(symbols[at])]));
  for (const [node, same] of askedAs) {
    for (const { subject, field } of owners.get(same) ?? []) record(subject, accessUse(node, field.name));
  }

  const elements = sites.filter(ts.isBindingElement);
  const types = elements.length > 0 ? checker.getTypeAtLocation(elements.map((node) => node.parent)) : [];
  elements.forEach((node, at) => {
    const field = nameText(node.propertyName ?? node.name) ?? '';
    for (const { subject, without } of shapes.of(types[at])) {
      if (without.includes(field) || !subject.fields.some(({ name }) => name === field)) continue;
      const binding = bindingUse(node, field);
      for (const use of [binding, ...binding.reads]) record(subject, use);
    }
  });

  indexComputedWrites(source, shapes, record);
  indexAssignCalls(source, shapes, record);
}

/** Equal for owners that have one type throughout a file, so that one question answers for all their accesses. */
function steadyOwner(owner: ts.Expression): unknown {
  if (owner.kind === ts.SyntaxKind.ThisKeyword) {
    const member = ts.findAncestor(
      owner,
      (above) => ts.isClassElement(above) || (isFunction(above) && !ts.isArrowFunction(above)),
    );
    const isInstance =
      member &&
      isClass(member.parent) &&
      !hasModifier(member, ts.SyntaxKind.StaticKeyword) &&
      !ts.isClassStaticBlockDeclaration(member);
    return isInstance ? member.parent : member;
  }
  // An import or a global.
  return ts.isIdentifier(owner) && !declarationOf(owner) ? owner.text : undefined;
}

/** The write that has this expression as its target. */
export function writeTo(target: ts.Expression, field: string): FieldPart | undefined {
  const outer = wrapped(target);
  const node = outer.parent;
  if (ts.isBinaryExpression(node) && node.left === outer && isAssignment(node)) {
    const value = node.operatorToken.kind === ts.SyntaxKind.EqualsToken ? node.right : 'unknown';
    return { kind: 'field', field, node, value };
  }
  if (ts.isDeleteExpression(node)) return { kind: 'field', field, node, value: 'undefined' };
  const isStep =
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken);
  if (isStep) return { kind: 'field', field, node, value: 'unknown' };
  return isDestructuredInto(outer) ? { kind: 'field', field, node: outer, value: 'unknown' } : undefined;
}

function isDestructuredInto(target: ts.Node): boolean {
  const { parent } = target;
  const holder = ts.isPropertyAssignment(parent) ? parent.parent : parent;
  if (!ts.isArrayLiteralExpression(holder) && !ts.isObjectLiteralExpression(holder)) return false;
  const above = holder.parent;
  return ts.isBinaryExpression(above)
    ? above.left === holder && isAssignment(above)
    : isDestructuredInto(holder);
}

function accessUse(node: ts.PropertyAccessExpression | ts.ElementAccessExpression, field: string): Use {
  const owner = spelling(node.expression);
  const part = writeTo(node, field);
  return part
    ? { kind: 'write', node: part.node, owner, parts: [part] }
    : { kind: 'read', node, field, owner };
}

function bindingUse(node: ts.BindingElement, field: string): Binding {
  const holder = node.parent.parent;
  const origin = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
  const owner = origin ? spelling(origin) : `{${node.parent.pos}}`;
  const reads = referencesTo(node).map((use): Read => ({ kind: 'read', node: use, field, owner }));
  return { kind: 'binding', node, field, owner, reads };
}

function indexComputedWrites({ ast, checker }: Source, shapes: Shapes, record: Recorder): void {
  for (const access of syntaxOf(ast).computedAccesses) {
    const node = writeTo(access, '')?.node;
    if (!node) continue;
    for (const { subject } of shapes.of(checker.getTypeAtLocation(unwrap(access.expression)))) {
      const parts = computedParts(node, access.argumentExpression, { subject, shapes, checker });
      record(subject, { kind: 'write', node, owner: spelling(access.expression), parts });
    }
  }
}

export function isAssignCall(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && spelling(node.expression) === 'Object.assign';
}

/** `Object.assign(value, patch)` writes in place, and `Object.assign({}, value, patch)` is a spread. */
function indexAssignCalls({ ast, checker }: Source, shapes: Shapes, record: Recorder): void {
  for (const node of syntaxOf(ast).calls.get('assign')?.filter(isAssignCall) ?? []) {
    const [target, ...patches] = node.arguments;
    if (!target) continue;
    const isCopy = ts.isObjectLiteralExpression(unwrap(target));
    const typed = isCopy ? patches[0] : target;
    for (const { subject, fit } of shapes.of(typed && checker.getTypeAtLocation(typed))) {
      if (fit === 'partial') continue;
      const context = { subject, shapes, checker };
      const parts = (isCopy ? [target, ...patches] : patches).flatMap((patch) => {
        const inner = unwrap(patch);
        return ts.isObjectLiteralExpression(inner)
          ? partsOf(inner, context)
          : spreadPart(patch, patch, context);
      });
      if (isCopy) record(subject, { kind: 'construction', node, parts, typedBy: 'flow' });
      else record(subject, { kind: 'write', node, owner: spelling(target), parts });
    }
  }
}
