// Before:  setError(cause); setLoading(false);
// After:   current.status === 'failed' && current.error === cause ? current : { status: 'failed', error: cause }
import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { valuesIn } from '../../../model/rows';
import { enclosingFunction, isFunction, soleResult, unwrap } from '../../../syntax/nodes';
import { constantInitializer } from '../../../syntax/scopes';
import { readerOf, tagTest } from '../../rewrites/tag-test';
import type { Code } from '../../text/edits';
import { atLeast, atom, joined, Precedence, type Expression } from '../../text/expressions';
import { quoted, type Manner } from '../../text/manner';
import { objectCode, type Choice, type Property } from '../../text/objects';
import { tagsOf, type Member } from '../../union/layout';
import { finalChanges, lastOf, type Change, type Run } from './change';
import { knownValue, type Case, type Decision, type Leaf, type Test } from './decide';
import { anyRow, firstRows } from './fit';
import { labelIn, variantOf } from './group';
import { domainGivenBy, typedOutcomesOf } from './outcomes';
import { fieldIn, isReplaced, type Scene } from './scene';
import { compared, labelTest } from './tests';

/** How the code of the next state gets at what it is made of. */
export interface Materials {
  readonly current: () => Code;
  readonly valueOf: (change: Change, use: 'test' | 'value') => (indent: string) => Expression;
  /** For React, where an equal state must be the same object: the shared value of a member without data. */
  readonly constantFor?: (member: Member) => string | undefined;
}

/** `among` leaves out the rows that the compiler, too, knows cannot come. */
export function casesOf(
  { group, layout, flow }: Scene,
  run: Run,
  among: 'first' | 'reaching' | 'all',
): Case[] {
  const reaching = flow.rowsBefore(run);
  const isWhole = finalChanges(run).length === group.axes.length;
  const members = new Set([...reaching].map((row) => variantOf(row, layout.members)));
  const rows =
    among === 'first'
      ? [anyRow(group)]
      : [...flow.all].filter((row) => among === 'all' || members.has(variantOf(row, layout.members)));
  return rows.flatMap((from) => {
    const source = among === 'first' ? undefined : variantOf(from, layout.members);
    // Code that never runs still has to say something.
    const isReached = reaching.has(from) || (reaching.size === 0 && isWhole);
    const real = among === 'first' ? firstRows(group, run) : isReached ? flow.outcomesOf(run, from) : [];
    return typedOutcomesOf(group, run, from).map((to) => ({ source, from, to, isReal: real.includes(to) }));
  });
}

/** Writes the expression that gives the state after a run. */
export class NextState {
  private readonly changes: readonly Change[];
  private readonly manner: Manner;

  constructor(
    private readonly scene: Scene,
    run: Run,
    private readonly materials: Materials,
  ) {
    this.changes = finalChanges(run);
    this.manner = scene.draft.editsAt(lastOf(run).node).manner;
  }

  decided(decision: Decision): Choice {
    if (decision.kind === 'unchanged') return this.unchanged();
    if (decision.kind === 'member') return this.member(decision);
    return {
      kind: 'branch',
      test: this.test(decision.test),
      yes: this.decided(decision.yes),
      no: this.decided(decision.no),
    };
  }

  /** Where nothing is tagged, `{ ...current, error }` is right whatever the state. */
  spread(cases: readonly Case[]): Choice {
    const written = this.changes.map(({ axis }) => this.property(axis, cases, true)).flat();
    return this.unlessEqual(cases, undefined, objectOf([this.spreadProperty(), ...written]));
  }

  private unchanged(): Choice {
    const code = this.materials.current();
    return { kind: 'value', write: () => code };
  }

  private spreadProperty(): Property {
    const code = ['...', this.materials.current()];
    return { code: () => code };
  }

  private member({ member, cases }: Leaf): Choice {
    const { layout, group } = this.scene;
    const constant = layout.bare ? quoted(member.name, this.manner) : this.materials.constantFor?.(member);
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
    return this.unlessEqual(cases, member, objectOf(properties));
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
  private unlessEqual(cases: readonly Case[], member: Member | undefined, next: Choice): Choice {
    const { group, layout } = this.scene;
    const real = cases.filter(({ isReal }) => isReal);
    const mayBeEqual =
      real.some(({ source, from, to }) => source && from === to) && !this.changes.some(isFresh);
    if (!this.materials.constantFor || !mayBeEqual) return next;
    const isTagged = member !== undefined && layout.discriminant !== undefined;
    const others = layout.members.filter(
      (other) => other !== member && cases.some(({ source }) => source === other),
    );
    const tag = isTagged && others.length > 0 ? [this.test({ kind: 'tag', yes: [member], no: others })] : [];
    const flagsFirst = this.changes.toSorted(
      (a, b) => Number(a.axis.kind === 'presence') - Number(b.axis.kind === 'presence'),
    );
    const fields = flagsFirst.flatMap(({ axis }) => {
      const known = knownValue(group, axis, cases);
      const isToldByTag = isTagged && valuesIn(member.when, axis).length === 1;
      const isSettled =
        known !== undefined &&
        (isToldByTag || real.every(({ from, to }) => labelIn(from, axis) === labelIn(to, axis)));
      if (isReplaced(layout, axis) || isSettled) return [];
      const old = this.oldValue(axis);
      if (known === 'true' && axis.kind === 'flag') return [old];
      if (known === 'false' && !axis.source.domain.undefinable && !axis.source.domain.nullable)
        return [{ code: ['!', old.code], precedence: Precedence.unary }];
      const value = this.newValue(axis, cases, 'test')('');
      const mayBeNaN =
        known === undefined && ['number', 'mixed', 'unknown'].includes(axis.source.domain.kind);
      return [
        mayBeNaN
          ? atom(['Object.is(', old.code, ', ', value.code, ')'])
          : compared(old, '===', atLeast(Precedence.unary, value)),
      ];
    });
    const tests = [...tag, ...fields];
    return tests.length === 0
      ? this.unchanged()
      : { kind: 'branch', test: joined('&&', tests), yes: this.unchanged(), no: next };
  }

  private test(test: Test): Expression {
    const { group, layout } = this.scene;
    if (test.kind === 'tag')
      return tagTest(layout, this.manner, { ...test, read: readerOf(layout, this.materials.current()) });
    const { axis, label, change } = test;
    const operand = change ? this.materials.valueOf(change, 'test')('') : this.oldValue(axis);
    return labelTest(group, operand, {
      axis,
      label,
      holds: true,
      domain: change && domainGivenBy(group, change),
    });
  }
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
