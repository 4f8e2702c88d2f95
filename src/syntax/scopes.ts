import * as ts from 'typescript/ast';
import { ancestors, isFunction, nodeAt, unwrap } from './nodes';

/** What declares a variable or a function. An import is none of these. */
export type Local =
  ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.FunctionDeclaration;

const localsByScope = new WeakMap<ts.Node, ReadonlyMap<string, Local>>();

/** Resolves a name within its file. Syntax alone settles this, and it spares a call to the checker. */
export function declarationOf(identifier: ts.Identifier): Local | undefined {
  const { text } = identifier;
  for (let scope: ts.Node | undefined = identifier.parent; scope; scope = scope.parent) {
    const local = localsOf(scope).get(text);
    if (local) return local;
  }
  return undefined;
}

/** The uses of a variable or function in its own file, the declaration aside. */
export function referencesTo(local: Local): ts.Identifier[] {
  const { name } = local;
  if (!name || !ts.isIdentifier(name)) return [];
  const scope = [...ancestors(local)].find((above) => localsOf(above).get(name.text) === local);
  if (!scope) return [];
  return identifiersNamed(scope, name.text).filter(
    (found) => found !== name && isVariableUse(found) && declarationOf(found) === local,
  );
}

/** Every identifier with this text under a node, property names too. */
export function identifiersNamed(scope: ts.Node, name: string): ts.Identifier[] {
  const { text } = scope.getSourceFile();
  const found: ts.Identifier[] = [];
  const body = text.slice(scope.pos, scope.end);
  for (let at = body.indexOf(name); at >= 0; at = body.indexOf(name, at + name.length)) {
    if (/[\w$]/.test(body.charAt(at - 1)) || /[\w$]/.test(body.charAt(at + name.length))) continue;
    const node = nodeAt(scope, scope.pos + at);
    if (ts.isIdentifier(node) && node.end === scope.pos + at + name.length) found.push(node);
  }
  return found;
}

/** The initial value of the `const` that an expression names. */
export function constantInitializer(expression: ts.Expression): ts.Expression | undefined {
  const inner = unwrap(expression);
  const local = ts.isIdentifier(inner) ? declarationOf(inner) : undefined;
  return local && isConstant(local) ? local.initializer : undefined;
}

export function isConstant(node: ts.Node): node is ts.VariableDeclaration {
  return ts.isVariableDeclaration(node) && (node.parent.flags & ts.NodeFlags.Const) !== 0;
}

export function isVariableUse(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return true;
  if (ts.isBindingElement(parent)) return parent.initializer === identifier;
  if (ts.isQualifiedName(parent)) return parent.left === identifier;
  return !('name' in parent && parent.name === identifier);
}

const NO_LOCALS: ReadonlyMap<string, Local> = new Map();
/** Most ancestors of a name declare nothing, and need no entry in the cache. */
const SCOPES = new Set([
  ts.SyntaxKind.SourceFile,
  ts.SyntaxKind.Block,
  ts.SyntaxKind.ModuleBlock,
  ts.SyntaxKind.CaseBlock,
  ts.SyntaxKind.CatchClause,
  ts.SyntaxKind.ForStatement,
  ts.SyntaxKind.ForOfStatement,
  ts.SyntaxKind.ForInStatement,
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.FunctionExpression,
  ts.SyntaxKind.ArrowFunction,
  ts.SyntaxKind.MethodDeclaration,
  ts.SyntaxKind.Constructor,
  ts.SyntaxKind.GetAccessor,
  ts.SyntaxKind.SetAccessor,
]);

function localsOf(scope: ts.Node): ReadonlyMap<string, Local> {
  if (!SCOPES.has(scope.kind)) return NO_LOCALS;
  const known = localsByScope.get(scope);
  if (known) return known;
  const declared = declaredIn(scope).flatMap(namesBoundBy);
  const locals = declared.length > 0 ? new Map(declared) : NO_LOCALS;
  localsByScope.set(scope, locals);
  return locals;
}

function declaredIn(scope: ts.Node): Local[] {
  if (isFunction(scope)) return [...scope.parameters];
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : [];
  if (ts.isForStatement(scope) || ts.isForOfStatement(scope) || ts.isForInStatement(scope)) {
    const { initializer } = scope;
    return initializer && ts.isVariableDeclarationList(initializer) ? [...initializer.declarations] : [];
  }
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => declaredBy(clause.statements));
  const hasStatements = ts.isBlock(scope) || ts.isSourceFile(scope) || ts.isModuleBlock(scope);
  return hasStatements ? declaredBy(scope.statements) : [];
}

function declaredBy(statements: readonly ts.Statement[]): Local[] {
  return statements.flatMap((statement): Local[] => {
    if (ts.isVariableStatement(statement)) return [...statement.declarationList.declarations];
    return ts.isFunctionDeclaration(statement) ? [statement] : [];
  });
}

function namesBoundBy(local: Local): [string, Local][] {
  const { name } = local;
  if (!name) return [];
  return ts.isIdentifier(name) ? [[name.text, local]] : name.elements.flatMap(namesBoundBy);
}
