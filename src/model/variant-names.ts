import { ABSENT, FALSE, restingValue, TRUE, type Axis } from './axis';
import { valuesIn, type Cube } from './rows';
import { camelCase, isShowingName, isStateName, roleOf, stemOf, wordsOf } from './vocabulary';

const OPPOSITES: Readonly<Record<string, string>> = {
  success: 'failure',
  successful: 'failed',
  succeeded: 'failed',
  ok: 'failed',
  passed: 'failed',
  valid: 'invalid',
  allowed: 'denied',
  found: 'missing',
  connected: 'disconnected',
  initialized: 'uninitialized',
  open: 'closed',
  enabled: 'disabled',
  active: 'inactive',
  visible: 'hidden',
  available: 'unavailable',
  authenticated: 'anonymous',
  online: 'offline',
  exists: 'missing',
  reachable: 'unreachable',
  granted: 'denied',
  approved: 'rejected',
  secure: 'insecure',
  blocked: 'allowed',
  expanded: 'collapsed',
  done: 'pending',
  ready: 'pending',
};

/** Past this, a name does not repeat its own words. */
const MOST_WORDS = 6;

/** Distinct camelCase names for some cubes. Where two would clash, the earlier keeps the plain one. */
export function nameVariants(
  cubes: readonly Cube[],
  axes: readonly Axis[],
  leading: readonly Axis[],
): string[] {
  const taken = new Map<string, Cube>();
  const isAllOrNothing =
    leading.length === 0 &&
    cubes.length === 2 &&
    cubes.every((cube) => new Set(axes.map((axis) => isHeld(cube, axis))).size === 1);
  return cubes.map((cube) => {
    const isFull =
      isAllOrNothing && axes.every((axis) => isHeld(cube, axis) && roleOf(axis.field).role !== 'error');
    const words = isFull ? ['ready'] : identifierWords(plainName(cube, axes, leading));
    const rival = taken.get(camelCase(words));
    const extra = rival ? difference(cube, rival, axes) : [];
    const unsaid = extra.filter((word) => !words.includes(word));
    const longer = [
      ...words,
      ...(words.length + extra.length > MOST_WORDS && unsaid.length > 1 ? unsaid : extra),
    ];
    let name = camelCase(longer);
    for (let count = 2; taken.has(name); count++) name = `${camelCase(longer)}${count}`;
    taken.set(name, cube);
    return name;
  });
}

function identifierWords(words: readonly string[]): readonly string[] {
  return /^[a-z]/.test(words[0] ?? '') ? words : ['state', ...words];
}

/** Whether a field is on, or there, in every row of a cube. */
export function isHeld(cube: Cube, axis: Axis): boolean {
  return valuesIn(cube, axis).every(
    (value) => value !== ABSENT && !(axis.kind === 'flag' && value === FALSE),
  );
}

function plainName(cube: Cube, axes: readonly Axis[], leading: readonly Axis[]): string[] {
  const tag = leading.find((axis) => axis.kind === 'tag' && isHeld(cube, axis));
  const [label] = tag ? valuesIn(cube, tag) : [];
  if (tag && label !== undefined)
    return /^[a-z]/i.test(label) ? wordsOf(label) : [...wordsOf(tag.field), ...wordsOf(label)];

  const flags = leading.filter((axis) => axis.kind === 'flag');
  const raised = flags.filter((axis) => valuesIn(cube, axis).every((value) => value === TRUE));
  const first = raised.find((axis) => ['progress', 'error'].includes(roleOf(axis.field).role)) ?? raised[0];
  const isSeverity = flags.some(({ field }) => /^(warning|info)$/.test(stemOf(field).join()));
  if (first)
    return roleOf(first.field).role === 'error' && stemOf(first.field).length === 1 && !isSeverity
      ? ['failed']
      : stateOf(first.field, flags);

  if (isSeverity && flags.length > 1) return ['none'];

  const data = axes.filter((axis) => !leading.includes(axis) && isHeld(cube, axis));
  const isAsync = flags.some((axis) => roleOf(axis.field).role === 'progress');
  const [only] = flags;
  const hasFailed = data.some((axis) => roleOf(axis.field).role === 'error');
  const canFail = axes.some((axis) => roleOf(axis.field).role === 'error');
  // Beside an error, a flag that gives no verdict says little by being off.
  const isTelling =
    only && (!canFail || roleOf(only.field).role !== 'none' || knownOpposite(stemOf(only.field)));
  if (isTelling && flags.length === 1 && !isAsync && roleOf(only.field).role !== 'error')
    return opposite(only.field, stateOf(only.field, flags));
  if (hasFailed) return ['failed'];
  const payload = data.find(({ kind }) => kind !== 'flag') ?? data[0];
  if (payload?.kind === 'flag') return stemOf(payload.field);
  if (payload)
    return isAsync
      ? ['loaded']
      : canFail && roleOf(payload.field).role === 'data'
        ? ['ok']
        : wordsOf(payload.field);
  if (isAsync) return axes.some((axis) => valuesIn(cube, axis).length > 1) ? ['settled'] : ['idle'];
  if (flags.some(({ field }) => isStateName(field))) return ['idle'];
  return canFail ? ['ok'] : flags.length > 0 ? ['none'] : ['empty'];
}

/** `isConfirmDialogOpen` is just `open`, where no other flag needs telling from it. */
function stateOf(flag: string, flags: readonly Axis[]): string[] {
  const stem = stemOf(flag);
  if (flags.length > 1 || !isShowingName(flag)) return stem;
  return /^(open|visible)$/.test(stem.at(-1) ?? '') ? stem.slice(-1) : ['open'];
}

function knownOpposite(stem: readonly string[]): string[] | undefined {
  const last = stem.at(-1) ?? '';
  return Object.hasOwn(OPPOSITES, last) ? [...stem.slice(0, -1), OPPOSITES[last] ?? last] : undefined;
}

function opposite(flag: string, stem: string[]): string[] {
  const last = stem.at(-1) ?? '';
  const known = knownOpposite(stem);
  if (known) return known;
  return wordsOf(flag)[0] === 'has'
    ? ['no', ...stem]
    : stem.length === 1 && last.endsWith('ing')
      ? ['idle']
      : ['not', ...stem];
}

function difference(cube: Cube, rival: Cube, axes: readonly Axis[]): string[] {
  const differing = axes.filter((axis) => valuesIn(cube, axis).join() !== valuesIn(rival, axis).join());
  const gained = differing.find((axis) => isHeld(cube, axis) && !isHeld(rival, axis));
  if (gained) return gained.kind === 'flag' ? stemOf(gained.field) : ['with', ...stemOf(gained.field)];
  const lost = differing.find((axis) => valuesIn(cube, axis).join() === restingValue(axis));
  if (lost) return [lost.kind === 'flag' ? 'not' : 'without', ...stemOf(lost.field)];
  const [other] = differing;
  return other ? wordsOf(other.kind === 'tag' ? (valuesIn(cube, other)[0] ?? '') : other.field) : [];
}
