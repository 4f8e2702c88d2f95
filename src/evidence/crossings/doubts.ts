import * as ts from 'typescript/ast';
import type { Codebase } from '../../project/codebase';
import { typeAt } from '../../project/node-types';
import { domainOfType } from '../../subjects/domain';
import { conditionsAt } from '../../syntax/conditions';
import {
  accessedName,
  calleeName,
  constantOf,
  isAccess,
  isCast,
  isFunction,
  isOperator,
  nameText,
  unwrap,
} from '../../syntax/nodes';
import { constantInitializer, declarationOf } from '../../syntax/scopes';
import { Typing } from '../facts/typing';
import { constituents } from '../index/shapes';
import type { Study } from '../study';
import type { FieldPart } from '../use';
import { assignedTo, Origins } from './origins';

/** How many variables and calls a value is followed back through. Beyond that, its type is believed. */
const DEEPEST = 6;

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

export function isBuilt(value: ts.Expression): boolean {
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

/** Goes by the syntax alone, since without `strictNullChecks` no type tells. */
function isSurelySet(value: ts.Expression, depth = 0): boolean {
  const inner = unwrap(value);
  const are = (...parts: ts.Expression[]): boolean => parts.every((part) => isSurelySet(part, depth));
  const constant = constantOf(inner);
  if (constant) return constant.value !== null && constant.value !== undefined;
  if (ts.isConditionalExpression(inner)) return are(inner.whenTrue, inner.whenFalse);
  if (ts.isBinaryExpression(inner)) {
    if (isOperator(inner, ts.SyntaxKind.AmpersandAmpersandToken)) return are(inner.left, inner.right);
    const givesRight = /^(\|\|=?|\?\?=?|=|,)$/.test(inner.operatorToken.getText());
    return givesRight ? are(inner.right) : !isOperator(inner, ts.SyntaxKind.AmpersandAmpersandEqualsToken);
  }
  if (isBuilt(inner) || isChecked(inner)) return true;
  if (ts.isCallExpression(inner)) return /^(Boolean|String|Number)$/.test(inner.expression.getText());
  const named = depth < DEEPEST ? constantInitializer(inner) : undefined;
  return named !== undefined && isSurelySet(named, depth + 1);
}

/** Follows values back to an `any`, a cast, a `!` or a lookup that may find nothing. */
export class Doubts {
  private readonly typing: Typing;
  private readonly origins: Origins;
  private readonly lies = new Map<ts.Node, boolean>();
  private readonly forged = new Map<ts.Node, boolean>();

  constructor(private readonly codebase: Codebase) {
    this.typing = new Typing(codebase);
    this.origins = new Origins(codebase);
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
    if (isAccess(inner) && inner.expression.kind !== ts.SyntaxKind.ThisKeyword)
      return this.isUnchecked(inner, inner.expression) || this.isForged(inner.expression, depth);
    if (isChecked(inner)) return false;
    const local = ts.isIdentifier(inner) ? declarationOf(inner) : undefined;
    if (
      local &&
      ts.isBindingElement(local) &&
      !local.initializer &&
      !local.dotDotDotToken &&
      this.isUnchecked(local, local.parent)
    )
      return true;
    const { values, holders, isOpen = false } = this.origins.of(inner);
    return (
      isOpen ||
      isTypedByCaller(inner) ||
      values.some((one) => once(this.lies, one, () => this.mayLie(one, depth + 1))) ||
      holders.some((one) => this.isForged(one, depth + 1))
    );
  }

  /** Whether a value may be `null` or `undefined` though its type does not say so. */
  mayBeUnset(value: ts.Expression): boolean {
    return this.typing.isStrict(value) ? this.mayLie(value) : !isSurelySet(value);
  }

  /** Whether a value is, or names, a lookup that may have found nothing. A spread takes that without complaint. */
  mayBeUnfound(value: ts.Expression): boolean {
    if (ts.isParenthesizedExpression(value)) return this.mayBeUnfound(value.expression);
    if (ts.isNonNullExpression(value)) return true;
    if (isAccess(value)) return this.isUnchecked(value, value.expression);
    const named = isChecked(value) ? undefined : constantInitializer(value);
    return named !== undefined && !ts.isIdentifier(named) && this.mayBeUnfound(named);
  }

  /** A missing object throws where its field is read, so only one that may have another shape matters. */
  private isForged(owner: ts.Expression, depth: number): boolean {
    return depth <= DEEPEST && once(this.forged, owner, () => this.findForgery(owner, depth));
  }

  private findForgery(owner: ts.Expression, depth: number): boolean {
    const any = (all: readonly ts.Expression[], deeper = depth): boolean =>
      all.some((one) => this.isForged(one, deeper));
    if (
      ts.isParenthesizedExpression(owner) ||
      ts.isAwaitExpression(owner) ||
      ts.isNonNullExpression(owner) ||
      ts.isSpreadElement(owner) ||
      ts.isSatisfiesExpression(owner)
    )
      return any([owner.expression]);
    if (isCast(owner)) return owner.type.getText() !== 'const' || any([owner.expression]);
    if (ts.isArrayLiteralExpression(owner)) return any(owner.elements);
    if (ts.isJsxAttributes(owner))
      return [...owner.properties].some((property) => {
        if (ts.isJsxSpreadAttribute(property)) return any([property.expression]);
        const { initializer } = property;
        const value = initializer && ts.isJsxExpression(initializer) ? initializer.expression : undefined;
        return value !== undefined && this.mayLie(value, depth + 1);
      });
    if (ts.isObjectLiteralExpression(owner))
      return owner.properties.some((property) => {
        if (ts.isSpreadAssignment(property)) return any([property.expression]);
        const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
        return ts.isExpression(value) && !ts.isMethodDeclaration(property) && this.mayLie(value, depth + 1);
      });
    if (isBuilt(owner) || owner.kind === ts.SyntaxKind.ThisKeyword) return false;
    if (ts.isConditionalExpression(owner)) return any([owner.whenTrue, owner.whenFalse]);
    if (ts.isBinaryExpression(owner)) return any([owner.left, owner.right]);
    if (this.typing.domainOf(owner).kind === 'unknown' || isTypedByCaller(owner)) return true;
    const { values, holders, isOpen = false } = this.origins.of(owner);
    return isOpen || (isAccess(owner) && any([owner.expression])) || any([...values, ...holders], depth + 1);
  }

  /** Whether a member is taken from a list or an index signature, whose type promises one for every key. */
  private isUnchecked(member: ts.Node, holder: ts.Node): boolean {
    if (this.checksLookups(member)) return false;
    const checker = this.typing.checkerFor(holder);
    const type = checker && typeAt(checker, holder);
    const name = !ts.isBindingElement(member)
      ? accessedName(member)
      : ts.isArrayBindingPattern(member.parent)
        ? String(member.parent.elements.indexOf(member))
        : nameText(member.propertyName ?? member.name);
    return (type ? constituents(type) : []).some(
      (one) => domainOfType(one).kind === 'object' && (name === undefined || !one.getProperty(name)),
    );
  }

  private checksLookups(node: ts.Node): boolean {
    return this.codebase.source(node.getSourceFile().fileName)?.options.noUncheckedIndexedAccess === true;
  }
}

/** A value that leads back to itself adds nothing. */
function once(known: Map<ts.Node, boolean>, node: ts.Node, find: () => boolean): boolean {
  if (!known.has(node)) {
    known.set(node, false);
    known.set(node, find());
  }
  return known.get(node) === true;
}

/** The type argument of `get<User>(url)` is a cast by another name. */
function isTypedByCaller(value: ts.Expression): boolean {
  return (
    ts.isCallExpression(value) &&
    value.typeArguments !== undefined &&
    !/^use(State|Ref|Memo|Callback)$/.test(calleeName(value) ?? '')
  );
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
