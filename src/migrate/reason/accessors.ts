import * as ts from 'typescript/ast';
import { SymbolFlags, type Symbol as TypeSymbol } from 'typescript/sync';
import { isDependency } from '../../evidence/index/shapes';
import type { Codebase } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import { nameText, soleResult } from '../../syntax/nodes';
import { HARMLESS_METHODS, isPure, markAsCall } from './effects';

const namesByCodebase = new WeakMap<Codebase, readonly string[]>();

/**
 * Has each read of a getter in some files count as a call, unless all that it does is return a pure expression.
 * So does a method of the user's that is named like a harmless one.
 */
export function markGetterReads(codebase: Codebase, files: Iterable<string>): void {
  const names = namesByCodebase.get(codebase) ?? getterNames(codebase);
  namesByCodebase.set(codebase, names);
  for (const file of files) {
    const source = codebase.source(file);
    if (!source) continue;
    const { members } = syntaxOf(source.ast);
    const { checker } = source;
    const sites = [...names, ...HARMLESS_METHODS].flatMap((name) => members.get(name) ?? []);
    const reads = sites.filter(ts.isPropertyAccessExpression);
    const symbols = reads.length > 0 ? checker.getSymbolAtLocation(reads.map(({ name }) => name)) : [];
    for (const [at, read] of reads.entries()) if (isOwnCode(symbols[at])) markAsCall(read);
    for (const binding of sites.filter(ts.isBindingElement)) {
      const name = nameText(binding.propertyName ?? binding.name) ?? '';
      if (isOwnCode(checker.getTypeAtLocation(binding.parent).getProperty(name))) markAsCall(binding);
    }
  }
}

function isOwnCode(symbol: TypeSymbol | undefined): boolean {
  const own = symbol?.declarations.filter(({ path }) => !isDependency(path)) ?? [];
  if (!symbol || own.length === 0) return false;
  return symbol.flags & SymbolFlags.GetAccessor
    ? own.some((handle) => runsCode(handle.resolve()))
    : HARMLESS_METHODS.includes(symbol.name);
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
