import * as ts from 'typescript/ast';
import { assertedBy } from '../../syntax/conditions';
import { calleeName, isClass, isFunction, nameText, unwrap } from '../../syntax/nodes';

/** What a statement does that can matter to a run, whichever subject is being followed. */
export interface Gist {
  /** It can return, throw, jump or wait, or it calls a function written in place. */
  readonly interrupts: boolean;
  /** The names of what it calls and declares. */
  readonly names: ReadonlySet<string>;
}

const gists = new WeakMap<ts.Node, Gist>();

export function gistOf(statement: ts.Node): Gist {
  const known = gists.get(statement);
  if (known) return known;
  let interrupts = false;
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (isFunction(node) || isClass(node) || ts.isIdentifier(node)) return;
    if (node !== statement && ts.isBlock(node)) {
      const inner = gistOf(node);
      interrupts ||= inner.interrupts;
      for (const name of inner.names) names.add(name);
      return;
    }
    if (ts.isCallExpression(node)) {
      names.add(calleeName(node) ?? '');
      interrupts ||= isFunction(unwrap(node.expression)) || assertedBy(node) !== undefined;
    } else if (ts.isVariableDeclaration(node)) names.add(nameText(node.name) ?? '');
    else interrupts ||= INTERRUPTS.has(node.kind) || (ts.isForOfStatement(node) && !!node.awaitModifier);
    node.forEachChild(visit);
  };
  visit(statement);
  const gist = { interrupts, names };
  gists.set(statement, gist);
  return gist;
}

const INTERRUPTS: ReadonlySet<ts.SyntaxKind> = new Set([
  ts.SyntaxKind.ReturnStatement,
  ts.SyntaxKind.ThrowStatement,
  ts.SyntaxKind.BreakStatement,
  ts.SyntaxKind.ContinueStatement,
  ts.SyntaxKind.AwaitExpression,
  ts.SyntaxKind.YieldExpression,
]);
