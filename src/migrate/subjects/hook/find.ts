import * as ts from 'typescript/ast';
import { isDependency } from '../../../evidence/index/shapes';
import { isDependencyOfHook } from '../../../evidence/index/variable-uses';
import type { FieldAxis } from '../../../evidence/study';
import { domainOfType } from '../../../subjects/domain';
import type { Domain } from '../../../subjects/subject';
import { stateHookOf } from '../../../subjects/use-state';
import { calleeName, constantOf, isFunction, soleResult, unwrap } from '../../../syntax/nodes';
import { isConstant, referencesTo } from '../../../syntax/scopes';
import { isFixed } from '../../reason/effects';
import type { Code } from '../../text/edits';
import { moved } from '../../text/expressions';
import { runOf, type Change, type Given, type Run } from '../state/change';
import type { Group } from '../state/group';
import type { Refuse } from '../state/scene';

/** One `useState` call of the group. */
export interface Hook {
  readonly axis: FieldAxis;
  readonly statement: ts.VariableStatement;
  readonly call: ts.CallExpression;
  readonly value: ts.BindingElement;
  readonly setter: ts.BindingElement | undefined;
  readonly initial: Change;
  /** The setter's places in dependency arrays. */
  readonly dependencies: readonly ts.Node[];
  /** The places that hand the setter on. */
  readonly handOvers: readonly ts.Node[];
  /** What other code can do with the setter, if it gets it. */
  readonly handedOut: Run | undefined;
}

export interface Hooks {
  /** In source order. */
  readonly all: readonly Hook[];
  /** The calls of the setters, and the setters that a promise calls. */
  readonly calls: readonly Change[];
}

/** The name of the parameter of a setter that is written out. */
export const ACTION = 'action';

export function findHooks(group: Group, refuse: Refuse): Hooks {
  const all: Hook[] = [];
  const calls: Change[] = [];
  for (const axis of group.axes) {
    const { declaration } = axis.source;
    const hook = stateHookOf(declaration);
    const statement = declaration.parent.parent;
    const isPlain =
      hook &&
      isConstant(declaration) &&
      !declaration.type &&
      !hook.value.initializer &&
      !hook.setter?.dotDotDotToken;
    if (
      !isPlain ||
      !ts.isVariableStatement(statement) ||
      statement.declarationList.declarations.length > 1 ||
      statement.parent.parent !== group.study.subject.declaration
    ) {
      refuse(
        declaration,
        `\`${axis.field}\` is not declared in a plain \`const [value, setValue] = useState(…)\`.`,
        'Give it such a statement of its own, at the top level of the function.',
      );
      continue;
    }
    const references = hook.setter ? referencesTo(hook.setter) : [];
    const inCode = references.filter((node) => !isDependencyOfHook(node));
    const uses = inCode.map((node) => changeBy(group, axis, node));
    calls.push(...uses.filter((change) => change !== undefined));
    const given: Given = {
      kind: 'computed',
      uses: undefined,
      domain: axis.source.domain,
      code: (previous) => applied(ACTION, previous, group),
    };
    all.push({
      ...hook,
      axis,
      statement,
      initial: { node: declaration, axis, owner: undefined, given: firstValue(group, axis, hook.call) },
      dependencies: references.filter(isDependencyOfHook),
      handOvers: inCode.filter((_node, at) => !uses[at]),
      handedOut:
        hook.setter && uses.includes(undefined)
          ? runOf({ node: hook.setter, axis, owner: undefined, given })
          : undefined,
    });
  }
  return { all: all.toSorted((a, b) => a.statement.pos - b.statement.pos), calls };
}

/** Undefined where the setter is handed out. */
function changeBy(group: Group, axis: FieldAxis, setter: ts.Identifier): Change | undefined {
  const call = setter.parent;
  if (!ts.isCallExpression(call)) return undefined;
  if (call.expression !== setter) {
    const domain = /^(then|catch)$/.test(calleeName(call) ?? '')
      ? settledValue(group, call, setter)
      : undefined;
    return (
      domain && { node: setter, axis, owner: undefined, given: { kind: 'variable', name: 'value', domain } }
    );
  }
  const [argument, ...more] = call.arguments;
  if (more.length > 0 || (argument && ts.isSpreadElement(argument))) return undefined;
  return {
    node: call,
    axis,
    owner: undefined,
    given: argument ? givenBy(group, axis, argument) : { kind: 'undefined' },
  };
}

function settledValue({ facts }: Group, call: ts.CallExpression, setter: ts.Node): Domain | undefined {
  const checker = facts.checkerAt(call);
  const expected = ts.isExpression(setter)
    ? checker?.getContextualType(setter)?.getNonNullableType()
    : undefined;
  const [parameter] = expected?.getCallSignatures()[0]?.getParameters() ?? [];
  return checker && parameter && domainOfType(checker.getTypeOfSymbol(parameter));
}

function givenBy(group: Group, axis: FieldAxis, argument: ts.Expression): Given {
  const inner = unwrap(argument);
  const result = isFunction(inner) && inner.parameters.length === 0 ? soleResult(inner) : undefined;
  if (result && isFixed(result) && !isFunction(unwrap(result))) return { kind: 'expression', node: result };
  if (isFunction(inner)) return { kind: 'updater', fn: inner };
  const { domain } = axis.source;
  switch (callability(group, argument)) {
    case 'never':
      return { kind: 'expression', node: argument };
    case 'always':
      return {
        kind: 'computed',
        uses: argument,
        domain,
        code: (previous, used) => [used, '(', previous, ')'],
      };
    case 'maybe':
      return {
        kind: 'computed',
        uses: argument,
        domain,
        code: (previous, used) => applied(used, previous, group),
      };
  }
}

function firstValue(group: Group, axis: FieldAxis, { arguments: [argument] }: ts.CallExpression): Given {
  if (!argument) return { kind: 'undefined' };
  const inner = unwrap(argument);
  const result = isFunction(inner) ? soleResult(inner) : undefined;
  if (result && constantOf(result)) return { kind: 'expression', node: result };
  if (result)
    return {
      kind: 'computed',
      uses: undefined,
      domain: group.facts.domainOf(result),
      code: (_previous, _used, indent) => moved(result, indent),
    };
  const { domain } = axis.source;
  const called = (used: Code): Code => [used, '()'];
  switch (isFunction(inner) ? 'always' : callability(group, argument)) {
    case 'never':
      return { kind: 'expression', node: argument };
    case 'always':
      return { kind: 'computed', uses: argument, domain, code: (_previous, used) => called(used) };
    case 'maybe':
      return {
        kind: 'computed',
        uses: argument,
        domain,
        code: (_previous, used) => applied(used, '', group),
      };
  }
}

function callability({ facts }: Group, value: ts.Expression): 'never' | 'maybe' | 'always' {
  const type = constantOf(value) ? undefined : facts.checkerAt(value)?.getTypeAtLocation(value);
  const parts = type?.isUnionType() ? type.getTypes() : type ? [type] : [];
  // The result of `fetchJson<T>()` takes its type from the setter, whose updater it never is.
  const awaited = unwrap(ts.isAwaitExpression(value) ? value.expression : value);
  const isInferred = (path: string | undefined): boolean =>
    ts.isCallExpression(awaited) && path !== undefined && isDependency(path);
  const callable = parts.filter((part) =>
    part.getCallSignatures().some(({ declaration }) => parts.length === 1 || !isInferred(declaration?.path)),
  );
  return callable.length === 0 ? 'never' : callable.length === parts.length ? 'always' : 'maybe';
}

/** What React does with a setter's argument. */
function applied(action: Code, previous: Code, { outline: { manner } }: Group): Code {
  return [
    'typeof ',
    action,
    ` === ${manner.quote}function${manner.quote} ? `,
    action,
    '(',
    previous,
    ') : ',
    action,
  ];
}
