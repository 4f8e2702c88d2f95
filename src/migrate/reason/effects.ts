import * as ts from 'typescript/ast';
import {
  ancestors,
  calleeName,
  constantOf,
  contains,
  enclosingFunction,
  isAssignment,
  isFunction,
  unwrap,
  walk,
  wrapped,
} from '../../syntax/nodes';
import { alwaysLeaves } from '../../syntax/conditions';
import { declarationOf, isConstant, referencesTo } from '../../syntax/scopes';

const PURE_FUNCTIONS = /^(Boolean|Array\.isArray|Number\.is\w+|Math\.(min|max|abs|floor|ceil|round))$/;
const HARMLESS_FUNCTIONS =
  /^(String|Number|Date|Date\.now|\w*Error|Map|Set|Math\.\w+|performance\.now|console\.\w+|Object\.(keys|values|entries))$/;
/** Those of the standard library. */
export const HARMLESS_METHODS: readonly string[] =
  'trim toString toISOString toUpperCase toLowerCase toFixed join slice includes startsWith endsWith'.split(
    ' ',
  );

const calls = new WeakSet<ts.Node>();

/** For a property access or a binding that runs code, or leads to code that its name does not suggest. */
export function markAsCall(access: ts.Node): void {
  calls.add(access);
}

/** Whether evaluating an expression twice, or not at all, changes nothing. */
export function isPure(node: ts.Node): boolean {
  if (isFunction(node)) return true;
  return !isEffect(node) && node.forEachChild((child) => !isPure(child)) !== true;
}

/** Whether running some code can change the program's objects, or let other code run. */
export function canChangeState(node: ts.Node): boolean {
  return !isFunction(node) && (changesState(node) || node.forEachChild(canChangeState) === true);
}

/** Whether an expression has the same value whenever it is evaluated. */
export function isFixed(expression: ts.Expression): boolean {
  const inner = unwrap(expression);
  if (constantOf(inner) || isFunction(inner)) return true;
  if (ts.isPrefixUnaryExpression(inner)) return !isEffect(inner) && isFixed(inner.operand);
  if (ts.isBinaryExpression(inner)) return !isEffect(inner) && isFixed(inner.left) && isFixed(inner.right);
  if (!ts.isIdentifier(inner)) return false;
  const local = declarationOf(inner);
  return local !== undefined && !isReassigned(local);
}

const reassigned = new WeakMap<ts.Node, boolean>();

export function isReassigned(local: NonNullable<ReturnType<typeof declarationOf>>): boolean {
  const root = ts.findAncestor(
    local,
    (above) => ts.isVariableDeclaration(above) || ts.isParameterDeclaration(above),
  );
  if (root && isConstant(root)) return false;
  const isVar =
    root !== undefined &&
    ts.isVariableDeclarationList(root.parent) &&
    (root.parent.flags & ts.NodeFlags.BlockScoped) === 0;
  const answer = reassigned.get(local) ?? (isVar || referencesTo(local).some(isAssigned));
  reassigned.set(local, answer);
  return answer;
}

export function isAssigned(target: ts.Expression): boolean {
  const node = wrapped(target);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignment(parent);
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent)) return isAssigned(parent);
  if (ts.isObjectLiteralElement(parent) || ts.isSpreadElement(parent)) {
    const list = parent.parent;
    return (ts.isObjectLiteralExpression(list) || ts.isArrayLiteralExpression(list)) && isAssigned(list);
  }
  return isStep(parent) || ts.isDeleteExpression(parent);
}

/** Whether nothing that can change state runs between the evaluation of two nodes. */
export function isQuietBetween(one: ts.Node, other: ts.Node): boolean {
  if (enclosingFunction(one) !== enclosingFunction(other)) return false;
  const [first, last] = one.getStart() <= other.getStart() ? [one, other] : [other, one];
  const loop = [...ancestors(last)].findLast(
    (above) => ts.isIterationStatement(above, false) && !contains(above, first),
  );
  const [from, to] = [first.getStart(), loop?.end ?? last.getStart()];
  const isSkipped = (effect: ts.Node): boolean =>
    !loop &&
    [...ancestors(effect)].some(
      (above) => !contains(above, last) && ts.isIfStatement(above.parent) && returns(above),
    );
  return !changesIn(enclosingFunction(first) ?? first.getSourceFile()).some(
    (effect) => from < effect.end && effect.end <= to && !isSkipped(effect),
  );
}

/** Whether nothing more of the function runs after a branch. */
export function returns(branch: ts.Node): boolean {
  return (
    alwaysLeaves(branch) &&
    !/\b(break|continue)\b/.test(branch.getText()) &&
    !ts.findAncestor(branch, ts.isTryStatement)
  );
}

const changes = new WeakMap<ts.Node, readonly ts.Node[]>();

function changesIn(scope: ts.Node): readonly ts.Node[] {
  const known = changes.get(scope);
  if (known) return known;
  const found: ts.Node[] = [];
  walk(scope, (node) => {
    if (changesState(node)) found.push(node);
    if (ts.isForOfStatement(node) || ts.isForInStatement(node)) found.push(node.expression);
    return !isFunction(node);
  });
  changes.set(scope, found);
  return found;
}

function changesState(node: ts.Node): boolean {
  if (!ts.isCallOrNewExpression(node)) return isEffect(node);
  const isMethod = !ts.isIdentifier(node.expression) && HARMLESS_METHODS.includes(calleeName(node) ?? '');
  return isEffect(node) && !isMethod && !HARMLESS_FUNCTIONS.test(node.expression.getText());
}

function isEffect(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return !PURE_FUNCTIONS.test(node.expression.getText());
  if (ts.isBinaryExpression(node)) return isAssignment(node);
  return (
    calls.has(node) ||
    isStep(node) ||
    ts.isNewExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isTaggedTemplateExpression(node)
  );
}

function isStep(node: ts.Node): boolean {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}
