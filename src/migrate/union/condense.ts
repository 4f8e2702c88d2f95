// Before:  | { ok: true; a: A; b?: never } | { ok: true; a?: never; b: B } | … | { ok: false; error: string }
// After:   | { ok: true; a?: A; b?: B } | { ok: false; error: string }
import type { VariantChoice } from '../../model/analysis';
import { ABSENT, type Axis } from '../../model/axis';
import { valuesIn, type Cube, type RowSpace } from '../../model/rows';
import { roleOf } from '../../model/vocabulary';

interface Merger {
  readonly parts: readonly VariantChoice[];
  readonly when: Cube;
}

/** Above this, the search for the cheapest pair would take longer than the rest of the plan. */
const MOST_CONDENSED = 64;
const FEW = 3;

/**
 * Shortens a long union by joining members that no check of the state tells apart, the most alike first. That lets
 * in more rows, but never all of them.
 */
export function condensed(
  variants: readonly VariantChoice[],
  space: RowSpace,
  states: RowSpace,
): readonly VariantChoice[] {
  if (variants.length <= FEW || variants.length > MOST_CONDENSED) return variants;
  const mergers = variants.flatMap((first, at) =>
    variants
      .slice(at + 1)
      .filter((second) => states.overlaps([first.when], [second.when]))
      .map((second) => mergerOf([first, second], variants, space)),
  );
  const shorter = mergers
    .map((merger) => ({ merger, loss: lossIn(merger, space.axes) }))
    .toSorted((a, b) => a.loss - b.loss)
    .map(({ merger: { parts, when } }) =>
      variants.flatMap((one) => (one === parts[0] ? { ...one, when } : parts.includes(one) ? [] : one)),
    )
    .find((left) => space.complement(left.map(({ when }) => when)).length > 0);
  return shorter ? condensed(shorter, space, states) : variants;
}

/** One member for each value of the state that says most about the other fields, if that rules out any row. */
export function collapsed(
  variants: readonly VariantChoice[],
  space: RowSpace,
  states: RowSpace,
): readonly VariantChoice[] | undefined {
  const unions = states.axes
    .filter((axis) => variants.every(({ when }) => valuesIn(when, axis).length === 1))
    .map((axis) =>
      variants.flatMap((one) => {
        const alike = variants.filter(({ when }) => valuesIn(when, axis)[0] === valuesIn(one.when, axis)[0]);
        return one === alike[0] ? { ...one, when: space.hull(alike.map(({ when }) => when)) } : [];
      }),
    );
  const size = (union: readonly VariantChoice[]): bigint => space.count(union.map(({ when }) => when));
  return unions
    .filter((union) => union.length < variants.length && size(union) < space.total)
    .toSorted((a, b) => Number(size(a) - size(b)))[0];
}

/** Joins the members that differ only in a field which can have any value in every state. The rows stay the same. */
export function withoutFreeAxes(
  variants: readonly VariantChoice[],
  space: RowSpace,
): readonly VariantChoice[] {
  return space.axes.reduce((left, axis) => {
    const [first = ''] = axis.values;
    const slice = left
      .filter(({ when }) => valuesIn(when, axis).includes(first))
      .map((one) => ({ ...one, when: { ...one.when, [axis.field]: axis.values } }));
    const [before, after] = [left.map(({ when }) => when), slice.map(({ when }) => when)];
    return slice.length > 1 && space.covers(before, after) && space.covers(after, before) ? slice : left;
  }, variants);
}

/** Which of an optional field's codes the tests happen to use says nothing, so their rows take in the other codes. */
export function withEveryCode(
  variants: readonly VariantChoice[],
  tolerated: readonly VariantChoice[],
  space: RowSpace,
): readonly VariantChoice[] {
  const hasFlag = space.axes.some(({ kind }) => kind === 'flag');
  const coded = space.axes.filter(({ kind, values }) => hasFlag && kind === 'tag' && values.includes(ABSENT));
  const widened = (when: Cube, axis: Axis): Cube => {
    const held = valuesIn(when, axis);
    const values = axis.values.filter((value) => value !== ABSENT || held.includes(ABSENT));
    return held.some((value) => value !== ABSENT) ? { ...when, [axis.field]: values } : when;
  };
  return tolerated.reduce((all, { name }) => {
    const own = all.find((one) => one.name === name);
    if (!own) return all;
    const when = coded.reduce(widened, own.when);
    const others = all.filter((one) => one !== own).map((one) => one.when);
    const fits = !space.overlaps([when], others) && space.complement([when, ...others]).length > 0;
    return fits ? all.map((one) => (one === own ? { ...own, when } : one)) : all;
  }, variants);
}

/** Puts the members of one state next to each other, unless they tell a story: idle, working, done. */
export function groupedByState(
  variants: readonly VariantChoice[],
  states: RowSpace,
): readonly VariantChoice[] {
  if (states.axes.some(({ field }) => roleOf(field).role === 'progress')) return variants;
  const keys = variants.map(({ when }) => states.key(when));
  return [...new Set(keys)].flatMap((key) => variants.filter((_, at) => keys[at] === key));
}

/** Members must not overlap, so the joined one takes in whichever it touches. */
function mergerOf(parts: readonly VariantChoice[], all: readonly VariantChoice[], space: RowSpace): Merger {
  const when = space.hull(parts.map((part) => part.when));
  const touched = all.filter((one) => space.overlaps([one.when], [when]));
  return touched.length > parts.length ? mergerOf(touched, all, space) : { parts, when };
}

/** What the types no longer say. Data that was certain to be there counts most, since readers depend on it. */
function lossIn({ parts, when }: Merger, axes: readonly Axis[]): number {
  const losses = parts.flatMap((part) =>
    axes.map((axis): number => {
      const [before, after] = [valuesIn(part.when, axis), valuesIn(when, axis)];
      if (before.length === after.length) return 0;
      return axis.kind === 'flag' || (after.includes(ABSENT) && !before.includes(ABSENT)) ? 3 : 1;
    }),
  );
  return losses.reduce((sum, loss) => sum + loss, 0);
}
