import * as ts from 'typescript/ast';
import { namesIn } from '../../evidence/index/parts';
import { declarationsOf } from '../../evidence/index/symbols';
import { PRESENT } from '../../model/axis';
import type { Cube } from '../../model/rows';
import {
  accessedName,
  ancestors,
  constantOf,
  contains,
  enclosingFunction,
  isAccess,
  isFunction,
  isOperator,
  nameText,
  unwrap,
} from '../../syntax/nodes';
import { declarationOf, isConstant, referencesTo } from '../../syntax/scopes';
import { canChangeState, isAssigned, isPure, isQuietBetween, returns } from './effects';
import type { Facts } from './facts';
import { labelOf } from './values';

const rowsByFacts = new WeakMap<Facts, Map<ts.Node, Cube>>();

/** The rows that a value can be in, going by the literal that it still is, or the writes that it has just had. */
export function initialRows(facts: Facts, owner: ts.Expression): Cube {
  const known = rowsByFacts.get(facts) ?? new Map<ts.Node, Cube>();
  const rows = known.get(owner) ?? { ...findInitialRows(facts, owner), ...justWritten(facts, owner) };
  rowsByFacts.set(facts, known.set(owner, rows));
  return rows;
}

function findInitialRows(facts: Facts, owner: ts.Expression): Cube {
  const literal = initialLiteral(facts, owner);
  return !literal || namesIn(literal).isOpen ? {} : rowsOf(facts, [...literal.properties]);
}

function rowsOf(facts: Facts, properties: readonly ts.ObjectLiteralElementLike[]): Cube {
  return Object.fromEntries(
    facts.study.group.flatMap((axis) => {
      const property = properties.find(
        (one) => !ts.isSpreadAssignment(one) && nameText(one.name) === axis.field,
      );
      const given = property && ts.isPropertyAssignment(property) ? unwrap(property.initializer) : undefined;
      const constant = property ? given && constantOf(given) : { value: undefined };
      const isBuilt = given && (ts.isObjectLiteralExpression(given) || ts.isArrayLiteralExpression(given));
      const label = constant
        ? labelOf(axis, constant.value)
        : isBuilt && axis.kind === 'presence'
          ? PRESENT
          : undefined;
      return label === undefined ? [] : [[axis.field, [label]]];
    }),
  );
}

/** The fields that the statements before an expression set to constants, with nothing since that could change them. */
function justWritten(facts: Facts, owner: ts.Expression): Cube {
  const written = new Map<string, readonly string[] | undefined>();
  for (const earlier of isPure(owner) ? runJustBefore(owner) : []) {
    const write =
      ts.isExpressionStatement(earlier) && ts.isBinaryExpression(earlier.expression)
        ? earlier.expression
        : undefined;
    const isOwn =
      write &&
      isOperator(write, ts.SyntaxKind.EqualsToken) &&
      isAccess(write.left) &&
      write.left.expression.getText() === owner.getText();
    if (canChangeState(isOwn ? write.right : earlier) || ts.isVariableStatement(earlier)) break;
    const axis = isOwn ? facts.axisOf(accessedName(write.left) ?? '') : undefined;
    if (isOwn && accessedName(write.left) === undefined) break;
    if (!write || !axis || written.has(axis.field)) continue;
    const constant = constantOf(write.right);
    const label = constant && labelOf(axis, constant.value);
    written.set(axis.field, label === undefined ? undefined : [label]);
  }
  return Object.fromEntries(
    [...written].map(([field, labels]) => [field, labels ?? facts.axisOf(field)?.values ?? []]),
  );
}

/** What has certainly run before a node, the latest first, as far back as the way there is straight. */
function* runJustBefore(node: ts.Node): Generator<ts.Node> {
  const statement = ts.findAncestor(node, (above) => ts.isStatement(above) || isFunction(above));
  if (
    !statement ||
    isFunction(statement) ||
    !isQuietBetween(statement, node) ||
    ts.isIterationStatement(statement, false)
  )
    return;
  for (let child: ts.Node = statement; ; child = child.parent) {
    const { parent } = child;
    if (ts.isIfStatement(parent)) yield parent.expression;
    else if (ts.isBlock(parent)) yield* parent.statements.filter(({ end }) => end <= child.pos).toReversed();
    else return;
  }
}

/** The rows that a patch is laid over, where it goes straight to a function that spreads it over fixed defaults. */
export function rowsUnderPatch(facts: Facts, patch: ts.Node): Cube {
  const call = patch.parent;
  const checker = facts.checkerAt(patch);
  if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || !checker) return {};
  const [declared] = declarationsOf(call.expression, checker);
  const fn = declared && isConstant(declared) ? declared.initializer : declared;
  const parameter =
    fn && isFunction(fn) ? fn.parameters[call.arguments.findIndex((one) => one === patch)] : undefined;
  const [use, ...others] = parameter ? referencesTo(parameter) : [];
  const literal =
    use && others.length === 0 && ts.isSpreadAssignment(use.parent) ? use.parent.parent : undefined;
  if (!literal || !ts.isObjectLiteralExpression(literal) || literal.properties.at(-1) !== use?.parent)
    return {};
  const under = literal.properties.slice(0, -1);
  const [only] = under;
  if (only && under.length === 1 && ts.isSpreadAssignment(only)) return initialRows(facts, only.expression);
  return under.every((one) => !ts.isSpreadAssignment(one) && nameText(one.name) !== undefined)
    ? rowsOf(facts, under)
    : {};
}

/** The literal of a constant that is only ever spread, so that nothing can change it. */
export function spreadOnlyLiteral(expression: ts.Expression): ts.ObjectLiteralExpression | undefined {
  const local = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
  if (!local || !isConstant(local) || !local.initializer || local.type) return undefined;
  const literal = unwrap(local.initializer);
  const isPrivate = (ts.getCombinedModifierFlags(local) & ts.ModifierFlags.Export) === 0;
  const isSpreadOnly = isPrivate && referencesTo(local).every(({ parent }) => ts.isSpreadAssignment(parent));
  return isSpreadOnly && ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

function initialLiteral(facts: Facts, owner: ts.Expression): ts.ObjectLiteralExpression | undefined {
  const name = unwrap(owner);
  if (!ts.isIdentifier(name)) return undefined;
  const checker = facts.checkerAt(name);
  const variable = declarationOf(name) ?? (checker && declarationsOf(name, checker)[0]);
  if (!variable || !ts.isVariableDeclaration(variable) || !variable.initializer) return undefined;
  const literal = unwrap(variable.initializer);
  const isUnchanged = (isConstant(variable) && !facts.isMutable) || isUntouchedAt(variable, name);
  return isUnchanged && ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

/** Whether all that can happen to a variable before a use is that its fields are read, or that it is copied. */
function isUntouchedAt(variable: ts.VariableDeclaration, use: ts.Identifier): boolean {
  if (declarationOf(use) !== variable || ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export)
    return false;
  const fn = enclosingFunction(variable);
  const runsOnce =
    enclosingFunction(use) === fn &&
    !ts.findAncestor(use, (above) => ts.isIterationStatement(above, false) && !contains(above, variable));
  const cannotPrecede = (other: ts.Node): boolean =>
    runsOnce &&
    enclosingFunction(other) === fn &&
    (other.pos >= use.pos || [...ancestors(other)].some((branch) => excludes(branch, use)));
  return referencesTo(variable).every((other) => {
    const { parent } = other;
    const isRead = isAccess(parent) && !isAssigned(parent) && !ts.isCallExpression(parent.parent);
    return isRead || ts.isSpreadAssignment(parent) || cannotPrecede(other);
  });
}

/** Whether a node cannot run once a branch has. */
function excludes(branch: ts.Node, node: ts.Node): boolean {
  const statement: ts.Node | undefined = branch.parent;
  if (
    !statement ||
    !ts.isIfStatement(statement) ||
    statement.thenStatement !== branch ||
    contains(branch, node)
  )
    return false;
  return returns(branch) || contains(statement, node);
}
