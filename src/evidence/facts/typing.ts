import * as ts from 'typescript/ast';
import type { Checker, Symbol as TypeSymbol, Type } from 'typescript/sync';
import type { Codebase } from '../../project/codebase';
import { fetchTypesAt, typeAt } from '../../project/node-types';
import {
  domainOfConstant,
  domainOfType,
  domainOfTypeNode,
  OBJECT,
  STRING,
  UNDEFINED,
  unite,
  UNKNOWN,
} from '../../subjects/domain';
import type { Domain } from '../../subjects/subject';
import { append } from '../../syntax/file-syntax';
import {
  calleeName,
  constantOf,
  isFunction,
  soleResult,
  unwrap,
  type FunctionNode,
} from '../../syntax/nodes';
import { declarationOf, isConstant } from '../../syntax/scopes';
import { constituents } from '../index/shapes';
import { declarationsOf } from '../index/symbols';

/** Answers about expressions in any file, from the syntax where it can, else from the checker, once. */
export class Typing {
  private readonly domains = new Map<ts.Node, Domain>();
  private readonly properties = new Map<TypeSymbol, Domain>();
  private readonly declarations = new Map<ts.Node, ts.Node | undefined>();

  constructor(private readonly codebase: Codebase) {}

  /** Undefined for a node that its file's own project does not know, as one from a dependency. */
  checkerFor(node: ts.Node): Checker | undefined {
    const ast = node.getSourceFile();
    const source = this.codebase.source(ast.fileName);
    return source?.ast === ast ? source.checker : undefined;
  }

  isStrict(node: ts.Node): boolean {
    const options = this.codebase.source(node.getSourceFile().fileName)?.options;
    return options?.strictNullChecks ?? options?.strict ?? true;
  }

  typeOf(expression: ts.Expression): Type | undefined {
    const checker = this.checkerFor(expression);
    return checker && typeAt(checker, expression);
  }

  /** Asks in one call for each checker what `domainOf` is likely to be asked about some values. */
  fetch(values: readonly ts.Expression[]): void {
    const wanted = new Map<Checker, ts.Expression[]>();
    for (const value of values.flatMap(alternativesIn)) {
      const checker = plainDomain(value) ? undefined : this.checkerFor(value);
      if (checker) append(wanted, checker, value);
    }
    for (const [checker, nodes] of wanted) fetchTypesAt(checker, nodes);
  }

  /** The members of an expression's type, but for `null` and `undefined`. */
  objectsOf(expression: ts.Expression): Type[] {
    const type = this.typeOf(expression);
    return type ? constituents(type).filter((member) => domainOfType(member).kind !== 'nothing') : [];
  }

  domainOfProperty(property: TypeSymbol, checker: Checker): Domain {
    const domain = this.properties.get(property) ?? domainOfType(checker.getTypeOfSymbol(property));
    this.properties.set(property, domain);
    return domain;
  }

  domainOf(expression: ts.Expression): Domain {
    const domain = this.domains.get(expression) ?? plainDomain(expression) ?? this.checkedDomain(expression);
    this.domains.set(expression, domain);
    return domain;
  }

  /** What declares the variable, function or member that an expression names, in whichever file. */
  declarationOf(expression: ts.Expression): ts.Node | undefined {
    const inner = unwrap(expression);
    const local = ts.isIdentifier(inner) ? declarationOf(inner) : undefined;
    if (local) return local;
    const name = ts.isPropertyAccessExpression(inner)
      ? inner.name
      : ts.isIdentifier(inner)
        ? inner
        : undefined;
    if (!name) return undefined;
    if (!this.declarations.has(name)) {
      const checker = this.checkerFor(name);
      this.declarations.set(name, checker && declarationsOf(name, checker).at(-1));
    }
    return this.declarations.get(name);
  }

  functionOf(callee: ts.Expression): FunctionNode | undefined {
    const inner = unwrap(callee);
    return isFunction(inner) ? inner : functionIn(this.declarationOf(inner));
  }

  /** The expression behind a constant, or behind a call of a function that takes nothing and only returns. */
  originOf(expression: ts.Expression): ts.Expression | undefined {
    const inner = unwrap(expression);
    if (ts.isCallExpression(inner)) {
      if (/^(freeze|structuredClone)$/.test(calleeName(inner) ?? '')) return inner.arguments[0];
      const fn = inner.arguments.length === 0 ? this.functionOf(inner.expression) : undefined;
      return fn && soleResult(fn);
    }
    const declaration = ts.isIdentifier(inner) ? this.declarationOf(inner) : undefined;
    return declaration && isConstant(declaration) ? declaration.initializer : undefined;
  }

  private checkedDomain(expression: ts.Expression): Domain {
    const checker = this.checkerFor(expression);
    const type = this.typeOf(expression);
    if (!checker || !type) return UNKNOWN;
    const domain = domainOfType(type);
    const local = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
    if (!local || ts.isBindingElement(local) || ts.isFunctionDeclaration(local) || !local.type) return domain;
    // The annotation still tells of `undefined` where the type does not resolve, or the project is not strict.
    if (domain.kind !== 'unknown' && this.isStrict(expression)) return domain;
    const written = domainOfTypeNode(local.type, checker);
    return ts.isParameterDeclaration(local) && local.questionToken ? unite([written, UNDEFINED]) : written;
  }
}

/** The function that a declaration is or holds, through `useCallback`. */
export function functionIn(declaration: ts.Node | undefined): FunctionNode | undefined {
  if (!declaration || isFunction(declaration)) return declaration;
  const holds =
    isConstant(declaration) || ts.isPropertyDeclaration(declaration) || ts.isPropertyAssignment(declaration);
  let value = holds && declaration.initializer ? unwrap(declaration.initializer) : undefined;
  if (value && ts.isCallExpression(value) && calleeName(value) === 'useCallback') value = value.arguments[0];
  return value && isFunction(value) ? value : undefined;
}

function alternativesIn(value: ts.Expression): ts.Expression[] {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(alternativesIn);
  const isFallback =
    ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken;
  return isFallback ? [node.left, ...alternativesIn(node.right)] : [value];
}

function plainDomain(expression: ts.Expression): Domain | undefined {
  const constant = constantOf(expression);
  if (constant) return domainOfConstant(constant.value);
  const inner = unwrap(expression);
  if (ts.isTemplateExpression(inner)) {
    const hasText = inner.head.text !== '' || inner.templateSpans.some((span) => span.literal.text !== '');
    return { ...STRING, canBeFalsy: !hasText };
  }
  const isObject =
    ts.isObjectLiteralExpression(inner) ||
    ts.isArrayLiteralExpression(inner) ||
    ts.isNewExpression(inner) ||
    ts.isJsxElement(inner) ||
    ts.isJsxSelfClosingElement(inner) ||
    isFunction(inner);
  return isObject ? OBJECT : undefined;
}
