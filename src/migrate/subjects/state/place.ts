import * as ts from 'typescript/ast';
import { isOperator } from '../../../syntax/nodes';
import type { Draft } from '../../draft';
import { isPure } from '../../reason/effects';
import type { Code } from '../../text/edits';
import { rangeOf, withParentheses } from '../../text/expressions';
import { withItsLines } from '../../text/lines';
import { removeWithComments } from '../../text/lists';
import type { Spot } from '../../text/objects';
import { commentsAbove, commentsBeside } from '../../text/comments';
import { listsStatements } from '../../text/statements';
import { lastOf, type Change, type Run } from './change';
import { statementOf } from './runs';
import { lineAt, spotOf } from './scene';
import type { Line } from './values';

/** What takes the place of a run's last write. */
export interface Replacement {
  readonly write: (spot: Spot) => Code;
  /** Whether it can stand only where a statement can. */
  readonly isStatement: boolean;
  /** What the place must still give. */
  readonly result?: Code | undefined;
  /** The statement above, where the write is needed only if its test fails. */
  readonly elseOf?: ts.IfStatement | undefined;
}

/** Puts one write, or none, in place of a run. What had to be evaluated earlier stays where it was. */
export function placeRun(
  draft: Draft,
  run: Run,
  hoisted: ReadonlyMap<Change, Line>,
  replacement: Replacement | undefined,
): void {
  const last = lastOf(run);
  if (replacement?.elseOf && hoisted.size === 0) return putElse(draft, last, replacement.elseOf, replacement);
  // The links of `a = b = false` have one node.
  for (const change of run.changes.filter((one, at) => run.changes[at + 1]?.node !== one.node)) {
    const line = hoisted.get(change);
    const lines = line ? [(spot: Spot) => line(spot.indent)] : [];
    if (change !== last || !replacement) putLines(draft, change, lines, !replacement);
    else if (
      !line &&
      !replacement.isStatement &&
      replacement.result === undefined &&
      !outgrowsBranch(draft, change, replacement)
    ) {
      draft.replace(change.node, replacement.write(spotOf(draft, change.node)));
    } else {
      const { write, result } = replacement;
      putLines(
        draft,
        change,
        [...lines, write, ...(result === undefined ? [] : [() => ['return ', result]])],
        false,
      );
    }
  }
}

function putElse(draft: Draft, { node }: Change, above: ts.IfStatement, { write }: Replacement): void {
  const spot = spotOf(draft, above);
  const { manner } = spot.edits;
  const inner = lineAt(spot, spot.indent + manner.indent);
  draft.countSite(node);
  spot.edits.replace({ start: above.end, end: node.parent.end }, [
    ` else {\n${inner.indent}`,
    write(inner),
    `${manner.semicolon}\n${spot.indent}}`,
  ]);
}

/** A write of several lines does not stand after an `if` without braces. */
function outgrowsBranch(draft: Draft, change: Change, { write }: Replacement): boolean {
  const statement = statementOf(change);
  const spot = spotOf(draft, change.node);
  return (
    statement !== undefined &&
    !listsStatements(statement.parent) &&
    spot.edits.textOf(write(spot)).includes('\n')
  );
}

function putLines(
  draft: Draft,
  change: Change,
  lines: readonly ((spot: Spot) => Code)[],
  isGone: boolean,
): void {
  const statement = statementOf(change);
  draft.countSite(change.node);
  if (lines.length === 0 && statement) return remove(draft, statement, isGone);
  const outer = outermost(change.node);
  const { parent } = outer;
  const edits = draft.editsAt(outer);
  const all = [...lines, ...(ts.isReturnStatement(parent) && !change.owner ? [() => 'return'] : [])];
  const written = (spot: Spot): Code[] =>
    all.map((line, at) => {
      const own = line(spot);
      return [
        at > 0 ? `\n${spot.indent}` : '',
        own,
        /^(const \w+ = [^\n]*\(\);?\s+)?if .*\}$/s.test(edits.textOf(own)) ? '' : edits.manner.semicolon,
      ];
    });
  const inBraces = (head: ts.Node): Code => {
    const spot = spotOf(draft, head);
    const inner = lineAt(spot, spot.indent + edits.manner.indent);
    return [`{\n${inner.indent}`, written(inner), `\n${spot.indent}}`];
  };
  const isStatement = ts.isExpressionStatement(parent) || ts.isReturnStatement(parent);
  if (isStatement && listsStatements(parent.parent)) {
    const code = written(lineAt(spotOf(draft, parent)));
    edits.replace(rangeOf(parent), code);
    if (/^const /m.test(edits.textOf(code))) encloseClause(draft, parent.parent);
  } else if (isStatement || ts.isArrowFunction(parent)) {
    const target = isStatement ? parent : outer;
    const braces = inBraces(ts.isArrowFunction(parent) ? parent.equalsGreaterThanToken : parent.parent);
    const hasComment = edits.text.slice(target.pos, target.getStart()).trim() !== '';
    edits.replace(hasComment ? rangeOf(target) : { start: target.pos, end: target.end }, [
      hasComment ? '' : ' ',
      braces,
    ]);
  } else if (
    ts.isBinaryExpression(parent) &&
    isOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken) &&
    parent.right === outer &&
    ts.isExpressionStatement(parent.parent) &&
    listsStatements(parent.parent.parent)
  ) {
    edits.replace(rangeOf(parent.parent), ['if (', rangeOf(parent.left), ') ', inBraces(parent)]);
  } else {
    draft.block(
      change.node,
      `\`${change.axis.field}\` is set inside an expression, where its value cannot be kept in a constant first.`,
      'Make this write a statement of its own.',
    );
  }
}

/** A constant in a `case` needs a block of its own. */
function encloseClause(draft: Draft, clause: ts.Node): void {
  if (!ts.isCaseOrDefaultClause(clause) || !draft.isFirst(clause, 'braces')) return;
  const { edits, indent } = spotOf(draft, clause);
  edits.insert(clause.statements.pos, ' {');
  edits.insert(commentsBeside(clause).at(-1)?.end ?? clause.end, `\n${indent}}`);
}

/** Removes a statement, and the `if` or the `finally` that was there for it alone. */
function remove(draft: Draft, statement: ts.Node, isGone: boolean): void {
  const edits = draft.editsAt(statement);
  const { parent } = statement;
  const whole = ts.isBlock(parent) && parent.statements.length === 1 ? parent : statement;
  const holder = whole.parent;
  if (ts.isIfStatement(holder) && holder.elseStatement === whole)
    edits.remove({ start: holder.thenStatement.end, end: holder.end });
  else if (ts.isIfStatement(holder) && !holder.elseStatement && isPure(holder.expression))
    remove(draft, holder, isGone);
  else if (ts.isTryStatement(holder) && holder.finallyBlock === whole && holder.catchClause)
    edits.remove({ start: holder.catchClause.end, end: holder.end });
  else if (!listsStatements(parent)) edits.replace(rangeOf(statement), '{}');
  else if (isGone || commentsAbove(statement).length === 0) removeWithComments(edits, statement);
  else edits.remove(withItsLines(edits.text, rangeOf(statement)));
}

function outermost(node: ts.Node): ts.Node {
  return ts.isExpression(node) ? withParentheses(node) : node;
}
