// Before:  switch (job.phase) { case 'queued': … case 'running': … }
// After:   switch (job.phase) { case 'queued': … case 'running': … case 'done': break; default: job satisfies never; }
import * as ts from 'typescript/ast';
import { TypeFlags, type Checker } from 'typescript/sync';
import { indentAt } from '../../migrate/text/lines';
import { hang, quoted } from '../../migrate/text/manner';
import { mannerOf } from '../../migrate/text/manner-of';
import { statementsAfter } from '../../migrate/text/statements';
import type { Source } from '../../project/codebase';
import { domainOfType } from '../../subjects/domain';
import type { Literal } from '../../subjects/subject';
import { alwaysLeaves } from '../../syntax/conditions';
import {
  accessedName,
  calleeName,
  enclosingFunction,
  isAccess,
  isCast,
  nameText,
  spelling,
  unwrap,
  walk,
} from '../../syntax/nodes';
import { constantInitializer, declarationOf } from '../../syntax/scopes';
import { inserting, type Hit, type Proposal } from '../check';
import { nodesAt } from '../select';
import { isStateType, isStateWord, listed, literalsOf, literalText, unionBy } from '../states';

interface Switch {
  readonly statement: ts.SwitchStatement;
  readonly fallback: ts.DefaultClause | undefined;
  readonly missing: readonly Literal[];
  /** What is `never` once every variant has its case. */
  readonly exhausted: ts.Expression;
}

export function inexhaustiveSwitch({ ast, checker }: Source): Hit[] {
  return nodesAt(ast, /\bswitch\s*\(/g, ts.isSwitchStatement).flatMap((statement): Hit[] => {
    const clauses = [...statement.caseBlock.clauses];
    const fallback = clauses.find(ts.isDefaultClause);
    const rest = fallback ? [...fallback.statements] : statementsAfter(statement);
    const exhausted = rest.some((node) => assertsNever(node, checker))
      ? undefined
      : stateIn(statement, checker);
    if (!exhausted) return [];
    const domain = domainOfType(checker.getTypeAtLocation(statement.expression));
    const labels = checker.getTypeAtLocation(
      clauses.filter(ts.isCaseClause).map(({ expression }) => expression),
    );
    if (labels.some((label) => domainOfType(label).kind === 'unknown')) return [];
    const handled = new Set(labels.flatMap(literalsOf).map(({ value }) => value));
    const missing = domain.literals.filter(({ value }) => !handled.has(value));
    if (domain.literals.length < 2) return [];

    const found: Switch = { statement, fallback, missing, exhausted };
    const hit = { node: statement.expression, fixes: () => complete(found) };
    const subject = `\`${spelling(statement.expression)}\``;
    if (missing.length > 0) {
      const names = listed(missing.map(({ member, label }) => member?.name ?? label));
      // A switch with cases for only half of a set of states picks those on purpose.
      const isMostlyHandled =
        missing.length < handled.size + Number(missing.length === 1 || exhausted !== statement.expression);
      const isOversight = isMostlyHandled && !handlesTheRest(found, rest);
      return isOversight
        ? [{ ...hit, level: 'warning', message: `The switch on ${subject} has no case for ${names}.` }]
        : [];
    }
    // A default that serves a missing value cannot be `never`.
    if ((fallback && (domain.nullable || domain.undefinable)) || mustReturn(found, checker)) return [];
    const message = `The switch on ${subject} has no \`never\` arm, so a new variant would go unnoticed.`;
    return [{ ...hit, level: 'note', message }];
  });
}

/** The union that is switched on, or the set of states. */
function stateIn({ expression }: ts.SwitchStatement, checker: Checker): ts.Expression | undefined {
  const value = unwrap(expression);
  if (isCast(expression) || !(ts.isIdentifier(value) || isAccess(value))) return undefined;
  const type = checker.getTypeAtLocation(value);
  if (literalsOf(type).length < 2) return undefined;
  const read = unwrap(constantInitializer(value) ?? value);
  const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  const [owner, name] =
    local && ts.isBindingElement(local)
      ? [local.parent, nameText(local.propertyName ?? local.name)]
      : [isAccess(read) ? read.expression : undefined, accessedName(read)];
  if (owner && name !== undefined && unionBy(checker.getTypeAtLocation(owner), name, checker))
    return isAccess(value) ? value.expression : value;
  return isStateWord(name ?? '') || isStateType(type, checker) ? value : undefined;
}

/** `x satisfies never`, `const y: never = x` or `assertNever(x)`. A cast to `never` asserts nothing. */
function assertsNever(statement: ts.Node, checker: Checker): boolean {
  // A read from a `never` is an error, so this directive fails once a variant gets here.
  let asserts = statement.getFullText().includes('@ts-expect-error') && ts.isThrowStatement(statement);
  walk(statement, (node) => {
    if (node.kind === ts.SyntaxKind.NeverKeyword) asserts ||= !isCast(node.parent);
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return;
    const [first] = node.arguments ?? [];
    if (asserts || !first || !(ts.isIdentifier(first) || isAccess(first))) return;
    const expected = checker.getContextualType(first)?.flags ?? 0;
    asserts = /never|exhaust|unreachable/i.test(calleeName(node) ?? '') || (expected & TypeFlags.Never) !== 0;
  });
  return asserts;
}

/** A default, or the code after cases that all return, is meant for the other variants, unless it only throws. */
function handlesTheRest({ statement, fallback }: Switch, rest: readonly ts.Node[]): boolean {
  if (!fallback) return rest.length > 0 && statement.caseBlock.clauses.every(endsFunction);
  const [only] = rest.flatMap((node) => (ts.isBlock(node) ? [...node.statements] : [node]));
  const complains = only && (ts.isThrowStatement(only) || /\bas never\b/.test(only.getText()));
  return !complains || !/unknown|unhandled|unexpected|unreachable|never/i.test(fallback.getText());
}

function endsFunction({ statements }: ts.CaseClause | ts.DefaultClause): boolean {
  const last = statements.at(-1);
  const end = last && ts.isBlock(last) ? last.statements.at(-1) : last;
  return !end || (alwaysLeaves(end) && !ts.isBreakStatement(end));
}

/** Where every case returns and the function must too, the compiler already notices a new variant. */
function mustReturn({ statement, fallback }: Switch, checker: Checker): boolean {
  const fn = enclosingFunction(statement);
  const isLast = statement.parent === fn?.body && statementsAfter(statement).length === 0;
  if (fallback || !isLast || !statement.caseBlock.clauses.every(endsFunction)) return false;
  const isExpression = ts.isArrowFunction(fn) || ts.isFunctionExpression(fn);
  return fn.type
    ? !/\b(void|undefined|any|unknown)\b/.test(fn.type.getText())
    : isExpression && checker.getContextualType(fn) !== undefined;
}

/** What each value does at run time stays as it was. */
function complete({ statement, fallback, missing, exhausted }: Switch): Proposal[] {
  const { text } = statement.getSourceFile();
  const manner = mannerOf(text);
  const { clauses } = statement.caseBlock;
  const last = clauses.at(-1);
  if (!last) return [];
  const outer = indentAt(text, last.getStart());
  const line = (code: string): string => `\n${manner.indent}${code}${manner.semicolon}`;
  const assertion = `${exhausted.getText()} satisfies never`;
  const labels = missing.map((tag) => `case ${literalText(tag, manner)}:`).join('\n');
  const title = missing.length > 0 ? 'Add the missing cases and a never arm' : 'Add a never arm';
  if (!fallback) {
    const parts = [
      last.statements.some(alwaysLeaves) ? '' : line('break'),
      missing.length > 0 ? `\n${labels}${line('break')}` : '',
      `\ndefault:${line(assertion)}`,
    ];
    const end = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
    return [{ title, edits: [inserting(end, hang(parts.join(''), outer))] }];
  }
  const [first] = fallback.statements.flatMap((node) => (ts.isBlock(node) ? [...node.statements] : [node]));
  const previous = clauses[clauses.indexOf(fallback) - 1];
  if (previous && !previous.statements.some(alwaysLeaves)) return [];
  const refusal = `throw new Error(${quoted(`Not implemented for this ${spelling(statement.expression)}.`, manner)})`;
  const edits = [
    ...(missing.length > 0
      ? [inserting(fallback.getStart(), `${hang(labels + line(refusal), outer)}\n${outer}`)]
      : []),
    first
      ? inserting(
          ts.getLeadingCommentRanges(text, first.pos)?.[0]?.pos ?? first.getStart(),
          `${assertion}${manner.semicolon}\n${indentAt(text, first.getStart())}`,
        )
      : inserting(fallback.end, hang(line(assertion), outer)),
  ];
  return [{ title, edits }];
}
