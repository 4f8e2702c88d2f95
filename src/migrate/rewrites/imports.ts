// Before:  import { Phase, save } from './job';
// After:   import { save, type Job } from './job';
import * as ts from 'typescript/ast';
import { SymbolFlags, type Symbol as TypeSymbol } from 'typescript/sync';
import { hasModifier } from '../../syntax/nodes';
import type { Draft } from '../draft';
import type { Facts } from '../reason/facts';
import type { FileEdits } from '../text/edits';
import { rangeOf } from '../text/expressions';
import { indentAt, lineEnd, startsLine } from '../text/lines';
import { removeItems, removeWithComments } from '../text/lists';
import { braced, quoted } from '../text/manner';
import { wordsOf } from '../text/names';
import { isInert, specifierOf } from './modules';

export interface Import {
  /** Imports the name if it is not there yet, and returns what it is called in the file. */
  readonly add: (draft: Draft, as: 'type' | 'value') => string;
}

type NamedImport = ReturnType<typeof namedImportsOf>[number];

/**
 * How the file of a node can name an export of another: through a module that it imports already, or else straight
 * from a file of its own package. No package gains a dependency, and no code that does anything is loaded earlier.
 * `isNew` is for a name that the draft is about to export.
 */
export function importOf(
  facts: Pick<Facts, 'checkerAt' | 'codebase'>,
  at: ts.Node,
  name: string,
  declaringFile: string,
  isNew = false,
): Import | undefined {
  const ast = at.getSourceFile();
  if (ast.fileName === declaringFile) return { add: () => name };
  const checker = facts.checkerAt(at);
  const isThere = (symbol: TypeSymbol | undefined): boolean =>
    symbol?.declarations.some(({ path }) => path.toLowerCase() === declaringFile.toLowerCase()) === true;
  const offers = (module: TypeSymbol | undefined): boolean => {
    if (isNew) return isThere(module);
    const exported = module && checker?.getMemberInModuleExports(module, name);
    const isPassedOn = exported?.declarations.some(({ kind }) => kind === ts.SyntaxKind.ExportSpecifier);
    return isThere(exported && isPassedOn ? checker?.getAliasedSymbol(exported) : exported);
  };
  const offering = namedImportsOf(ast).filter(({ declaration }) =>
    offers(checker?.getSymbolAtLocation(declaration.moduleSpecifier)),
  );
  const present = offering
    .flatMap(({ list }) => [...list.elements])
    .find((element) => (element.propertyName ?? element.name).text === name);
  if (present) return { add: () => present.name.text };
  if (wordsOf(withoutComments(ast.text)).has(name)) return undefined;
  const home = facts.codebase.source(declaringFile);
  const exported = isNew ? undefined : home?.checker.getSymbolOfSourceFile(declaringFile);
  const symbol = exported && home?.checker.getMemberInModuleExports(exported, name);
  const isValue = symbol !== undefined && (symbol.flags & SymbolFlags.Value) !== 0;
  const canLoad = !isValue || (home !== undefined && isInert(home.ast));
  const usable = offering.filter(({ isTypeOnly }) => !isValue || !isTypeOnly);
  const options = facts.codebase.source(ast.fileName)?.options;
  const specifier =
    (isNew || symbol) && canLoad && options ? specifierOf(ast, declaringFile, options) : undefined;
  if (usable.length === 0 && specifier === undefined) return undefined;
  return {
    add(draft, as) {
      if (!draft.isFirst(ast, `import ${name}`)) return name;
      const into = usable.find((one) => one.isTypeOnly === (as === 'type')) ?? usable[0];
      if (into) addTo(draft.editsAt(ast), into, name, as === 'type');
      else addDeclaration(draft.editsAt(ast), ast, name, as === 'type', specifier ?? '');
      return name;
    },
  };
}

function addTo(
  edits: FileEdits,
  { list, isTypeOnly, declaration }: NamedImport,
  name: string,
  isType: boolean,
): void {
  const { text } = edits;
  if (isType && !isTypeOnly && !/[{,]\s*type \w/.test(text) && /^import type /m.test(text)) {
    const line = declarationText(edits, name, true, declaration.moduleSpecifier.getText());
    return edits.insert(declaration.getStart(), `${line}\n`);
  }
  const isMarked = isType && !isTypeOnly;
  const keys = list.elements.map((element) => element.name.text.toLowerCase());
  const isSorted = !isMarked && keys.every((key, at) => (keys[at - 1] ?? '') <= key);
  const next = isSorted ? list.elements[keys.findIndex((key) => key > name.toLowerCase())] : undefined;
  const neighbour = next ?? list.elements.at(-1) ?? list;
  const gap = startsLine(text, neighbour.getStart()) ? `,\n${indentAt(text, neighbour.getStart())}` : ', ';
  const own = rangeOf(neighbour);
  return edits.replace(own, next ? [name, gap, own] : [own, gap, isMarked ? 'type ' : '', name]);
}

function addDeclaration(
  edits: FileEdits,
  ast: ts.SourceFile,
  name: string,
  isType: boolean,
  specifier: string,
): void {
  const line = declarationText(edits, name, isType, quoted(specifier, edits.manner));
  const last = ast.statements.findLast((one) => ts.isImportDeclaration(one) || isDirective(one));
  const [first] = ast.statements;
  if (last || !first) return edits.insert(lineEnd(edits.text, last?.end ?? 0), `\n${line}`);
  // A licence header stands apart from the first statement, and its own comments do not.
  const header = /^[^]*\n[ \t]*\r?\n(?![ \t]*\*)|^#!.*\n/.exec(edits.text.slice(0, first.getStart()));
  return edits.insert(header?.[0].length ?? 0, `${line}\n\n`);
}

function isDirective(statement: ts.Node): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

function declarationText({ manner }: FileEdits, name: string, isType: boolean, specifier: string): string {
  return `import ${isType ? 'type ' : ''}${braced(name, manner)} from ${specifier}${manner.semicolon}`;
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
