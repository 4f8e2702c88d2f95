import * as ts from 'typescript/ast';
import type { Codebase } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import { hasModifier } from '../../syntax/nodes';

/**
 * The names that an `export *` joins with those of a type's module. A new export with one of them would make
 * that name ambiguous, in a file that a migration has no other reason to check.
 */
export function neighbouringExports(codebase: Codebase, { file, declaration, nameNode }: Subject): string[] {
  if (!hasModifier(declaration, ts.SyntaxKind.ExportKeyword)) return [];
  return codebase
    .filesThatSee(file, nameNode.getStart())
    .filter((other) => /\bexport\s+(type\s+)?\*\s*from\b/.test(codebase.text(other)))
    .flatMap((barrel) => {
      const checker = codebase.source(barrel)?.checker;
      const module = checker?.getSymbolOfSourceFile(barrel);
      return module && checker ? checker.getExportsOfModule(module).map(({ name }) => name) : [];
    });
}
