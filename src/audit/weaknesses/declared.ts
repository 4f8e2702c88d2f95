// Ties a value in old code to its declaration, and names it.
import * as ts from 'typescript/ast';
import type { Checker, Symbol as TypeSymbol } from 'typescript/sync';
import { constituents, isDependency } from '../../evidence/index/shapes';
import { declarationsOf } from '../../evidence/index/symbols';
import type { ValueLiteral } from '../../syntax/file-syntax';
import {
  constantOf,
  isAccess,
  isFunction,
  nameText,
  returnedFrom,
  spelling,
  unwrap,
} from '../../syntax/nodes';
import { actorOf } from '../../syntax/place';
import { constantInitializer, declarationOf } from '../../syntax/scopes';
import { descendants, isNamed, pathOf } from '../edit';

export type Declared =
  ts.PropertySignatureDeclaration | ts.PropertyDeclaration | ts.ParameterDeclaration | ts.VariableDeclaration;

export function isDeclared(node: ts.Node): node is Declared {
  return isField(node) || ts.isParameterDeclaration(node) || ts.isVariableDeclaration(node);
}

export function isField(node: ts.Node): node is ts.PropertySignatureDeclaration | ts.PropertyDeclaration {
  return ts.isPropertySignatureDeclaration(node) || ts.isPropertyDeclaration(node);
}

/** The user's own field, parameter or variable that an expression reads, through constants and destructuring. */
export function declaredBy(expression: ts.Expression, checker: Checker): Declared | undefined {
  const value = unwrap(expression);
  if (ts.isPropertyAccessExpression(value)) return declarationsOf(value.name, checker).find(isDeclared);
  const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  if (!local) return undefined;
  if (ts.isBindingElement(local)) {
    const name = ts.isObjectBindingPattern(local.parent) && nameText(local.propertyName ?? local.name);
    return name ? fieldOf(checker.getTypeAtLocation(local.parent).getProperty(name)) : undefined;
  }
  if (!isDeclared(local)) return undefined;
  const initial = local.type ? undefined : constantInitializer(value);
  return (initial && declaredBy(initial, checker)) ?? local;
}

export function fieldOf(symbol: TypeSymbol | undefined): Declared | undefined {
  const handles = symbol?.declarations.filter(({ path }) => !isDependency(path));
  const node = handles?.length === 1 ? handles[0]?.resolve() : undefined;
  return node && isDeclared(node) ? node : undefined;
}

/** The declaration that a property of a literal answers to. */
export function fieldAt(literal: ValueLiteral, name: string, checker: Checker): Declared | undefined {
  const expected = checker.getContextualType(literal);
  return (expected ? constituents(expected) : [])
    .map((type) => fieldOf(type.getProperty(name)))
    .find(Boolean);
}

/** `Order.coupon`, `pay(amount)`, or `total in pay`. */
export function nameOf(declaration: ts.Node): string {
  const path = pathOf(declaration).filter((name) => name !== 'constructor');
  if (isField(declaration)) return path.slice(-2).join('.');
  if (isFunction(declaration)) return `${path.at(-1)}()`;
  const own = isDeclared(declaration)
    ? declaration.name.getText()
    : ts.isExpression(declaration)
      ? spelling(declaration)
      : declaration.getText();
  const holder = path.at(isNamed(declaration) ? -2 : -1) ?? actorOf(declaration);
  return ts.isParameterDeclaration(declaration) ? `${holder}(${own})` : `${own} in ${holder}`;
}

/**
 * The expressions that a value comes from, the nearest first: `a.b`, then `a`, then what `a` was given. With a
 * checker it goes through calls too.
 */
export function* sourcesOf(start: ts.Expression, checker?: Checker): Generator<ts.Expression> {
  let node: ts.Expression | undefined = start;
  for (let depth = 0; node && depth < DEEPEST_SOURCE; depth++) {
    yield node;
    node = checker && ts.isCallExpression(node) ? resultOf(node, checker) : sourceOf(node);
  }
}

const DEEPEST_SOURCE = 16;

/** What one of the user's functions returns in the end. */
function resultOf(call: ts.CallExpression, checker: Checker): ts.Expression | undefined {
  const [callee] = declarationsOf(call.expression, checker);
  const fn = callee && ts.isVariableDeclaration(callee) ? callee.initializer : callee;
  const results = fn && isFunction(fn) ? descendants(fn).filter((node) => returnedFrom(node) === fn) : [];
  return results.filter(ts.isExpression).findLast((result) => !constantOf(result));
}

function sourceOf(node: ts.Expression): ts.Expression | undefined {
  if (ts.isIdentifier(node)) {
    const local = declarationOf(node);
    const holder =
      local && ts.findAncestor(local, (each) => !ts.isBindingElement(each) && !ts.isBindingPattern(each));
    if (!holder || !ts.isVariableDeclaration(holder)) return undefined;
    const loop = holder.parent.parent;
    return ts.isForOfStatement(loop) ? loop.expression : holder.initializer;
  }
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node))
    return node.expression;
  return ts.isAsExpression(node) || ts.isTypeAssertion(node) || isAccess(node) ? node.expression : undefined;
}
