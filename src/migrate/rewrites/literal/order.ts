// Before:  return { id: next(), ok: check(), note };
// After:   const id = next();
//          const ok = check();
//          return ok ? { id, ok: true, note } : …
import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import { enclosingFunction, isAssignment, isCast, unwrap } from '../../../syntax/nodes';
import { identifiersNamed } from '../../../syntax/scopes';
import type { Migration } from '../../migration';
import { isFixed, isPure } from '../../reason/effects';
import type { Code } from '../../text/edits';
import { moved, rangeOf, withoutParentheses } from '../../text/expressions';
import { indentAt } from '../../text/lines';
import { isIdentifierName } from '../../text/names';
import { headOf, testsOf, type Decision } from './decide';
import { listsStatements } from '../../text/statements';

/** Whether a decision's tests can run ahead of some parts, with everything still evaluated once and in order. */
export function keepsOrder(migration: Migration, decision: Decision, parts: readonly Part[]): boolean {
  const tests = testsOf(decision);
  return tests.every((test, index) => {
    const earlier = parts.slice(0, Math.max(0, test.part ? parts.indexOf(test.part) : 0));
    if (isPure(test.operand)) {
      const isAlreadyRun = (part: Part): boolean => part === tests[0]?.part && index > 0 && isDropped(part);
      return (
        (isFixed(test.operand) && (test.usesUp || !migration.facts.isMutable)) ||
        earlier.every((part) => isPurePart(part) || isAlreadyRun(part))
      );
    }
    const isOnce = index === 0 && tests.every((other) => other === test || other.operand !== test.operand);
    return (
      isOnce && test.usesUp && earlier.every((part) => part.kind === 'field' && isInert(migration, part))
    );
  });

  function isDropped({ value }: Part): boolean {
    return typeof value !== 'string' && !ts.isConditionalExpression(unwrap(value));
  }
}

export function isPurePart({ node }: Part): boolean {
  return isPure(node);
}

/**
 * Declares a constant for each part that runs before the last test. Returns their names by the expression that
 * each replaces, or nothing where the statement leaves no place for them.
 */
export function hoist(
  migration: Migration,
  literal: ts.Node,
  all: readonly Part[],
  decision: Decision,
): Map<ts.Node, string> | undefined {
  const tests = testsOf(decision);
  const last = all.findLastIndex((part) =>
    tests.some((test) => test.part === part && !isFixed(test.operand)),
  );
  const hoisted: [ts.Expression, string][] = [];
  for (const [index, part] of all.slice(0, last + 1).entries()) {
    if (typeof part.value === 'string' || isInert(migration, part)) continue;
    const own = tests.filter((test) => test.part === part);
    if (index === last && own.every(({ operand }) => isPure(operand))) continue;
    const head = own.length > 0 ? headOf(migration, part.value) : part.value;
    const inner = unwrap(part.value);
    const hasLateBranch =
      index < last &&
      head !== part.value &&
      ts.isConditionalExpression(inner) &&
      !(isFixed(inner.whenTrue) && isFixed(inner.whenFalse));
    if (part.kind === 'spread' || hasLateBranch || own.some(({ operand }) => operand !== head))
      return undefined;
    hoisted.push([head, head === inner || head === part.value ? part.field : 'condition']);
  }
  const spreads = all
    .slice(0, last)
    .flatMap((part) => (part.kind === 'spread' ? [part.value.getText()] : []));
  const mayChangeSpread =
    migration.facts.study.uses.some(({ kind }) => kind === 'write') ||
    hoisted.some(([node]) => spreads.some((name) => identifiersNamed(node, name).length > 0));
  return spreads.length > 0 && mayChangeSpread ? undefined : declare(migration, literal, hoisted);
}

function isInert({ facts }: Migration, { value }: Part): boolean {
  if (typeof value === 'string' || isFixed(value)) return true;
  return (
    isPure(value) && facts.domainOf(value).literals.length === 1 && facts.domainOf(value).kind === 'literals'
  );
}

function declare(
  { draft }: Migration,
  literal: ts.Node,
  hoisted: readonly [ts.Expression, string][],
): Map<ts.Node, string> | undefined {
  const holder = holderOf(literal);
  if (!holder) return undefined;
  const edits = draft.editsAt(literal);
  const { semicolon, indent: unit } = edits.manner;
  const scope = enclosingFunction(literal) ?? literal.getSourceFile();
  const names = new Map<ts.Node, string>(
    hoisted.map(([node, wish]) => [
      node,
      draft.newVariable(scope, isIdentifierName(wish) ? [wish, `${wish}Value`] : ['value']),
    ]),
  );
  const indent = indentAt(edits.text, holder.getStart());
  const isBare = ts.isArrowFunction(holder) || !listsStatements(holder.parent);
  const inner = isBare ? indent + unit : indent;
  const lines: Code = [...names].map(([node, name]) => [
    `const ${name} = `,
    moved(node, inner),
    `${semicolon}\n${inner}`,
  ]);
  if (ts.isArrowFunction(holder) && ts.isExpression(holder.body)) {
    const range = { start: holder.equalsGreaterThanToken.end, end: holder.end };
    edits.replace(range, [
      ` {\n${inner}`,
      lines,
      'return ',
      moved(withoutParentheses(holder.body), inner),
      `${semicolon}\n${indent}}`,
    ]);
  } else {
    edits.replace(
      rangeOf(holder),
      isBare ? [`{\n${inner}`, lines, moved(holder, inner), `\n${indent}}`] : [lines, rangeOf(holder)],
    );
  }
  return names;
}

/** The statement or arrow function in which a node is the first thing of consequence to run. */
function holderOf(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isReturnStatement(parent) || ts.isExpressionStatement(parent) || ts.isVariableStatement(parent))
    return parent;
  if (ts.isArrowFunction(parent)) return parent;
  const isPassedOn =
    ts.isParenthesizedExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    isCast(parent) ||
    ts.isVariableDeclaration(parent) ||
    (ts.isVariableDeclarationList(parent) && parent.declarations[0] === node) ||
    (ts.isBinaryExpression(parent) &&
      isAssignment(parent) &&
      parent.operatorToken.getText() === '=' &&
      isPure(parent.left)) ||
    (ts.isCallExpression(parent) &&
      !ts.isOptionalChain(parent) &&
      isPure(parent.expression) &&
      parent.arguments.every((argument) => argument.pos >= node.pos || isFixed(argument)));
  return isPassedOn ? holderOf(parent) : undefined;
}
