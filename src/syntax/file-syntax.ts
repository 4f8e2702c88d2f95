import * as ts from 'typescript/ast';
import { InputError } from '../model/input-error';
import { DEEPEST_NESTING, tooDeepMessage } from '../project/limits';
import { accessedName, calleeName, isClass, isFunction, nameText, type FunctionNode } from './nodes';

export type MemberSite = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.BindingElement;
export type ValueLiteral = ts.ObjectLiteralExpression | ts.JsxAttributes;

/** What one walk over a file selects for the checker. It holds for as long as the file's text does. */
export interface FileSyntax {
  readonly types: readonly (ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.TypeLiteralNode)[];
  readonly classes: readonly (ts.ClassDeclaration | ts.ClassExpression)[];
  readonly functions: readonly FunctionNode[];
  readonly literals: readonly ValueLiteral[];
  /** Property accesses and destructured properties, by the property's name. */
  readonly members: ReadonlyMap<string, readonly MemberSite[]>;
  /** Calls and `new` expressions, by the last name of what is called. */
  readonly calls: ReadonlyMap<string, readonly (ts.CallExpression | ts.NewExpression)[]>;
  /** Accesses such as `a[key]`. */
  readonly computedAccesses: readonly ts.ElementAccessExpression[];
  readonly casts: readonly (ts.AsExpression | ts.TypeAssertion)[];
}

const cache = new WeakMap<ts.SourceFile, FileSyntax>();

/** It refuses a file that nests past the limit. */
export function syntaxOf(ast: ts.SourceFile): FileSyntax {
  const syntax = cache.get(ast) ?? collect(ast);
  cache.set(ast, syntax);
  return syntax;
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

function collect(ast: ts.SourceFile): FileSyntax {
  const types: FileSyntax['types'][number][] = [];
  const classes: FileSyntax['classes'][number][] = [];
  const functions: FunctionNode[] = [];
  const literals: ValueLiteral[] = [];
  const members = new Map<string, MemberSite[]>();
  const calls = new Map<string, (ts.CallExpression | ts.NewExpression)[]>();
  const computedAccesses: ts.ElementAccessExpression[] = [];
  const casts: FileSyntax['casts'][number][] = [];

  let depth = 0;

  function visit(node: ts.Node): void {
    const { kind } = node;
    if (kind === ts.SyntaxKind.Identifier || kind === ts.SyntaxKind.ImportDeclaration) return;
    if (ts.isPropertyAccessExpression(node)) append(members, node.name.text, node);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node))
      append(calls, calleeName(node) ?? '', node);
    else if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) literals.push(node);
    else if (isFunction(node)) functions.push(node);
    else if (ts.isElementAccessExpression(node)) {
      const name = accessedName(node);
      if (name === undefined) computedAccesses.push(node);
      else append(members, name, node);
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      append(members, nameText(node.propertyName ?? node.name) ?? '', node);
    } else if (ts.isAsExpression(node) || ts.isTypeAssertion(node)) casts.push(node);
    else if (
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isTypeLiteralNode(node)
    ) {
      types.push(node);
    } else if (isClass(node)) classes.push(node);
    if (++depth > DEEPEST_NESTING) {
      const { line } = ast.getLineAndCharacterOfPosition(node.end);
      throw new InputError(tooDeepMessage(ast.fileName, line + 1));
    }
    node.forEachChild(visit);
    depth--;
  }

  ast.forEachChild(visit);
  return { types, classes, functions, literals, members, calls, computedAccesses, casts };
}
