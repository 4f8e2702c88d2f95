import * as ts from 'typescript/ast';
import type { Codebase } from '../../project/codebase';
import { conditionsAt } from '../../syntax/conditions';
import {
  constantOf,
  isAccess,
  isCast,
  isFunction,
  isOperator,
  unwrap,
  walk,
  type FunctionNode,
} from '../../syntax/nodes';
import { functionName } from '../../syntax/place';
import { declarationOf, identifiersNamed, referencesTo, type Local } from '../../syntax/scopes';
import { Typing } from '../facts/typing';
import { declarationsOf, referringTo } from '../index/symbols';
import type { Study } from '../study';
import type { FieldPart } from '../use';

/** How many variables and calls a value is followed back through. Beyond that, its type is believed. */
const DEEPEST = 5;

/** The values given to a group's fields whose types may lie, so that they can be missing after all. */
export function doubtfulParts(
  codebase: Codebase,
  { uses, group }: Pick<Study, 'uses' | 'group'>,
): FieldPart[] {
  const typing = new Typing(codebase);
  const doubts = new Doubts(codebase);
  return uses
    .flatMap((use) => ('parts' in use ? use.parts : []))
    .filter(
      (part): part is FieldPart => part.kind === 'field' && group.some(({ field }) => field === part.field),
    )
    .filter(({ value }) =>
      typeof value === 'string'
        ? value === 'unknown'
        : !isBuilt(value) && (!typing.isStrict(value) || doubts.mayLie(value)),
    );
}

function isBuilt(value: ts.Expression): boolean {
  const inner = unwrap(value);
  return (
    ts.isObjectLiteralExpression(inner) ||
    ts.isArrayLiteralExpression(inner) ||
    ts.isNewExpression(inner) ||
    ts.isTemplateExpression(inner) ||
    ts.isPrefixUnaryExpression(inner) ||
    isFunction(inner) ||
    constantOf(inner) !== undefined
  );
}

/** Follows values back to an `any`, a cast, a `!` or a lookup that may find nothing. */
export class Doubts {
  private readonly typing: Typing;
  private readonly known = new Map<ts.Node, boolean>();

  constructor(private readonly codebase: Codebase) {
    this.typing = new Typing(codebase);
  }

  mayLie(value: ts.Expression, depth = 0): boolean {
    if (isBuilt(value) || depth > DEEPEST) return false;
    if (ts.isParenthesizedExpression(value) || ts.isAwaitExpression(value))
      return this.mayLie(value.expression, depth);
    if (ts.isNonNullExpression(value) || isCast(value)) return true;
    const inner = unwrap(value);
    if (ts.isConditionalExpression(inner))
      return this.mayLie(inner.whenTrue, depth) || this.mayLie(inner.whenFalse, depth);
    if (ts.isBinaryExpression(inner)) {
      const isAnd = isOperator(inner, ts.SyntaxKind.AmpersandAmpersandToken);
      const picks =
        isAnd || isOperator(inner, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken);
      return picks && (this.mayLie(inner.right, depth) || (isAnd && this.mayLie(inner.left, depth)));
    }
    if (this.typing.domainOf(inner).kind === 'unknown') return true;
    if (ts.isElementAccessExpression(inner) && !this.checksLookups(inner)) return true;
    if (isAccess(inner)) return this.isForged(inner.expression, depth);
    return (
      !isChecked(inner) &&
      this.sourcesOf(inner).some((source) => source === 'lookup' || this.follow(source, depth))
    );
  }

  /** A missing object throws where its field is read, so only one that may have another shape matters. */
  private isForged(owner: ts.Expression, depth: number): boolean {
    if (depth > DEEPEST || isBuilt(owner)) return false;
    if (ts.isParenthesizedExpression(owner) || ts.isAwaitExpression(owner) || ts.isNonNullExpression(owner))
      return this.isForged(owner.expression, depth);
    if (isCast(owner) || this.typing.domainOf(owner).kind === 'unknown') return true;
    if (isAccess(owner)) return this.isForged(owner.expression, depth);
    const local = ts.isIdentifier(owner) ? declarationOf(owner) : undefined;
    const given = local && ts.isVariableDeclaration(local) ? local.initializer : undefined;
    return given !== undefined && this.isForged(given, depth + 1);
  }

  private follow(source: ts.Expression, depth: number): boolean {
    if (!this.known.has(source)) {
      this.known.set(source, false);
      this.known.set(source, this.mayLie(source, depth + 1));
    }
    return this.known.get(source) === true;
  }

  private checksLookups(node: ts.Node): boolean {
    return this.codebase.source(node.getSourceFile().fileName)?.options.noUncheckedIndexedAccess === true;
  }

  /** What a variable is given, or what a function of the user's returns. */
  private sourcesOf(value: ts.Expression): (ts.Expression | 'lookup')[] {
    const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
    if (local) return [...this.firstValuesOf(local), ...assignedTo(local)];
    const checker =
      ts.isCallExpression(value) && this.codebase.source(value.getSourceFile().fileName)?.checker;
    if (!checker || !ts.isCallExpression(value)) return [];
    const callee = ts.isPropertyAccessExpression(value.expression) ? value.expression.name : value.expression;
    return declarationsOf(callee, checker)
      .map((declared) => (ts.isVariableDeclaration(declared) && declared.initializer) || declared)
      .filter(isFunction)
      .flatMap(resultsOf);
  }

  private firstValuesOf(local: Local): (ts.Expression | 'lookup')[] {
    if (ts.isParameterDeclaration(local))
      return isFunction(local.parent) ? this.argumentsFor(local, local.parent) : [];
    if (ts.isVariableDeclaration(local)) return local.initializer ? [local.initializer] : [];
    if (!ts.isBindingElement(local) || local.initializer) return [];
    const holder = local.parent.parent;
    const given = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    if (!given) return [];
    const type = this.codebase.source(given.getSourceFile().fileName)?.checker.getTypeAtLocation(given);
    const isList =
      ts.isArrayBindingPattern(local.parent) && type?.getSymbol()?.name.endsWith('Array') === true;
    return (isList && !this.checksLookups(local)) || this.isForged(given, 0) ? ['lookup'] : [];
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

/** Whether a variable has been tested on the way to a use, after which what it was given no longer matters. */
function isChecked(use: ts.Expression): boolean {
  const passes = (test: ts.Expression, holds: boolean): boolean => {
    const inner = unwrap(test);
    if (ts.isPrefixUnaryExpression(inner))
      return inner.operator === ts.SyntaxKind.ExclamationToken && passes(inner.operand, !holds);
    if (!ts.isBinaryExpression(inner)) return holds && inner.getText() === use.getText();
    const joins = holds ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
    if (isOperator(inner, joins)) return passes(inner.left, holds) || passes(inner.right, holds);
    const comparison = inner.getText().replaceAll(/\s+/g, ' ');
    const [is, isNot] = holds ? ['===', '!='] : ['!==', '=='];
    return (
      comparison === `${use.getText()} ${isNot} null` ||
      (holds && comparison.startsWith(`${use.getText()} instanceof `)) ||
      (comparison.startsWith(`typeof ${use.getText()} ${is} `) &&
        /(string|number|boolean).$/.test(comparison))
    );
  };
  const local = ts.isIdentifier(use) ? declarationOf(use) : undefined;
  return (
    local !== undefined &&
    assignedTo(local).length === 0 &&
    conditionsAt(use).some((one) => one.kind === 'test' && passes(one.test, one.holds))
  );
}

function callOf(name: ts.Identifier): ts.CallExpression | undefined {
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee
    ? callee.parent
    : undefined;
}

function assignedTo(local: Local): ts.Expression[] {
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
