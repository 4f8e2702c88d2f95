// Before:  const idle = { loading: false };
//          function fail(error: string) { return { loading: false, error }; }
// After:   const idle: Request = { loading: false };
//          function fail(error: string): Request { return { loading: false, error }; }
import * as ts from 'typescript/ast';
import { carrier, hasModifier, isFunction, returnedFrom, walk, type FunctionNode } from '../../syntax/nodes';
import type { Migration } from '../migration';
import { importOf } from './imports';

/** Whether a literal is all that a variable or a function gives, so that it can have the subject's type. */
export function canAnnotate(migration: Migration, literal: ts.Expression): boolean {
  const { outline, facts } = migration;
  const isNamed = outline.form !== 'inline' && outline.typeParameters.length === 0;
  return (
    isNamed &&
    holderOf(migration, literal) !== undefined &&
    importOf(facts, literal, outline.name, facts.study.subject.file) !== undefined
  );
}

export function annotate(migration: Migration, literal: ts.Expression): void {
  const { draft, outline, facts } = migration;
  const holder = holderOf(migration, literal);
  const name = importOf(facts, literal, outline.name, facts.study.subject.file)?.add(draft, 'type');
  if (!holder || name === undefined || !draft.isFirst(holder, 'annotation')) return;
  const edits = draft.editsAt(holder);
  draft.countSite(literal);
  if (ts.isVariableDeclaration(holder)) return edits.insert(holder.name.end, `: ${name}`);
  const type = hasModifier(holder, ts.SyntaxKind.AsyncKeyword) ? `Promise<${name}>` : name;
  edits.insert(ts.skipTrivia(edits.text, holder.parameters.end) + 1, `: ${type}`);
}

function holderOf(
  { facts }: Migration,
  literal: ts.Expression,
): ts.VariableDeclaration | FunctionNode | undefined {
  const value = carrier(literal);
  const isBuilt = (node: ts.Expression | undefined): boolean => {
    if (!node || ts.isParenthesizedExpression(node)) return node !== undefined && isBuilt(node.expression);
    if (ts.isConditionalExpression(node)) return isBuilt(node.whenTrue) && isBuilt(node.whenFalse);
    return facts.study.uses.some((use) => use.kind === 'construction' && use.node === node);
  };
  const { parent } = value;
  if (ts.isVariableDeclaration(parent))
    return !parent.type && ts.isIdentifier(parent.name) && isBuilt(value) ? parent : undefined;
  const fn = returnedFrom(value);
  const { text } = literal.getSourceFile();
  if (
    !fn?.body ||
    fn.type ||
    text[ts.skipTrivia(text, fn.parameters.end)] !== ')' ||
    text[fn.parameters.pos - 1] !== '(' ||
    fn.asteriskToken
  )
    return undefined;
  const results: (ts.Expression | undefined)[] = ts.isBlock(fn.body) ? [] : [fn.body];
  walk(fn.body, (node) => {
    if (ts.isReturnStatement(node)) results.push(node.expression);
    return !isFunction(node);
  });
  return results.every(isBuilt) ? fn : undefined;
}
