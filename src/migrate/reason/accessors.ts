import * as ts from 'typescript/ast';
import { SymbolFlags } from 'typescript/sync';
import { isDependency } from '../../evidence/index/shapes';
import type { Codebase } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import { soleResult } from '../../syntax/nodes';
import { isPure, markAsCall } from './effects';

const namesByCodebase = new WeakMap<Codebase, readonly string[]>();

/** Has each read of a getter in some files count as a call, unless all that it does is return a pure expression. */
export function markGetterReads(codebase: Codebase, files: Iterable<string>): void {
  const names = namesByCodebase.get(codebase) ?? getterNames(codebase);
  namesByCodebase.set(codebase, names);
  for (const file of files) {
    const source = codebase.source(file);
    if (!source) continue;
    const { members } = syntaxOf(source.ast);
    const reads = names.flatMap((name) => members.get(name) ?? []).filter(ts.isPropertyAccessExpression);
    const symbols = reads.length > 0 ? source.checker.getSymbolAtLocation(reads.map(({ name }) => name)) : [];
    for (const [at, read] of reads.entries()) {
      const symbol = symbols[at];
      const handles = symbol && symbol.flags & SymbolFlags.GetAccessor ? symbol.declarations : [];
      if (handles.some((handle) => !isDependency(handle.path) && runsCode(handle.resolve())))
        markAsCall(read);
    }
  }
}

function getterNames(codebase: Codebase): string[] {
  const names = codebase.files.flatMap(
    (file) => codebase.text(file).match(/(?<=\bget )[\w$#]+(?=\s*\()/g) ?? [],
  );
  return [...new Set(names)];
}

function runsCode(declaration: ts.Node | undefined): boolean {
  if (!declaration || !ts.isGetAccessorDeclaration(declaration)) return false;
  const result = soleResult(declaration);
  return !result || !isPure(result);
}
