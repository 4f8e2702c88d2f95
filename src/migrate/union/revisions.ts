import type { Place, VariantChoice } from '../../model/analysis';
import { restingValue, type Axis } from '../../model/axis';
import { RowSpace, valuesIn, type Cube } from '../../model/rows';
import { capitalised, freeName, uncapitalised } from '../text/names';
import { collapsed, condensed, groupedByState, withEveryCode, withoutFreeAxes } from './condense';

const MOST_SPELLED_OUT = 5;
const MOST_PER_STATE = 2;

/** The variants of a plan, which give way where the code does not fit the suggestion. */
export class Revisions {
  /** Counts the changes, so that a draft can tell that it is out of date. */
  version = 0;
  /** Counts the changes that let more values in, after which a repair may not be needed. */
  widenings = 0;
  readonly notes: string[] = [];
  private readonly widenedAt: Place[] = [];
  private isUntagged = false;
  private readonly space: RowSpace;

  constructor(
    private readonly axes: readonly Axis[],
    public variants: readonly VariantChoice[],
    /** False for rows that the user chose. */
    readonly mayGrow: boolean,
    /** The variants that the user nested, which must keep their names. */
    private readonly nested: readonly string[] = [],
  ) {
    this.space = new RowSpace(axes);
  }

  /** Asks for a fresh draft of the same union. */
  redraft(): void {
    this.version++;
  }

  /** The rows that no variant has. */
  missing(rows: readonly Cube[]): Cube[] {
    const cubes = this.variants.map(({ when }) => when);
    return [...this.space.merge(this.space.subtract(this.space.from(rows), cubes))];
  }

  /** Adds rows that a place needs. False where the user ruled them out, or no row would be left out. */
  admit(rows: readonly Cube[], place: Place): boolean {
    const missing = this.missing(rows);
    const cubes = this.variants.map(({ when }) => when);
    if (!this.mayGrow || missing.length === 0 || this.space.complement([...cubes, ...missing]).length === 0)
      return false;
    const flags = this.axes.filter(({ kind }) => kind === 'flag');
    for (const when of this.space.split(missing, flags)) {
      const name = freeName([this.nameFor(when)], (taken) =>
        this.variants.some((variant) => variant.name === taken),
      );
      const twin = this.variants.find((variant) => this.joined(variant.when, when));
      this.variants = [...this.variants, { name, when }];
      if (twin) this.merge([twin.name, name]);
    }
    if (this.isUntagged) {
      this.widen(missing, MOST_PER_STATE);
      this.condense();
    }
    this.widenedAt.push(place);
    const where = `${place.file.split('/').at(-1)}:${place.line}`;
    this.notes.push(
      `The union also allows ${missing.map((row) => describeRow(this.axes, row)).join(', and ')}: the types at ${where} do not rule that out.`,
    );
    this.widenings++;
    this.version++;
    return true;
  }

  wasWidenedAt({ file, start }: Place): boolean {
    return this.widenedAt.some((place) => place.file === file && place.start === start);
  }

  /** Joins two of some variants that differ only in whether a field is there. The rows stay the same. */
  merge(names: readonly string[]): boolean {
    const candidates = this.variants.filter(
      ({ name }) => names.includes(name) && !this.nested.includes(name),
    );
    for (const [index, first] of candidates.entries()) {
      for (const second of candidates.slice(index + 1)) {
        const when = this.joined(first.when, second.when);
        if (!when) continue;
        this.variants = this.variants.flatMap((variant) =>
          variant === first ? { ...first, when } : variant === second ? [] : variant,
        );
        this.widenings++;
        this.version++;
        return true;
      }
    }
    return false;
  }

  /**
   * For a union with no tags to name its members: folds each unmeant variant into a neighbour, and in a long union
   * joins whatever differs in one field alone. The rows stay the same.
   */
  simplify(leaks: readonly VariantChoice[], tolerated: readonly VariantChoice[]): void {
    const unmeant = [...leaks, ...tolerated].map(({ name }) => name);
    this.isUntagged = true;
    // Where the leaks fill the table, all that the union can show is which members they are.
    if (leaks.length > 0 && this.missing([{}]).length === 0 && this.variants.length < MOST_SPELLED_OUT)
      return;
    if (this.mayGrow) this.variants = withEveryCode(this.variants, tolerated, this.space);
    for (const name of unmeant)
      this.variants.some((other) => other.name !== name && this.merge([other.name, name]));
    this.widen(
      tolerated.map(({ when }) => when),
      MOST_PER_STATE,
    );
    this.widen([{}], MOST_SPELLED_OUT - 1);
    this.setFree(tolerated.map(({ when }) => when));
    this.variants = groupedByState(this.variants, this.states);
    if (this.variants.length < MOST_SPELLED_OUT || this.nested.length > 0) return;
    const cubes = this.variants.map(({ when }) => when);
    const isRepeated = (axis: Axis): boolean =>
      axis.kind === 'tag' && new Set(cubes.map((when) => valuesIn(when, axis).join())).size < cubes.length;
    this.joinAlong(this.axes.filter((axis) => cubes.length > MOST_SPELLED_OUT || isRepeated(axis)));
    this.condense();
  }

  /** Leaves one variant for each value of a single flag or tag. False where that makes no fewer. */
  collapse(): boolean {
    if (!this.mayGrow || !this.isUntagged || this.nested.length > 0) return false;
    const fewer = collapsed(this.variants, this.space, this.states);
    if (!fewer) return false;
    this.variants = fewer;
    this.widenings++;
    this.version++;
    return true;
  }

  /** Takes a field out of the variants where it can have any value in each, or could but for some unmeant rows. */
  private setFree(unmeant: readonly Cube[]): void {
    if (this.nested.length > 0) return;
    const freeCount = (variants: readonly VariantChoice[]): number =>
      this.axes.filter((axis) =>
        variants.every(({ when }) => valuesIn(when, axis).length === axis.values.length),
      ).length;
    const exact = withoutFreeAxes(this.variants, this.space);
    this.widen(unmeant, 1);
    const wider = withoutFreeAxes(this.variants, this.space);
    this.variants = freeCount(wider) > freeCount(exact) ? wider : exact;
  }

  private condense(): void {
    if (!this.mayGrow || this.nested.length > 0 || this.variants.length < MOST_SPELLED_OUT) return;
    const shorter = condensed(this.variants, this.space, this.states);
    if (shorter === this.variants) return;
    this.variants = shorter;
    this.joinAlong(this.axes);
  }

  /** Joins the variants that differ in one of some fields alone. The rows stay the same. */
  private joinAlong(axes: readonly Axis[]): void {
    const rows = this.space.merge(
      this.variants.map(({ when }) => when),
      axes.toReversed(),
    );
    this.variants = this.variants.flatMap(({ name, when }, at, all) =>
      rows
        .filter((row) => this.space.overlaps([row], [when]))
        .filter((row) => !all.slice(0, at).some((earlier) => this.space.overlaps([row], [earlier.when])))
        .map((row) => ({ name, when: row })),
    );
  }

  /**
   * Gives a state one variant with optional data, where it has more than some number and is among some rows. That
   * lets in a few more rows, and code that checks the state sees the same types either way.
   */
  widen(rows: readonly Cube[], most: number): boolean {
    const { states } = this;
    if (!this.mayGrow || !this.isUntagged || this.nested.length > 0 || states.axes.length === 0) return false;
    const { widenings } = this;
    for (const key of new Set(this.variants.map(({ when }) => states.key(when)))) {
      const alike = this.variants.filter(({ when }) => states.key(when) === key);
      const others = this.variants.filter((variant) => !alike.includes(variant)).map(({ when }) => when);
      const when = this.space.hull(alike.map((variant) => variant.when));
      const isWanted = alike.length > most && this.space.overlaps([when], rows);
      if (
        !isWanted ||
        this.space.overlaps([when], others) ||
        this.space.complement([when, ...others]).length === 0
      )
        continue;
      this.variants = this.variants.flatMap((variant) =>
        variant === alike[0] ? { ...variant, when } : alike.includes(variant) ? [] : variant,
      );
      this.widenings++;
      this.version++;
    }
    return this.widenings > widenings;
  }

  /** Joins two variants that share their state with some rows, which the compiler then has no need to tell apart. */
  mergeWithinStates(rows: readonly Cube[]): boolean {
    const { states } = this;
    const alike = this.variants.filter(({ when }) => states.overlaps([when], states.from(rows)));
    return this.isUntagged && states.axes.length > 0 && this.merge(alike.map(({ name }) => name));
  }

  /** The flags and the leading tag: what code checks before it reads the data. */
  private get states(): RowSpace {
    const tag =
      this.axes.find((axis) => axis.kind === 'tag' && !restingValue(axis)) ??
      this.axes.find(({ kind }) => kind === 'tag');
    return new RowSpace(this.axes.filter((axis) => axis === tag || axis.kind === 'flag'));
  }

  private joined(left: Cube, right: Cube): Cube | undefined {
    const data = this.axes.filter(
      (axis) => axis.kind === 'presence' || (axis.kind === 'tag' && restingValue(axis)),
    );
    const [only, ...others] = this.space.merge([left, right], data);
    return others.length === 0 ? only : undefined;
  }

  private nameFor(row: Cube): string {
    const words = this.axes.flatMap((axis) => {
      const [value, ...others] = valuesIn(row, axis);
      if (value === undefined || others.length > 0 || value === restingValue(axis)) return [];
      const word = axis.kind === 'tag' ? value : axis.field.replace(/^(is|has)(?=[A-Z])/, '');
      return [`${axis.kind === 'presence' ? 'With' : ''}${capitalised(word.replaceAll(/\W/g, ''))}`];
    });
    return uncapitalised(words.join('').replace(/^\d/, 'state$&')) || 'empty';
  }
}

/** A set of rows in words. */
export function describeRow(axes: readonly Axis[], row: Cube): string {
  const constrained = axes.filter((axis) => valuesIn(row, axis).length < axis.values.length);
  return constrained.map((axis) => `\`${axis.field}\` ${valuesIn(row, axis).join(' or ')}`).join(', ');
}
