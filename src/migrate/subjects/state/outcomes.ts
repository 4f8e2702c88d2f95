import * as ts from 'typescript/ast';
import { isBuilt } from '../../../evidence/crossings/doubts';
import { valuesFor } from '../../../evidence/facts/axes';
import type { FieldAxis } from '../../../evidence/study';
import { ABSENT, FALSE, PRESENT, TRUE } from '../../../model/axis';
import { BOOLEAN, mayBeNullish, UNDEFINED, unite } from '../../../subjects/domain';
import type { Domain } from '../../../subjects/subject';
import { alwaysLeaves, conditionsAt, type Condition } from '../../../syntax/conditions';
import {
  constantOf,
  isAccess,
  isFunction,
  isOperator,
  spelling,
  unwrap,
  walk,
  type FunctionNode,
} from '../../../syntax/nodes';
import { declarationOf } from '../../../syntax/scopes';
import { absenceTestsIn } from '../../reason/absence-tests';
import { isFixed, isPure, isReassigned } from '../../reason/effects';
import { explore, type World } from '../../reason/explore';
import { isNullish, isOpaque, labelOf, valuesOf, valuesOfField, type Value } from '../../reason/values';
import { isAndOr, isEquality, isNot, isTestedOnly } from '../../text/expressions';
import { finalChanges, type Change, type Run } from './change';
import { labelIn, type Group, type Row } from './group';

/** The field of the row that an expression reads, if it reads one. */
export type ReadOf = (node: ts.Node) => FieldAxis | undefined;

/** The rows that a run can make of one, where some conditions are known to hold. */
export function outcomesOf(
  group: Group,
  run: Run,
  from: Row,
  readOf: ReadOf,
  known: readonly Condition[] = [],
): Row[] {
  const changes = finalChanges(run);
  const found = explore((world) => {
    const evaluator = new RowEvaluator(group, world, from, readOf, run);
    if (!evaluator.meets(known)) world.ruleOut();
    const labels = new Map(changes.map((change) => [change.axis, evaluator.labelGivenBy(change)]));
    return group.row((axis) => labels.get(axis) ?? labelIn(from, axis));
  });
  return [...new Set(found ?? typedOutcomesOf(group, run, from))];
}

/** The same as the compiler sees it: each value is anything that its type allows. */
export function typedOutcomesOf(group: Group, run: Run, from: Row): Row[] {
  return finalChanges(run).reduce(
    (rows, change) =>
      rows.flatMap((row) =>
        typedLabels(group, change).map((label) =>
          group.row((axis) => (axis === change.axis ? label : labelIn(row, axis))),
        ),
      ),
    [from],
  );
}

/** Whether some conditions can all be met in a row. */
export function canMeet(group: Group, conditions: readonly Condition[], row: Row, readOf: ReadOf): boolean {
  return (
    explore((world) => new RowEvaluator(group, world, row, readOf).meets(conditions))?.includes(true) ?? true
  );
}

/** A value that can be the sentinel counts as present, since the type of a present value admits it. */
export function typedLabels(group: Group, change: Change): string[] {
  const { axis, given } = change;
  const constant = given.kind === 'expression' ? constantOf(given.node) : undefined;
  if (constant) return [labelOf(axis, constant.value) ?? ABSENT];
  const domain = domainGivenBy(group, change);
  if (axis.kind === 'flag' && domain.kind === 'unknown') return [FALSE, TRUE];
  if (axis.kind !== 'presence')
    return domain.kind === 'nothing' && axis.kind === 'tag' ? [ABSENT] : valuesFor(axis, domain);
  return [...(mayBeNullish(domain) ? [ABSENT] : []), ...(domain.kind === 'nothing' ? [] : [PRESENT])];
}

/** Whether a value counts as possibly absent, whatever its type says. */
function isDoubted(group: Group, { axis, given }: Change): boolean {
  if (!group.isWary || axis.kind !== 'presence' || group.isDependable(axis)) return false;
  return given.kind === 'expression' && !constantOf(given.node) && !ts.isNewExpression(given.node);
}

export function domainGivenBy(group: Group, change: Change): Domain {
  const { axis, given } = change;
  switch (given.kind) {
    case 'undefined':
      return UNDEFINED;
    case 'expression':
      return isDoubted(group, change) ? axis.source.domain : domainAt(group, given.node, axis.source.domain);
    case 'updater': {
      const { body } = given.fn;
      return body && !ts.isBlock(body) ? domainAt(group, body, axis.source.domain) : axis.source.domain;
    }
    case 'variable':
    case 'computed':
      return given.domain;
  }
}

/** The compiler keeps a narrowing across a call that undoes it. */
function domainAt({ facts }: Group, node: ts.Expression, declared: Domain): Domain {
  const domain = facts.domainOf(node);
  const inner = unwrap(node);
  const operands = operandsOf(inner).filter((operand) => !isFixed(operand));
  const mayBeStale = operands.some((operand) => ts.isIdentifier(operand) || isAccess(operand));
  const isOfGroup = operands.some((operand) => facts.reads.has(operand));
  if (mayBeStale && domain.kind === 'boolean') return unite([domain, BOOLEAN]);
  if (isOfGroup && domain.kind === 'literals' && declared.kind === 'literals') return declared;
  return mayBeStale && domain.kind === 'nothing' ? declared : domain;
}

/** The parts whose types the compiler makes an expression's type from. */
function operandsOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  if (isNot(node)) return operandsOf(node.operand);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(operandsOf);
  return ts.isBinaryExpression(node) &&
    (isAndOr(node) || isOperator(node, ts.SyntaxKind.QuestionQuestionToken))
    ? [node.left, node.right].flatMap(operandsOf)
    : [node];
}

/** Gives expressions their values in one row and one world. What it cannot tell, it leaves to the world. */
class RowEvaluator {
  private readonly previous = new Map<ts.Node | undefined, FieldAxis>();

  constructor(
    private readonly group: Group,
    private readonly world: World,
    private readonly row: Row,
    private readonly readOf: ReadOf,
    private readonly run?: Run,
  ) {}

  labelGivenBy(change: Change): string {
    const typed = typedLabels(this.group, change);
    const isOpen = typed.length > 1 && !isDoubted(this.group, change);
    const value = isOpen ? this.given(change) : undefined;
    const label =
      change.axis.kind === 'presence' ? (isNullish(value) ? ABSENT : PRESENT) : labelOf(change.axis, value);
    return isOpen && label !== undefined && typed.includes(label)
      ? label
      : this.world.choose(`label ${change.axis.field}`, () => typed, ABSENT);
  }

  meets(conditions: readonly Condition[]): boolean {
    return conditions.every((condition) => {
      if (condition.kind === 'test') return Boolean(this.valueOf(condition.test)) === condition.holds;
      const value = this.valueOf(condition.value);
      return (
        condition.labels.some((label) => this.equals(value, this.valueOf(label), label)) === condition.holds
      );
    });
  }

  private given(change: Change): Value {
    const { given, axis } = change;
    if (given.kind === 'expression' && isPure(given.node)) return this.valueOf(given.node);
    if (given.kind === 'updater') return this.resultOf(given.fn, axis);
    // A parameter property's value is the one that the other values name.
    const key = given.kind === 'variable' ? given.name : `given ${axis.field}`;
    return this.unknown(key, domainGivenBy(this.group, change));
  }

  private resultOf({ body, parameters: [parameter] }: FunctionNode, axis: FieldAxis): Value {
    if (parameter && !isReassigned(parameter) && !parameter.initializer) this.previous.set(parameter, axis);
    if (!body || !ts.isBlock(body)) return body && this.valueOf(body);
    const returns: (ts.ReturnStatement | undefined)[] = alwaysLeaves(body) ? [] : [undefined];
    walk(body, (node) => {
      if (ts.isReturnStatement(node)) returns.push(node);
      return !isFunction(node);
    });
    const taken = this.world.choose(`return ${body.pos}`, () => returns, undefined);
    if (taken && !this.meets(conditionsAt(taken))) this.world.ruleOut();
    return taken?.expression && this.valueOf(taken.expression);
  }

  private valueOf(expression: ts.Expression): Value {
    const node = unwrap(expression);
    const constant = constantOf(node);
    if (constant) return constant.value;
    const forwarded = this.run?.forwarded.get(node);
    if (forwarded) return this.given(forwarded);
    const axis =
      (ts.isIdentifier(node) ? this.previous.get(declarationOf(node) ?? node) : undefined) ??
      this.readOf(node);
    if (axis) return this.field(axis);
    if (isNot(node)) return !this.valueOf(node.operand);
    if (ts.isConditionalExpression(node))
      return this.valueOf(this.valueOf(node.condition) ? node.whenTrue : node.whenFalse);
    if (ts.isCallExpression(node) && node.expression.getText() === 'Boolean' && node.arguments[0])
      return Boolean(this.valueOf(node.arguments[0]));
    if (!ts.isBinaryExpression(node)) return this.leaf(node);
    const { left, right } = node;
    if (isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken))
      return this.valueOf(left) && this.valueOf(right);
    if (isOperator(node, ts.SyntaxKind.BarBarToken)) return this.valueOf(left) || this.valueOf(right);
    if (isOperator(node, ts.SyntaxKind.QuestionQuestionToken))
      return this.valueOf(left) ?? this.valueOf(right);
    if (!isEquality(node)) return this.leaf(node);
    const operator = node.operatorToken.getText();
    const [a, b] = [this.valueOf(left), this.valueOf(right)];
    if (operator.length === 3) return this.equals(a, b, node) === (operator === '===');
    return isNullish(a) || isNullish(b)
      ? (isNullish(a) && isNullish(b)) === (operator === '==')
      : this.leaf(node);
  }

  private equals(left: Value, right: Value, at: ts.Node): boolean {
    if (!isOpaque(left) && !isOpaque(right)) return left === right;
    return Boolean(left) && Boolean(right) && this.world.chooseBoolean(`equal ${at.pos} ${at.end}`);
  }

  private field(axis: FieldAxis): Value {
    const key = `#${axis.field}`;
    const label = labelIn(this.row, axis);
    if (label === PRESENT && this.group.holdsHandles(axis)) return { key };
    const mayLie = axis.kind === 'presence' && label === PRESENT && !this.group.isDependable(axis);
    return this.world.choose(
      key,
      () => [...valuesOfField(axis, [label], key), ...(mayLie ? [null, undefined] : [])],
      undefined,
    );
  }

  private leaf(node: ts.Expression): Value {
    const isStable = isFixed(node) || (isPure(node) && this.run?.isContiguous === true);
    const domain = domainAt(this.group, node, {
      ...this.group.facts.domainOf(node),
      kind: 'unknown',
      canBeFalsy: true,
    });
    const key = isStable ? spelling(node) : `at ${node.pos} ${node.end}`;
    return this.unknown(
      key,
      this.mayBeUnset(node, domain) ? { ...domain, nullable: true, undefinable: true } : domain,
    );
  }

  /** Code that tests whether its data is there knows more than the type does, and its test must stay. */
  private mayBeUnset(node: ts.Expression, domain: Domain): boolean {
    const { facts } = this.group;
    if (isBuilt(node) || facts.reads.has(node)) return false;
    if (facts.isQuestioned(node)) return true;
    const isData = !/^(boolean|literals)$/.test(domain.kind) && !mayBeNullish(domain);
    const { parent } = node;
    const isCompared = ts.isBinaryExpression(parent) && isEquality(parent);
    const isAsked = isTestedOnly(node) || (isCompared && absenceTestsIn(parent).length > 0);
    return (isAsked && isData) || ((isAsked || isCompared) && facts.mayBeUnset(node));
  }

  private unknown(key: string, domain: Domain): Value {
    return this.world.choose(key, () => valuesOf(domain, key), undefined);
  }
}
