// Before:  function receive(message: any) { setJob(message); }
// After:   function receive(message: unknown) { setJob(parseJob(message)); }
import * as ts from 'typescript/ast';
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import type { Source } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import { isAccess, isCast, isFunction, spelling, unwrap, wrapped } from '../../syntax/nodes';
import { isParsed } from '../parsed';
import { constantInitializer, declarationOf, referencesTo } from '../../syntax/scopes';
import { replacing, type Hit } from '../check';
import { parseFix } from '../parse-fix';
import { nodesAt } from '../select';
import { isStateType, nameOfType } from '../states';
import { isCheckingCall, isTested, outermostScope, spellingsOf, untestedFields } from '../validation';

interface Origin {
  readonly value: ts.Expression;
  /** The `any` in its variable's declaration. */
  readonly keyword?: ts.Node;
}

const isAny = (node: ts.Node | undefined): node is ts.KeywordTypeNode =>
  node?.kind === ts.SyntaxKind.AnyKeyword;

/** Only an `any` that is written or parsed counts. One from an import that does not resolve is no fault. */
export function uncheckedInput(source: Source): Hit[] {
  const { ast, checker } = source;
  const { calls } = syntaxOf(ast);
  const parsed = ['parse', 'json', 'load'].flatMap((name) => calls.get(name) ?? []).filter(isParsed);
  const written = nodesAt(ast, /(?<=(?::|\bas) *|<)any\b/g, isAny).flatMap((keyword): Origin[] => {
    const { parent } = keyword;
    if (isCast(parent)) return [{ value: parent }];
    const isVariable = ts.isVariableDeclaration(parent) || ts.isParameterDeclaration(parent);
    return isVariable ? referencesTo(parent).map((value) => ({ value, keyword })) : [];
  });
  const origins = [...parsed.map((value): Origin => ({ value })), ...written];

  const hits = new Map<ts.Node, Hit>();
  for (const { value: origin, keyword } of origins) {
    for (const value of flowsOf(origin)) {
      const node = wrapped(value);
      const target = hits.has(node) ? undefined : expectedAt(node, checker);
      if (!target || !isStateType(target, checker)) continue;
      const type = checker.getTypeAtLocation(value);
      const isCastToAny = isCast(origin) && value === origin;
      if (
        isCastToAny
          ? isKnown(unwrap(value), target, checker)
          : !(type.flags & (TypeFlags.Any | TypeFlags.Unknown))
      )
        continue;
      if (!untestedFields(outermostScope(node), spellingsOf(value), target, checker)) continue;
      const what = isParsed(origin) ? 'Parsed data' : 'An `any`';
      hits.set(node, {
        node,
        level: 'warning',
        message: `${what} flows into ${nameOfType(target, checker)} without a check.`,
        fixes: () =>
          parseFix(source, node, unwrap(value), target).flatMap((fix) => [
            ...(keyword
              ? [
                  {
                    title: `${fix.title}, and use unknown`,
                    edits: [...fix.edits, replacing(keyword, 'unknown')],
                  },
                ]
              : []),
            fix,
          ]),
      });
    }
  }
  return [...hits.values()];
}

/** Whether this check speaks for a value, so that a cast of it is not reported twice. */
export function isUnchecked(expression: ts.Expression): boolean {
  const value = unwrap(expression);
  if (ts.isAwaitExpression(value) || isAccess(value)) return isUnchecked(value.expression);
  if (isCast(expression) && isAny(expression.type)) return true;
  const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  if (local && !ts.isBindingElement(local) && local.type) return isAny(local.type);
  const initial = constantInitializer(value);
  return isParsed(value) || (!!initial && initial.end <= value.pos && isUnchecked(initial));
}

/** A value, what is read from it, and the uses of a variable that takes its type. */
function flowsOf(value: ts.Expression): ts.Expression[] {
  const outer = wrapped(value);
  const { parent } = outer;
  const cast = [outer, value.parent].find((node) => node !== value && isCast(node) && !isAny(node.type));
  if (cast) return [value];
  if (ts.isAwaitExpression(parent) || (isAccess(parent) && parent.expression === outer))
    return flowsOf(parent);
  if (!ts.isVariableDeclaration(parent) || parent.type) return [value];
  return referencesTo(parent)
    .filter((use) => use.pos >= parent.end)
    .flatMap(flowsOf);
}

function expectedAt(node: ts.Expression, checker: Checker): Type | undefined {
  const { parent } = node;
  const isGuarding = (above: ts.Node): boolean =>
    isFunction(above) && !!above.type && ts.isTypePredicateNode(above.type);
  if (isTested(node) || ts.findAncestor(node, isGuarding)) return undefined;
  if (ts.isCallExpression(parent) && (parent.expression === node || isCheckingCall(parent))) return undefined;
  let inner = node;
  while (ts.isParenthesizedExpression(inner)) inner = inner.expression;
  if (isCast(inner) && !isAny(inner.type)) return checker.getTypeFromTypeNode(inner.type);
  return ts.isBinaryExpression(parent) && spelling(parent.left) === spelling(node)
    ? undefined
    : checker.getContextualType(node);
}

/** Whether the value under `as any` would have passed as it is. */
function isKnown(value: ts.Expression, target: Type, checker: Checker): boolean {
  return !isUnchecked(value) && checker.isTypeAssignableTo(checker.getTypeAtLocation(value), target);
}
