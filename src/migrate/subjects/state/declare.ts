import * as ts from 'typescript/ast';
import { hasModifier } from '../../../syntax/nodes';
import { identifiersNamed } from '../../../syntax/scopes';
import type { Draft } from '../../draft';
import { commentsAbove, commentsOf } from '../../text/comments';
import { indentAt } from '../../text/lines';
import { hang } from '../../text/manner';
import { wordsOf } from '../../text/names';
import type { Group } from './group';

/** Puts declarations above a statement and its comments. */
export function declareAbove(draft: Draft, statement: ts.Node, declarations: readonly string[]): void {
  const edits = draft.editsAt(statement);
  const first = overloadsOf(statement)[0] ?? statement;
  const comments = commentsAbove(first);
  // A comment that a blank line sets apart, such as a licence, is not about the statement.
  const apart = comments.findLastIndex(({ end }) =>
    /^[ \t\r]*\n[ \t\r]*\n/.test(edits.text.slice(end, end + 200)),
  );
  const start = comments[apart + 1]?.start ?? first.getStart();
  const isAfterBlank = /(^|\n[ \t\r]*\n|\{\s*)[ \t]*$/.test(
    edits.text.slice(Math.max(0, start - 200), start),
  );
  const indent = indentAt(edits.text, start);
  edits.insert(start, [
    isAfterBlank || indent !== '' ? '' : '\n',
    hang(declarations.join('\n\n'), indent),
    `\n\n${indent}`,
  ]);
}

/** The union, under the comments of the aliases that it makes needless, as it does a `type Phase` by listing its values. */
export function withAliasComments({ axes }: Group, union: string): string {
  const comments = axes.flatMap(({ source: { typeNode } }) => {
    const ast = typeNode?.getSourceFile();
    const names = wordsOf(typeNode?.getText() ?? '');
    return [...(ast?.statements ?? [])]
      .filter(ts.isTypeAliasDeclaration)
      .filter((alias) => !hasModifier(alias, ts.SyntaxKind.ExportKeyword))
      .filter(({ name }) => names.has(name.text) && !wordsOf(union).has(name.text))
      .filter(({ name, parent }) => identifiersNamed(parent, name.text).length === 2)
      .flatMap((alias) => commentsOf(alias).above);
  });
  return [...comments, union].join('\n');
}

function overloadsOf(statement: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  if (!ts.isFunctionDeclaration(statement)) return found;
  statement.parent.forEachChild((other) => {
    if (ts.isFunctionDeclaration(other) && other.name?.text === statement.name?.text) found.push(other);
  });
  return found;
}

/** The names of the types that are declared inside the functions around a node, with their type parameters. */
export function localTypesAt(node: ts.Node): string[] {
  const names: string[] = [];
  for (let above = node; !ts.isSourceFile(above) && !ts.isModuleBlock(above); above = above.parent) {
    above.forEachChild((child) => {
      const isType =
        ts.isTypeAliasDeclaration(child) ||
        ts.isInterfaceDeclaration(child) ||
        ts.isEnumDeclaration(child) ||
        ts.isClassDeclaration(child);
      if ((isType || ts.isTypeParameterDeclaration(child)) && child.name) names.push(child.name.text);
    });
  }
  return names;
}
