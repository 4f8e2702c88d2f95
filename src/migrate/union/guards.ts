// Before:  type Job = { status: 'queued' } | { status: 'done'; output: string };
// After:   the same, and for each variant:
//          function isDone(value: Job): value is Extract<Job, { status: 'done' }> {
//            return value.status === 'done';
//          }
import { ABSENT, FALSE } from '../../model/axis';
import { valuesIn, type Cube } from '../../model/rows';
import type { GroupField, Outline } from '../outline';
import { braced, quoted } from '../text/manner';
import { capitalised, freeName } from '../text/names';
import { accessText, conditionText, isTwoValued, nested, valuesTest, type Condition } from './field-tests';
import { functionText } from './function-text';
import { tagsOf, type Layout, type Member } from './layout';
import { generics } from './type-text';

interface Guard {
  readonly state: string;
  readonly test: Condition;
  readonly narrowed: string;
}

/** An `isX` function for each variant, and for each state with sub-states, where the user asked for them. */
export function guardsText(outline: Outline, layout: Layout, stem = outline.name): string[] {
  if (!layout.choices.guards) return [];
  const type = outline.name + generics(outline.typeParameters).passed;
  const guards = layout.members.flatMap((member): Guard[] => {
    const tags = tagsOf(layout, member);
    if (tags.length === 0) return [fieldGuard(outline, layout, member, type)];
    const own = { state: member.name, ...tagGuard(outline, layout, tags, type) };
    const { parent } = member;
    const opensNest = parent !== undefined && layout.members.find((one) => one.parent === parent) === member;
    return opensNest ? [{ state: parent, ...tagGuard(outline, layout, tags.slice(0, 1), type) }, own] : [own];
  });
  const taken = new Set(outline.takenNames);
  const isShort = guards.every(({ state }) => !taken.has(`is${capitalised(state)}`));
  return guards.map(({ state, test, narrowed }) => {
    const name = freeName([`is${isShort ? '' : capitalised(stem)}${capitalised(state)}`], (one) =>
      taken.has(one),
    );
    taken.add(name);
    const body = [conditionText(test, ['return ', outline.manner.semicolon], nested(outline.manner))];
    return functionText(outline, { name, parameter: `value: ${type}`, result: `value is ${narrowed}`, body });
  });
}

function tagGuard(
  { manner }: Outline,
  { wrapper, bare }: Layout,
  tags: readonly [field: string, value: string][],
  type: string,
): Omit<Guard, 'state'> {
  const holder = wrapper === undefined ? 'value' : `value.${wrapper}`;
  const test = tags.map(([field, value]) => [
    `${bare ? holder : `${holder}.${field}`} === ${quoted(value, manner)}`,
  ]);
  const marks = bare
    ? tags.map(([, value]) => quoted(value, manner)).join('')
    : braced(tags.map(([field, value]) => `${field}: ${quoted(value, manner)}`).join('; '), manner);
  if (wrapper !== undefined) return { test, narrowed: `${type} & ${braced(`${wrapper}: ${marks}`, manner)}` };
  return { test, narrowed: bare ? marks : `Extract<${type}, ${marks}>` };
}

/** For a union with no added tag. */
function fieldGuard({ manner }: Outline, layout: Layout, { name, when }: Member, type: string): Guard {
  const { wrapper } = layout;
  const holder = wrapper === undefined ? 'value' : `value.${wrapper}`;
  const fields = distinguishing(layout, when);
  const test = fields.flatMap((field) => valuesTest(accessText(holder, field), field, valuesIn(when, field)));
  if (fields.length === 0) return { state: name, test, narrowed: type };
  const marks = braced(fields.map((field) => propertyType(field, valuesIn(when, field))).join('; '), manner);
  if (wrapper !== undefined)
    return { state: name, test, narrowed: `${type} & ${braced(`${wrapper}: ${marks}`, manner)}` };
  // `Extract` would also take a member that merely leaves an optional field out.
  const canExtract = fields.every(({ kind, optional }) => kind !== 'presence' && !optional);
  return { state: name, test, narrowed: canExtract ? `Extract<${type}, ${marks}>` : `${type} & ${marks}` };
}

/** As few fields as tell some rows from the other members, flags and tags first. */
function distinguishing({ kept, members }: Layout, when: Cube): GroupField[] {
  const others = members.filter((other) => other.when !== when);
  const tellApart = (fields: readonly GroupField[]): boolean =>
    others.every((other) =>
      fields.some(
        (field) => !valuesIn(other.when, field).some((value) => valuesIn(when, field).includes(value)),
      ),
    );
  const isResting = (field: GroupField): boolean =>
    valuesIn(when, field).some((value) => value === FALSE || value === ABSENT);
  const dullness = (field: GroupField): number =>
    2 * Number(field.kind === 'presence') + Number(isResting(field));
  return kept
    .toSorted((a, b) => dullness(b) - dullness(a))
    .reduce(
      (fields, field) => {
        const fewer = fields.filter((other) => other !== field);
        return tellApart(fewer) ? fewer : fields;
      },
      [...kept],
    );
}

function propertyType(field: GroupField, values: readonly string[]): string {
  const mayRest = values.includes(isTwoValued(field) ? FALSE : ABSENT);
  const present =
    field.kind === 'presence'
      ? [field.presentType].filter(() => !mayRest)
      : field.literals.filter(({ value }) => values.includes(value)).map(({ text }) => text);
  const types = [...present, ...(mayRest ? field.absentTypes : [])];
  return `${field.key}${mayRest && field.optional ? '?' : ''}: ${types.join(' | ') || 'undefined'}`;
}
