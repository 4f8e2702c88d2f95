// Before:  import { Phase, save } from './job';
// After:   import { save, type Job } from './job';
import * as ts from 'typescript/ast';
import { hasModifier } from '../../syntax/nodes';
import type { Draft } from '../draft';
import type { Facts } from '../reason/facts';
import { rangeOf } from '../text/expressions';
import { indentAt, startsLine } from '../text/lines';
import { removeItems, removeWithComments } from '../text/lists';
import { wordsOf } from '../text/names';

export interface Import {
  /** Imports the name if it is not there yet, and returns what it is called in the file. */
  readonly add: (draft: Draft, as: 'type' | 'value') => string;
}

/**
 * How the file of a node can name an export of another. It uses only modules that the file imports already, so
 * no module is loaded earlier, and no package gains a dependency.
 */
export function importOf(
  facts: Pick<Facts, 'checkerAt'>,
  at: ts.Node,
  name: string,
  declaringFile: string,
): Import | undefined {
  const ast = at.getSourceFile();
  if (ast.fileName === declaringFile) return { add: () => name };
  const checker = facts.checkerAt(at);
  const offering = namedImportsOf(ast).filter(({ declaration }) => {
    const module = checker?.getSymbolAtLocation(declaration.moduleSpecifier);
    const exported = module && checker?.getMemberInModuleExports(module, name);
    const target =
      exported &&
      (exported.declarations.some(({ kind }) => kind === ts.SyntaxKind.ExportSpecifier)
        ? checker?.getAliasedSymbol(exported)
        : exported);
    return target?.declarations.some(({ path }) => path.toLowerCase() === declaringFile.toLowerCase());
  });
  const present = offering
    .flatMap(({ list }) => [...list.elements])
    .find((element) => (element.propertyName ?? element.name).text === name);
  if (present) return { add: () => present.name.text };
  const [first] = offering;
  if (!first || wordsOf(withoutComments(ast.text)).has(name)) return undefined;
  return {
    add(draft, as) {
      const { list, isTypeOnly, declaration } =
        offering.find((one) => one.isTypeOnly === (as === 'type')) ?? first;
      if (!draft.isFirst(ast, `import ${name}`)) return name;
      const edits = draft.editsAt(ast);
      const last = list.elements.at(-1) ?? list;
      const isInline = /[{,]\s*type \w/.test(ast.text);
      if (as === 'type' && !isTypeOnly && !isInline && /^import type /m.test(ast.text)) {
        const { braceSpace, semicolon } = edits.manner;
        edits.insert(
          declaration.getStart(),
          `import type {${braceSpace}${name}${braceSpace}} from ${declaration.moduleSpecifier.getText()}${semicolon}\n`,
        );
      } else {
        const gap = startsLine(ast.text, last.getStart()) ? `\n${indentAt(ast.text, last.getStart())}` : ' ';
        edits.replace(rangeOf(last), [
          rangeOf(last),
          `,${gap}${as === 'type' && !isTypeOnly ? 'type ' : ''}${name}`,
        ]);
      }
      return name;
    },
  };
}

/** Removes the imports and the private type aliases whose last use a draft has taken away. */
export function tidyImports(draft: Draft): void {
  for (const ast of draft.editedFiles) {
    const edits = draft.editsAt(ast);
    const [before, after] = [withoutComments(ast.text), withoutComments(edits.render().text)];
    const isOrphan = ({ text }: ts.Identifier): boolean =>
      countOf(text, after) === 1 && countOf(text, before) > 1;
    for (const { declaration, list, isTypeOnly } of namedImportsOf(ast)) {
      const orphans = list.elements.filter(({ name }) => isOrphan(name));
      if (orphans.length === 0) continue;
      const loadsModule =
        !isTypeOnly && draft.codebase.source(ast.fileName)?.options.verbatimModuleSyntax === true;
      const isGrowing = edits.textOf(rangeOf(list)) !== list.getText().replaceAll('\r\n', '\n');
      if (isGrowing && orphans.some((orphan) => orphan === list.elements.at(-1))) continue;
      if (orphans.length < list.elements.length || declaration.importClause?.name)
        removeItems(edits, [...list.elements], new Set(orphans));
      else if (loadsModule)
        edits.replace(
          { start: declaration.getStart(), end: declaration.moduleSpecifier.getStart() },
          'import ',
        );
      else removeWithComments(edits, declaration);
    }
    for (const statement of ast.statements) {
      const isPrivateAlias =
        ts.isTypeAliasDeclaration(statement) &&
        ts.isExternalModule(ast) &&
        !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
      if (isPrivateAlias && isOrphan(statement.name)) removeWithComments(edits, statement);
    }
  }
}

function namedImportsOf(
  ast: ts.SourceFile,
): { declaration: ts.ImportDeclaration; list: ts.NamedImports; isTypeOnly: boolean }[] {
  return [...ast.statements].filter(ts.isImportDeclaration).flatMap((declaration) => {
    const list = declaration.importClause?.namedBindings;
    const isTypeOnly = declaration.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
    return list && ts.isNamedImports(list) && list.elements.length > 0
      ? [{ declaration, list, isTypeOnly }]
      : [];
  });
}

/** Only comments on lines of their own: any other may be inside a string. Module names go too. */
function withoutComments(text: string): string {
  return text.replaceAll(/^[ \t]*(\/\/.*|\/\*[^]*?\*\/)|\bfrom ['"].*['"]/gm, '');
}

function countOf(name: string, text: string): number {
  return text.split(new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`)).length - 1;
}
