// Before:  type NewCheck = Omit<Check, 'id'>;
// After:   type DistributiveOmit<T, K extends PropertyKey> = T extends unknown ? Omit<T, K> : never;
//          type NewCheck = DistributiveOmit<Check, 'id'>;
import * as ts from 'typescript/ast';
import type { Migration } from '../migration';
import { lineEnd } from '../text/lines';
import { fits } from '../text/manner';
import { wordsOf } from '../text/names';
import { neighbouringExports } from '../union/neighbours';
import { importOf } from './imports';

/**
 * What a file calls the distributive form of a utility: the project's own, or else a new one. `peers` are all the
 * places that need one, which share it from the subject's file where they are in several.
 */
export function distributive(
  migration: Migration,
  at: ts.Node,
  utility: string,
  peers: readonly ts.Node[],
): string {
  const { draft, facts } = migration;
  const { codebase, study } = facts;
  const ast = at.getSourceFile();
  const name = `Distributive${utility}`;
  const names = [name, `Distributed${utility}`, `Union${utility}`];
  const words = wordsOf(ast.text);
  const own = names.find((one) => words.has(one));
  if (own !== undefined) return own;
  const declared = new RegExp(
    `^export type (${names.join('|')})<[^=]*= *\\w+ extends (?:any|unknown)\\b`,
    'm',
  );
  for (const file of codebase.files) {
    const [, found] = declared.exec(codebase.text(file)) ?? [];
    const local = found === undefined ? undefined : importOf(facts, at, found, file)?.add(draft, 'type');
    if (local !== undefined) return local;
  }
  const { declaration, file } = study.subject;
  const isShared =
    new Set(peers.map((peer) => peer.getSourceFile())).size > 1 &&
    ts.isExternalModule(declaration.getSourceFile()) &&
    ![...wordsOf(codebase.text(file)), ...neighbouringExports(codebase, study.subject)].includes(name);
  const shared = isShared ? importOf(facts, at, name, file, true) : undefined;
  declare(migration, shared ? declaration : at, utility, shared !== undefined);
  return shared?.add(draft, 'type') ?? name;
}

function declare({ draft }: Migration, near: ts.Node, utility: string, isExported: boolean): void {
  const ast = near.getSourceFile();
  if (!draft.isFirst(ast, `Distributive${utility}`)) return;
  const edits = draft.editsAt(ast);
  const { manner } = edits;
  const keys = utility === 'Omit' ? 'PropertyKey' : 'keyof T';
  const head = `${isExported ? 'export ' : ''}type Distributive${utility}<T, K extends ${keys}> = T extends unknown`;
  const line = `${head} ? ${utility}<T, K> : never${manner.semicolon}`;
  const text = fits(line, manner)
    ? line
    : `${head}\n${manner.indent}? ${utility}<T, K>\n${manner.indent}: never${manner.semicolon}`;
  const helper = `/** \`${utility}\` for each member of a union, so that the result is a union too. */\n${text}`;
  const above = ast.statements.findLast(
    (statement) =>
      statement.end <= (isExported ? near.end : near.pos) &&
      (ts.isImportDeclaration(statement) ||
        ts.isTypeAliasDeclaration(statement) ||
        ts.isInterfaceDeclaration(statement)),
  );
  const { end } = above ?? ts.findAncestor(near, (node) => ts.isSourceFile(node.parent)) ?? near;
  const hasComment = /^\s*\/\//.test(ast.text.slice(end, lineEnd(ast.text, end)));
  edits.insert(hasComment ? lineEnd(ast.text, end) : end, `\n\n${helper}`);
}
