// Before:  if (!inbox.isLoading && !inbox.isError) refresh();
//          const busy = inbox?.isLoading;
// After:   if (inbox.status === 'idle' || inbox.status === 'loaded') refresh();
//          const busy = inbox && inbox.status === 'loading';
import * as ts from 'typescript/ast';
import { isDependencyOfHook } from '../../evidence/index/variable-uses';
import { constantOf, isAccess, isFunction, isOperator, spelling, wrapped } from '../../syntax/nodes';
import { KEEP, type Migration } from '../migration';
import { isPure } from '../reason/effects';
import type { GroupRead } from '../reason/facts';
import { isNullish, type Value } from '../reason/values';
import { worldsAt, worldsUnder } from '../reason/worlds-at';
import { isTakenForItsTruth } from '../subjects/props/truth';
import { commentsBeside } from '../text/comments';
import {
  atom,
  conditional,
  inPlaceOf,
  isAndOr,
  isEquality,
  isNot,
  isTestedOnly,
  joined,
  Precedence,
  rangeOf,
  withoutParentheses,
  type Expression,
} from '../text/expressions';
import { indentAt } from '../text/lines';
import type { Member } from '../union/layout';
import type { Patterns } from './patterns';
import { pathTo, readerOf, tagTest, type TagTest } from './tag-test';

/** Turns each condition on the replaced flags into a test of the discriminant. */
export function rewriteReads(migration: Migration, patterns: Patterns): void {
  const { facts, layout, draft } = migration;
  const conditions = new Map<ts.Expression, GroupRead>();
  const kept = keepHookDependencies(migration, patterns);
  for (const read of facts.reads.values()) {
    if (read.binding && kept.has(read.binding)) continue;
    if (isReplaced(migration, read)) conditions.set(conditionAround(migration, read), read);
    else if (layout.wrapper !== undefined && isAccess(read.node))
      moveUnderWrapper(migration, read.node, read);
  }
  for (const [condition, read] of conditions) {
    if (facts.isPatch(read.owner)) {
      draft.block(
        condition,
        `\`${read.axis.field}\` is read from a \`Partial\`, which has no one state.`,
        KEEP,
      );
      continue;
    }
    const reader = readerFor(migration, read, patterns);
    const expression = translate(migration, condition, read, reader);
    if (expression) replaceCondition(migration, condition, expression);
  }
}

/** A hook runs again when a variable in its list changes, so such a flag stays a variable, derived from the tag. */
function keepHookDependencies(migration: Migration, patterns: Patterns): Set<ts.BindingElement> {
  const { draft, facts } = migration;
  const kept = new Set<ts.BindingElement>();
  for (const read of facts.reads.values()) {
    const { binding, node, owner } = read;
    if (!binding || kept.has(binding) || !isReplaced(migration, read) || !isDependencyOfHook(node)) continue;
    const holder = ts.findAncestor(owner, (above) => ts.isStatement(above) || isFunction(above));
    const first =
      holder && isFunction(holder) && holder.body && ts.isBlock(holder.body)
        ? holder.body.statements[0]
        : undefined;
    const isAlone =
      holder && ts.isVariableStatement(holder) && holder.declarationList.declarations.length === 1;
    const neighbour = isAlone ? holder : first;
    const test = neighbour && translate(migration, node, read, readerFor(migration, read, patterns));
    if (!neighbour || !test) continue;
    const edits = draft.editsAt(node);
    const line = [
      `\n${indentAt(edits.text, neighbour.getStart())}const ${node.getText()} = `,
      test.code,
      edits.manner.semicolon,
    ];
    edits.insert(isAlone ? (commentsBeside(holder).at(-1)?.end ?? holder.end) : neighbour.pos, line);
    kept.add(binding);
  }
  return kept;
}

/** How the added fields are read from the value that a read is of. */
export function readerFor(
  { layout }: Migration,
  { node, owner }: GroupRead,
  patterns: Patterns,
): TagTest['read'] {
  if (ts.isObjectBindingPattern(owner)) return (field) => patterns.variableOf(owner, field);
  return readerOf(layout, rangeOf(owner), isAccess(node) && node.questionDotToken ? '?.' : '.');
}

export function isReplaced({ layout }: Migration, { axis }: Pick<GroupRead, 'axis'>): boolean {
  return layout.replaced.some(({ field }) => field === axis.field);
}

function moveUnderWrapper(
  { draft, layout }: Migration,
  node: ts.AccessExpression,
  { axis }: GroupRead,
): void {
  const [wrapper] = pathTo(layout, axis.field);
  const dot = node.questionDotToken ? '?.' : '.';
  const rest = {
    start: ts.isPropertyAccessExpression(node) ? node.name.getStart() : node.argumentExpression.pos - 1,
    end: node.end,
  };
  draft.replace(node, [
    rangeOf(node.expression),
    `${dot}${wrapper}`,
    ts.isPropertyAccessExpression(node) ? '.' : '',
    rest,
  ]);
}

function replaceCondition(
  { draft, tests }: Migration,
  condition: ts.Expression,
  expression: Expression,
): void {
  tests.set(condition, expression);
  const { parent } = condition;
  if (ts.isShorthandPropertyAssignment(parent))
    draft.replace(parent, [`${condition.getText()}: `, inPlaceOf(condition, expression)]);
  else draft.replaceExpression(condition, expression);
}

/** The largest expression around a read that depends on nothing but the flags of one value. */
function conditionAround(migration: Migration, read: GroupRead): ts.Expression {
  const isSameOwner = ({ owner }: GroupRead): boolean =>
    owner === read.owner ||
    (!ts.isObjectBindingPattern(owner) &&
      !ts.isObjectBindingPattern(read.owner) &&
      isPure(owner) &&
      owner.getText() === read.owner.getText());
  const isOnFlags = (node: ts.Expression): boolean => {
    const other = migration.facts.reads.get(node);
    if (other)
      return (
        isReplaced(migration, other) &&
        isSameOwner(other) &&
        ts.isOptionalChain(node) === ts.isOptionalChain(read.node)
      );
    if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return isOnFlags(node.expression);
    if (isNot(node)) return isOnFlags(node.operand);
    if (!ts.isBinaryExpression(node) || /\/[/*]/.test(node.getText())) return false;
    const operands = [node.left, node.right].filter((operand) => !isBooleanOrNullish(operand));
    const isLogic =
      isAndOr(node) || isEquality(node) || isOperator(node, ts.SyntaxKind.QuestionQuestionToken);
    return isLogic && operands.length > 0 && operands.every(isOnFlags);
  };
  let condition = read.node;
  while (ts.isExpression(condition.parent) && isOnFlags(condition.parent)) condition = condition.parent;
  return condition;
}

function isBooleanOrNullish(node: ts.Expression): boolean {
  const constant = constantOf(node);
  return constant !== undefined && typeof constant.value !== 'string' && typeof constant.value !== 'number';
}

/** The results of a condition for each member, and under `undefined` where there is no value to read from. */
type Table = Map<Member | undefined, Value>;

function translate(
  migration: Migration,
  condition: ts.Expression,
  read: GroupRead,
  reader: TagTest['read'],
  isOnce = !ts.isObjectBindingPattern(read.owner) && !isPure(read.owner),
): Expression | undefined {
  const { draft, layout, facts } = migration;
  const table = tableOf(migration, condition, read);
  const values = new Set(table?.values());
  if (!table || [...values].some((value) => typeof value !== 'boolean' && !isNullish(value))) {
    draft.block(
      condition,
      `Here it matters whether \`${read.axis.field}\` is \`false\` or left out, and a tag does not record that.`,
      KEEP,
    );
    return undefined;
  }
  const { manner } = draft.editsAt(condition);
  const asList = draft.attempts.pick(condition, ['compare', 'list'], 'statement') === 'list';
  const reaching = asList ? layout.members : membersReaching(migration, condition, read);
  const testFor = (value: Value, among: readonly Member[], hasMissing: boolean): Expression => {
    const pick = (members: readonly Member[], wanted: boolean): Member[] =>
      members.filter((member) => (table.get(member) === value) === wanted);
    const pool = pick(among, true).length > 0 ? among : layout.members;
    const test = {
      read: reader,
      yes: pick(pool, true),
      no: pick(pool, false),
      whenMissing: hasMissing ? table.get(undefined) === value : undefined,
    };
    const plain = tagTest(layout, manner, test);
    return asList || (isOnce && plain.precedence < Precedence.equality)
      ? tagTest(layout, manner, { ...test, asList: true })
      : plain;
  };
  const odd = [...values].filter((value) => typeof value !== 'boolean');
  let expression = testFor(true, reaching, odd.length === 0 && table.has(undefined));
  if (
    odd.length === 1 &&
    table.has(undefined) &&
    layout.members.every((member) => typeof table.get(member) === 'boolean')
  ) {
    const isPlainObject =
      isAccess(read.node) &&
      read.node.questionDotToken &&
      !facts.domainOf(read.owner).nullable &&
      !facts.mayBeUnset(read.node.expression) &&
      !ts.isOptionalChain(read.owner);
    if (isPlainObject && isPure(read.owner) && odd[0] === undefined) {
      const owner = rangeOf(read.owner);
      return joined('&&', [atom(owner), translateFor(migration, table, readerOf(layout, owner), condition)]);
    }
  }
  const isTrueOrMissing =
    odd.length === 1 && odd[0] === undefined && !values.has(false) && !table.has(undefined);
  if (isTrueOrMissing) expression = joined('||', [expression, atom('undefined')]);
  for (const value of isTrueOrMissing ? [] : odd)
    expression = conditional(oddTest(value), atom(value === null ? 'null' : 'undefined'), expression);
  const readsTwice =
    draft
      .editsAt(condition)
      .textOf(expression.code)
      .split(draft.editsAt(condition).textOf(rangeOf(read.owner))).length !== 2;
  if (isOnce && readsTwice && layout.members.every(({ parent }) => !parent) && isAccess(read.node)) {
    const name = layout.discriminant ?? '';
    const test = translate(migration, condition, read, () => name, false);
    if (test) return atom(['((', name, ') => ', test.code, ')(', reader(name), ')']);
  }
  if (isOnce && readsTwice) {
    draft.block(
      condition,
      `Testing the tag here would not evaluate \`${spelling(wrapped(read.node))}\` exactly once.`,
      'Put the value in a constant first, then migrate again.',
    );
    return undefined;
  }
  return expression;

  function oddTest(value: Value): Expression {
    const holders = layout.members.filter((member) => table?.get(member) === value);
    if (holders.length > 0) return testFor(value, layout.members, table?.has(undefined) === true);
    return { code: [reader(layout.discriminant ?? ''), ' === undefined'], precedence: Precedence.equality };
  }
}

function translateFor(
  { layout, draft }: Migration,
  table: Table,
  read: TagTest['read'],
  at: ts.Node,
): Expression {
  const [yes = [], no = []] = [true, false].map((wanted) =>
    layout.members.filter((member) => table.get(member) === wanted),
  );
  return tagTest(layout, draft.editsAt(at).manner, { read, yes, no });
}

function tableOf(migration: Migration, condition: ts.Expression, read: GroupRead): Table | undefined {
  const isTested =
    isTestedOnly(condition) || isRenderedIf(condition) || isTakenForItsTruth(migration, condition);
  const entries = worldsUnder(migration, condition, [], (evaluator) => {
    const value = evaluator.valueOf(withoutParentheses(condition));
    return [
      evaluator.isMissing(read) ? undefined : evaluator.memberOf(read.owner),
      isTested ? Boolean(value) : value,
    ] as const;
  });
  const table: Table = new Map(entries);
  return entries?.every(([member, value]) => table.get(member) === value) ? table : undefined;
}

/** JSX renders `false`, `null` and `undefined` alike. */
function isRenderedIf(node: ts.Node): boolean {
  const { parent } = node;
  if (!isOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken)) return false;
  const holder = parent.parent;
  return ts.isJsxExpression(holder)
    ? !ts.isJsxAttribute(holder.parent)
    : ts.isSpreadAssignment(holder) || isRenderedIf(parent);
}

function membersReaching(migration: Migration, condition: ts.Expression, read: GroupRead): readonly Member[] {
  const found = new Set(
    worldsAt(migration, condition, [condition], (evaluator) => evaluator.memberOf(read.owner)),
  );
  return found.size === 0
    ? migration.layout.members
    : migration.layout.members.filter((member) => found.has(member));
}
