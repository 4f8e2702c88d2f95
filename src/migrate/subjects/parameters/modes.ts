import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { ABSENT, FALSE, TRUE } from '../../../model/axis';
import type { Choices } from '../../../model/plan';
import { mayBeNullish } from '../../../subjects/domain';
import { conditionsAt } from '../../../syntax/conditions';
import { constantOf, contains, hasModifier, isFunction } from '../../../syntax/nodes';
import { placeOf } from '../../../syntax/place';
import { isFixed, isReassigned } from '../../reason/effects';
import { isEquality, isTestedOnly } from '../../text/expressions';
import { layoutOf, type Layout, type Member } from '../../union/layout';
import { describeRow, type Revisions } from '../../union/revisions';
import { runOf, type Change, type Given } from '../state/change';
import { anyRow } from '../state/fit';
import { cubeOf, variantOf, type Row } from '../state/group';
import { canMeet, outcomesOf } from '../state/outcomes';
import type { Refuse } from '../state/scene';
import { Conditions, onlyThrows } from './conditions';
import type { Signature } from './family';
import { valuesOf } from './mode';
import { isLeftOut } from './options';
import type { Call } from './references';
import { bodyOf, isOptional, parametersFor, type Callable, type Flag } from './signatures';

export const USE_OPTIONS = 'Use the keep style, which turns the flags into named options.';

/** Which mode stands for each combination of the flags that a call can pass. */
export class Modes {
  layout: Layout;
  private readonly conditions = new Map<Signature, Conditions>();

  constructor(
    private readonly callable: Callable,
    private readonly flags: readonly Flag[],
    private readonly revisions: Revisions,
    private readonly choices: Choices,
  ) {
    this.layout = this.currentLayout();
    for (const signature of [...callable.signatures].filter(bodyOf)) {
      const own = [...parametersFor(signature, flags)].map(
        ([flag, parameter]) => [this.axisOf(flag), parameter] as const,
      );
      this.conditions.set(signature, new Conditions(callable.group, new Map(own)));
    }
  }

  /** The statements at the start of the function that throw for some flags. A wrapper can make them in its place. */
  get guards(): ts.IfStatement[] {
    const { own, signatures } = this.callable;
    const body = bodyOf(own);
    const isSync = !hasModifier(own, ts.SyntaxKind.AsyncKeyword) && !(isFunction(own) && own.asteriskToken);
    const statements =
      signatures.size === 1 && isSync && body && ts.isBlock(body) ? [...body.statements] : [];
    const isGuard = (statement: ts.Node): statement is ts.IfStatement =>
      ts.isIfStatement(statement) &&
      onlyThrows(statement) &&
      this.conditions.get(own)?.all.includes(statement.expression) === true;
    const end = statements.findIndex((statement) => !isGuard(statement));
    return statements.slice(0, end === -1 ? undefined : end).filter(isGuard);
  }

  /** The rows that code which holds the function as a value can get past those. */
  get rowsFromOutside(): Row[] {
    const { group, own } = this.callable;
    const passed = this.guards.map(
      ({ expression }) => ({ kind: 'test', test: expression, holds: false }) as const,
    );
    const readOf = this.conditions.get(own)?.readOf ?? ((): undefined => undefined);
    return [...group.rowsOf([{ name: '', when: {} }])].filter((row) => canMeet(group, passed, row, readOf));
  }

  /** The mode of a call that leaves all the flags out, if a call can. */
  get fallback(): Member | undefined {
    const mayLack = [...this.callable.signatures].some((signature) =>
      [...parametersFor(signature, this.flags).values()].every(isOptional),
    );
    return mayLack ? this.memberFor(this.defaultRow()) : undefined;
  }

  axisOf({ name }: Flag): FieldAxis {
    const axis = this.callable.group.facts.axisOf(name);
    if (!axis) throw new Error(`${name} is not one of the related flags.`);
    return axis;
  }

  conditionsIn(signature: Signature): Conditions | undefined {
    return this.conditions.get(signature);
  }

  rowOf(member: Member): Row {
    const [row] = this.callable.group.rowsOf([member]);
    return row ?? anyRow(this.callable.group);
  }

  /** A row that has no mode of its own takes one that every body treats alike, as `if … else if` does. */
  memberFor(row: Row): Member | undefined {
    const { members } = this.layout;
    return (
      variantOf(row, members) ??
      members.find((member) =>
        [...this.conditions.values()].every((one) => one.treatsAlike(row, this.rowOf(member))),
      )
    );
  }

  /** Whether a call passes on its caller's own flags, each in its place. */
  forwards(caller: Signature, values: ReadonlyMap<Flag, ts.Expression>): boolean {
    const conditions = this.conditions.get(caller);
    return this.flags.every(
      (flag) => conditions?.reads.get(values.get(flag) ?? caller) === this.axisOf(flag),
    );
  }

  rowsAt(call: Call): Row[] {
    const { group } = this.callable;
    const values = valuesOf(call, this.flags);
    const [first, ...others] = this.flags.map((flag): Change => {
      const value = values.get(flag);
      const node = value && !isLeftOut(value) ? value : flag.declaration.initializer;
      const given: Given = node ? { kind: 'expression', node } : { kind: 'undefined' };
      return { node: call.node, axis: this.axisOf(flag), given, owner: undefined };
    });
    if (!first) return [];
    const run = { ...runOf(first), changes: [first, ...others] as const };
    const caller = [...this.conditions].find(([signature]) => contains(signature, call.node))?.[1];
    const isComputed = [...values.values()].some((value) => !constantOf(value));
    const guards = isComputed
      ? conditionsAt(call.node).filter((one) => one.kind === 'test' && isFixed(one.test))
      : [];
    const starts = caller ? this.layout.members.map((member) => this.rowOf(member)) : [anyRow(group)];
    const readOf = caller?.readOf ?? ((): undefined => undefined);
    const reaching = starts.filter((row) => canMeet(group, guards, row, readOf));
    return [
      ...new Set(
        (reaching.length > 0 ? reaching : starts).flatMap((row) =>
          outcomesOf(group, run, row, readOf, reaching.length > 0 ? guards : []),
        ),
      ),
    ];
  }

  /** Adds the modes that the calls need, and refuses what a mode cannot express. */
  fit(refuse: Refuse): void {
    const { group, calls, values, own } = this.callable;
    if (!this.isExpressible(refuse)) return;
    const sites = [
      ...calls.map((call) => ({ node: call.node, rows: () => this.rowsAt(call) })),
      ...values.map((node) => ({ node, rows: () => this.rowsFromOutside })),
      ...(this.flags.every(({ declaration }) => isOptional(declaration))
        ? [{ node: own, rows: () => [this.defaultRow()] }]
        : []),
    ];
    for (;;) {
      const stray = sites
        .map(({ node, rows }) => ({
          node,
          rows: rows()
            .filter((row) => !this.memberFor(row))
            .map(cubeOf),
        }))
        .find(({ rows }) => rows.length > 0);
      if (!stray) return this.dropRefused(new Set(sites.flatMap(({ rows }) => rows())));
      if (!this.revisions.admit(stray.rows, placeOf(stray.node))) {
        const rows = this.revisions.missing(stray.rows).map((cube) => describeRow(group.axes, cube));
        return refuse(
          stray.node,
          `This can pass ${rows.join(', or ')}, which no mode stands for.`,
          `Pass constants here. Or: ${USE_OPTIONS}`,
        );
      }
      this.layout = this.currentLayout();
    }
  }

  /** A mode that nothing passes, and that the function would only throw for, is none. */
  private dropRefused(passed: ReadonlySet<Row>): void {
    const wanted = new Set([...passed, ...this.rowsFromOutside]);
    const members = this.layout.members.filter((member) => wanted.has(this.rowOf(member)));
    if (!this.revisions.mayGrow || members.length === this.layout.members.length) return;
    this.revisions.variants = members;
    this.layout = this.currentLayout();
  }

  private isExpressible(refuse: Refuse): boolean {
    const { group, calls, signatures } = this.callable;
    const faults: [ts.Node, string][] = [];
    for (const flag of this.flags) {
      const axis = this.axisOf(flag);
      const fallback = defaultOf(flag.declaration);
      const passed = calls
        .flatMap((call) => valuesOf(call, [flag]).get(flag) ?? [])
        .filter((value) => typeof constantOf(value)?.value !== 'boolean')
        .filter((value) => !(isLeftOut(value) && flag.declaration.initializer));
      const isOwnFlag = (value: ts.Expression): boolean =>
        [...this.conditions.values()].some(({ reads }) => reads.has(value));
      const isLoose = (value: ts.Expression): boolean =>
        mayBeNullish(group.facts.domainOf(value)) ||
        group.facts.domainOf(value).kind === 'unknown' ||
        (!isOwnFlag(value) && group.facts.mayBeUnset(value));
      const vague = passed.find(isLoose);
      if (axis.values.includes(ABSENT))
        faults.push([flag.declaration, `The code tells \`${flag.name}\` left out from \`false\`.`]);
      if (vague && fallback === true)
        faults.push([vague, `This may be \`undefined\`, which makes \`${flag.name}\` true.`]);
      for (const signature of signatures) {
        const parameter = parametersFor(signature, this.flags).get(flag);
        const conditions = this.conditions.get(signature);
        if (!parameter || !conditions) continue;
        if (defaultOf(parameter) === 'computed' || defaultOf(parameter) !== fallback)
          faults.push([
            parameter,
            `\`${flag.name}\` has a default that is computed, or differs between the signatures.`,
          ]);
        if (isReassigned(parameter))
          faults.push([parameter, `\`${flag.name}\` is assigned in the function.`]);
        const isExact =
          !parameter.questionToken &&
          !mayBeNullish(axis.source.domain) &&
          (!vague || (parameter.initializer !== undefined && group.facts.domainOf(vague).kind === 'boolean'));
        const isForwarded = (read: ts.Node): boolean =>
          calls.some(
            (call) =>
              call.node === read.parent &&
              this.forwards(signature, valuesOf(call, this.flags)) &&
              [...valuesOf(call, this.flags).values()].some((value) => value === read),
          );
        const seen = isExact
          ? undefined
          : [...conditions.reads].find(
              ([read, own]) =>
                own === axis && !isForwarded(read) && (isEquality(read.parent) || !isTestedOnly(read)),
            )?.[0];
        if (seen)
          faults.push([seen, `\`${flag.name}\` can be \`undefined\` here, which a mode does not record.`]);
      }
    }
    for (const [node, reason] of faults) refuse(node, reason, USE_OPTIONS);
    return faults.length === 0;
  }

  private defaultRow(): Row {
    return this.callable.group.row(({ source }) =>
      ts.isParameterDeclaration(source.declaration) && defaultOf(source.declaration) === true ? TRUE : FALSE,
    );
  }

  private currentLayout(): Layout {
    const { group } = this.callable;
    const choices = { ...this.choices, style: 'tag', literalUnion: true, discriminant: undefined } as const;
    return layoutOf(group.outline, this.revisions.variants, choices);
  }
}

function defaultOf({ initializer }: ts.ParameterDeclaration): boolean | 'computed' {
  const value = initializer ? constantOf(initializer)?.value : false;
  return typeof value === 'boolean' ? value : 'computed';
}
