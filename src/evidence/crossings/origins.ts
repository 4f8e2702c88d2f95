import * as ts from 'typescript/ast';
import type { Codebase } from '../../project/codebase';
import { stateHookOf } from '../../subjects/use-state';
import {
  accessedName,
  calleeName,
  isAccess,
  isClass,
  isFunction,
  isOperator,
  nameText,
  spelling,
  walk,
  type FunctionNode,
} from '../../syntax/nodes';
import { declarationOf, referencesTo, type Local } from '../../syntax/scopes';
import { declarationsOf } from '../index/symbols';
import { Callers } from './callers';
import { joined, NOWHERE, oneOf, OPEN, outOf, type Origin } from './origin';

const GIVES_MEMBERS =
  /^(at|find|findLast|get|pop|shift|filter|slice|concat|flat|sort|toSorted|values|entries|map|flatMap|then)$/;
const PASSES_ON = /^(Promise\.\w+|Array\.from|Object\.(values|entries|freeze|assign)|structuredClone)$/;
const STORES = /^(push|unshift|add|set)$/;

export class Origins {
  private readonly callers: Callers;

  constructor(private readonly codebase: Codebase) {
    this.callers = new Callers(codebase);
  }

  of(value: ts.Expression): Origin {
    const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
    if (local)
      return joined([
        this.ofLocal(local),
        oneOf(assignedTo(local)),
        outOf(referencesTo(local).flatMap(storedBy)),
      ]);
    if (ts.isCallExpression(value)) return this.ofCall(value);
    if (isAccess(value) && spelling(value.expression) === 'this') return this.ofField(value);
    const imported = ts.isIdentifier(value)
      ? this.declarationsOf(value).filter(ts.isVariableDeclaration)
      : [];
    return oneOf(imported.flatMap(({ initializer }) => initializer ?? []));
  }

  private ofCall(call: ts.CallExpression): Origin {
    const { expression } = call;
    if (PASSES_ON.test(spelling(expression))) return oneOf(call.arguments);
    const isMethod = ts.isPropertyAccessExpression(expression);
    const givesMembers = isMethod && GIVES_MEMBERS.test(expression.name.text);
    const maps = /^(useMemo|map|flatMap|then)$/.test(calleeName(call) ?? '');
    const values = this.declarationsOf(isMethod ? expression.name : expression)
      .map((declared) => (ts.isVariableDeclaration(declared) && declared.initializer) || declared)
      .concat(maps ? call.arguments : [])
      .filter(isFunction)
      .flatMap(resultsOf);
    return { values, holders: givesMembers ? [expression.expression] : [] };
  }

  private ofLocal(local: ts.Node): Origin {
    if (ts.isBindingElement(local)) {
      if (local.initializer) return oneOf([local.initializer]);
      const hook = stateHookOf(local.parent.parent);
      if (hook?.value === local && calleeName(hook.call) === 'useState') {
        const set = joined([oneOf(hook.call.arguments), this.callers.ofReturned(hook.setter)]);
        return { ...set, values: set.values.flatMap((one) => (isFunction(one) ? resultsOf(one) : one)) };
      }
      const whole = this.ofLocal(local.parent.parent);
      return { ...whole, ...outOf([...whole.values, ...whole.holders]) };
    }
    if (ts.isVariableDeclaration(local)) {
      const loop = local.parent.parent;
      return ts.isForOfStatement(loop)
        ? outOf([loop.expression])
        : oneOf(local.initializer ? [local.initializer] : []);
    }
    return ts.isParameterDeclaration(local) && isFunction(local.parent)
      ? this.callers.of(local, local.parent)
      : NOWHERE;
  }

  /** What a class gives to one of its own fields. One that is declared with `!` may not have been given anything yet. */
  private ofField(field: ts.AccessExpression): Origin {
    const origins: Origin[] = [];
    const spelled = spelling(field);
    const declares = (name: ts.Node): boolean => nameText(name) === accessedName(field);
    walk(ts.findAncestor(field, isClass) ?? field, (node) => {
      if (ts.isPropertyDeclaration(node) && declares(node.name)) {
        const isAsserted = node.postfixToken?.kind === ts.SyntaxKind.ExclamationToken;
        origins.push(isAsserted ? OPEN : oneOf(node.initializer ? [node.initializer] : []));
      } else if (ts.isParameterDeclaration(node) && node.modifiers?.length && declares(node.name)) {
        origins.push(this.ofLocal(node));
      } else if (isAccess(node) && accessedName(node) === accessedName(field) && spelling(node) === spelled) {
        origins.push(oneOf(assignedAt(node)), outOf(storedBy(node)));
      }
    });
    return joined(origins);
  }

  private declarationsOf(name: ts.Node): ts.Node[] {
    const checker = this.codebase.checkerAt(name);
    return checker ? declarationsOf(name, checker) : [];
  }
}

export function assignedTo(local: Local): ts.Expression[] {
  return referencesTo(local).flatMap(assignedAt);
}

function assignedAt(target: ts.Expression): ts.Expression[] {
  const { parent } = target;
  return ts.isBinaryExpression(parent) &&
    parent.left === target &&
    isOperator(parent, ts.SyntaxKind.EqualsToken)
    ? [parent.right]
    : [];
}

/** What `list.push(…)`, `user.name = …` and their like put into an object. */
function storedBy({ parent }: ts.Expression): readonly ts.Expression[] {
  const call = parent.parent;
  const isStored =
    ts.isCallExpression(call) && call.expression === parent && STORES.test(calleeName(call) ?? '');
  return isStored ? call.arguments : isAccess(parent) ? assignedAt(parent) : [];
}

function resultsOf({ body }: FunctionNode): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const results: ts.Expression[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    return !isFunction(node);
  });
  return results;
}
