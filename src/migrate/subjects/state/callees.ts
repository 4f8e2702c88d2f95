import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { isDependency } from '../../../evidence/index/shapes';
import { declarationsOf } from '../../../evidence/index/symbols';
import { calleeName, hasModifier, isAccess, isFunction, unwrap } from '../../../syntax/nodes';
import { declarationOf, isConstant } from '../../../syntax/scopes';

type Call = ts.CallExpression | ts.NewExpression;

const HARMLESS_GLOBALS =
  /^((window|globalThis)\.)?(Boolean|String|Number|Symbol|Date|Date\.now|(Type|Range|Syntax)?Error|(Weak)?(Map|Set)|AbortController|Array\.isArray|Number\.is\w+|Math\.\w+|Object\.(keys|values|entries)|performance\.now|console\.\w+|Promise\.resolve|(set|clear)(Timeout|Interval|Immediate)|(request|cancel)AnimationFrame|queueMicrotask|parseInt|parseFloat|(crypto\.)?randomUUID|path\.(join|resolve|dirname|basename))$/;
const HARMLESS_METHODS =
  /^(get|has|set|add|delete|clear|toString|preventDefault|stopPropagation|getBoundingClientRect)$/;
/** The standard methods that are there to reject some input, or that run code which is not written at the call. */
const LOUD_METHODS =
  /^(parse|stringify|call|apply|next|return|throw|reduce\w*|toISOString|from|assign|define\w+|construct|with|normalize|toLocale\w+)$/;
const LATER = /^(then|catch|finally|bind)$/;

/** Functions that call listeners before they return, as far as a name tells. */
export const NOTIFIES =
  /^(emit|dispatch|fire|trigger|notify|publish|next|error|complete|call|apply|invoke|run|flush|force|set[A-Z]|set$|on[A-Z]|abort|click|focus|blur|submit|reset|write|end|push|pipe|resume|destroy|render|unmount|append|remove|replace|insert)/;

/** All the code that a call runs before it returns. Undefined where that is not known, or is a library's that may throw. */
export function codeRunBy(call: Call, checker: Checker | undefined): ts.Node[] | undefined {
  const callee = unwrap(call.expression);
  const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  if (!(ts.isIdentifier(root) && declarationOf(root)) && HARMLESS_GLOBALS.test(callee.getText())) return [];
  if (!checker) return undefined;
  if (isAccess(callee)) return builtIn(call, callee, checker);
  const [declared, ...others] = ts.isIdentifier(callee) ? declarationsOf(callee, checker) : [];
  if (!declared || others.length > 0 || declared.getSourceFile().isDeclarationFile) return undefined;
  if (ts.isClassDeclaration(declared)) return constructionOf(declared, checker);
  const fn = isConstant(declared) ? declared.initializer : declared;
  return fn && isFunction(fn) && fn.body ? [...fn.parameters, fn.body] : undefined;
}

function builtIn(call: Call, callee: ts.AccessExpression, checker: Checker): ts.Node[] | undefined {
  const name = calleeName(call) ?? '';
  const paths = checker.getSymbolAtLocation(callee)?.declarations.map(({ path }) => path) ?? [];
  if (!paths.some((path) => /\/lib\.es[\w.]+\.d\.ts$/.test(path))) {
    return HARMLESS_METHODS.test(name) &&
      paths.some((path) => /\/lib\.dom\.d\.ts$|\/@types\/react\//.test(path))
      ? []
      : undefined;
  }
  if (LOUD_METHODS.test(name)) return undefined;
  if (LATER.test(name) || HARMLESS_METHODS.test(name)) return [];
  const callbacks = (call.arguments ?? []).filter(
    (argument) => checker.getTypeAtLocation(argument).getCallSignatures().length > 0,
  );
  const bodies = callbacks.flatMap((callback) =>
    isFunction(callback) && callback.body
      ? [callback.body]
      : callback.getText() === 'Boolean'
        ? [callback]
        : [],
  );
  return bodies.length === callbacks.length ? bodies : undefined;
}

function constructionOf(declared: ts.ClassDeclaration, checker: Checker): ts.Node[] | undefined {
  const base = declared.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  const home = base && checker.getTypeAtLocation(base).getSymbol()?.declarations[0]?.path;
  const isKnown = !base || (base.getText().endsWith('Error') && home !== undefined && isDependency(home));
  if (!isKnown || hasModifier(declared, ts.SyntaxKind.DeclareKeyword)) return undefined;
  return declared.members.flatMap((member): ts.Node[] => {
    if (!ts.isConstructorDeclaration(member)) return ts.isPropertyDeclaration(member) ? [member] : [];
    return [
      ...member.parameters,
      ...(member.body?.statements.filter((statement) => !statement.getText().startsWith('super(')) ?? []),
    ];
  });
}
