import * as ts from 'typescript/ast';
import type { Codebase } from '../../project/codebase';
import {
  isAccess,
  isClass,
  isFunction,
  isOperator,
  spelling,
  walk,
  type FunctionNode,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { declarationOf, identifiersNamed, referencesTo, type Local } from '../../syntax/scopes';
import { declarationsOf, referringTo } from '../index/symbols';

/** Where the value of an expression comes from, one step back. */
export interface Origin {
  /** It is the value of one of these. */
  readonly values: readonly ts.Expression[];
  /** Or it is taken out of one of these: a member, an element, or what a promise gives. */
  readonly holders: readonly ts.Expression[];
}

const NOWHERE: Origin = { values: [], holders: [] };
const GIVES_MEMBERS =
  /^(at|find|findLast|get|pop|shift|filter|slice|concat|flat|sort|toSorted|values|entries|map|flatMap|then)$/;

export class Origins {
  constructor(private readonly codebase: Codebase) {}

  of(value: ts.Expression): Origin {
    const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
    if (local) {
      const { values, holders } = this.ofLocal(local);
      return { values: [...values, ...assignedTo(local)], holders };
    }
    if (ts.isCallExpression(value)) return this.ofCall(value);
    if (isAccess(value) && spelling(value.expression) === 'this')
      return { values: storedIn(value), holders: [] };
    const imported = ts.isIdentifier(value)
      ? this.declarationsOf(value).filter(ts.isVariableDeclaration)
      : [];
    return { values: imported.flatMap(({ initializer }) => initializer ?? []), holders: [] };
  }

  private ofCall({ expression }: ts.CallExpression): Origin {
    const isMethod = ts.isPropertyAccessExpression(expression);
    const values = this.declarationsOf(isMethod ? expression.name : expression)
      .map((declared) => (ts.isVariableDeclaration(declared) && declared.initializer) || declared)
      .filter(isFunction)
      .flatMap(resultsOf);
    return {
      values,
      holders: isMethod && GIVES_MEMBERS.test(expression.name.text) ? [expression.expression] : [],
    };
  }

  private ofLocal(local: ts.Node): Origin {
    if (ts.isBindingElement(local)) {
      const { values, holders } = local.initializer ? NOWHERE : this.ofLocal(local.parent.parent);
      return { values: [], holders: [...values, ...holders] };
    }
    if (ts.isVariableDeclaration(local)) {
      const loop = local.parent.parent;
      if (ts.isForOfStatement(loop)) return { values: [], holders: [loop.expression] };
      return { values: local.initializer ? [local.initializer] : [], holders: [] };
    }
    if (!ts.isParameterDeclaration(local) || !isFunction(local.parent)) return NOWHERE;
    const taker = local.parent.parent;
    const isCallback = ts.isCallExpression(taker) && isAccess(taker.expression);
    return isCallback
      ? { values: [], holders: [taker.expression.expression] }
      : { values: this.argumentsFor(local, local.parent), holders: [] };
  }

  private declarationsOf(name: ts.Node): ts.Node[] {
    const checker = this.codebase.checkerAt(name);
    return checker ? declarationsOf(name, checker) : [];
  }

  private argumentsFor(parameter: ts.ParameterDeclaration, fn: FunctionNode): ts.Expression[] {
    const name = functionName(fn);
    if (!name || !ts.isIdentifier(name) || parameter.initializer) return [];
    const at = fn.parameters.filter((one) => one.name.getText() !== 'this').indexOf(parameter);
    const { codebase } = this;
    const local = declarationOf(name);
    const isPrivate =
      local?.name === name && (ts.getCombinedModifierFlags(local) & ts.ModifierFlags.Export) === 0;
    const home = name.getSourceFile().fileName;
    const files = isPrivate ? [home] : codebase.filesThatSee(home, name.getStart());
    return files.flatMap((file) => {
      const source = codebase.text(file).includes(name.text) ? codebase.source(file) : undefined;
      const callees = (source ? identifiersNamed(source.ast, name.text) : []).filter((use) => callOf(use));
      return (source ? referringTo(name, callees, source.checker) : []).flatMap(
        (use) => callOf(use)?.arguments[at] ?? [],
      );
    });
  }
}

/** What a class assigns to one of its own fields. */
function storedIn(field: ts.Expression): ts.Expression[] {
  const values: ts.Expression[] = [];
  const name = spelling(field);
  walk(ts.findAncestor(field, isClass) ?? field, (node) => {
    if (
      ts.isBinaryExpression(node) &&
      isOperator(node, ts.SyntaxKind.EqualsToken) &&
      spelling(node.left) === name
    )
      values.push(node.right);
  });
  return values;
}

function callOf(name: ts.Identifier): ts.CallExpression | undefined {
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee
    ? callee.parent
    : undefined;
}

export function assignedTo(local: Local): ts.Expression[] {
  return referencesTo(local).flatMap((use) => {
    const { parent } = use;
    return ts.isBinaryExpression(parent) &&
      parent.left === use &&
      isOperator(parent, ts.SyntaxKind.EqualsToken)
      ? [parent.right]
      : [];
  });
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
