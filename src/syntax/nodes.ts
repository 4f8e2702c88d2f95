import * as ts from 'typescript/ast';

export type FunctionNode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.ConstructorDeclaration
  | ts.GetAccessorDeclaration
  | ts.SetAccessorDeclaration;

const FUNCTION_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.FunctionExpression,
  ts.SyntaxKind.ArrowFunction,
  ts.SyntaxKind.MethodDeclaration,
  ts.SyntaxKind.Constructor,
  ts.SyntaxKind.GetAccessor,
  ts.SyntaxKind.SetAccessor,
]);

export function isFunction(node: ts.Node): node is FunctionNode {
  return FUNCTION_KINDS.has(node.kind);
}

export function isClass(node: ts.Node): node is ts.ClassDeclaration | ts.ClassExpression {
  return ts.isClassDeclaration(node) || ts.isClassExpression(node);
}

export function isCast(node: ts.Node): node is ts.AsExpression | ts.TypeAssertion {
  return ts.isAsExpression(node) || ts.isTypeAssertion(node);
}

type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AsExpression
  | ts.TypeAssertion
  | ts.SatisfiesExpression
  | ts.NonNullExpression;

function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    isCast(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

/** The expression inside whatever has no effect at run time: parentheses, casts, `satisfies` and `!`. */
export function unwrap(expression: ts.Expression): ts.Expression {
  return isWrapper(expression) ? unwrap(expression.expression) : expression;
}

/** The reverse of `unwrap`. */
export function wrapped(expression: ts.Expression): ts.Expression {
  const { parent } = expression;
  return isWrapper(parent) ? wrapped(parent) : expression;
}

/** The strict ancestors of a node, nearest first. */
export function* ancestors(node: ts.Node): Generator<ts.Node> {
  for (let above: ts.Node | undefined = node.parent; above; above = above.parent) yield above;
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunction);
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Visits the descendants in source order. Returning `false` skips a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const step = (node: ts.Node): void => {
    if (visit(node) !== false) node.forEachChild(step);
  };
  root.forEachChild(step);
}

/** The innermost node whose range, leading trivia included, holds the offset. */
export function nodeAt(root: ts.Node, offset: number): ts.Node {
  const holding = (node: ts.Node | undefined): ts.Node | undefined =>
    node && node.pos <= offset && offset < node.end ? node : undefined;
  const child = root.forEachChild(holding, (list) => holding(firstEndingAfter(list, offset)));
  return child ? nodeAt(child, offset) : root;
}

/** The compiler's lists are linked, and a file can have tens of thousands of statements. */
const itemsByList = new WeakMap<readonly ts.Node[], readonly ts.Node[]>();

function firstEndingAfter(list: readonly ts.Node[], offset: number): ts.Node | undefined {
  const items = itemsByList.get(list) ?? [...list];
  itemsByList.set(list, items);
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.end ?? 0) > offset) high = middle;
    else low = middle + 1;
  }
  return items[low];
}

/** The text of a property's or variable's name, unless it is computed or a pattern. */
export function nameText(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  if (ts.isIdentifier(name) || ts.isPrivateIdentifier(name)) return name.text;
  return ts.isStringLiteral(name) || ts.isNoSubstitutionTemplateLiteral(name) ? name.text : undefined;
}

/** The property that `a.b` or `a['b']` names. */
export function accessedName(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (!ts.isElementAccessExpression(node) || ts.isIdentifier(node.argumentExpression)) return undefined;
  return nameText(node.argumentExpression);
}

export function isAccess(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The last name of what is called: `f` in `f()` and in `a.f()`. */
export function calleeName(call: ts.CallExpression | ts.NewExpression): string | undefined {
  const callee = unwrap(call.expression);
  return ts.isIdentifier(callee) ? callee.text : accessedName(callee);
}

/** A spelling that is equal for two expressions that differ only in wrappers, `?.` and white space. */
export function spelling(expression: ts.Expression): string {
  const inner = unwrap(expression);
  if (ts.isIdentifier(inner)) return inner.text;
  const name = accessedName(inner);
  if (name !== undefined && isAccess(inner)) return `${spelling(inner.expression)}.${name}`;
  return inner.getText().replace(/\s+/g, '');
}

export function isOperator(node: ts.Node, ...operators: ts.SyntaxKind[]): boolean {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind);
}

export function isAssignment(node: ts.BinaryExpression): boolean {
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return node.getModifiers()?.some((modifier) => modifier.kind === kind) ?? false;
}

export type Constant = string | number | boolean | null | undefined;

/** The value of a literal, `undefined` and `-1` included. */
export function constantOf(expression: ts.Expression): { readonly value: Constant } | undefined {
  const inner = unwrap(expression);
  if (ts.isStringLiteral(inner) || ts.isNoSubstitutionTemplateLiteral(inner)) return { value: inner.text };
  if (ts.isNumericLiteral(inner)) return { value: Number(inner.text) };
  if (inner.kind === ts.SyntaxKind.TrueKeyword) return { value: true };
  if (inner.kind === ts.SyntaxKind.FalseKeyword) return { value: false };
  if (inner.kind === ts.SyntaxKind.NullKeyword) return { value: null };
  if (ts.isVoidExpression(inner) || (ts.isIdentifier(inner) && inner.text === 'undefined')) {
    return { value: undefined };
  }
  if (ts.isPrefixUnaryExpression(inner) && inner.operator === ts.SyntaxKind.MinusToken) {
    const operand = constantOf(inner.operand)?.value;
    if (typeof operand === 'number') return { value: -operand };
  }
  return undefined;
}

/** The expression of a function that does nothing but return it. */
export function soleResult({ body }: FunctionNode): ts.Expression | undefined {
  if (!body || !ts.isBlock(body)) return body;
  const [only] = body.statements;
  return body.statements.length === 1 && only && ts.isReturnStatement(only) ? only.expression : undefined;
}

/** The function whose result an expression is. */
export function returnedFrom(expression: ts.Node): FunctionNode | undefined {
  const { parent } = expression;
  if (ts.isReturnStatement(parent)) return enclosingFunction(parent);
  return ts.isArrowFunction(parent) && parent.body === expression ? parent : undefined;
}

/** The outermost expression that can evaluate to this one, through wrappers, `?:`, `??`, `||`, `&&`, `await`. */
export function carrier(expression: ts.Expression): ts.Expression {
  const outer = wrapped(expression);
  const { parent } = outer;
  if (ts.isConditionalExpression(parent) && parent.condition !== outer) return carrier(parent);
  if (ts.isAwaitExpression(parent)) return carrier(parent);
  if (!ts.isBinaryExpression(parent)) return outer;
  const passes =
    isOperator(parent, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken) ||
    (isOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken) && parent.right === outer);
  return passes ? carrier(parent) : outer;
}
