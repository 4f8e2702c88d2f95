import type * as ts from 'typescript/ast';
import {
  isTypeReference,
  SymbolFlags,
  type Checker,
  type Symbol as TypeSymbol,
  type Type,
} from 'typescript/sync';
import { isDependency } from './shapes';

const argumentsByType = new WeakMap<Type, readonly Type[]>();
const targetsByAlias = new WeakMap<TypeSymbol, TypeSymbol>();

export function typeArgumentsOf(type: Type, checker: Checker): readonly Type[] {
  if (!isTypeReference(type)) return [];
  const found = argumentsByType.get(type) ?? checker.getTypeArguments(type);
  argumentsByType.set(type, found);
  return found;
}

/** Those of some identifiers, all in one file, that mean the declaration with this name. */
export function referringTo<T extends ts.Node>(name: ts.Node, uses: readonly T[], checker: Checker): T[] {
  const symbols = uses.length > 0 ? checker.getSymbolAtLocation(uses) : [];
  const { path } = name.getSourceFile();
  return uses.filter((_, at) =>
    targetOf(symbols[at], checker)?.declarations.some(
      (handle) => handle.path === path && handle.resolve()?.pos === name.parent.pos,
    ),
  );
}

/** The user's own declarations of what an identifier means, through imports. */
export function declarationsOf(use: ts.Node, checker: Checker): ts.Node[] {
  const handles = targetOf(checker.getSymbolAtLocation(use), checker)?.declarations ?? [];
  return handles.flatMap((handle) => (isDependency(handle.path) ? [] : (handle.resolve() ?? [])));
}

function targetOf(symbol: TypeSymbol | undefined, checker: Checker): TypeSymbol | undefined {
  if (!symbol || !(symbol.flags & SymbolFlags.Alias)) return symbol;
  const target = targetsByAlias.get(symbol) ?? checker.getAliasedSymbol(symbol);
  targetsByAlias.set(symbol, target);
  return target;
}
