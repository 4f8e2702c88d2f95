import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { calleeName, carrier, isClass, nameText, returnedFrom } from '../../syntax/nodes';

/** A class component's `state = { … }` without an annotation, and the type that its base class was given for it. */
export function componentStateOf(
  owner: ts.ClassLikeDeclaration,
): { property: ts.PropertyDeclaration; literal: ts.ObjectLiteralExpression; type: ts.TypeNode } | undefined {
  const base = owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const type = /Component</.test(base?.getText() ?? '') ? base?.typeArguments?.[1] : undefined;
  const property =
    type &&
    [...owner.members].filter(ts.isPropertyDeclaration).find(({ name }) => nameText(name) === 'state');
  const literal = property?.type ? undefined : property?.initializer;
  return type && property && literal && ts.isObjectLiteralExpression(literal)
    ? { property, literal, type }
    : undefined;
}

/** The type that a library holds a literal to, where the literal's own context is only inferred from itself. */
export function storeTypeOf(literal: ts.Node, checker: Checker): Type | undefined {
  if (!ts.isObjectLiteralExpression(literal)) return undefined;
  const owner = literal.parent.parent;
  const state = isClass(owner) ? componentStateOf(owner) : undefined;
  if (state?.literal === literal) return checker.getTypeFromTypeNode(state.type);
  const reducer = returnedFrom(carrier(literal));
  const wrapped = reducer && typeUnderMiddleware(reducer);
  if (wrapped) return checker.getTypeFromTypeNode(wrapped);
  const entry = reducer && (ts.isMethodDeclaration(reducer) ? reducer : reducer.parent);
  const table =
    entry && isNamed(entry, 'reducer') && isNamed(entry.parent.parent.parent.parent, 'reducers')
      ? entry.parent.parent.parent
      : entry?.parent;
  if (!table || !ts.isObjectLiteralExpression(table) || !isNamed(table.parent, 'reducers')) return undefined;
  const options = table.parent.parent;
  const isSlice =
    ts.isCallExpression(options.parent) && /^create\w*Slice$/.test(calleeName(options.parent) ?? '');
  const initial =
    isSlice && ts.isObjectLiteralExpression(options)
      ? options.properties.find((one) => isNamed(one, 'initialState'))
      : undefined;
  const type =
    initial && checker.getTypeAtLocation(ts.isPropertyAssignment(initial) ? initial.initializer : initial);
  return type?.getCallSignatures()[0]?.getReturnType() ?? type;
}

/** The `State` of `create<State>()(persist(immer(creator)))`. */
function typeUnderMiddleware(creator: ts.Node, depth = 0): ts.TypeNode | undefined {
  const call = creator.parent;
  if (!ts.isCallExpression(call) || call.arguments[0] !== creator) return undefined;
  const factory = ts.isCallExpression(call.expression) ? call.expression : call;
  const name = calleeName(factory) ?? '';
  if (/^create(Store|WithEqualityFn)?$/.test(name)) return depth > 0 ? factory.typeArguments?.[0] : undefined;
  return /^(persist|immer|devtools|subscribeWithSelector)$/.test(name)
    ? typeUnderMiddleware(call, depth + 1)
    : undefined;
}

function isNamed(node: ts.Node | undefined, name: string): boolean {
  const isProperty =
    node &&
    (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node) || ts.isMethodDeclaration(node));
  return isProperty === true && nameText(node.name) === name;
}
