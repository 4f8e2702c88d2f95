// Ties a value in old code to its declaration, and names it.
import * as ts from 'typescript/ast';
import type { Checker, Symbol as TypeSymbol } from 'typescript/sync';
import { isDependency } from '../../evidence/index/shapes';
import { declarationsOf } from '../../evidence/index/symbols';
import { constantInitializer, declarationOf } from '../../syntax/scopes';
import { isAccess, isFunction, nameText, spelling, unwrap } from '../../syntax/nodes';
import { actorOf } from '../../syntax/place';
import { isNamed, pathOf } from '../edit';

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
  return ts.isParameterDeclaration(declaration) ? `${holder}(${own})` : `${holder}: ${own}`;
}

/** The expressions that a value comes from, the nearest first: `a.b`, then `a`, then what `a` was given. */
export function* sourcesOf(expression: ts.Expression, depth = 0): Generator<ts.Expression> {
  yield expression;
  const next = sourceOf(expression);
  if (next && depth < DEEPEST_SOURCE) yield* sourcesOf(next, depth + 1);
}

const DEEPEST_SOURCE = 16;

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
