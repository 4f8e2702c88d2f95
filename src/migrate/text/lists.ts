import type * as ts from 'typescript/ast';
import { commentsAbove, commentsBeside } from './comments';
import type { FileEdits } from './edits';
import { rangeOf } from './expressions';
import { lineEnd, startsLine, withItsLines, type Range } from './lines';

/**
 * Removes some items of a list whose items are parted by commas or, as JSX attributes are, by spaces.
 * Comments stay.
 */
export function removeItems(
  edits: FileEdits,
  items: readonly ts.Node[],
  removed: ReadonlySet<ts.Node>,
): void {
  const { text } = edits;
  const lastKept = items.findLastIndex((item) => !removed.has(item));
  for (const [index, item] of items.entries()) {
    if (!removed.has(item)) continue;
    const { start, end } = withComma(text, item);
    const isAlone = startsLine(text, start) && /^\s*(\/[/*].*)?$/.test(text.slice(end, lineEnd(text, end)));
    if (isAlone || (index < lastKept && lineEnd(text, end) > end)) {
      edits.remove(withItsLines(text, { start, end }));
    } else {
      const followsRemoval = index < lastKept && index > 0 && removed.has(items[index - 1] ?? item);
      const spaces = followsRemoval ? 0 : (/[ \t]*$/.exec(text.slice(item.pos, start))?.[0].length ?? 0);
      edits.remove({ start: start - spaces, end });
    }
  }
  const [kept, last] = [items[lastKept], items.at(-1)];
  if (kept && last && kept !== last && withComma(text, last).end === last.end) {
    const { end } = withComma(text, kept);
    if (end > kept.end) edits.remove({ start: end - 1, end });
  }
}

/** Removes a statement or a member with its lines and its comments, and one of the blank lines around it. */
export function removeWithComments(edits: FileEdits, node: ts.Node, last: ts.Node = node): void {
  const { text } = edits;
  const isFirstInFile = node.pos === 0;
  const start = (isFirstInFile ? undefined : commentsAbove(node)[0]?.start) ?? node.getStart();
  const range = withItsLines(text, { start, end: commentsBeside(last).at(-1)?.end ?? last.end });
  const before = text.slice(0, range.start);
  const blankAfter = /^[ \t]*\r?\n/.exec(text.slice(range.end))?.[0].length ?? 0;
  const blankBefore = /(?<=\n)[ \t]*\r?\n$/.exec(before.slice(-80))?.[0].length ?? 0;
  if (blankAfter > 0 && (blankBefore > 0 || /(^|\{\s*\n)$/.test(before.slice(-80)))) {
    edits.remove({ start: range.start, end: range.end + blankAfter });
  } else if (/^\s*(\}|$)/.test(text.slice(range.end, range.end + 80))) {
    edits.remove({ start: range.start - blankBefore, end: range.end });
  } else {
    edits.remove(range);
  }
}

function withComma(text: string, item: ts.Node): Range {
  const comma = /^(?:\s|\/\*[^]*?\*\/|\/\/.*\n)*,/.exec(text.slice(item.end, item.end + 400));
  return { ...rangeOf(item), end: item.end + (comma?.[0].length ?? 0) };
}
