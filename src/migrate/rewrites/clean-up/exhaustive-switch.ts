// Before:  if (player.isPlaying) return 'Pause';
//          if (player.isPaused) return 'Resume';
//          if (player.isStopped) return 'Play';
// After:   switch (player.status) {
//            case 'playing': return 'Pause'; …
//            default: return assertNever(player);
import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { ABSENT } from '../../../model/axis';
import { alwaysLeaves } from '../../../syntax/conditions';
import { enclosingFunction, isAccess, isFunction } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import type { GroupRead } from '../../reason/facts';
import { labelOf } from '../../reason/values';
import { worldsAt } from '../../reason/worlds-at';
import { commentsOf } from '../../text/comments';
import type { Code } from '../../text/edits';
import { moved, rangeOf } from '../../text/expressions';
import { indentAt } from '../../text/lines';
import { hang } from '../../text/manner';
import { innerRange, statementsAfter, listsStatements } from '../../text/statements';
import { tagText } from '../../union/layout';
import type { Patterns } from '../patterns';
import { readerFor } from '../reads';
import { neverArm } from './never-arm';

interface Arm {
  /** The `if`, or the statement after the last one. */
  readonly statement: ts.Statement;
  readonly labels: readonly string[];
  readonly body: ts.Statement;
}

const FEWEST_STATES = 3;

/** Turns each chain of conditions that handles every state into a switch that stops compiling when one is added. */
export function writeSwitches(migration: Migration, patterns: Patterns): void {
  const { facts, layout, inUnion } = migration;
  const axis = facts.study.group.find(({ kind, values }) => kind === 'tag' && !values.includes(ABSENT));
  const isSwitchable =
    layout.discriminant === undefined
      ? inUnion && axis
      : layout.members.every(({ parent }) => parent === undefined);
  if (!isSwitchable) return;
  const seen = new Set<ts.Node>();
  for (const read of [...facts.reads.values()].sort((a, b) => a.node.pos - b.node.pos)) {
    const statement = ts.findAncestor(read.node, (above) => ts.isStatement(above));
    if (
      !statement ||
      !ts.isIfStatement(statement) ||
      seen.has(statement) ||
      !listsStatements(statement.parent)
    )
      continue;
    seen.add(statement);
    const arms = armsFrom(migration, statement, read, layout.discriminant === undefined ? axis : undefined);
    if (arms && writeSwitch(migration, arms, read, patterns)) for (const arm of arms) seen.add(arm.statement);
  }
}

function chainFrom(statement: ts.IfStatement): ts.IfStatement[] {
  const { elseStatement, thenStatement } = statement;
  const next = elseStatement ?? (alwaysLeaves(thenStatement) ? statementsAfter(statement)[0] : undefined);
  return [statement, ...(next && ts.isIfStatement(next) ? chainFrom(next) : [])];
}

function armsFrom(
  migration: Migration,
  first: ts.IfStatement,
  read: GroupRead,
  axis: FieldAxis | undefined,
): Arm[] | undefined {
  const chain = chainFrom(first);
  const end = chain.findIndex(({ expression }) => !testsOnlyState(migration, expression, read, axis));
  const links = end === -1 ? chain : chain.slice(0, end);
  if (links.length < 2 || (!axis && !links.some(({ expression }) => migration.tests.has(expression))))
    return undefined;
  const taken = worldsAt(migration, first.expression, [first.expression], (evaluator) => {
    const label = axis
      ? labelOf(axis, evaluator.fieldOf(read.owner, axis))
      : evaluator.memberOf(read.owner)?.name;
    return { label, at: links.findIndex(({ expression }) => evaluator.valueOf(expression)) };
  });
  const armOf = new Map(taken?.map(({ label, at }) => [label, at]));
  if (
    !taken?.every(({ label, at }) => label !== undefined && armOf.get(label) === at) ||
    armOf.size < FEWEST_STATES
  )
    return undefined;
  const labelsAt = (index: number): string[] =>
    [...armOf].flatMap(([label, at]) => (at === index && label !== undefined ? [label] : []));
  const arms: Arm[] = links.map((statement, at) => ({
    statement,
    labels: labelsAt(at),
    body: statement.thenStatement,
  }));
  const last = links.at(-1) ?? first;
  const rest = labelsAt(-1);
  const otherwise = last.elseStatement ?? lastResortAfter(arms);
  if (rest.length > 1 || (rest.length === 1 && !otherwise)) return undefined;
  if (rest.length === 1 && otherwise)
    arms.push({ statement: last.elseStatement ? last : otherwise, labels: rest, body: otherwise });
  else if (last.elseStatement && !isOnlyALastResort(last.elseStatement)) return undefined;
  const { text } = first.getSourceFile();
  const hasLooseComment = links.some(({ expression, thenStatement, elseStatement }) =>
    /\/[/*]/.test(
      text.slice(expression.pos, thenStatement.getStart()) +
        (elseStatement ? text.slice(thenStatement.end, elseStatement.getStart()) : ''),
    ),
  );
  return !hasLooseComment && arms.every(({ labels, body }) => labels.length > 0 && !breaksOut(body))
    ? arms
    : undefined;
}

/** The one `return` or `throw` that follows a chain, and that none of its arms runs into. */
function lastResortAfter(arms: readonly Arm[]): ts.Statement | undefined {
  const last = lastListed(arms);
  const [next, ...more] = last ? statementsAfter(last) : [];
  const isSole = next && more.length === 0 && ts.isStatement(next) && isOnlyALastResort(next);
  return isSole && arms.every(({ body }) => alwaysLeaves(body)) ? next : undefined;
}

function lastListed(arms: readonly Arm[]): ts.Statement | undefined {
  return arms
    .map(({ statement }) => statement)
    .findLast(({ parent }) => parent === arms[0]?.statement.parent);
}

function testsOnlyState(
  migration: Migration,
  node: ts.Node,
  read: GroupRead,
  axis: FieldAxis | undefined,
): boolean {
  const { facts, tests, inUnion } = migration;
  const reads = facts.readsIn(node);
  const isSame = (other: GroupRead): boolean =>
    other.owner.getText() === read.owner.getText() &&
    !ts.isOptionalChain(other.node) &&
    (!axis || other.axis === axis);
  const isKnown =
    axis !== undefined || tests.has(node) || (inUnion && reads.every((one) => facts.isDependable(one.axis)));
  return reads.length > 0 && reads.every(isSame) && isPure(node) && isKnown;
}

function isOnlyALastResort(statement: ts.Node): boolean {
  const only =
    ts.isBlock(statement) && statement.statements.length === 1 ? statement.statements[0] : statement;
  return only !== undefined && (ts.isThrowStatement(only) || ts.isReturnStatement(only));
}

/** A `break` would leave the new switch, and not the loop. */
function breaksOut(node: ts.Node): boolean {
  if (ts.isBreakStatement(node)) return !node.label;
  const isOwnTarget = isFunction(node) || ts.isSwitchStatement(node) || ts.isIterationStatement(node, false);
  return !isOwnTarget && node.forEachChild(breaksOut) === true;
}

function writeSwitch(
  migration: Migration,
  arms: readonly Arm[],
  read: GroupRead,
  patterns: Patterns,
): boolean {
  const { draft, layout, outline } = migration;
  const first = arms[0]?.statement;
  const last = lastListed(arms);
  if (!first || !last || !draft.attempts.allows(first, 'switch')) return false;
  const edits = draft.editsAt(first);
  const { manner } = edits;
  const indent = indentAt(edits.text, first.getStart());
  const [caseIndent, bodyIndent] = [indent + manner.indent, indent + manner.indent.repeat(2)];
  const reader = readerFor(migration, read, patterns);
  const value =
    layout.discriminant === undefined ? read.node.getText() : edits.textOf(reader(layout.discriminant));
  const isUnion = layout.members.length > 1 && isAccess(read.node) && !layout.bare;
  const unhandled = isUnion ? value.replace(/\.[\w$]+$|\[.*\]$/, '') : value;
  const literals = outline.group.find(({ field }) => field === read.axis.field)?.literals;
  const labelText = (label: string): string => {
    const text =
      layout.discriminant === undefined
        ? literals?.find((literal) => literal.value === label)?.text
        : undefined;
    return text === undefined || /^['"]/.test(text) ? tagText(layout, label, manner) : text;
  };

  const cases = arms.map(({ statement, labels, body }): Code => {
    const elseStatement = ts.isIfStatement(statement) ? statement.elseStatement : undefined;
    const isOwn = statement !== first && statement.parent === first.parent && body !== elseStatement;
    const { above, beside } = commentsOf(statement);
    const hasScope =
      ts.isBlock(body) &&
      body.statements.some((inner) => ts.isVariableStatement(inner) || ts.isDeclarationStatement(inner));
    const range = ts.isBlock(body) ? innerRange(body) : rangeOf(body);
    return [
      (isOwn ? above : []).map((comment) => hang(`\n${comment}`, caseIndent)),
      labels.map((label) => `\n${caseIndent}case ${labelText(label)}:`),
      hasScope ? ' {' : '',
      range.start < range.end ? [`\n${bodyIndent}`, moved(body, bodyIndent, range)] : '',
      beside && statement !== last && !elseStatement && statement.parent === first.parent ? ` ${beside}` : '',
      alwaysLeaves(body) ? '' : `\n${bodyIndent}break${manner.semicolon}`,
      hasScope ? `\n${caseIndent}}` : '',
    ];
  });
  const returns =
    enclosingFunction(first) !== undefined &&
    arms.every(({ body }) => /\breturn\s+[^\s;}]/.test(body.getText()) && alwaysLeaves(body));
  const fallback = hang(`\n${neverArm(migration, first, unhandled, returns)}`, caseIndent);
  edits.replace({ start: first.getStart(), end: (lastResortAfter(arms) ?? last).end }, [
    `switch (${value}) {`,
    cases,
    fallback,
    `\n${indent}}`,
  ]);
  draft.count('switches');
  draft.countSite(first);
  return true;
}
