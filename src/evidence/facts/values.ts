import * as ts from 'typescript/ast';
import { ABSENT, FALSE, PRESENT, restingValue, TRUE } from '../../model/axis';
import { constraintOn } from '../../model/rows';
import { mayBeNullish, UNDEFINED } from '../../subjects/domain';
import type { Domain } from '../../subjects/subject';
import { constantOf, isFunction, isOperator, unwrap } from '../../syntax/nodes';
import { declarationOf } from '../../syntax/scopes';
import type { FieldAxis } from '../study';
import type { FieldPart } from '../use';
import { valuesFor } from './axes';
import { equalityAtom, expand, isLogic, type Scope, type Tests } from './tests';
import { isRepeated } from './repeats';
import type { Typing } from './typing';
import { assume, narrow, type World } from './world';

/** The values that an expression has in one world. */
export interface Case<W> {
  readonly world: W;
  readonly values: readonly string[];
  readonly isGuess: boolean;
}

const K = ts.SyntaxKind;

/** Works out an expression's value on an axis, keeping its ties to the conditions and fields that it uses. */
export class Values {
  constructor(
    private readonly tests: Tests,
    private readonly typing: Typing,
  ) {}

  /** As `of`, where `+=`, `++` and `??=` leave something in a field, whatever was there. */
  ofPart<W extends World>({ node, value }: FieldPart, axis: FieldAxis, world: W, scope: Scope): Case<W>[] {
    if (value !== 'unknown' || axis.kind !== 'presence' || axis.sentinel !== undefined)
      return this.of(value, axis, world, scope);
    const filled = [{ world, values: [PRESENT], isGuess: false }];
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return filled;
    if (!ts.isBinaryExpression(node) || isOperator(node, K.EqualsToken, K.AmpersandAmpersandEqualsToken))
      return this.of(value, axis, world, scope);
    const isDefault = isOperator(node, K.QuestionQuestionEqualsToken, K.BarBarEqualsToken);
    const mayBeEmpty =
      isDefault && this.of(node.right, axis, world, scope).some(({ values }) => values.includes(ABSENT));
    return mayBeEmpty ? this.of(value, axis, world, scope) : filled;
  }

  of<W extends World>(value: FieldPart['value'], axis: FieldAxis, world: W, scope: Scope): Case<W>[] {
    if (value === 'unknown') return [{ world, values: axis.values, isGuess: true }];
    if (value === 'true') return [{ world, values: [axis.kind === 'flag' ? TRUE : PRESENT], isGuess: false }];
    if (value === 'undefined') return [{ world, values: valuesFor(axis, UNDEFINED), isGuess: false }];
    const cases = this.follow(value, axis, world, scope);
    if (cases.length === 0 && scope.depth === 0) return [{ world, values: axis.values, isGuess: true }];
    // A value that the type rules out is a compile error or a lie. Nothing is known of it.
    return cases.map((one) => (one.values.length > 0 ? one : { ...one, values: axis.values, isGuess: true }));
  }

  private follow<W extends World>(value: ts.Expression, axis: FieldAxis, world: W, scope: Scope): Case<W>[] {
    const node = unwrap(value);
    const each = (worlds: W[], next: ts.Expression): Case<W>[] =>
      worlds.flatMap((one) => this.follow(next, axis, one, scope));
    const fixed = (worlds: W[], held: string, isGuess: boolean): Case<W>[] =>
      worlds.map((one) => ({ world: one, values: [held], isGuess }));

    if (constantOf(node))
      return [{ world, values: valuesFor(axis, this.typing.domainOf(node)), isGuess: false }];
    if (ts.isConditionalExpression(node)) {
      const { yes, no } = this.tests.branch(node.condition, world, scope);
      return [...each(yes, node.whenTrue), ...each(no, node.whenFalse)];
    }
    const read = this.tests.axisRead(node, scope);
    if (read && (read.axis === axis || (read.axis.kind === 'presence' && axis.kind === 'presence'))) {
      const isGuess = read.live && world.guessed.includes(read.axis.field);
      return axis.values.flatMap((held) => fixed(narrow(world, read.axis, [held], read.live), held, isGuess));
    }
    const behind = expand(node, scope);
    const isFollowed = behind && (isLogic(behind.node) || ts.isConditionalExpression(unwrap(behind.node)));
    const origins = isFollowed
      ? [{ world, value: behind.node, scope: behind.scope }]
      : this.tests.assignedValues(node, world, scope);
    if (origins) {
      // The variable may have been narrowed since it was set, as in `if (error) return { error }`.
      const domain = this.typing.domainOf(value);
      const allowed =
        domain.kind === 'unknown' || !this.typing.isStrict(value) ? axis.values : valuesFor(axis, domain);
      return origins
        .flatMap((origin) => this.of(origin.value, axis, origin.world, origin.scope))
        .map((one) => {
          const values = one.values.filter((held) => allowed.includes(held));
          return { ...one, values, isGuess: one.isGuess && allowed.length > 1 };
        })
        .filter((one) => one.values.length > 0);
    }
    if (axis.kind === 'flag' && !axis.values.includes(ABSENT)) return this.truth(value, axis, world, scope);
    if (ts.isBinaryExpression(node) && isOperator(node, K.QuestionQuestionToken, K.BarBarToken)) {
      const isOr = isOperator(node, K.BarBarToken);
      const { yes, no } = isOr
        ? this.tests.branch(node.left, world, scope)
        : this.tests.nullish(node.left, world, scope);
      const left = this.typing.domainOf(node.left);
      const canFail = left.kind === 'unknown' || mayBeNullish(left) || (isOr && left.canBeFalsy);
      const kept = each(isOr ? yes : no, node.left)
        .map((one) => ({
          ...one,
          values: one.values.filter((held) => held !== ABSENT),
          isGuess: axis.kind === 'tag',
        }))
        .filter((one) => one.values.length > 0);
      return [...kept, ...each(canFail ? (isOr ? no : yes) : [], node.right)];
    }
    if (
      ts.isBinaryExpression(node) &&
      isOperator(node, K.AmpersandAmpersandToken) &&
      axis.kind === 'presence'
    ) {
      const { yes, no } = this.tests.branch(node.left, world, scope);
      return [...each(yes, node.right), ...fixed(no, ABSENT, false)];
    }
    if (axis.kind === 'flag' && !mayBeNullish(this.typing.domainOf(value)))
      return this.truth(value, axis, world, scope);
    return this.tie(value, axis, this.valuesByType(value, axis), world, scope);
  }

  private truth<W extends World>(value: ts.Expression, axis: FieldAxis, world: W, scope: Scope): Case<W>[] {
    const { yes, no } = this.tests.branch(value, world, scope);
    const isOpen = yes.length > 0 && no.length > 0;
    const byType = isOpen ? this.valuesByType(value, axis) : axis.values;
    if (byType.length === 1) return [{ world, values: byType, isGuess: false }];
    if (yes.length === 1 && no.length === 1 && yes[0] === no[0]) {
      return [{ world, values: [FALSE, TRUE], isGuess: true }];
    }
    const followsFields = (one: W): boolean =>
      Object.keys(one.from).some(
        (field) => constraintOn(one.from, field) !== constraintOn(world.from, field),
      );
    const caseOf = (held: string) => (one: W) => ({
      world: one,
      values: [held],
      isGuess: isOpen && !followsFields(one),
    });
    return [...yes.map(caseOf(TRUE)), ...no.map(caseOf(FALSE))];
  }

  /** Splits an unknown value by the atoms that other expressions test it with. */
  private tie<W extends World>(
    value: ts.Expression,
    axis: FieldAxis,
    values: readonly string[],
    world: W,
    scope: Scope,
  ): Case<W>[] {
    // Whether text is `''`, or which error it is, is no doubt about what the code means to write.
    const isMeant =
      axis.sentinel !== undefined
        ? !mayBeNullish(this.typing.domainOf(value))
        : axis.values.includes(ABSENT) && !values.includes(ABSENT);
    const isGuess = values.length > 1 && !isMeant;
    if (values.length < 2 || !(scope.remember || isRepeated(value)) || axis.kind === 'flag')
      return [{ world, values, isGuess }];
    if (axis.kind === 'presence') {
      const { yes, no } = this.tests.nullish(value, world, scope);
      const isOpen = isGuess && yes.length > 0 && no.length > 0;
      return [
        ...yes.map((one) => ({ world: one, values: [ABSENT], isGuess: isOpen })),
        ...no.map((one) => ({ world: one, values: [PRESENT], isGuess: isOpen })),
      ];
    }
    return values.flatMap((held) =>
      values
        .reduce(
          (worlds, other) => worlds.flatMap((one) => assume(one, equalityAtom(value, other), other === held)),
          [world],
        )
        .map((one) => ({ world: one, values: [held], isGuess })),
    );
  }

  private valuesByType(value: ts.Expression, axis: FieldAxis): string[] {
    const domain = this.typing.domainOf(value);
    if (domain.kind !== 'unknown' || axis.kind !== 'presence') return valuesFor(axis, domain);
    return isSomething(value, domain) ? [PRESENT] : [restingValue(axis) ?? ABSENT, PRESENT];
  }
}

/** Of values without a type, a call's result, a caught error and an argument are rarely nothing. A property may be. */
function isSomething(value: ts.Expression, domain: Domain, depth = 0): boolean {
  if (mayBeNullish(domain)) return false;
  if (ts.isNonNullExpression(value) || ts.isAsExpression(value)) return true;
  const node = unwrap(value);
  if (ts.isAwaitExpression(node)) return true;
  if (ts.isCallExpression(node)) return !ts.isOptionalChain(node) && !isFunction(unwrap(node.expression));
  if (ts.isPropertyAccessExpression(node))
    return /^(message|data|payload|currentTarget)$/.test(node.name.text) && !ts.isOptionalChain(node);
  const local = ts.isIdentifier(node) ? declarationOf(node) : undefined;
  if (!local || ts.isBindingElement(local)) return false;
  if (!ts.isVariableDeclaration(local) || ts.isCatchClause(local.parent) || local.type) return true;
  return depth < 3 && local.initializer !== undefined && isSomething(local.initializer, domain, depth + 1);
}
