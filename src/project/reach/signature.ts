import { ModifierFlags, SyntaxKind, type Node } from 'typescript/ast';
import * as is from 'typescript/ast/is';
import { EVERY_NAME } from './imports';
import { importOf, memberOf, type Term } from './terms';

export interface Range {
  readonly pos: number;
  readonly end: number;
}

/**
 * Reports each term that the type of a declaration may be built from. The code behind an annotation cannot pass
 * a type on, and neither can a function that returns only markup or plain values. All other code may.
 */
export function readSignature(
  declaration: Node,
  self: Term,
  namespaces: ReadonlyMap<string, string>,
  flow: (from: Term, to: Term) => void,
): { queries: Term[]; opaque: Range[] } {
  const queries: Term[] = [];
  const opaque: Range[] = [];

  function read(root: Node, into: Term): void {
    const terms = new Set<Term>();
    const stack = [root];
    for (let node = stack.pop(); node; node = stack.pop()) {
      const member = node === root ? undefined : privateNameOf(node);
      if (member !== undefined) {
        read(node, memberOf(member));
        continue;
      }
      const term = termOf(node, namespaces);
      if (term !== undefined) terms.add(term);
      if (is.isTypeQueryNode(node))
        queries.push(termOf(node.exprName, namespaces) ?? rootName(node.exprName));
      if (isQualifiedImport(node, namespaces)) continue;
      const hidden = opaquePartOf(node);
      if (hidden) opaque.push({ pos: hidden.pos, end: hidden.end });
      const label = labelOf(node);
      if (hidden === node) continue;
      node.forEachChild((child) => {
        if (child !== hidden && child !== label) stack.push(child);
      });
    }
    for (const term of terms) flow(term, into);
  }

  read(declaration, self);
  return { queries, opaque };
}

function termOf(node: Node, namespaces: ReadonlyMap<string, string>): Term | undefined {
  if (is.isIdentifier(node)) {
    const specifier = namespaces.get(node.text);
    return specifier === undefined ? node.text : importOf(specifier, EVERY_NAME);
  }
  if (is.isPropertyAccessOrQualifiedName(node)) {
    const [owner, { text }] = is.isQualifiedName(node)
      ? [node.left, node.right]
      : [node.expression, node.name];
    const specifier = is.isIdentifier(owner) ? namespaces.get(owner.text) : undefined;
    return specifier === undefined ? memberOf(text) : importOf(specifier, text);
  }
  if (
    is.isImportTypeNode(node) &&
    is.isLiteralTypeNode(node.argument) &&
    is.isStringLiteral(node.argument.literal)
  ) {
    return importOf(node.argument.literal.text, node.qualifier ? rootName(node.qualifier) : EVERY_NAME);
  }
  if (is.isStringLiteral(node) || is.isNoSubstitutionTemplateLiteral(node)) {
    const { parent } = node;
    const callee = is.isCallExpression(parent) ? parent.expression : undefined;
    const loads =
      callee?.kind === SyntaxKind.ImportKeyword ||
      (callee && is.isIdentifier(callee) && callee.text === 'require');
    if (loads) return importOf(node.text, EVERY_NAME);
    return isData(node) ? undefined : memberOf(node.text);
  }
  if (!is.isBindingElement(node)) return undefined;
  const key = node.propertyName ?? node.name;
  return key && is.isIdentifier(key) ? memberOf(key.text) : undefined;
}

/** A string that a property holds or allows. Any other may be a key, as in `object['name']`. */
function isData(literal: Node): boolean {
  let holder = literal.parent;
  while (is.isLiteralTypeNode(holder) || is.isUnionTypeNode(holder)) holder = holder.parent;
  return is.isPropertyAssignment(holder) || is.isPropertySignatureDeclaration(holder);
}

function rootName(name: Node): string {
  if (is.isQualifiedName(name)) return rootName(name.left);
  return is.isIdentifier(name) ? name.text : '';
}

/** `ns.name` takes one export, where `ns` alone takes them all. */
function isQualifiedImport(node: Node, namespaces: ReadonlyMap<string, string>): boolean {
  if (!is.isPropertyAccessOrQualifiedName(node)) return false;
  const owner = is.isQualifiedName(node) ? node.left : node.expression;
  return is.isIdentifier(owner) && namespaces.has(owner.text);
}

/** A child that is a name, and refers to nothing. */
function labelOf(node: Node): Node | undefined {
  if (is.isQualifiedName(node)) return node.right;
  const isLabelled =
    is.isPropertyAccessExpression(node) ||
    is.isPropertyAssignment(node) ||
    is.isPropertySignatureDeclaration(node) ||
    is.isPropertyDeclaration(node) ||
    is.isMethodSignatureDeclaration(node) ||
    is.isMethodDeclaration(node) ||
    is.isParameterDeclaration(node);
  return isLabelled && is.isIdentifier(node.name) ? node.name : undefined;
}

function privateNameOf(node: Node): string | undefined {
  if (!is.isPropertyDeclaration(node) && !is.isMethodDeclaration(node) && !is.isAccessorDeclaration(node))
    return undefined;
  if (is.isPrivateIdentifier(node.name)) return node.name.text;
  return is.isIdentifier(node.name) && node.modifierFlags & ModifierFlags.Private
    ? node.name.text
    : undefined;
}

function opaquePartOf(node: Node): Node | undefined {
  if (isMarkup(node) || is.isClassStaticBlockDeclaration(node)) return node;
  if (is.isVariableDeclaration(node) || is.isPropertyDeclaration(node) || is.isParameterDeclaration(node)) {
    // An annotated local can still be narrowed by its initializer, but only within its annotation.
    return node.type && node.initializer;
  }
  if (!is.isFunctionLikeDeclaration(node) || !node.body) return undefined;
  if (is.isConstructorDeclaration(node)) return infersProperties(node.parent) ? undefined : node.body;
  return node.type || (!node.asteriskToken && returnsNothingNamed(node.body)) ? node.body : undefined;
}

/** A property with neither annotation nor initializer takes its type from the constructor. */
function infersProperties(owner: Node): boolean {
  return (
    owner.forEachChild((member) => is.isPropertyDeclaration(member) && !member.type && !member.initializer) ??
    false
  );
}

function returnsNothingNamed(body: Node): boolean {
  const returnsMore = (node: Node): boolean | undefined => {
    if (is.isReturnStatement(node)) return node.expression && !isPlain(node.expression);
    return is.isExpression(node) || is.isFunctionLikeDeclaration(node)
      ? false
      : node.forEachChild(returnsMore);
  };
  return is.isBlock(body) ? !returnsMore(body) : isPlain(body);
}

function isPlain(node: Node): boolean {
  if (is.isParenthesizedExpression(node)) return isPlain(node.expression);
  if (is.isConditionalExpression(node)) return isPlain(node.whenTrue) && isPlain(node.whenFalse);
  return (
    isMarkup(node) ||
    is.isLiteralExpression(node) ||
    is.isTemplateExpression(node) ||
    is.isPrefixUnaryExpression(node) ||
    [SyntaxKind.NullKeyword, SyntaxKind.TrueKeyword, SyntaxKind.FalseKeyword].includes(node.kind)
  );
}

function isMarkup(node: Node): boolean {
  return is.isJsxElement(node) || is.isJsxSelfClosingElement(node) || is.isJsxFragment(node);
}
