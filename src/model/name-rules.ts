import { ABSENT, FALSE, PRESENT, restingValue, TRUE } from './axis';
import { describeCube } from './describe';
import type { FactAxis, Rule, RuleKind } from './facts';
import type { Cube } from './rows';
import {
  areAlternatives,
  isRestingName,
  isSetbackName,
  isSetUpName,
  isTagName,
  roleOf,
  stemOf,
  wordsOf,
  type Role,
} from './vocabulary';

type Claim = readonly [RuleKind, Cube];

/** The rules that the names of fields and values suggest. */
export function nameRules(axes: readonly FactAxis[]): Rule[] {
  const rule = ([kind, forbids]: Claim, { place }: FactAxis): Rule => ({
    kind,
    fields: Object.keys(forbids),
    forbids: [forbids],
    evidence: {
      kind: 'name',
      text: `By the names, it makes no sense that ${describeCube(forbids, axes)}`,
      place,
    },
  });
  const isPossible = ([, forbids]: Claim): boolean =>
    Object.values(forbids).every((values) => values.length > 0);
  const pairs = axes.flatMap((a) =>
    axes.flatMap((b) =>
      a === b
        ? []
        : claimsOn(a, b, axes)
            .filter(isPossible)
            .map((claim) => rule(claim, b)),
    ),
  );
  return [...pairs, ...oneIsAlwaysOn(axes).map(([claim, axis]) => rule(claim, axis))];
}

const on = (axis: FactAxis): string[] =>
  axis.kind === 'flag' ? [TRUE] : axis.values.filter((value) => value !== ABSENT);
const off = (axis: FactAxis): string[] => axis.values.filter((value) => !on(axis).includes(value));

/** `a` leads and `b` follows, and each unordered pair comes by twice. */
function claimsOn(a: FactAxis, b: FactAxis, all: readonly FactAxis[]): Claim[] {
  const both = (left: readonly string[], right: readonly string[]): Cube => ({
    [a.field]: left,
    [b.field]: right,
  });
  const [lead, follower] = [roleOf(a.field), roleOf(b.field)];
  if (a.kind === 'tag' && lead.role !== 'error')
    return b.kind === 'tag' && follower.role !== 'error' ? [] : tagClaims(a, b, both);
  if (a.kind === 'flag' && b.kind === 'flag' && areAlternatives(a.field, b.field)) {
    return a.field < b.field ? [['alternatives', both([TRUE], [TRUE])]] : [];
  }
  const isNamedAfter = a.kind === 'flag' && b.kind === 'presence' && wordsOf(a.field)[0] === 'has';
  if (isNamedAfter && stemOf(a.field).join() === wordsOf(b.field).join()) {
    return [
      ['name', both(off(a), [PRESENT])],
      ['name-hint', both([TRUE], [ABSENT])],
    ];
  }
  if (a.kind === 'flag' && b.kind === 'presence' && isSetUpName(a.field) && follower.role !== 'error') {
    return follower.role === 'data'
      ? [
          ['name-hint', both(off(a), on(b))],
          ['name-hint', both([TRUE], off(b))],
        ]
      : [['name-hint', both([TRUE], off(b))]];
  }
  if (lead.topic !== follower.topic && !(follower.role === 'reason' && follower.topic === '')) return [];

  const isPayload = b.kind !== 'flag';
  if (a.kind === 'presence') {
    if (lead.role !== 'error' || follower.role !== 'data' || b.kind !== 'presence') return [];
    const hasNoTag = all.every((axis) => axis.kind === 'presence');
    return [
      ['name-hint', both([PRESENT], [PRESENT])],
      ...(hasNoTag ? [['name-hint', both([ABSENT], [ABSENT])] as const] : []),
    ];
  }
  if (a.kind !== 'flag') return [];
  const decides = !a.optional && !all.some((axis) => ['progress', 'idle'].includes(roleOf(axis.field).role));
  const together = both([TRUE], on(b));
  switch (`${lead.role} ${follower.role}`) {
    case 'progress error':
      return [['name', together]];
    case 'success error':
      return [['name', together], ...(decides ? [['name-hint', both([FALSE], off(b))] as const] : [])];
    case 'progress success':
      return isPayload ? [] : [['name', together]];
    case 'idle progress':
    case 'idle success':
    case 'idle error':
      return [['name', together]];
    case 'done error':
    case 'progress done':
    case 'idle done':
    case 'progress data':
    case 'error data':
    case 'idle data':
      return [['name-hint', together]];
    case 'error error':
      return isPayload
        ? [
            ['name', both(off(a), on(b))],
            ['name-hint', both([TRUE], off(b))],
          ]
        : [];
    case 'none reason':
      return isSetbackName(a.field) ? [['name-hint', both([TRUE], off(b))]] : [];
    case 'error reason':
      return [['name-hint', both([TRUE], off(b))]];
    case 'success reason':
      return [
        ['name-hint', together],
        ['name-hint', both([FALSE], off(b))],
      ];
    case 'success data':
    case 'done data':
      return isPayload
        ? [
            ['name-hint', both(off(a), on(b))],
            ['name-hint', both([TRUE], off(b))],
          ]
        : [];
    default:
      return [];
  }
}

function tagClaims(
  tag: FactAxis,
  other: FactAxis,
  both: (left: readonly string[], right: readonly string[]) => Cube,
): Claim[] {
  const valuesOf = (...roles: Role[]): string[] =>
    tag.values.filter((value) => roles.includes(roleOf(value).role));
  const apartFrom = (values: readonly string[]): string[] =>
    tag.values.filter((value) => !values.includes(value));
  const { role, topic } = roleOf(other.field);
  const tagTopic = wordsOf(tag.field)
    .slice(0, isTagName(tag.field) ? -1 : undefined)
    .join(' ');
  if (restingValue(other) === undefined || (topic !== '' && topic !== tagTopic && role !== 'none')) return [];

  const failed = valuesOf('error');
  const succeeded = valuesOf('success', 'done');
  if (role === 'error' && failed.length > 0) {
    const fine = valuesOf('progress', 'success');
    return [
      ['name', both(fine, on(other))],
      ['name-hint', both(apartFrom([...failed, ...fine, ...tag.values.filter(isSetbackName)]), on(other))],
      ['name-hint', both(failed, off(other))],
    ];
  }
  if (
    role === 'data' &&
    other.kind === 'presence' &&
    succeeded.length > 0 &&
    valuesOf('error', 'progress').length > 0
  ) {
    return [
      ['name-hint', both(apartFrom(succeeded), [PRESENT])],
      ['name-hint', both(succeeded, [ABSENT])],
    ];
  }
  // `warningType` belongs to the value `warning`, and `exitCode` to `exited`.
  const root = (word: string): string => word.replace(/(ed|e)$/, '');
  const namesakes = tag.values.filter(
    (value) => value !== ABSENT && root(wordsOf(value).join()) === root(stemOf(other.field)[0] ?? ''),
  );
  const isAboutIt = other.kind !== 'flag' || stemOf(other.field).length === 1;
  return isAboutIt && isTagName(tag.field) && wordsOf(tag.field).length <= 2 && namesakes.length > 0
    ? [['name-hint', both(apartFrom(namesakes), on(other))]]
    : [];
}

/** Of flags that include `isStopped` or `isIdle`, one is always on. */
function oneIsAlwaysOn(axes: readonly FactAxis[]): [Claim, FactAxis][] {
  const flags = axes.filter((axis) => axis.kind === 'flag' && !axis.optional);
  return flags
    .filter((resting) => isRestingName(resting.field))
    .flatMap((resting): [Claim, FactAxis][] => {
      const isIdle = roleOf(resting.field).role === 'idle';
      const others = flags.filter(({ field }) =>
        isIdle
          ? field !== resting.field && roleOf(field).role !== 'none'
          : areAlternatives(field, resting.field),
      );
      const none = Object.fromEntries([resting, ...others].map(({ field }) => [field, [FALSE]]));
      return others.length > 0 ? [[['name-hint', none], resting]] : [];
    });
}
