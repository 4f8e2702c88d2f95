import * as ts from 'typescript/ast';
import { isTypeReference, SymbolFlags, type Checker, type Type } from 'typescript/sync';
import type { Codebase, Source } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import {
  accessedName,
  calleeName,
  carrier,
  isAccess,
  nameText,
  returnedFrom,
  unwrap,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { declarationOf, identifiersNamed, referencesTo } from '../../syntax/scopes';
import { constituents, isDependency, type Shapes } from './shapes';

interface Context {
  readonly codebase: Codebase;
  readonly source: Source;
  readonly shapes: Shapes;
}

/** An expression that holds the value being followed, inside the named properties. */
interface Holder {
  readonly node: ts.Expression;
  readonly source: Source;
  readonly path: readonly string[];
}

const MOST_HOLDERS = 40;
const PASSES_ELEMENTS_ON = /^(filter|slice|concat|sort|toSorted|reverse|flat|find|at|resolve|all|freeze)$/;
const RETURNS_CALLBACK_RESULT = /^(map|flatMap|then|catch|useMemo|from)$/;

/** Whether a value built without an annotation is later returned or passed on as the subject. */
export function flowsInto(literal: ts.Expression, subject: Subject, context: Context): boolean {
  const queue: Holder[] = [{ node: literal, source: context.source, path: [] }];
  const seen = new Set<ts.Node>([literal]);
  for (const holder of queue) {
    const { checker } = holder.source;
    const expected = holder.node === literal ? undefined : checker.getContextualType(holder.node);
    const isSubject = (type: Type): boolean =>
      context.shapes.of(type).some((shape) => shape.subject === subject && shape.fit !== 'partial');
    if (expected && typesAt(expected, holder.path, checker).some(isSubject)) return true;
    for (const next of nextHolders(holder, subject, context.codebase)) {
      if (seen.size < MOST_HOLDERS && !seen.has(next.node)) queue.push(next);
      seen.add(next.node);
    }
  }
  return false;
}

/** Arrays, maps and promises are looked through. */
function typesAt(type: Type, path: readonly string[], checker: Checker, depth = 0): Type[] {
  return constituents(type).flatMap((member) => {
    if (!member.isObjectType() && !member.isIntersectionType()) return [];
    const inner = depth < 2 ? typeArgumentsOf(member, checker) : [];
    const nested = inner.flatMap((argument) => typesAt(argument, path, checker, depth + 1));
    const [name, ...rest] = path;
    if (name === undefined) return [member, ...nested];
    const property = checker.getTypeOfPropertyOfType(member, name) ?? member.getStringIndexType();
    return [...(property ? typesAt(property, rest, checker) : []), ...nested];
  });
}

export function typeArgumentsOf(type: Type, checker: Checker): readonly Type[] {
  return isTypeReference(type) ? checker.getTypeArguments(type) : [];
}

function nextHolders({ node, source, path }: Holder, subject: Subject, codebase: Codebase): Holder[] {
  const value = carrier(node);
  const { parent } = value;
  const here = (nodes: readonly ts.Expression[], at = path): Holder[] =>
    nodes.map((next) => ({ node: next, source, path: at }));

  if (ts.isArrayLiteralExpression(parent)) return here([parent]);
  if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) {
    return ts.isExpression(parent.parent) ? here([parent.parent]) : [];
  }
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    const name = nameText(parent.name);
    return name && ts.isExpression(parent.parent) ? here([parent.parent], [name, ...path]) : [];
  }
  if (isAccess(parent) && parent.expression === value) {
    const name = accessedName(parent);
    if (name === undefined || name === path[0]) return here([parent], path.slice(1));
    return PASSES_ELEMENTS_ON.test(name) && ts.isCallExpression(parent.parent) ? here([parent.parent]) : [];
  }
  if (ts.isCallExpression(parent)) {
    if (parent.expression === value || PASSES_ELEMENTS_ON.test(calleeName(parent) ?? ''))
      return here([parent]);
    const callee = unwrap(parent.expression);
    return calleeName(parent) === 'push' && isAccess(callee) ? here(usesOfVariable(callee.expression)) : [];
  }
  if (ts.isBinaryExpression(parent) && parent.right === value) return here(usesOfVariable(parent.left));

  const fn = returnedFrom(value);
  if (fn?.type) return [];
  if (fn && ts.isCallExpression(fn.parent) && RETURNS_CALLBACK_RESULT.test(calleeName(fn.parent) ?? '')) {
    return here([fn.parent]);
  }
  const name = fn
    ? functionName(fn)
    : ts.isVariableDeclaration(parent) && !parent.type
      ? parent.name
      : undefined;
  if (!name || !ts.isIdentifier(name)) return [];
  return usesOfName(name, source, subject, codebase).map((holder) => ({ ...holder, path }));
}

function usesOfVariable(expression: ts.Expression): ts.Expression[] {
  const local = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
  return local ? referencesTo(local) : [];
}

function usesOfName(
  name: ts.Identifier,
  source: Source,
  subject: Subject,
  codebase: Codebase,
): Omit<Holder, 'path'>[] {
  const local = declarationOf(name);
  const isLocal = local?.name === name;
  if (isLocal && !(ts.getCombinedModifierFlags(local) & ts.ModifierFlags.Export)) {
    return referencesTo(local).map((node) => ({ node, source }));
  }
  const seeing = codebase.filesThatSee(subject.file, subject.nameNode.getStart());
  return [...new Set([source.file, ...seeing])].flatMap((file) => {
    const other = codebase.text(file).includes(name.text) ? codebase.source(file) : undefined;
    if (!other) return [];
    return identifiersNamed(other.ast, name.text)
      .filter(
        (use) => use !== name && !ts.isImportSpecifier(use.parent) && refersTo(use, name, other.checker),
      )
      .map((use) => ({
        node: isAccess(use.parent) && use.parent.expression !== use ? use.parent : use,
        source: other,
      }));
  });
}

/** Whether an identifier in any file means the declaration with this name. */
export function refersTo(use: ts.Node, name: ts.Node, checker: Checker): boolean {
  return declarationsOf(use, checker).some(
    (declaration) =>
      declaration.pos === name.parent.pos && declaration.getSourceFile().path === name.getSourceFile().path,
  );
}

export function declarationsOf(use: ts.Node, checker: Checker): ts.Node[] {
  const symbol = checker.getSymbolAtLocation(use);
  const target = symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return (target?.declarations ?? []).flatMap((handle) =>
    isDependency(handle.path) ? [] : (handle.resolve() ?? []),
  );
}
