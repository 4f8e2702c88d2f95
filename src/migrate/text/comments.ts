import { getLeadingCommentRanges, getTrailingCommentRanges, type Node } from 'typescript/ast';
import type { Comments } from '../outline';
import { dedented, startsLine, type Range } from './lines';

/** The comments on the lines above a member or statement, and the one after it on its line. */
export function commentsOf(node: Node): Comments {
  const { text } = node.getSourceFile();
  return {
    above: commentsAbove(node).map((range) => dedented(text, range)),
    beside: commentsBeside(node)
      .map((range) => dedented(text, range))
      .join(' '),
  };
}

export function commentsAbove(node: Node): Range[] {
  const { text } = node.getSourceFile();
  const isFirst = text[node.pos - 1] === '{';
  const afterBrace = isFirst ? (getTrailingCommentRanges(text, node.pos) ?? []) : [];
  const leading = (getLeadingCommentRanges(text, node.pos) ?? []).filter(
    ({ pos }) => !afterBrace.some((other) => other.pos === pos) && (isFirst || startsLine(text, pos)),
  );
  return [...afterBrace, ...leading].map(({ pos, end }) => ({ start: pos, end }));
}

export function commentsBeside(node: Node): Range[] {
  const { text } = node.getSourceFile();
  const after = text[node.end] === ',' ? node.end + 1 : node.end;
  return (getTrailingCommentRanges(text, after) ?? []).map(({ pos, end }) => ({ start: pos, end }));
}
