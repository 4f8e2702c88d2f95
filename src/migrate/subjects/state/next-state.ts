// Before:  setError(cause); setLoading(false);
// After:   current.status === 'failed' && current.error === cause ? current : { status: 'failed', error: cause }
import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { PRESENT, TRUE } from '../../../model/axis';
import { valuesIn } from '../../../model/rows';
import { mayBeNullish } from '../../../subjects/domain';
import { constantOf, enclosingFunction, isFunction, soleResult, unwrap } from '../../../syntax/nodes';
import { constantInitializer } from '../../../syntax/scopes';
import { isFixed } from '../../reason/effects';
import { readerOf, tagTest } from '../../rewrites/tag-test';
import type { Code } from '../../text/edits';
import { atLeast, atom, copied, joined, Precedence, type Expression } from '../../text/expressions';
import { quoted, type Manner } from '../../text/manner';
import { objectCode, type Choice, type Property } from '../../text/objects';
import { tagsOf, type Member } from '../../union/layout';
import { finalChanges, lastOf, type Change, type Run } from './change';
import { knownValue, leavesOf, type Case, type Decision, type Leaf, type Test } from './decide';
import { anyRow, firstRows } from './fit';
import { labelIn, variantOf, type Group, type Row, type RowSet } from './group';
import { domainGivenBy, typedLabels, typedOutcomesOf } from './outcomes';
import { fieldIn, flagTest, isReplaced, type Scene } from './scene';
import { compared, labelTest, testBetween } from './tests';

/** How the code of the next state gets at what it is made of. */
export interface Materials {
  readonly current: () => Code;
  readonly valueOf: (change: Change, use: 'test' | 'value') => (indent: string) => Expression;
  /** For React, where an equal state must be the same object: the shared value of a member without data. */
  readonly constantFor?: (member: Member) => string | undefined;
  /** A constant that saves writing out a row without data, though the state may also hold a copy of it. */
  readonly constantAt?: ((row: Row, isFirst: boolean) => string | undefined) | undefined;
  /** For React, where a render that changes nothing would do harm. */
  readonly keepsEqual?: boolean | undefined;
}

/** `among` leaves out the rows that the compiler, too, knows cannot come. */
export function casesOf(
  { group, layout, flow }: Scene,
  run: Run,
  among: 'first' | 'reaching' | 'all',
): Case[] {
  const reaching = flow.rowsBefore(run);
  const members = new Set([...reaching].map((row) => variantOf(row, layout.members)));
  const rows =
    among === 'first'
      ? [anyRow(group)]
      : [...flow.all].filter((row) => among === 'all' || members.has(variantOf(row, layout.members)));
  return rows.flatMap((from) => {
    const source = among === 'first' ? undefined : variantOf(from, layout.members);
    const real =
      among === 'first' ? firstRows(group, run) : reaching.has(from) ? flow.outcomesOf(run, from) : [];
    return typedOutcomesOf(group, run, from).map((to) => ({ source, from, to, isReal: real.includes(to) }));
  });
}

/** Writes the expression that gives the state after a run. */
export class NextState {
  private readonly changes: readonly Change[];
  private readonly manner: Manner;
  /** The choices that leave the state as it is. */
  private readonly kept = new Set<Choice>();

  constructor(
    private readonly scene: Scene,
    run: Run,
    private readonly materials: Materials,
  ) {
    this.changes = finalChanges(run);
    this.manner = scene.draft.editsAt(lastOf(run).node).manner;
  }

  /** `cases` are all those that the decision was made from. */
  decided(decision: Decision, cases: readonly Case[]): Choice {
    const leaves = leavesOf(decision).filter((leaf) => this.needsComparing(leaf.cases, leaf.member));
    const [only] = leaves;
    const compare = (leaf: Leaf, next: Choice): Choice =>
      leaf === only && leaves.length === 1 ? this.unlessEqual(leaf.cases, next) : next;
    const write = (part: Decision): Choice => {
      if (part.kind === 'unchanged') return this.unchanged();
      if (part.kind === 'member') return compare(part, this.member(part));
      const [test, yes, no] = [this.test(part.test), write(part.yes), write(part.no)];
      return this.kept.has(yes) && no.kind === 'branch' && this.kept.has(no.yes)
        ? { ...no, test: joined('||', [test, no.test]) }
        : { kind: 'branch', test, yes, no };
    };
    return leaves.length > 1 ? this.unlessEqual(cases, write(decision)) : write(decision);
  }

  /** Where nothing is tagged, `{ ...current, error }` is right whatever the state. */
  spread(cases: readonly Case[]): Choice {
    const { group, layout } = this.scene;
    const isWhole = layout.discriminant === undefined && this.changes.length === group.axes.length;
    const written = this.changes.flatMap(({ axis }) => this.property(axis, cases, !isWhole));
    const next = objectOf(isWhole ? written : [this.spreadProperty(), ...written]);
    return this.needsComparing(cases) ? this.unlessEqual(cases, next) : next;
  }

  private unchanged(): Choice {
    const code = this.materials.current();
    const choice: Choice = { kind: 'value', write: () => code };
    this.kept.add(choice);
    return choice;
  }

  private spreadProperty(): Property {
    const code = ['...', this.materials.current()];
    return { code: () => code };
  }

  private member({ member, cases }: Leaf): Choice {
    const { layout, group } = this.scene;
    const { constantFor, constantAt } = this.materials;
    const [row, ...others] = new Set(cases.filter(({ isReal }) => isReal).map(({ to }) => to));
    const constant = layout.bare
      ? quoted(member.name, this.manner)
      : (constantFor?.(member) ??
        (row && others.length === 0 ? constantAt?.(row, !cases[0]?.source) : undefined));
    if (constant !== undefined) return { kind: 'value', write: () => constant };
    const kept = group.axes.filter((axis) => !isReplaced(layout, axis));
    const written = this.changes.map(({ axis }) => axis).filter((axis) => kept.includes(axis));
    const carried = kept.filter(
      (axis) => !written.includes(axis) && knownValue(group, axis, cases) === undefined,
    );
    const computed = written.filter((axis) => knownValue(group, axis, cases) === undefined);
    // The declared order, but for the values that are computed, which keep theirs.
    const order = [...computed];
    const axes = kept.map((axis) => (computed.includes(axis) ? (order.shift() ?? axis) : axis));
    const properties =
      carried.length > 0 && cases.every(({ source }) => source === member)
        ? [this.spreadProperty(), ...written.flatMap((axis) => this.property(axis, cases, true))]
        : [
            ...tagProperties(this.scene, member, this.manner),
            ...axes.flatMap((axis) => this.property(axis, cases, false)),
          ];
    return objectOf(properties);
  }

  private property(axis: FieldAxis, cases: readonly Case[], overSpread: boolean): Property[] {
    const { key, optional } = this.scene.group.fieldOf(axis);
    if (optional && !overSpread && knownValue(this.scene.group, axis, cases) === 'undefined') return [];
    const value = this.newValue(axis, cases, 'value');
    const edits = this.scene.draft.editsAt(this.changes[0]?.node ?? axis.source.declaration);
    return [
      {
        code: (indent) =>
          edits.textOf(value(indent).code) === key
            ? key
            : [`${key}: `, atLeast(Precedence.conditional, value(indent))],
      },
    ];
  }

  private newValue(
    axis: FieldAxis,
    cases: readonly Case[],
    use: 'test' | 'value',
  ): (indent: string) => Expression {
    const known = knownValue(this.scene.group, axis, cases);
    const change = this.changes.find((one) => one.axis === axis);
    if (known === undefined && change) return this.materials.valueOf(change, use);
    const value = known === undefined ? this.oldValue(axis) : atom(known);
    return () => value;
  }

  private oldValue(axis: FieldAxis): Expression {
    return fieldIn(this.scene, this.materials.current(), axis, this.manner);
  }

  /** React skips a render where a value is set again. A new object that holds the same would not let it. */
  private needsComparing(cases: readonly Case[], member?: Member): boolean {
    const { constantFor, keepsEqual } = this.materials;
    if (!keepsEqual || this.scene.layout.bare || (member && constantFor?.(member) !== undefined))
      return false;
    return (
      cases.some(({ isReal, source, from, to }) => isReal && source && from === to) &&
      !this.changes.some(isFresh)
    );
  }

  private unlessEqual(cases: readonly Case[], next: Choice): Choice {
    const { group, layout } = this.scene;
    const real = cases.filter(({ isReal }) => isReal);
    const computed = this.changes
      .map(({ axis }) => axis)
      .filter((axis) => knownValue(group, axis, cases) === undefined);
    const constant = this.changes.map(({ axis }) => axis).filter((axis) => !computed.includes(axis));
    const isSame = ({ from, to }: Case, axes: readonly FieldAxis[]): boolean =>
      axes.every((axis) => labelIn(from, axis) === labelIn(to, axis));
    const sources = (same: boolean): RowSet =>
      new Set(real.filter((one) => isSame(one, constant) === same).map(({ from }) => from));
    const [yes, no] = [sources(true), sources(false)];
    const byLabel = (axis: FieldAxis): Expression => {
      const [old, known] = [this.oldValue(axis), knownValue(group, axis, cases)];
      if (isReplaced(layout, axis) && known !== undefined) {
        const read = readerOf(layout, this.materials.current());
        return flagTest(layout, read, axis, this.manner, { holds: known === 'true' });
      }
      return axis.kind === 'flag' && (known === 'true' || known === 'false')
        ? labelTest(group, old, { axis, label: TRUE, holds: known === 'true' })
        : compared(old, '===', known ?? '');
    };
    const shortest =
      no.size > 0 && constant.length > 0
        ? testBetween(this.scene, this.materials.current(), yes, no, this.manner, computed)
        : undefined;
    const tests = [
      ...(shortest ? [shortest] : no.size > 0 ? telling(group, constant, real).map(byLabel) : []),
      ...computed.map((axis) => {
        const [old, value] = [this.oldValue(axis), this.newValue(axis, cases, 'test')('')];
        const mayBeNaN = ['number', 'mixed', 'unknown'].includes(axis.source.domain.kind);
        const isTest = isReplaced(layout, axis);
        return mayBeNaN
          ? atom(['Object.is(', old.code, ', ', value.code, ')'])
          : compared(
              old,
              '===',
              isTest && !this.isBoolean(axis)
                ? ['Boolean(', value.code, ')']
                : atLeast(Precedence.unary, value),
            );
      }),
    ];
    const [only] = tests;
    const isNegated = tests.length === 1 && Array.isArray(only?.code) && only.code[0] === '!';
    const opposite = isNegated
      ? testBetween(this.scene, this.materials.current(), no, yes, this.manner)
      : undefined;
    if (opposite) return { kind: 'branch', test: opposite, yes: next, no: this.unchanged() };
    return tests.length === 0
      ? this.unchanged()
      : { kind: 'branch', test: joined('&&', tests), yes: this.unchanged(), no: next };
  }

  private isBoolean(axis: FieldAxis): boolean {
    return this.changes
      .filter((change) => change.axis === axis)
      .map((change) => domainGivenBy(this.scene.group, change))
      .every((domain) => domain.kind === 'boolean' && !mayBeNullish(domain));
  }

  private test(test: Test): Expression {
    const { group, layout } = this.scene;
    if (test.kind === 'tag')
      return tagTest(layout, this.manner, { ...test, read: readerOf(layout, this.materials.current()) });
    const { axis, label, change } = test;
    const chooser = change && this.chooserOf(change, label);
    if (chooser) return chooser;
    const value = change ? this.materials.valueOf(change, 'test')('') : this.oldValue(axis);
    return labelTest(group, value, {
      axis,
      label,
      holds: true,
      domain: change && domainGivenBy(group, change),
    });
  }

  /** `isEager ? 'pending' : 'idle'` has a label exactly where `isEager` has some truth. */
  private chooserOf(change: Change, label: string): Expression | undefined {
    const value = change.given.kind === 'expression' ? unwrap(change.given.node) : undefined;
    if (!value || !ts.isConditionalExpression(value) || !isFixed(value.condition) || change.owner)
      return undefined;
    const [yes, no] = [value.whenTrue, value.whenFalse].map((node) => {
      const labels = constantOf(node)
        ? typedLabels(this.scene.group, { ...change, given: { kind: 'expression', node } })
        : [];
      return labels.length === 1 && change.axis.kind !== 'presence' ? labels[0] === label : undefined;
    });
    if (yes === undefined || no === undefined || yes === no || label === PRESENT) return undefined;
    return yes
      ? copied(value.condition)
      : { code: ['!', atLeast(Precedence.unary, copied(value.condition))], precedence: Precedence.unary };
  }
}

/** The fewest of some fields that show whether a run changes any of them. A test that the others imply may not compile. */
function telling(group: Group, axes: readonly FieldAxis[], cases: readonly Case[]): readonly FieldAxis[] {
  const changes = ({ from, to }: Case, axis: FieldAxis): boolean => labelIn(from, axis) !== labelIn(to, axis);
  return axes.reduce((needed, axis) => {
    const others = needed.filter((other) => other !== axis);
    const isImplied = cases.every(
      (one) => !changes(one, axis) || others.some((other) => group.canTest(other) && changes(one, other)),
    );
    return isImplied ? others : needed;
  }, axes);
}

/** The literal of a member that has no data, if it is one. */
export function constantProperties(scene: Scene, member: Member, manner: Manner): Property[] | undefined {
  const { group, layout } = scene;
  const properties = tagProperties(scene, member, manner);
  for (const axis of group.axes.filter((one) => !isReplaced(layout, one))) {
    const [label = '', ...others] = valuesIn(member.when, axis);
    const value = others.length === 0 ? group.onlyValue(axis, label) : undefined;
    const { key, optional } = group.fieldOf(axis);
    if (value === undefined) return undefined;
    if (value !== 'undefined' || !optional) properties.push({ code: () => `${key}: ${value}` });
  }
  return properties;
}

function tagProperties({ layout }: Scene, member: Member, manner: Manner): Property[] {
  return tagsOf(layout, member).map(([field, value]) => ({
    code: () => `${field}: ${quoted(value, manner)}`,
  }));
}

function objectOf(properties: readonly Property[]): Choice {
  return { kind: 'value', write: (spot) => objectCode(properties, spot) };
}

/** Whether a change gives an object that nothing held before. */
export function isFresh({ given, node }: Change): boolean {
  const value =
    given.kind === 'expression' ? given.node : given.kind === 'updater' ? soleResult(given.fn) : undefined;
  const aliased = value && constantInitializer(value);
  const inner =
    value && unwrap(aliased && enclosingFunction(aliased) === enclosingFunction(node) ? aliased : value);
  return (
    inner !== undefined &&
    (ts.isObjectLiteralExpression(inner) ||
      ts.isArrayLiteralExpression(inner) ||
      ts.isNewExpression(inner) ||
      isFunction(inner))
  );
}
