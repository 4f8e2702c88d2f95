import * as ts from 'typescript/ast';
import { hasModifier, isClass, unwrap } from '../../syntax/nodes';
import { declarationOf, identifiersNamed } from '../../syntax/scopes';
import type { Construction, Part, Write } from '../use';
import type { Typing } from './typing';

/** A class's first values, once for each `new`, where all of those are in sight. */
export function instancesOf(made: Construction): Construction[] {
  const { node, parts } = made;
  const calls =
    isClass(node) && parts.some((part) => ts.isParameterDeclaration(part.node)) ? callsOf(node) : [];
  if (calls.length === 0) return [made];
  return calls.map((call) => ({ ...made, node: call, parts: parts.map((part) => withArgument(part, call)) }));
}

/** The value of `make({ … })`, where `make` lays a `Partial` over defaults of its own. */
export function madeFromPatch(
  { node, parts: patch }: Write,
  constructions: readonly Construction[],
  typing: Typing,
): Construction | undefined {
  const call = node.parent;
  if (!ts.isObjectLiteralExpression(node) || !ts.isCallExpression(call)) return undefined;
  const isPatch = (part: Part): boolean => {
    const value = part.kind === 'spread' && part.of === 'partial' ? unwrap(part.value) : undefined;
    const local = value && ts.isIdentifier(value) ? declarationOf(value) : undefined;
    return !!local && local === typing.functionOf(call.expression)?.parameters[call.arguments.indexOf(node)];
  };
  const [made, other] = constructions.filter(({ parts }) => parts.some(isPatch));
  if (!made || other) return undefined;
  return { ...made, node, parts: made.parts.flatMap((part) => (isPatch(part) ? patch : part)) };
}

function callsOf(owner: ts.ClassDeclaration | ts.ClassExpression): ts.NewExpression[] {
  const constructor = owner.members.find(ts.isConstructorDeclaration);
  const isClosed =
    (constructor && hasModifier(constructor, ts.SyntaxKind.PrivateKeyword)) ||
    (ts.isClassDeclaration(owner) && !hasModifier(owner, ts.SyntaxKind.ExportKeyword));
  if (!isClosed || !owner.name || /\bnew this\b/.test(owner.getText())) return [];
  const values = identifiersNamed(owner.getSourceFile(), owner.name.text)
    .map((name) => name.parent)
    .filter((use) => use !== owner && !ts.isTypeReferenceNode(use) && !ts.isPropertyAccessExpression(use));
  const calls = values.filter(ts.isNewExpression).filter((call) => !call.arguments?.some(ts.isSpreadElement));
  return calls.length === values.length ? calls : [];
}

function withArgument(part: Part, call: ts.NewExpression): Part {
  const { node } = part;
  if (part.kind !== 'field' || !ts.isParameterDeclaration(node) || !ts.isConstructorDeclaration(node.parent))
    return part;
  const argument = call.arguments?.[node.parent.parameters.indexOf(node)];
  return { ...part, value: argument ?? node.initializer ?? 'undefined' };
}
