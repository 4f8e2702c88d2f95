// Before:  register(openLog);
// After:   register(openLogWithFlags);
//          function openLogWithFlags(name: string, readOnly: boolean, append: boolean) { return openLog(name, …); }
import * as ts from 'typescript/ast';
import { accessedName, calleeName, enclosingFunction, isAccess, isFunction } from '../../../syntax/nodes';
import { declarationOf } from '../../../syntax/scopes';
import type { Draft } from '../../draft';
import type { Code } from '../../text/edits';
import { Precedence, rangeOf } from '../../text/expressions';
import { block, hang } from '../../text/manner';
import { dedented, indentAt } from '../../text/lines';
import { declareAbove } from '../state/declare';
import { topStatementOf } from '../state/scene';
import { parametersOf } from './family';
import type { Callable, Flag } from './signatures';

/** These do not keep what they are given, or never compare it. */
const FORGETFUL =
  /^(map|flatMap|forEach|filter|find\w*|some|every|then|catch|setTimeout|setImmediate|queueMicrotask)$/;

/**
 * Where the function is handed on, a function of the old signature goes in its place. `argument` stands for the flags,
 * and `guards` are the checks of them that it takes over.
 */
export function writeAdapters(
  { own, values }: Callable,
  draft: Draft,
  flags: readonly Flag[],
  argument: (at: ts.Node) => Code,
  guards: readonly ts.Node[] = [],
): void {
  const parameters = parametersOf(own);
  const names = parameters.map(({ name }, at) => (ts.isIdentifier(name) ? name.text : `argument${at + 1}`));
  const head = parameters.map(({ dotDotDotToken, questionToken, type, initializer }, at) => {
    const isFlag = flags.some(({ position }) => position === at);
    const isKept = initializer && (isFlag || !type);
    const isLast = parameters
      .slice(at)
      .every((one) => one.initializer ?? one.questionToken ?? one.dotDotDotToken);
    const annotation = type
      ? `${questionToken || (initializer && !isKept && isLast) ? '?' : ''}: ${type.getText()}${initializer && !isKept && !isLast ? ' | undefined' : ''}`
      : '';
    return `${dotDotDotToken ? '...' : ''}${names[at]}${annotation}${isKept ? ` = ${initializer.getText()}` : ''}`;
  });
  const generics = own.typeParameters
    ? `<${own.typeParameters.map((one) => one.getText()).join(', ')},>`
    : '';
  for (const value of values) {
    const edits = draft.editsAt(value);
    const passed = parameters.flatMap(({ dotDotDotToken }, at): string[] => {
      if (at === flags[0]?.position) return [edits.textOf(argument(value))];
      return flags.some(({ position }) => position === at)
        ? []
        : [`${dotDotDotToken ? '...' : ''}${names[at]}`];
    });
    const bound =
      ts.isCallExpression(value) && isAccess(value.expression) ? value.expression.expression : undefined;
    const isBoundToOwner =
      bound &&
      isAccess(bound) &&
      ts.isCallExpression(value) &&
      value.arguments[0]?.getText() === bound.expression.getText() &&
      ts.isThisExpression(bound.expression);
    const { parent } = value;
    const isUnshared =
      ts.isIdentifier(value) && ts.isCallExpression(parent) && FORGETFUL.test(calleeName(parent) ?? '');
    const callee = isBoundToOwner ? bound : value;
    const call = `${callee.getText()}(${passed.join(', ')})`;
    const checks = guards.map((guard) => dedented(guard.getSourceFile().text, rangeOf(guard)));
    const body = block([...checks, `return ${call}${edits.manner.semicolon}`], edits.manner);
    const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
    const home = local && enclosingFunction(local);
    const isPlainLocal =
      local &&
      (ts.isFunctionDeclaration(local) || (local.initializer !== undefined && isFunction(local.initializer)));
    if (usesThis(own) && !isBoundToOwner) refuse(draft, value);
    else if (isBoundToOwner || isUnshared) {
      draft.replaceExpression(value, {
        code: `${generics}(${head.join(', ')}) => ${checks.length > 0 ? hang(body, indentAt(edits.text, value.getStart())) : call}`,
        precedence: Precedence.conditional,
      });
    } else if (ts.isIdentifier(value) && (!home || isPlainLocal)) {
      // One function for all the places, since one may remove the listener that another added.
      const statement = home && local ? (ts.findAncestor(local, ts.isStatement) ?? local) : undefined;
      const name = draft.once(local ?? value.getSourceFile(), 'adapter', () => {
        const fresh = draft.newVariable(home ?? value.getSourceFile(), [`${value.text}WithFlags`]);
        const text = `function ${fresh}${generics.replace(',>', '>')}(${head.join(', ')}) ${body}`;
        const after = statement ?? (local && topStatementOf(local));
        if (after) edits.insert(after.end, hang(`\n\n${text}`, indentAt(edits.text, after.getStart())));
        else declareAbove(draft, topStatementOf(value), [text]);
        return fresh;
      });
      draft.replace(value, ts.isShorthandPropertyAssignment(parent) ? [rangeOf(value), `: ${name}`] : name);
    } else refuse(draft, value);
  }
}

function usesThis(node: ts.Node): boolean {
  return !ts.isArrowFunction(node) && /\bthis\b/.test(node.getText());
}

function refuse(draft: Draft, value: ts.Expression): void {
  const name = accessedName(value) ?? value.getText();
  draft.block(
    value,
    `\`${name}\` is handed here to code that will go on passing it flags.`,
    'Hand over an arrow function that calls it, then migrate again.',
  );
}
