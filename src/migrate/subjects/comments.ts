import type * as ts from 'typescript/ast';
import type { Comments } from '../outline';
import { commentsAbove, commentsBeside, commentsOf } from '../text/comments';
import type { Range } from '../text/lines';

/** The comments that are about one `useState` call alone. A `//` line above it may head a whole section. */
export function ownCommentsOf(statement: ts.Node): Comments {
  const { above, beside } = commentsOf(statement);
  return { above: above.slice(-1).filter((comment) => comment.startsWith('/**')), beside };
}

export function withOwnComments(statement: ts.Node): Range {
  const doc = ownCommentsOf(statement).above.length > 0 ? commentsAbove(statement).at(-1) : undefined;
  return {
    start: doc?.start ?? statement.getStart(),
    end: commentsBeside(statement).at(-1)?.end ?? statement.end,
  };
}
