import * as ts from 'typescript/ast';
import type { FieldAxis, Study } from '../../../evidence/study';
import type { Crossing } from '../../../evidence/use';
import type { VariantChoice } from '../../../model/analysis';
import { ABSENT, FALSE, PRESENT } from '../../../model/axis';
import { RowSpace, valuesIn, type Cube } from '../../../model/rows';
import type { Codebase } from '../../../project/codebase';
import { mayBeNullish } from '../../../subjects/domain';
import type { GroupField, Outline } from '../../outline';
import { Facts } from '../../reason/facts';
import { isTestedOnly } from '../../text/expressions';
import { fieldsOfHandles } from './handles';

/** One value on each axis. Equal rows of a group are the same object. */
export type Row = ReadonlyMap<FieldAxis, string>;
export type RowSet = ReadonlySet<Row>;

export const NO_ROWS: RowSet = new Set();

/** The related fields of a class or a component, which become one value. */
export class Group {
  readonly axes: readonly FieldAxis[];
  readonly facts: Facts;
  readonly space: RowSpace;
  private readonly interned = new Map<string, Row>();
  private readonly doubted: ReadonlySet<string>;
  private handles: ReadonlySet<string> | undefined;
  private seeing: readonly string[] | undefined;

  constructor(
    readonly codebase: Codebase,
    readonly study: Study,
    readonly outline: Outline,
    readonly crossings: readonly Crossing[],
    /** Counts a value whose type may lie as absent too. That widens the union, and makes the field safe to test. */
    readonly isWary = false,
  ) {
    this.axes = study.group;
    this.facts = new Facts(codebase, study);
    this.space = new RowSpace(study.group);
    const doubtful = new Set(crossings.filter(({ through }) => through === 'value').map(({ node }) => node));
    const parts = study.uses.flatMap((use) => ('parts' in use ? use.parts : []));
    this.doubted = new Set(
      parts.flatMap((part) => (part.kind === 'field' && doubtful.has(part.node) ? [part.field] : [])),
    );
  }

  fieldOf(axis: FieldAxis): GroupField {
    const field = this.outline.group.find((one) => one.field === axis.field);
    if (!field) throw new Error(`The outline has no field ${axis.field}.`);
    return field;
  }

  /** The type of what a field holds, with the `undefined` that its `?` stands for. */
  typeOf(axis: FieldAxis): string {
    const { type, optional } = this.fieldOf(axis);
    const { typeNode } = axis.source;
    if (!optional || /(^|\| )undefined( \||$)/.test(type)) return type;
    const isFunction = typeNode ? ts.isFunctionTypeNode(typeNode) : /^\((?!\().*=>/s.test(type);
    return `${isFunction ? `(${type})` : type} | undefined`;
  }

  row(labelOn: (axis: FieldAxis) => string): Row {
    const entries = this.axes.map((axis) => [axis, labelOn(axis)] as const);
    const key = JSON.stringify(entries.map(([, label]) => label));
    const row = this.interned.get(key) ?? new Map(entries);
    this.interned.set(key, row);
    return row;
  }

  rowsOf(variants: readonly VariantChoice[]): Set<Row> {
    const cubes = [...this.space.rows(variants.map(({ when }) => when))];
    return new Set(cubes.map((cube) => this.row((axis) => valuesIn(cube, axis).join())));
  }

  /** Whether a field that is present by its type is sure to hold something. */
  isDependable(axis: FieldAxis): boolean {
    return (
      this.holdsHandles(axis) ||
      (!this.doubted.has(axis.field) && axis.sentinel === undefined && this.facts.isDependable(axis))
    );
  }

  /** Whether a class's field is only ever given timers and new objects, which are truthy whatever its type says. */
  holdsHandles({ field, kind, sentinel }: FieldAxis): boolean {
    if (this.study.subject.kind !== 'class' || kind !== 'presence' || sentinel !== undefined) return false;
    return (this.handles ??= fieldsOfHandles(this.study)).has(field);
  }

  /** Whether a test of a field tells which row the state is in. */
  canTest(axis: FieldAxis): boolean {
    return (
      axis.kind !== 'presence' || this.isDependable(axis) || (this.isWary && axis.sentinel === undefined)
    );
  }

  /** Whether a subclass, an assignment or a test's spy may put other code in place of a member of the class. */
  isReplaceable(member: string): boolean {
    const { file, nameNode, name } = this.study.subject;
    this.seeing ??= this.codebase
      .filesThatSee(file, nameNode.getStart())
      .map((each) => this.codebase.text(each));
    const [word, base] = [member, name].map((text) => text.replaceAll('$', '\\$'));
    const replacing = new RegExp(
      `['"]${word}['"]|\\.${word} = |extends ${base}\\b[^]*?(?<![.\\w])${word}\\s*[(=]`,
    );
    return this.seeing.some((text) => text.includes(member) && text.includes(name) && replacing.test(text));
  }

  /** The source text of a field's value, where its label leaves no choice. */
  onlyValue(axis: FieldAxis, label: string): string | undefined {
    const { absentTypes, optional, literals } = this.fieldOf(axis);
    if (label === ABSENT) {
      const [only, ...others] = new Set([...absentTypes, ...(optional ? ['undefined'] : [])]);
      return others.length === 0 ? only : undefined;
    }
    if (axis.kind === 'presence' && label === PRESENT) return undefined;
    if (axis.kind === 'flag' && label === FALSE && (hidesAbsence(axis) || this.showsUnset(axis)))
      return undefined;
    const text = literals.find(({ value }) => value === label)?.text;
    return text?.replace(/^\(typeof (.+?)\)/, '$1');
  }

  /** The first read that takes a flag's value itself, and would tell `undefined` from `false`. */
  exactReadOf({ field }: FieldAxis): ts.Node | undefined {
    return this.study.uses
      .flatMap((use) =>
        (use.kind === 'read' || use.kind === 'binding') && use.field === field ? use.node : [],
      )
      .find((node) => !isTestedOnly(node));
  }

  private showsUnset(axis: FieldAxis): boolean {
    return this.facts.isDoubtful(axis.field) && this.exactReadOf(axis) !== undefined;
  }
}

/** Whether `false` on a flag's axis also stands for `null` or `undefined`. */
export function hidesAbsence(axis: FieldAxis): boolean {
  return mayBeNullish(axis.source.domain) && !axis.values.includes(ABSENT);
}

export function labelIn(row: Row, axis: FieldAxis): string {
  return row.get(axis) ?? ABSENT;
}

export function cubeOf(row: Row): Cube {
  return Object.fromEntries([...row].map(([axis, label]) => [axis.field, [label]]));
}

export function variantOf<V extends VariantChoice>(row: Row, variants: readonly V[]): V | undefined {
  return variants.find(({ when }) => [...row].every(([axis, label]) => valuesIn(when, axis).includes(label)));
}

export function union(left: RowSet, right: RowSet): RowSet {
  return new Set([...left, ...right]);
}
