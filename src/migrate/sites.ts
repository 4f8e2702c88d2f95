import * as ts from 'typescript/ast';
import { TypeFlags } from 'typescript/sync';
import type { Construction, Part, Write } from '../evidence/use';
import { syntaxOf } from '../syntax/file-syntax';
import { accessedName, carrier, isAccess, nameText, unwrap, walk } from '../syntax/nodes';
import { canChangeState, isPure } from './reason/effects';
import type { Facts } from './reason/facts';
import type { Site } from './reason/outcomes';
import { isBesideDraft } from './subjects/stores/drafts';
import { listsStatements, statementsAfter } from './text/statements';

/** Consecutive assignments to one value, between which nothing can look at it. */
export interface Run extends Site {
  readonly over: ts.Expression;
  /** From the first write of a related field to the last. Empty for a write that is not a statement. */
  readonly statements: readonly ts.ExpressionStatement[];
  /** Other statements among them, which can as well run afterwards. */
  readonly passed: readonly ts.Node[];
}

export interface LiteralSite extends Site {
  readonly use: Construction | Write;
}

/** The places that give values their rows. */
export interface Sites {
  readonly literals: readonly LiteralSite[];
  readonly runs: readonly Run[];
  /** Writes of a related field in no form that can be rewritten. */
  readonly others: readonly (Construction | Write)[];
}

/** Literals in a file that have the subject's fields and no type, and that the index could not follow to it. */
export function looseLiteralsIn(facts: Facts, ast: ts.SourceFile): LiteralSite[] {
  const { subject, uses, group } = facts.study;
  const required = group.filter(({ source }) => !source.optional).map(({ field }) => field);
  return syntaxOf(ast).literals.flatMap((node): LiteralSite[] => {
    if (!ts.isObjectLiteralExpression(node) || uses.some((use) => use.node === node)) return [];
    const parts = allParts(node, []);
    const names = parts.flatMap((part) => (part.kind === 'field' ? [part.field] : []));
    const isAlike =
      parts.length === node.properties.length &&
      required.every((field) => names.includes(field)) &&
      group.some(({ field, kind }) => kind !== 'presence' && names.includes(field)) &&
      names.filter((name) => subject.fields.some((field) => field.name === name)).length * 2 > names.length;
    const context = isAlike ? facts.checkerAt(node)?.getContextualType(node) : undefined;
    const isInferred =
      !context ||
      (context.flags & TypeFlags.Any) !== 0 ||
      context.getSymbol()?.name === '__object' ||
      context.isUnionType();
    return isAlike && isInferred
      ? [{ use: { kind: 'construction', node, parts, typedBy: 'flow' }, node, parts, over: 'nothing' }]
      : [];
  });
}

export function sitesOf(facts: Facts): Sites {
  const literals: LiteralSite[] = [];
  const others: (Construction | Write)[] = [];
  const assignments = new Map<ts.Node, Part>();
  for (const use of facts.study.uses) {
    if (use.kind !== 'construction' && use.kind !== 'write') continue;
    const touchesGroup = use.parts.some((part) => part.kind === 'spread' || facts.axisOf(part.field));
    if (use.kind === 'write' && !touchesGroup) continue;
    if (isEmptyFallback(use.node)) continue;
    const site = literalSite(use);
    const [part] = use.parts;
    if (site) literals.push(site);
    else if (part && use.parts.length === 1 && targetOf(use.node)) assignments.set(use.node, part);
    else others.push(use);
  }
  return { literals, runs: runsOf(facts, assignments), others };
}

/** The property that an assignment or a `delete` changes. */
export function targetOf(node: ts.Node): ts.AccessExpression | undefined {
  const target =
    ts.isBinaryExpression(node) && ts.isAssignmentOperator(node.operatorToken.kind)
      ? node.left
      : ts.isDeleteExpression(node)
        ? node.expression
        : undefined;
  const inner = target && unwrap(target);
  return inner && isAccess(inner) && accessedName(inner) !== undefined ? inner : undefined;
}

/** The `{}` of `const { a } = value ?? {}` is no value of the subject. */
function isEmptyFallback(node: ts.Node): boolean {
  if (!ts.isObjectLiteralExpression(node) || node.properties.length > 0) return false;
  const holder = carrier(node).parent;
  return ts.isVariableDeclaration(holder) && ts.isObjectBindingPattern(holder.name) && !holder.type;
}

function literalSite(use: Construction | Write): LiteralSite | undefined {
  const { node } = use;
  if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) {
    const parts = allParts(node, use.parts);
    if (use.kind === 'write') return { use, node, parts, over: 'unseen' };
    return { use, node, parts, over: 'nothing', without: use.without };
  }
  // `Object.assign(value, { … })` and `Object.assign({}, value, { … })`.
  const [over, patch, ...more] = ts.isCallExpression(node)
    ? [...node.arguments].filter((argument) => !/^\{\s*\}$/.test(argument.getText()))
    : [];
  const isPlain = over && patch && more.length === 0 && !ts.isObjectLiteralExpression(over) && isPure(over);
  return isPlain && ts.isObjectLiteralExpression(patch)
    ? { use, node: patch, parts: allParts(patch, use.parts), over }
    : undefined;
}

/** The index leaves out methods and the properties that a derived type adds. */
function allParts(literal: ts.ObjectLiteralExpression | ts.JsxAttributes, known: readonly Part[]): Part[] {
  return [...literal.properties].flatMap((node): Part[] => {
    const own = known.filter((part) => part.node === node);
    if (own.length > 0 || ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node)) return own;
    const given =
      ts.isPropertyAssignment(node) || ts.isJsxAttribute(node)
        ? node.initializer
        : ts.isShorthandPropertyAssignment(node)
          ? node.name
          : undefined;
    const value = given && ts.isJsxExpression(given) ? given.expression : given;
    return [
      {
        kind: 'field',
        node,
        field: nameText(node.name) ?? '',
        value: value && ts.isExpression(value) ? value : 'true',
      },
    ];
  });
}

function runsOf(facts: Facts, assignments: ReadonlyMap<ts.Node, Part>): Run[] {
  const runs: Run[] = [];
  const taken = new Set<ts.Node>();
  for (const [node, part] of [...assignments].sort(([a], [b]) => a.pos - b.pos)) {
    const over = targetOf(node)?.expression;
    if (taken.has(node) || !over) continue;
    const statements = ts.isExpressionStatement(node.parent)
      ? statementsFrom(facts, node.parent, over, assignments)
      : [];
    for (const { expression } of statements) taken.add(expression);
    const parts =
      statements.length > 0
        ? statements.flatMap(({ expression }) => assignments.get(expression) ?? [])
        : [part];
    const passed = statementsAfter(node.parent).filter(
      (next) => next.end < (statements.at(-1)?.end ?? 0) && !statements.some((own) => own === next),
    );
    runs.push({ node, parts, over, statements, passed });
  }
  return runs;
}

function statementsFrom(
  facts: Facts,
  first: ts.ExpressionStatement,
  owner: ts.Expression,
  assignments: ReadonlyMap<ts.Node, Part>,
): ts.ExpressionStatement[] {
  const siblings: ts.Node[] = [];
  if (listsStatements(first.parent) && isPure(owner))
    first.parent.forEachChild((child) => void siblings.push(child));
  const run = [first];
  let isScattered = false;
  const written = new Set([accessedName(targetOf(first.expression) ?? first)]);
  for (const next of siblings.filter(({ pos }) => pos >= first.end)) {
    if (!ts.isExpressionStatement(next)) break;
    const { expression } = next;
    const target = targetOf(expression);
    if (target?.expression.getText() !== owner.getText()) {
      if (!isBesideDraft(facts, owner, next)) break;
      isScattered = true;
      continue;
    }
    const value = ts.isBinaryExpression(expression) ? expression.right : undefined;
    if (value && (canChangeState(value) || facts.mentionsGroup(value) || readsAny(value, written))) break;
    if (isScattered && (!assignments.has(expression) || value?.getText().includes(owner.getText()))) break;
    written.add(accessedName(target));
    run.push(next);
  }
  return run.slice(0, run.findLastIndex(({ expression }) => assignments.has(expression)) + 1);
}

function readsAny(value: ts.Expression, fields: ReadonlySet<string | undefined>): boolean {
  let found = false;
  walk(value.parent, (node) => {
    found ||= node.pos >= value.pos && isAccess(node) && fields.has(accessedName(node));
  });
  return found;
}
