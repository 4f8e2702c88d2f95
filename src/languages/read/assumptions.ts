import type { Branches, World } from '../../evidence/facts/world';
import type { Place } from '../../model/analysis';
import { ABSENT, PRESENT, restingValue } from '../../model/axis';
import { describeCube } from '../../model/describe';
import type { Rule, RuleKind } from '../../model/facts';
import { constraintOn, RowSpace, valuesIn, type Cube } from '../../model/rows';
import { roleOf, type Role } from '../../model/vocabulary';
import type { FieldAxis } from './subject';

/** A forced value would crash if it were absent. */
export type Usage = 'forced' | 'checked' | 'plain';

interface Read {
  readonly axis: FieldAxis;
  readonly usage: Usage;
  readonly place: Place;
  /** What is known of the row there. */
  readonly guard: Cube;
}

/** Collects what the code takes for granted, from the way it reads the fields. */
export class Assumptions {
  private readonly reads = new Map<Place, Read>();
  private readonly stated = new Map<string, Rule>();
  private readonly space: RowSpace<FieldAxis>;

  constructor(private readonly axes: readonly FieldAxis[]) {
    this.space = new RowSpace(axes);
  }

  noteRead(axis: FieldAxis, usage: Usage, place: Place, worlds: readonly World[]): void {
    if (this.reads.has(place) || worlds.some(({ to }) => constraintOn(to, axis.field))) return;
    this.reads.set(place, { axis, usage, place, guard: this.hullOf(worlds) });
  }

  /** A condition on whose `yes` side the code throws. */
  noteThrow({ yes, no }: Branches<World>, tested: ReadonlySet<string>, place: Place): void {
    const passing = no.map(({ from }) => from);
    const guard = this.hullOf([...yes, ...no]);
    for (const { from: reached, to } of yes) {
      // In `a || b`, the way to `b` has `a` off, and that is no part of what is rejected.
      const from = Object.keys(reached).reduce((rows, field) => {
        const wider = Object.fromEntries(Object.entries(rows).filter(([other]) => other !== field));
        return constraintOn(guard, field) || this.space.overlaps([wider], passing) ? rows : wider;
      }, reached);
      // Where something else has a say, the rows themselves are not what is rejected.
      if (Object.keys(from).length < 2 || Object.keys(to).length > 0 || this.space.overlaps([from], passing))
        continue;
      if (Object.keys(from).some((field) => !tested.has(field)) || this.isFailure(from)) continue;
      this.state('throw', [from], place, `The code throws where ${describeCube(from, this.axes)}`);
    }
  }

  /** A condition that takes the `accepted` worlds out of the arriving ones. */
  noteJointCheck(
    arriving: readonly World[],
    accepted: readonly World[],
    throws: boolean,
    place: Place,
  ): void {
    const [before, after] = [this.hullOf(arriving), this.hullOf(accepted)];
    const present = this.axes.filter(
      ({ field }) => !constraintOn(before, field) && constraintOn(after, field)?.join() === PRESENT,
    );
    present.forEach((a, at) => {
      for (const b of present.slice(at + 1)) {
        const apart = [
          { [a.field]: [PRESENT], [b.field]: [ABSENT] },
          { [a.field]: [ABSENT], [b.field]: [PRESENT] },
        ];
        this.state(
          throws ? 'joint-throw' : 'joint-check',
          apart,
          place,
          `\`${a.field}\` and \`${b.field}\` are only accepted together`,
        );
      }
    });
  }

  rules(): Rule[] {
    const fromReads = this.axes.flatMap((axis) => {
      const reads = [...this.reads.values()].filter((read) => read.axis === axis);
      return [...this.unchecked(axis, reads), ...this.onlyUnderCheck(axis, reads)];
    });
    return [...this.stated.values(), ...fromReads];
  }

  private unchecked(axis: FieldAxis, reads: readonly Read[]): Rule[] {
    const open = axis.optional ? reads.filter(({ guard }) => !constraintOn(guard, axis.field)) : [];
    // A field that is also forced where nothing was checked is just set late, and the check is about something else.
    const always =
      this.space.restrict(
        this.space.hull(open.filter(({ usage }) => usage === 'forced').map(({ guard }) => guard)),
      ) ?? {};
    return open.flatMap(({ usage, guard, place }) => {
      const others =
        usage === 'forced'
          ? Object.fromEntries(Object.entries(guard).filter(([field]) => constraintOn(always, field)))
          : guard;
      const missing = [{ ...others, [axis.field]: [ABSENT] }];
      const where = describeCube(others, this.axes);
      if (where === '') return [];
      if (usage === 'forced')
        return rule('assertion', missing, place, `\`${axis.field}\` is used without a check where ${where}`);
      const isAfterTag = this.axes.some(
        ({ field, kind }) => kind !== 'presence' && constraintOn(guard, field)?.length === 1,
      );
      const isRecheck = usage === 'checked' && axis.kind === 'presence' && isAfterTag;
      return isRecheck
        ? rule('recheck', missing, place, `\`${axis.field}\` is checked again where ${where}`)
        : [];
    });
  }

  private onlyUnderCheck(axis: FieldAxis, reads: readonly Read[]): Rule[] {
    const [first] = reads;
    const resting = restingValue(axis);
    if (!first || resting === undefined) return [];
    const shared = this.space.hull(reads.map(({ guard }) => guard));
    const held = axis.values.filter((value) => value !== resting);
    return this.axes.flatMap((other) => {
      const allowed = valuesIn(shared, other);
      const outside = other.values.filter((value) => !allowed.includes(value));
      if (other === axis || outside.length === 0) return [];
      const text = `\`${axis.field}\` is only read where ${describeCube({ [other.field]: allowed }, this.axes)}`;
      return rule('guarded-read', [{ [other.field]: outside, [axis.field]: held }], first.place, text);
    });
  }

  /** Throwing on a failure passes it on. It is no sign that the row is not meant. */
  private isFailure(rows: Cube): boolean {
    const says = (role: Role): boolean =>
      this.axes.some((axis) => {
        const values = constraintOn(rows, axis.field);
        if (axis.kind === 'tag' && values?.every((value) => roleOf(value).role === role)) return true;
        return roleOf(axis.field).role === role && values?.every((value) => value !== restingValue(axis));
      });
    const isContradictory = says('success') || says('data') || says('progress');
    const lacksItsError = this.axes.some(
      ({ field }) => roleOf(field).role === 'error' && constraintOn(rows, field)?.join() === ABSENT,
    );
    return (
      says('error') &&
      !isContradictory &&
      !(
        lacksItsError && this.axes.some(({ field, kind }) => kind !== 'presence' && constraintOn(rows, field))
      )
    );
  }

  /** Whether the code branches on a field, only passes it on, or never reads it. */
  readingOf(axis: FieldAxis): 'tested' | 'used' | 'never' {
    const own = [...this.reads.values()].filter((read) => read.axis === axis);
    return own.some(({ usage }) => usage === 'checked') ? 'tested' : own.length > 0 ? 'used' : 'never';
  }

  private hullOf(worlds: readonly World[]): Cube {
    const mentioned = new RowSpace(
      this.axes.filter(({ field }) => worlds[0] && constraintOn(worlds[0].from, field)),
    );
    return mentioned.restrict(mentioned.hull(worlds.map(({ from }) => from))) ?? {};
  }

  private state(kind: RuleKind, forbids: Cube[], place: Place, text: string): void {
    this.stated.set(`${place.file} ${place.start} ${text}`, rule(kind, forbids, place, text));
  }
}

function rule(kind: RuleKind, forbids: Cube[], place: Place, text: string): Rule {
  const fields = [...new Set(forbids.flatMap((cube) => Object.keys(cube)))];
  return { kind, fields, forbids, evidence: { kind: 'assumption', text, place } };
}
