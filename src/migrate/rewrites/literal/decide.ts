import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import { ABSENT } from '../../../model/axis';
import { isOperator, unwrap } from '../../../syntax/nodes';
import { isInsideTest, type Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import { membersFor, type Outcome, type Site } from '../../reason/outcomes';
import { isNullish, labelOf, type Value } from '../../reason/values';
import { atLeast, isAndOr, isNot, Precedence, type Expression } from '../../text/expressions';
import type { Member } from '../../union/layout';
import { readerOf, tagTest } from '../tag-test';

/** How to tell at run time which member a site builds. */
export type Decision =
  Case | { readonly kind: 'branch'; readonly test: Test; readonly yes: Decision; readonly no: Decision };

export interface Case {
  readonly kind: 'case';
  /** Undefined where the member is the one that a spread carries over, or that the compiler works out from it. */
  readonly member: Member | undefined;
  readonly outcomes: readonly Outcome[];
}

export interface Test {
  readonly operand: ts.Expression;
  /** The part that holds the operand. The value that a write changes has none. */
  readonly part: Part | undefined;
  /** Whether the operand's value is of no more use once it is tested. */
  readonly usesUp: boolean;
  readonly write: (operand: Expression) => Expression;
  /** Undefined in a world where the original code does not evaluate the operand. */
  readonly holds: (outcome: Outcome) => boolean | undefined;
}

const MOST_CASES = 8;

/** Undefined where no expression of the site tells its members apart. */
export function decide(migration: Migration, site: Site, outcomes: readonly Outcome[]): Decision | undefined {
  const { layout, facts } = migration;
  const accepting = new Map(
    outcomes.map((outcome) => [outcome, membersFor(outcome, layout.members, facts.study.group)]),
  );
  const common = (some: readonly Outcome[]): Member | undefined =>
    layout.members.find((member) => some.every((outcome) => accepting.get(outcome)?.includes(member)));
  const targets = (some: readonly Outcome[]): number =>
    new Set(some.map((outcome) => accepting.get(outcome)?.[0])).size;
  const valueTests = site.parts.flatMap((part) => testsIn(migration, part));

  // The compiler follows a spread member by member, but not a tag that is computed beside it.
  const tagParts = layout.kept
    .filter(
      ({ field, kind }) =>
        kind !== 'presence' && site.parts.some((part) => part.kind === 'field' && part.field === field),
    )
    .map(({ field }) => field);

  const step = (all: readonly Outcome[]): Decision | undefined => {
    const some = all.filter(({ isStray }) => !isStray);
    const hasFixedTags = tagParts.every(
      (field) => new Set(some.map(({ row }) => row[field]?.join())).size <= 1,
    );
    const isCarried =
      hasFixedTags &&
      some.length > 0 &&
      some.every((outcome) => outcome.source && accepting.get(outcome)?.includes(outcome.source.member));
    const member = common(some);
    if (member || isCarried) return { kind: 'case', member, outcomes: all };
    const sources = [...new Set(some.map(({ source }) => source?.member))];
    const from = (source: Member | undefined): Outcome[] =>
      some.filter((outcome) => outcome.source?.member === source);
    if (
      layout.discriminant === undefined &&
      hasFixedTags &&
      sources.every((source) => common(from(source)))
    ) {
      return { kind: 'case', member: undefined, outcomes: all };
    }
    const splits = [...valueTests, ...sourceTests(migration, site, some, (source) => common(from(source)))]
      .filter((test) => all.every((outcome) => test.holds(outcome) !== undefined))
      .map((test) => ({
        test,
        sides: [true, false].map((side) => some.filter((outcome) => test.holds(outcome) === side)),
      }))
      .filter(({ sides }) => sides.every((side) => side.length > 0))
      .map(({ test, sides }) => ({ test, cost: sides.reduce((sum, side) => sum + targets(side), 0) }));
    const best = splits.toSorted((a, b) => a.cost - b.cost)[0]?.test;
    const yes = best && step(all.filter((outcome) => best.holds(outcome)));
    const no = yes && step(all.filter((outcome) => !best.holds(outcome)));
    return best && yes && no ? { kind: 'branch', test: best, yes, no } : undefined;
  };
  const decision = step(outcomes);
  return decision && casesOf(decision).length <= MOST_CASES ? decision : undefined;
}

export function casesOf(decision: Decision): Case[] {
  return decision.kind === 'case' ? [decision] : [...casesOf(decision.yes), ...casesOf(decision.no)];
}

export function testsOf(decision: Decision): Test[] {
  return decision.kind === 'case' ? [] : [decision.test, ...testsOf(decision.yes), ...testsOf(decision.no)];
}

/** The expression that a value evaluates first and that decides it: itself without `!`, or its condition. */
export function headOf(migration: Migration, value: ts.Expression): ts.Expression {
  const inner = unwrap(value);
  if (migration.tests.has(value) || migration.tests.has(inner))
    return migration.tests.has(value) ? value : inner;
  if (ts.isConditionalExpression(inner)) return headOf(migration, inner.condition);
  return isNot(inner) ? headOf(migration, inner.operand) : inner;
}

function testsIn(migration: Migration, part: Part): Test[] {
  const { facts, outline } = migration;
  if (typeof part.value === 'string') return [];
  const axis = part.kind === 'field' ? facts.axisOf(part.field) : undefined;
  const head = headOf(migration, part.value);
  const test = (
    operand: ts.Expression,
    usesUp: boolean,
    holds: (value: Value) => boolean,
    comparison = '',
  ): Test[] => {
    if (isInsideTest(migration, operand) || (!isPure(operand) && operand !== head)) return [];
    const write = (code: Expression): Expression =>
      comparison === ''
        ? code
        : { code: [atLeast(Precedence.unary, code), comparison], precedence: Precedence.equality };
    return [
      {
        operand,
        part,
        usesUp,
        write,
        holds: ({ trace }) => (trace.has(operand) ? holds(trace.get(operand)) : undefined),
      },
    ];
  };
  const truthTests = (node: ts.Expression): Test[] => {
    const inner = migration.tests.has(node) ? node : unwrap(node);
    if (isNot(inner) && !migration.tests.has(inner)) return truthTests(inner.operand);
    const operands = ts.isBinaryExpression(inner) && isAndOr(inner) ? [inner.left, inner.right] : [];
    return [...test(inner, true, Boolean), ...operands.flatMap(truthTests)];
  };
  const valueTests = (node: ts.Expression): Test[] => {
    const inner = unwrap(node);
    if (ts.isConditionalExpression(inner))
      return [...truthTests(inner.condition), ...valueTests(inner.whenTrue), ...valueTests(inner.whenFalse)];
    if (!axis)
      return ts.isBinaryExpression(inner) && isOperator(inner, ts.SyntaxKind.AmpersandAmpersandToken)
        ? truthTests(inner.left)
        : [];
    const { nullable, undefinable } = facts.domainOf(inner);
    const comparison = nullable && undefinable ? ' != null' : nullable ? ' !== null' : ' !== undefined';
    const presence =
      nullable || undefinable ? test(inner, false, (value) => !isNullish(value), comparison) : [];
    if (axis.kind === 'flag') return [...truthTests(node), ...(axis.values.includes(ABSENT) ? presence : [])];
    const literals = outline.group.find(({ field }) => field === axis.field)?.literals ?? [];
    return [
      ...test(inner, false, Boolean).filter(() => !facts.domainOf(inner).canBeFalsy),
      ...presence,
      ...literals.flatMap(({ value: label, text }) =>
        test(inner, false, (value) => labelOf(axis, value) === label, ` === ${text}`),
      ),
    ];
  };
  return valueTests(part.value);
}

/** Tests of the tag that a spread or a changed value has: one for each member that some of them lead to. */
function sourceTests(
  migration: Migration,
  site: Site,
  outcomes: readonly Outcome[],
  targetOf: (source: Member) => Member | undefined,
): Test[] {
  const { layout, draft } = migration;
  const operand = outcomes.find(({ source }) => source)?.source?.node;
  if (layout.discriminant === undefined || !operand || !isPure(operand)) return [];
  const mayBeMissing = migration.facts.mayBeMissing(operand);
  const sources = layout.members.filter((member) => outcomes.some(({ source }) => source?.member === member));
  const groups = [
    ...sources.map((source) => sources.filter((other) => targetOf(other) === targetOf(source))),
    ...sources.map((source) => [source]),
  ];
  return groups
    .toSorted((a, b) => a.length - b.length)
    .map((yes) => ({
      operand,
      part: site.parts.find(({ value }) => value === operand),
      usesUp: false,
      write: (code) => {
        const read = readerOf(layout, atLeast(Precedence.member, code), mayBeMissing ? '?.' : '.');
        return tagTest(layout, draft.editsAt(operand).manner, {
          read,
          yes,
          no: sources.filter((source) => !yes.includes(source)),
          whenMissing: mayBeMissing ? false : undefined,
          asList: draft.attempts.hasGivenUp(operand, 'compare'),
        });
      },
      holds: ({ source }) => source !== undefined && yes.includes(source.member),
    }));
}
