// Before:  function receive(message: any) { setJob(message); }
// After:   function receive(message: unknown) { setJob(parseJob(message)); }
import * as ts from 'typescript/ast';
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import type { Source } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import { calleeName, isAccess, isCast, isFunction, spelling, unwrap, wrapped } from '../../syntax/nodes';
import { constantInitializer, declarationOf, referencesTo } from '../../syntax/scopes';
import { replacing, type Hit, type Proposal } from '../check';
import { parseFix } from '../parse-fix';
import { isParsed } from '../parsed';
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

export function uncheckedInput(source: Source): Hit[] {
  const { checker } = source;
  const reported = new Set<ts.Node>();
  return originsIn(source.ast).flatMap((origin) =>
    flowsOf(origin.value).flatMap((value): Hit[] => {
      const node = wrapped(value);
      // A variable is reported at its first such use.
      const expected =
        reported.has(node) || reported.has(origin.keyword ?? node) ? undefined : expectedAt(node, checker);
      const isPromise = isParsed(value) && calleeName(value) === 'json';
      const target =
        expected && (isPromise || ts.isAwaitExpression(value)) ? checker.getAwaitedType(expected) : expected;
      if (!target || !isStateType(target, checker) || !(isPromise || isUnknown(value, target, checker)))
        return [];
      if (!untestedFields(outermostScope(node), spellingsOf(value), target, checker)) return [];
      reported.add(node).add(origin.keyword ?? node);
      const what = isParsed(origin.value) ? 'Parsed data' : 'An `any`';
      const message = `${what} flows into ${nameOfType(target, checker)} without a check.`;
      const text = unwrap(value).getText();
      const call = (parse: string): string => (isPromise ? `${text}.then(${parse})` : `${parse}(${text})`);
      const fixes = (): Proposal[] =>
        parseFix(source, node, target, call).flatMap((fix) => withUnknown(fix, origin));
      return [{ node, level: 'warning', message, fixes }];
    }),
  );
}

function originsIn(ast: ts.SourceFile): Origin[] {
  const { calls, members } = syntaxOf(ast);
  const isCopy = ({ arguments: [text] }: ts.CallExpression): boolean =>
    text?.getText().startsWith('JSON.stringify(') ?? false;
  const parsed = ['parse', 'json', 'load'].flatMap((name) => calls.get(name) ?? []).filter(isParsed);
  const messages = (members.get('data') ?? []).filter(isAccess).filter(isMessageData);
  const written = nodesAt(ast, /(?<=(?::|\bas) *|<)any\b/g, isAny).flatMap((keyword): Origin[] => {
    const { parent } = keyword;
    if (isCast(parent)) return [{ value: parent }];
    const isVariable = ts.isVariableDeclaration(parent) || ts.isParameterDeclaration(parent);
    return isVariable ? referencesTo(parent).map((value) => ({ value, keyword })) : [];
  });
  return [
    ...[...parsed.filter((call) => !isCopy(call)), ...messages].map((value) => ({ value })),
    ...written,
  ];
}

/** The `data` of a `MessageEvent`. An `any` from an import that does not resolve is no fault of the code. */
function isMessageData({ expression }: ts.AccessExpression): boolean {
  const local = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
  if (!local || !ts.isParameterDeclaration(local)) return false;
  return local.type
    ? local.type.getText() === 'MessageEvent'
    : /\bonmessage\b|['"]message['"]/.test(local.parent.parent.getText().slice(0, 80));
}

/** Not narrowed since, and under `as any` not a value that would have passed as it is. */
function isUnknown(value: ts.Expression, target: Type, checker: Checker): boolean {
  const type = checker.getTypeAtLocation(unwrap(value));
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return !type.isErrorType();
  return isCast(value) && !checker.isTypeAssignableTo(type, target);
}

function withUnknown(fix: Proposal, { keyword }: Origin): Proposal[] {
  if (!keyword) return [fix];
  return [
    { title: `${fix.title}, and use unknown`, edits: [...fix.edits, replacing(keyword, 'unknown')] },
    fix,
  ];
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
  const locals = ts.isIdentifier(parent.name) ? [parent] : [...parent.name.elements];
  return locals
    .flatMap(referencesTo)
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
