import { ABSENT, FALSE, MOST_FIELDS, TRUE } from './axis';
import { describeCube } from './describe';
import type { FactAxis, Facts, Move, Rule } from './facts';
import { constraintOn, RowSpace } from './rows';
import { isOverridingName } from './vocabulary';

/** Rules from what the code always does, though it never says that it must. */
export function habitRules(facts: Facts): Rule[] {
  return [...filledAlongside(facts), ...raisedAlongside(facts), ...askedInTurn(facts), ...oneHot(facts)];
}

/** Three required flags or more, of which every value that the code builds has exactly one on. */
function oneHot({ axes, moves }: Facts): Rule[] {
  const isOn = ({ to }: Move, { field }: FactAxis): boolean =>
    constraintOn(to, field)?.includes(TRUE) ?? false;
  const flags = axes.filter(
    (axis) => axis.kind === 'flag' && !axis.optional && moves.some((move) => isOn(move, axis)),
  );
  const isApart = (a: FactAxis, b: FactAxis): boolean =>
    !moves.some((move) => isOn(move, a) && isOn(move, b));
  const rivals = flags.filter((flag) => flags.filter((other) => isApart(flag, other)).length > 1);
  const writing = moves.filter(({ to }) => rivals.some(({ field }) => constraintOn(to, field)));
  const [first] = writing;
  const picksOne = (move: Move): boolean =>
    rivals.every(({ field }) => constraintOn(move.to, field)?.length === 1) &&
    rivals.filter((flag) => isOn(move, flag)).length === 1;
  if (!first || rivals.length < 3 || rivals.length > MOST_FIELDS || !writing.every(picksOne)) return [];
  const fields = rivals.map(({ field }) => field);
  const rows = fields.map((on) =>
    Object.fromEntries(fields.map((field) => [field, [field === on ? TRUE : FALSE]])),
  );
  const text = `Wherever they are set, exactly one of these ${fields.length} flags is on`;
  const evidence = { kind: 'construction', text, place: first.place } as const;
  return [{ kind: 'one-hot', fields, forbids: new RowSpace(rivals).complement(rows), evidence }];
}

/** `a ? … : b ? … : c ? …` over flags that are each in use picks one of several, whatever they are called. */
function askedInTurn({ axes, moves, assumptions }: Facts): Rule[] {
  const choices = axes.filter(
    ({ kind, field }) =>
      kind === 'flag' &&
      !isOverridingName(field) &&
      moves.some(({ to }) => constraintOn(to, field)?.includes(TRUE)),
  );
  const rungs = assumptions.filter(
    ({ kind, fields, forbids }) =>
      kind === 'guarded-read' &&
      fields.every((field) => choices.some((axis) => axis.field === field)) &&
      forbids.every((cube) => Object.values(cube).every((values) => values.join() === TRUE)),
  );
  const isInLadder = ({ fields }: Rule): boolean =>
    choices.some(
      ({ field: third }) =>
        !fields.includes(third) &&
        fields.every((field) =>
          rungs.some((rung) => rung.fields.includes(field) && rung.fields.includes(third)),
        ),
    );
  return rungs.filter(isInLadder).map((rung) => ({ ...rung, kind: 'ladder' }));
}

/** `setTarget(item); setOpen(true)`, wherever the flag goes up. */
function raisedAlongside({ axes, moves }: Pick<Facts, 'axes' | 'moves'>): Rule[] {
  return axes
    .filter((flag) => flag.kind === 'flag' && !flag.optional)
    .flatMap((flag) => {
      const raising = moves.filter((move) => constraintOn(move.to, flag.field)?.includes(TRUE));
      const update = raising.find((move) => !move.fresh);
      const isFilled = ({ field }: FactAxis): boolean =>
        raising.every((move) => constraintOn(move.to, field)?.includes(ABSENT) === false);
      if (!update) return [];
      return axes
        .filter((payload) => payload.kind !== 'flag' && payload.values.includes(ABSENT) && isFilled(payload))
        .map(({ field }): Rule => {
          const text = `\`${flag.field}\` is only raised along with \`${field}\``;
          return {
            kind: 'written-with',
            fields: [flag.field, field],
            forbids: [{ [flag.field]: [TRUE], [field]: [ABSENT] }],
            evidence: { kind: 'update', text, place: update.place },
          };
        });
    });
}

/** A field that is only ever filled in along with a value of another. */
function filledAlongside({ axes, moves }: Pick<Facts, 'axes' | 'moves'>): Rule[] {
  return axes
    .filter((axis) => axis.values.includes(ABSENT) && axis.kind !== 'flag')
    .flatMap((payload) => {
      const filling = moves.filter((move) => fills(move, payload));
      const update = filling.find((move) => !move.fresh);
      if (!update) return [];
      return axes.flatMap((other): Rule[] => {
        const given = other === payload ? undefined : valuesAlongside(filling, other);
        const rest = other.values.filter((value) => !given?.includes(value));
        const isRaised = given && !given.includes(ABSENT) && !(other.kind === 'flag' && given.length > 1);
        if (!isRaised || rest.length === 0) return [];
        const text = `\`${payload.field}\` is only filled in where ${describeCube({ [other.field]: given }, axes)}`;
        const forbids = [
          { [other.field]: rest, [payload.field]: payload.values.filter((value) => value !== ABSENT) },
        ];
        return [
          {
            kind: 'written-with',
            fields: [other.field, payload.field],
            forbids,
            evidence: { kind: 'update', text, place: update.place },
          },
        ];
      });
    });
}

/** A copy of the earlier value is no new content. */
function fills(move: Move, { field }: FactAxis): boolean {
  const given = constraintOn(move.to, field);
  return (
    given !== undefined &&
    given.some((value) => value !== ABSENT) &&
    given.join() !== constraintOn(move.from, field)?.join()
  );
}

/** The values that the moves give another field, unless one of them leaves it alone and no later part sets it. */
function valuesAlongside(filling: readonly Move[], { field, values }: FactAxis): string[] | undefined {
  const setting = filling.filter((move) => constraintOn(move.to, field));
  const completed = new Set(setting.flatMap((move) => move.after?.places ?? []));
  if (filling.some((move) => !constraintOn(move.to, field) && !completed.has(move.place))) return undefined;
  return values.filter((value) => setting.some((move) => constraintOn(move.to, field)?.includes(value)));
}
