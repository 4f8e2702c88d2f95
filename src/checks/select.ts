import type * as ts from 'typescript/ast';
import { ancestors, nodeAt } from '../syntax/nodes';

/** The nodes of one kind that a pattern in the text points at. That is far cheaper than a walk. */
export function nodesAt<T extends ts.Node>(
  ast: ts.SourceFile,
  pattern: RegExp,
  isWanted: (node: ts.Node) => node is T,
): T[] {
  const found = [...ast.text.matchAll(pattern)].flatMap(({ index }) => {
    const node = nodeAt(ast, index);
    const [parent] = ancestors(node);
    return [node, parent ?? node].find(isWanted) ?? [];
  });
  return [...new Set(found)];
}
