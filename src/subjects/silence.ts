import * as ts from 'typescript/ast';
import { commentsOn } from '../syntax/place';
import type { Subject } from './subject';

export const SILENCING_COMMENT = 'state-matrix-ignore';

/** Whether the comment stands on the subject, or on the statement or member that it is part of. */
export function isSilenced({ declaration }: Subject): boolean {
  if (!declaration.getSourceFile().text.includes(SILENCING_COMMENT)) return false;
  const holder = ts.findAncestor(
    declaration,
    (node) => ts.isStatement(node) || ts.isClassOrTypeElement(node),
  );
  return [declaration, holder].some((node) => node && commentsOn(node).includes(SILENCING_COMMENT));
}
