import * as ts from 'typescript/ast';
import type { Range } from './lines';

/** What stands between a block's braces, comments included. */
export function innerRange(block: ts.Block): Range {
  const { text } = block.getSourceFile();
  const inside = text.slice(block.getStart() + 1, block.end - 1);
  const start = block.end - 1 - inside.trimStart().length;
  return { start, end: start + inside.trim().length };
}

/** The later statements of the same block. */
export function statementsAfter(statement: ts.Node): ts.Node[] {
  const { parent } = statement;
  const later: ts.Node[] = [];
  if (listsStatements(parent)) {
    parent.forEachChild((child) => {
      if (child.pos >= statement.end && child.getWidth() > 0) later.push(child);
    });
  }
  return later;
}

/** Whether a node holds a list of statements, to which another can be added. */
export function listsStatements(node: ts.Node): boolean {
  return (
    ts.isBlock(node) || ts.isSourceFile(node) || ts.isModuleBlock(node) || ts.isCaseOrDefaultClause(node)
  );
}
