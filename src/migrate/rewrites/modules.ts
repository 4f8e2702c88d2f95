import path from 'node:path';
import * as ts from 'typescript/ast';
import type { CompilerOptions } from 'typescript/sync';
import { isFile } from '../../project/disk';
import { childOf, folderOf, foldersUpFrom } from '../../project/paths';
import { isPure } from '../reason/effects';

const NODE_MODULE_KINDS = { first: 100, last: 199 };

/** A relative import of another file, spelled as the file's others are. Undefined across packages, or in a script. */
export function specifierOf(
  ast: ts.SourceFile,
  target: string,
  options: CompilerOptions,
): string | undefined {
  if (!ts.isExternalModule(ast) || packageOf(ast.fileName) !== packageOf(target)) return undefined;
  const relative = path.posix.relative(folderOf(ast.fileName), target).replace(/^(?!\.\.\/)/, './');
  const others = [...ast.text.matchAll(/\bfrom ['"](\.[^'"]*)['"]/g)].map(([, specifier = '']) => specifier);
  if (others.some((other) => /\.[cm]?tsx?$/.test(other))) return relative;
  const kind = Number(options.module);
  const isNodeModule = kind >= NODE_MODULE_KINDS.first && kind <= NODE_MODULE_KINDS.last;
  const hasEnding = others.length > 0 ? others.some((other) => /\.[cm]?js$/.test(other)) : isNodeModule;
  return hasEnding || /\.[cm]ts$/.test(target)
    ? relative.replace(/(\.d)?\.([cm]?)tsx?$/, '.$2js')
    : relative.replace(/(\/index)?(\.d)?\.tsx?$/, '');
}

/** Whether loading a module does nothing but declare things. */
export function isInert({ statements }: ts.SourceFile): boolean {
  return statements.every((statement) => {
    if (ts.isImportDeclaration(statement))
      return statement.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
    if (ts.isExportDeclaration(statement)) return !statement.moduleSpecifier || statement.isTypeOnly;
    return isPure(statement);
  });
}

function packageOf(file: string): string | undefined {
  return [...foldersUpFrom(folderOf(file))].find((folder) => isFile(childOf(folder, 'package.json')));
}
