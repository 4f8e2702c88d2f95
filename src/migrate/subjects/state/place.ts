import * as ts from 'typescript/ast';
import type { Draft } from '../../draft';
import { isPure } from '../../reason/effects';
import type { Code } from '../../text/edits';
import { rangeOf, withParentheses } from '../../text/expressions';
import { withItsLines } from '../../text/lines';
import { removeWithComments } from '../../text/lists';
import type { Spot } from '../../text/objects';
import { commentsAbove } from '../../text/comments';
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
}

/** Puts one write, or none, in place of a run. What had to be evaluated earlier stays where it was. */
export function placeRun(
  draft: Draft,
  run: Run,
  hoisted: ReadonlyMap<Change, Line>,
  replacement: Replacement | undefined,
): void {
  const last = lastOf(run);
  // The links of `a = b = false` have one node.
  for (const change of run.changes.filter((one, at) => run.changes[at + 1]?.node !== one.node)) {
    const line = hoisted.get(change);
    const lines = line ? [(spot: Spot) => line(spot.indent)] : [];
    if (change !== last || !replacement) putLines(draft, change, lines, !replacement);
    else if (!line && !replacement.isStatement && replacement.result === undefined) {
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

/** Whether statements can take the place of a write. */
function hasRoom({ node }: Change): boolean {
  const { parent } = outermost(node);
  return ts.isExpressionStatement(parent) || ts.isArrowFunction(parent) || ts.isReturnStatement(parent);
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
  if (!hasRoom(change)) {
    return draft.block(
      change.node,
      `\`${change.axis.field}\` is set inside an expression, where its value cannot be kept in a constant first.`,
      'Make this write a statement of its own.',
    );
  }
  const outer = outermost(change.node);
  const target = ts.isArrowFunction(outer.parent) ? outer : outer.parent;
  const start =
    target === outer && ts.isArrowFunction(outer.parent) ? outer.parent.equalsGreaterThanToken : target;
  const isListed =
    target !== outer &&
    listsStatements(target.parent) &&
    !(ts.isCaseClause(target.parent) || ts.isDefaultClause(target.parent));
  const spot = spotOf(
    draft,
    isListed || target === outer ? start : listsStatements(target.parent) ? target : target.parent,
  );
  const { indent, semicolon } = spot.edits.manner;
  const needsBraces = !isListed && !(lines.length === 1 && listsStatements(target.parent));
  const inner = lineAt(spot, spot.indent + (needsBraces ? indent : ''));
  const isBareReturn = ts.isReturnStatement(target) && !change.owner;
  const code = [...lines, ...(isBareReturn ? [() => 'return'] : [])].map((line, at) => {
    const own = line(inner);
    return [
      at > 0 || needsBraces ? `\n${inner.indent}` : '',
      own,
      /^if .*\}$/s.test(spot.edits.textOf(own)) ? '' : semicolon,
    ];
  });
  const isInline = needsBraces && !listsStatements(target.parent);
  const range = isInline ? { start: target.pos, end: target.end } : rangeOf(target);
  const hasComment = isInline && spot.edits.text.slice(target.pos, target.getStart()).trim() !== '';
  spot.edits.replace(
    hasComment ? rangeOf(target) : range,
    needsBraces ? [isInline && !hasComment ? ' {' : '{', code, `\n${spot.indent}}`] : code,
  );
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
