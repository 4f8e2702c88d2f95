import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../evidence/study';
import type { Part } from '../../evidence/use';
import { ABSENT, PRESENT } from '../../model/axis';
import { intersectCubes, valuesIn, type Cube } from '../../model/rows';
import { unite, UNDEFINED } from '../../subjects/domain';
import { constantOf, isOperator, nameText, unwrap } from '../../syntax/nodes';
import { isEquality } from '../text/expressions';
import type { Member } from '../union/layout';
import { initialRows, rowsUnderPatch, spreadOnlyLiteral } from './constants';
import { isPure } from './effects';
import type { Assumptions, Evaluator } from './evaluator';
import { isNullish, labelOf, type Value } from './values';
import { worldsAt } from './worlds-at';

/** A place that gives a value its row: a literal, or a run of writes. */
export interface Site {
  readonly node: ts.Node;
  readonly parts: readonly Part[];
  /** What the parts are laid over: nothing, a value that is changed in place, or one that cannot be seen. */
  readonly over: 'nothing' | 'unseen' | ts.Expression;
  /** The fields that the site's type does not have, as with `Omit`. */
  readonly without?: readonly string[] | undefined;
}

/** What a site builds in one world. */
export interface Outcome {
  /** The fields that the compiler does not check, since their value is `any`, are left out. */
  readonly row: Cube;
  /** The row as the types see it, where that differs: the type of a present value admits the sentinel. */
  readonly looseRow: Cube;
  /** The whole value that was spread or changed, and its member. */
  readonly source: { readonly node: ts.Expression | undefined; readonly member: Member } | undefined;
  readonly trace: ReadonlyMap<ts.Node, Value>;
  readonly isStray: boolean;
}

/** Undefined where the site has too many cases. A value that is not on its axis gives a field no values. */
export function outcomesOf(assumptions: Assumptions, site: Site): Outcome[] | undefined {
  const topics = [
    ...site.parts
      .filter((part) => part.kind === 'spread' || assumptions.facts.axisOf(part.field))
      .map(({ value }) => value),
    site.over,
  ].filter((value) => typeof value !== 'string');
  return worldsAt(assumptions, site.node, topics, (evaluator) =>
    new Builder(assumptions, evaluator).build(site),
  );
}

type Slot =
  | { readonly kind: 'value'; readonly value: Value; readonly isLiteral: boolean }
  | { readonly kind: 'labels'; readonly labels: readonly string[] }
  | { readonly kind: 'unchecked' };

class Builder {
  private readonly slots = new Map<FieldAxis, Slot>();
  private source: Outcome['source'];
  /** Whether the site gives every flag, so that it builds a whole value even where what it spreads is missing. */
  private mayStartAfresh = false;

  constructor(
    private readonly assumptions: Assumptions,
    private readonly evaluator: Evaluator,
  ) {}

  build({ node, parts, over, without }: Site): Outcome {
    const { group } = this.assumptions.facts.study;
    const { replaced } = this.assumptions.layout;
    this.mayStartAfresh =
      over === 'nothing' &&
      replaced.length > 0 &&
      replaced.every(({ field }) => parts.some((part) => part.kind === 'field' && part.field === field));
    // Values come first, so that a spread agrees with whatever they read from the same object.
    const given = parts.map((part) => this.slotOf(part));
    for (const part of parts) this.traceSharedCondition(part);
    for (const axis of group) if (without?.includes(axis.field)) this.slots.set(axis, { kind: 'unchecked' });
    if (over === 'unseen') this.carryUnseen(node);
    else if (over !== 'nothing') this.carry(over);
    for (const [index, part] of parts.entries()) {
      const entry = given[index];
      if (entry) this.slots.set(...entry);
      else if (part.kind === 'spread') this.spread(part.value, part.of === 'subject');
    }
    const rowOf = (isLoose: boolean): Cube =>
      Object.fromEntries(
        group.flatMap((axis) => this.labelsOf(axis, isLoose).map((labels) => [axis.field, labels])),
      );
    const { trace, isStray } = this.evaluator;
    return { row: rowOf(false), looseRow: rowOf(true), source: this.source, trace, isStray };
  }

  /** A property outside the group may repeat a test, which each case of the literal then settles. */
  private traceSharedCondition({ value }: Part): void {
    const inner = typeof value === 'string' ? undefined : unwrap(value);
    const { trace } = this.evaluator;
    if (
      !inner ||
      !ts.isConditionalExpression(inner) ||
      trace.has(inner.condition) ||
      !isPure(inner.condition)
    )
      return;
    const { condition } = inner;
    const text = (
      ts.isBinaryExpression(condition) && isEquality(condition) ? condition.left : condition
    ).getText();
    if ([...trace.keys()].some((node) => node.getText() === text)) this.evaluator.valueOf(inner.condition);
  }

  private labelsOf(axis: FieldAxis, isLoose: boolean): (readonly string[])[] {
    const slot = this.slots.get(axis) ?? { kind: 'value', value: undefined, isLiteral: true };
    if (slot.kind !== 'value') return slot.kind === 'labels' ? [slot.labels] : [];
    const label = labelOf(axis, slot.value);
    const isPresent =
      axis.kind === 'presence' && label === ABSENT && !isNullish(slot.value) && (isLoose || !slot.isLiteral);
    return [isPresent ? [PRESENT] : label === undefined ? [] : [label]];
  }

  private slotOf(part: Part): [FieldAxis, Slot] | undefined {
    const axis = part.kind === 'field' ? this.assumptions.facts.axisOf(part.field) : undefined;
    if (!axis) return undefined;
    const { value } = part;
    if (value === 'unknown') return [axis, { kind: 'labels', labels: axis.values }];
    if (typeof value === 'string')
      return [axis, { kind: 'value', value: value === 'true' || undefined, isLiteral: true }];
    return [axis, this.slotFor(axis, value)];
  }

  private slotFor(axis: FieldAxis, expression: ts.Expression): Slot {
    const { facts } = this.assumptions;
    const inner = unwrap(expression);
    if (ts.isConditionalExpression(inner)) {
      const slot = this.slotFor(
        axis,
        this.evaluator.valueOf(inner.condition) ? inner.whenTrue : inner.whenFalse,
      );
      if (slot.kind === 'value') this.evaluator.trace.set(inner, slot.value);
      return slot;
    }
    const domain = facts.domainOf(expression);
    const isLiteral = constantOf(inner) !== undefined;
    const isUnchecked = domain.kind === 'unknown' && !isLiteral && !facts.reads.has(inner);
    if (isUnchecked && axis.kind !== 'flag') return { kind: 'unchecked' };
    const value = this.evaluator.valueOf(expression);
    // An assertion, or the compiler's own narrowing, says that the value is there.
    const isOpen = domain.nullable || domain.undefinable || isLiteral;
    if (isNullish(value) && !isOpen && axis.kind !== 'flag') return { kind: 'unchecked' };
    return { kind: 'value', value: isUnchecked ? Boolean(value) : value, isLiteral };
  }

  private spread(expression: ts.Expression, isSubject: boolean): void {
    const inner = unwrap(expression);
    if (isSubject) this.carry(expression);
    else if (ts.isConditionalExpression(inner)) {
      this.spread(this.evaluator.valueOf(inner.condition) ? inner.whenTrue : inner.whenFalse, false);
    } else if (ts.isBinaryExpression(inner) && isOperator(inner, ts.SyntaxKind.AmpersandAmpersandToken)) {
      if (this.evaluator.valueOf(inner.left)) this.spread(inner.right, false);
    } else if (ts.isObjectLiteralExpression(inner)) this.spreadLiteral(inner);
    else this.spreadOther(expression);
  }

  private spreadLiteral(literal: ts.ObjectLiteralExpression): void {
    for (const property of literal.properties) {
      if (ts.isSpreadAssignment(property)) {
        this.spread(property.expression, false);
        continue;
      }
      const axis = this.assumptions.facts.axisOf(nameText(property.name) ?? '');
      const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      if (axis && ts.isExpression(value)) this.slots.set(axis, this.slotFor(axis, value));
    }
  }

  private spreadOther(expression: ts.Expression): void {
    const base = spreadOnlyLiteral(expression);
    const isConstant = (property: ts.Node): boolean =>
      ts.isPropertyAssignment(property) &&
      (constantOf(property.initializer) !== undefined ||
        !this.assumptions.facts.axisOf(nameText(property.name) ?? ''));
    if (base?.properties.every(isConstant)) this.spreadLiteral(base);
    else this.spreadByType(expression);
  }

  private spreadByType(expression: ts.Expression): void {
    const { facts } = this.assumptions;
    const own = facts.domainOf(expression);
    for (const axis of facts.study.group) {
      const held = own.kind === 'unknown' ? undefined : facts.fieldDomainsOf(expression).get(axis.field);
      if (own.kind === 'unknown') this.slots.set(axis, { kind: 'unchecked' });
      if (!held) continue;
      const value = this.evaluator.unknown(
        expression,
        `#${axis.field}`,
        own.undefinable ? unite([held, UNDEFINED]) : held,
      );
      if (value !== undefined) this.slots.set(axis, { kind: 'value', value, isLiteral: false });
    }
  }

  private carry(owner: ts.Expression): void {
    const { facts } = this.assumptions;
    const { nullable, undefinable } = facts.domainOf(owner);
    if ((nullable || undefinable) && isNullish(this.evaluator.valueOf(owner))) return;
    if (
      this.mayStartAfresh &&
      facts.mayBeMissing(owner) &&
      this.evaluator.world.chooseBoolean(`no source ${owner.pos}`)
    )
      return;
    const member = this.evaluator.memberOf(owner);
    this.source = member && { node: owner, member };
    const initial = initialRows(facts, owner);
    const rows = intersectCubes(member?.when ?? {}, initial);
    if (!rows) return this.evaluator.world.ruleOut();
    for (const axis of facts.study.group.filter(({ field }) => !facts.lacks(owner, field))) {
      const isKnown =
        this.evaluator.hasSettled(owner, axis) && (this.assumptions.inUnion || axis.sentinel === undefined);
      const label = isKnown ? labelOf(axis, this.evaluator.fieldOf(owner, axis)) : undefined;
      const held = valuesIn(rows, axis);
      this.slots.set(axis, {
        kind: 'labels',
        labels: label !== undefined && held.includes(label) ? [label] : held,
      });
    }
  }

  private carryUnseen(node: ts.Node): void {
    const { layout, facts } = this.assumptions;
    const member = this.evaluator.world.choose<Member | undefined>(
      `unseen ${node.pos}`,
      () => layout.members,
      undefined,
    );
    this.source = member && { node: undefined, member };
    const rows = intersectCubes(member?.when ?? {}, rowsUnderPatch(facts, node));
    if (!rows) return this.evaluator.world.ruleOut();
    for (const axis of facts.study.group)
      this.slots.set(axis, { kind: 'labels', labels: valuesIn(rows, axis) });
  }
}

/** The members whose type admits what is built. It prefers its very row, and room for unchecked values. */
export function membersFor(
  { row, looseRow }: Outcome,
  members: readonly Member[],
  group: readonly FieldAxis[],
): Member[] {
  const holds = (member: Member, cube: Cube): boolean =>
    group.every((axis) => {
      const labels = Object.hasOwn(cube, axis.field) ? valuesIn(cube, axis) : undefined;
      return (
        !labels || (labels.length > 0 && labels.every((label) => valuesIn(member.when, axis).includes(label)))
      );
    });
  const exact = members.filter((member) => holds(member, row));
  const admitting = exact.length > 0 ? exact : members.filter((member) => holds(member, looseRow));
  const unchecked = group.filter(({ field }) => !Object.hasOwn(row, field));
  const room = ({ when }: Member): number =>
    unchecked.filter((axis) => valuesIn(when, axis).some((label) => label !== ABSENT)).length;
  const most = Math.max(...admitting.map(room));
  return admitting.filter((member) => room(member) === most);
}
