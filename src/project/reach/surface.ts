import {
  ModifierFlags,
  type BindingName,
  type ExportDeclaration,
  type Node,
  type SourceFile,
  type Statement,
} from 'typescript/ast';
import * as is from 'typescript/ast/is';
import { EVERY_NAME } from './imports';
import { append } from './resolver';
import { readSignature, type Range } from './signature';
import { declarationAt, exportOf, globalOf, importOf, parseTerm, type Term } from './terms';

/** How a module passes types on: from its imports, through the signatures of its declarations, to its exports. */
export interface Surface {
  /** For each term, those whose type may hold its type. */
  readonly flows: ReadonlyMap<Term, readonly Term[]>;
  /** The specifiers in `export * from`. */
  readonly passesOn: ReadonlySet<string>;
  /** The private members of its classes. */
  readonly privates: ReadonlySet<Term>;
  readonly declarations: readonly Declaration[];
}

export interface Declaration extends Range {
  readonly term: Term;
  /** The values that it names after `typeof`. */
  readonly queries: readonly Term[];
  /** Code that has no bearing on its type. */
  readonly opaque: readonly Range[];
}

export function readSurface(ast: SourceFile): Surface {
  const flows = new Map<Term, Term[]>();
  const passesOn = new Set<string>();
  const privates = new Set<Term>();
  const declarations: Declaration[] = [];
  /** The specifiers of namespace imports, by their local names. */
  const namespaces = new Map<string, string>();

  function flow(from: Term, to: Term): void {
    append(flows, from, to);
    if (parseTerm(to).kind === 'member') privates.add(to);
  }

  function declare(node: Node, names: readonly string[], published: readonly Term[]): void {
    if (names.length + published.length === 0) return;
    const term = declarationAt(node.pos);
    for (const name of names) flow(term, name);
    for (const from of [term, ...names]) for (const to of published) flow(from, to);
    declarations.push({ pos: node.pos, end: node.end, term, ...readSignature(node, term, namespaces, flow) });
  }

  function readExports({ moduleSpecifier, exportClause }: ExportDeclaration): void {
    const specifier = textOf(moduleSpecifier);
    if (exportClause && is.isNamedExports(exportClause)) {
      for (const { name, propertyName = name } of exportClause.elements) {
        const whole = namespaces.get(propertyName.text);
        const local = whole === undefined ? propertyName.text : importOf(whole, EVERY_NAME);
        flow(specifier === undefined ? local : importOf(specifier, propertyName.text), exportOf(name.text));
      }
    } else if (specifier !== undefined) {
      if (exportClause) flow(importOf(specifier, EVERY_NAME), exportOf(exportClause.name.text));
      else passesOn.add(specifier);
    }
  }

  function readStatement(statement: Statement, isGlobal: boolean): void {
    if (is.isExportDeclaration(statement)) return readExports(statement);
    if (is.isModuleDeclaration(statement) && statement.name.text === 'global' && statement.body) {
      if (is.isModuleBlock(statement.body))
        for (const inner of statement.body.statements) readStatement(inner, true);
      return;
    }
    if (isLookedUpByLibraries(statement, isGlobal)) return declare(statement, [], [globalOf(EVERY_NAME)]);
    if (isGlobal && is.isInterfaceDeclaration(statement)) {
      // It may add to a built-in type, whose values are at hand without its name.
      for (const member of statement.members) declare(member, [], [globalOf(keyOf(member))]);
      // Where it is the type that is searched for, and adds to a built-in one, any mention of a member may be a use.
      if (ast.isDeclarationFile || statement.parent !== ast) {
        const term = declarationAt(statement.name.pos);
        for (const member of statement.members) flow(term, globalOf(keyOf(member)));
        declarations.push({ pos: statement.pos, end: statement.members.pos, term, queries: [], opaque: [] });
      }
      if (statement.name.text === 'Window') return;
    }
    for (const node of is.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement]) {
      const names = namesDeclaredBy(node);
      declare(node, names, [...exportsOf(statement, names), ...(isGlobal ? names.map(globalOf) : [])]);
    }
  }

  for (const statement of ast.statements) readImport(statement, flow, namespaces);
  const isGlobal =
    !ast.statements.some(isModuleSyntax) || ast.statements.some(is.isNamespaceExportDeclaration);
  for (const statement of ast.statements) readStatement(statement, isGlobal);
  return { flows, passesOn, privates, declarations };
}

/** A file's text without the code that has no bearing on any type. */
export function signatureText(ast: SourceFile): string {
  const hidden = readSurface(ast)
    .declarations.flatMap(({ opaque }) => opaque)
    .sort((a, b) => a.pos - b.pos);
  const starts = [0, ...hidden.map(({ end }) => end)];
  return starts.map((start, at) => ast.text.slice(start, hidden[at]?.pos)).join('\0');
}

function readImport(
  statement: Statement,
  flow: (from: Term, to: Term) => void,
  namespaces: Map<string, string>,
): void {
  if (is.isImportEqualsDeclaration(statement) && is.isExternalModuleReference(statement.moduleReference)) {
    namespaces.set(statement.name.text, textOf(statement.moduleReference.expression) ?? '');
  }
  if (!is.isImportDeclaration(statement)) return;
  const specifier = textOf(statement.moduleSpecifier) ?? '';
  const { name, namedBindings } = statement.importClause ?? {};
  if (name) flow(importOf(specifier, 'default'), name.text);
  if (!namedBindings) return;
  if (is.isNamespaceImport(namedBindings)) return void namespaces.set(namedBindings.name.text, specifier);
  for (const { name: local, propertyName = local } of namedBindings.elements) {
    flow(importOf(specifier, propertyName.text), local.text);
  }
}

function namesDeclaredBy(node: Node): string[] {
  if (is.isVariableDeclaration(node)) return namesIn(node.name);
  // `Menu.Item = Item` adds to the type of `Menu`.
  if (is.isExpressionStatement(node) && is.isBinaryExpression(node.expression)) {
    let target = node.expression.left;
    while (is.isAccessExpression(target)) target = target.expression;
    return is.isIdentifier(target) ? [target.text] : [];
  }
  const isNamed =
    is.isFunctionDeclaration(node) ||
    is.isClassDeclaration(node) ||
    is.isInterfaceDeclaration(node) ||
    is.isTypeAliasDeclaration(node) ||
    is.isEnumDeclaration(node) ||
    is.isModuleDeclaration(node) ||
    is.isImportEqualsDeclaration(node);
  return isNamed && node.name ? [node.name.text] : [];
}

function namesIn(name: BindingName | undefined): string[] {
  if (!name) return [];
  return is.isIdentifier(name) ? [name.text] : name.elements.flatMap((element) => namesIn(element.name));
}

function exportsOf(statement: Statement, names: readonly string[]): Term[] {
  if (is.isExportAssignment(statement)) return [exportOf(statement.isExportEquals ? EVERY_NAME : 'default')];
  if (is.isExpressionStatement(statement)) {
    return names.some((name) => name === 'module' || name === 'exports') ? [exportOf(EVERY_NAME)] : [];
  }
  if (hasModifier(statement, ModifierFlags.Default)) return [exportOf('default')];
  // A declaration file exports what it declares, with or without the keyword.
  const isExported =
    hasModifier(statement, ModifierFlags.Export) || statement.getSourceFile().isDeclarationFile;
  return isExported ? names.map(exportOf) : [];
}

/** A library may find such a declaration by a key, so that no file that meets its types need name it. */
function isLookedUpByLibraries(statement: Statement, isGlobal: boolean): boolean {
  if (is.isModuleDeclaration(statement)) {
    return is.isStringLiteral(statement.name) || isGlobal;
  }
  return isGlobal && is.isInterfaceDeclaration(statement) && statement.name.text.endsWith('Map');
}

function keyOf(member: Node): string {
  const isNamed = is.isPropertySignatureDeclaration(member) || is.isMethodSignatureDeclaration(member);
  return isNamed && is.isIdentifier(member.name) ? member.name.text : EVERY_NAME;
}

function isModuleSyntax(statement: Statement): boolean {
  return (
    is.isImportDeclaration(statement) ||
    is.isExportDeclaration(statement) ||
    is.isExportAssignment(statement) ||
    (is.isImportEqualsDeclaration(statement) && is.isExternalModuleReference(statement.moduleReference)) ||
    hasModifier(statement, ModifierFlags.Export)
  );
}

function hasModifier(node: Node, flag: ModifierFlags): boolean {
  return 'modifierFlags' in node && (Number(node.modifierFlags) & flag) !== 0;
}

function textOf(node: Node | undefined): string | undefined {
  return node && is.isStringLiteral(node) ? node.text : undefined;
}
