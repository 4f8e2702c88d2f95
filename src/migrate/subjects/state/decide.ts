import type { FieldAxis } from '../../../evidence/study';
import { valuesIn } from '../../../model/rows';
import type { Layout, Member } from '../../union/layout';
import { finalChanges, type Change, type Run } from './change';
import { labelIn, variantOf, type Group, type Row } from './group';
import { hasLabel, labelsToTest } from './tests';

/** One way in which a run can go, as far as the types tell. Only a `real` one can happen. */
export interface Case {
  /** Undefined before the state has a value. */
  readonly source: Member | undefined;
  readonly from: Row;
  readonly to: Row;
  readonly isReal: boolean;
}

export type Test =
  | { readonly kind: 'tag'; readonly yes: readonly Member[]; readonly no: readonly Member[] }
  /** Of the field's value before the run or, with a `change`, of the value that it is given. */
  | {
      readonly kind: 'label';
      readonly axis: FieldAxis;
      readonly label: string;
      readonly change: Change | undefined;
    };

export interface Leaf {
  readonly kind: 'member';
  readonly member: Member;
  readonly cases: readonly Case[];
}

/** How the next state is chosen. */
export type Decision =
  | Leaf
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'branch'; readonly test: Test; readonly yes: Decision; readonly no: Decision };

const MOST_LEAVES = 12;

export const TOO_MANY_CASES = 'The state after this depends on too many cases to write out.';

/** The tests that leave one member to build in each branch, and narrow the values enough for it. */
export function decide(group: Group, layout: Layout, run: Run, all: readonly Case[]): Decision | undefined {
  const changes = finalChanges(run);
  const isUnchanged = ({ source, from, to }: Case): boolean =>
    source !== undefined &&
    from === to &&
    changes.every(({ axis }) => group.onlyValue(axis, labelIn(to, axis)) !== undefined);
  const answerTo = (one: Case): Member | 'unchanged' | undefined =>
    isUnchanged(one) ? 'unchanged' : variantOf(one.to, layout.members);

  const leafFor = (cases: readonly Case[]): Decision | undefined => {
    const real = cases.filter(({ isReal }) => isReal);
    if (real.every(isUnchanged)) return { kind: 'unchanged' };
    const [member, ...others] = new Set(real.map(({ to }) => variantOf(to, layout.members)));
    if (!member || others.length > 0) return undefined;
    const fits = (axis: FieldAxis): boolean =>
      knownValue(group, axis, cases) !== undefined ||
      cases.every(({ to }) => valuesIn(member.when, axis).includes(labelIn(to, axis)));
    return group.axes.filter((axis) => layout.kept.some(({ field }) => field === axis.field)).every(fits)
      ? { kind: 'member', member, cases }
      : undefined;
  };
  const costOf = (cases: readonly Case[]): number =>
    leafFor(cases) ? 1 : 0.5 + new Set(cases.filter(({ isReal }) => isReal).map(answerTo)).size;

  const step = (cases: readonly Case[]): Decision | undefined => {
    const leaf = leafFor(cases);
    if (leaf) return leaf;
    const [best] = [...sourceTests(group, layout, cases, answerTo), ...valueTests(changes)]
      .map((test) => ({
        test,
        yes: cases.filter((one) => passes(one, test)),
        no: cases.filter((one) => !passes(one, test)),
      }))
      .filter(({ yes, no }) => yes.length > 0 && no.length > 0)
      .map((split) => ({
        ...split,
        cost: costOf(split.yes) + costOf(split.no) + (leafFor(split.yes)?.kind === 'member' ? 0 : 0.1),
      }))
      .toSorted((a, b) => a.cost - b.cost);
    const yes = best && step(best.yes);
    const no = yes && step(best.no);
    return best && yes && no ? { kind: 'branch', test: best.test, yes, no } : undefined;
  };
  const decision = step(all);
  return decision && leavesOf(decision).length <= MOST_LEAVES ? decision : undefined;
}

/** The text of a field's new value, where it is the same in every case that can happen. */
export function knownValue(group: Group, axis: FieldAxis, cases: readonly Case[]): string | undefined {
  const [label, ...others] = new Set(cases.filter(({ isReal }) => isReal).map(({ to }) => labelIn(to, axis)));
  return label === undefined || others.length > 0 ? undefined : group.onlyValue(axis, label);
}

/** Whether the next state takes over a value that the run does not set. */
export function carriesData(group: Group, run: Run, decision: Decision): boolean {
  const kept = group.axes.filter((axis) => !finalChanges(run).some((change) => change.axis === axis));
  return leavesOf(decision).some(({ cases }) =>
    kept.some((axis) => knownValue(group, axis, cases) === undefined),
  );
}

export function leavesOf(decision: Decision): Leaf[] {
  return decision.kind === 'branch'
    ? [...leavesOf(decision.yes), ...leavesOf(decision.no)]
    : decision.kind === 'member'
      ? [decision]
      : [];
}

function passes({ source, from, to }: Case, test: Test): boolean {
  if (test.kind === 'tag') return source !== undefined && test.yes.includes(source);
  return hasLabel(test.change ? to : from, test.axis, test.label);
}

function valueTests(changes: readonly Change[]): Test[] {
  return changes.flatMap((change) =>
    labelsToTest(change.axis).map((label): Test => ({ kind: 'label', axis: change.axis, label, change })),
  );
}

function sourceTests(
  group: Group,
  layout: Layout,
  cases: readonly Case[],
  answerTo: (one: Case) => unknown,
): Test[] {
  if (cases.some(({ source }) => !source)) return [];
  const onFields = group.axes
    .filter((axis) => layout.kept.some(({ field }) => field === axis.field) && group.canTest(axis))
    .flatMap((axis) =>
      labelsToTest(axis).map((label): Test => ({ kind: 'label', axis, label, change: undefined })),
    );
  if (layout.discriminant === undefined) return onFields;
  const sources = layout.members.filter((member) => cases.some(({ source }) => source === member));
  const answersOf = (member: Member): Set<unknown> =>
    new Set(cases.filter(({ source, isReal }) => isReal && source === member).map(answerTo));
  const alike = sources.map((member) => {
    const own = answersOf(member);
    return sources.filter(
      (other) =>
        answersOf(other).size === own.size && [...answersOf(other)].every((answer) => own.has(answer)),
    );
  });
  const onTag = [...sources.map((member) => [member]), ...alike].map((yes): Test => ({
    kind: 'tag',
    yes,
    no: sources.filter((member) => !yes.includes(member)),
  }));
  return [...onTag, ...onFields];
}
