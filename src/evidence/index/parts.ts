import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { domainOfType } from '../../subjects/domain';
import { typeAt } from '../../project/node-types';
import type { Subject } from '../../subjects/subject';
import type { ValueLiteral } from '../../syntax/file-syntax';
import { nameText } from '../../syntax/nodes';
import type { FieldPart, Part, SpreadPart } from '../use';
import type { Shapes } from './shapes';

export interface PartContext {
  readonly subject: Subject;
  readonly shapes: Shapes;
  readonly checker: Checker;
}

interface Names {
  readonly names: readonly string[];
  readonly isOpen: boolean;
}

const namesByLiteral = new WeakMap<ValueLiteral, Names>();

/** The names that a literal spells out, and whether a spread or a computed key may add others. */
export function namesIn(literal: ValueLiteral): Names {
  let found = namesByLiteral.get(literal);
  if (!found) {
    const names = [...literal.properties].map((property) =>
      nameText('name' in property ? property.name : undefined),
    );
    found = { names: names.filter((name) => name !== undefined), isOpen: names.includes(undefined) };
    namesByLiteral.set(literal, found);
  }
  return found;
}

export function partsOf(literal: ValueLiteral, context: PartContext): Part[] {
  return [...literal.properties].flatMap((node): Part[] => {
    if (ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node)) {
      return [spreadPart(node, node.expression, context)];
    }
    if (ts.isComputedPropertyName(node.name)) return computedParts(node, node.name.expression, context);
    const field = nameText(node.name);
    const isField = context.subject.fields.some(({ name }) => name === field);
    return field !== undefined && isField ? [{ kind: 'field', field, node, value: valueOf(node) }] : [];
  });
}

export function spreadPart(node: ts.Node, value: ts.Expression, context: PartContext): SpreadPart {
  const shapes = context.shapes.of(typeAt(context.checker, value));
  const fit = shapes.find((shape) => shape.subject === context.subject)?.fit;
  return { kind: 'spread', node, value, of: !fit ? 'other' : fit === 'partial' ? 'partial' : 'subject' };
}

/** A write through `[key]` may change any field that the key's type allows. */
export function computedParts(
  node: ts.Node,
  key: ts.Expression,
  { subject, checker }: PartContext,
): FieldPart[] {
  const { kind, literals } = domainOfType(checker.getTypeAtLocation(key));
  return subject.fields
    .filter(({ name }) => kind !== 'literals' || literals.some(({ value }) => value === name))
    .map(({ name }) => ({ kind: 'field', field: name, node, value: 'unknown' }));
}

function valueOf(property: ts.Node): FieldPart['value'] {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  if (ts.isShorthandPropertyAssignment(property) && ts.isIdentifier(property.name)) return property.name;
  if (!ts.isJsxAttribute(property)) return 'unknown';
  const { initializer } = property;
  if (!initializer) return 'true';
  return ts.isJsxExpression(initializer) ? (initializer.expression ?? 'unknown') : initializer;
}
