// Inside the old type: sealed interface FetchPhase with a record for each state, toFetchPhase(), and one of
// fromFetchPhase(state), applyFetchPhase(state) and withFetchPhase(state). No name is a bean's, so no mapper sees them.
import { ABSENT, TRUE } from '../../model/axis';
import { isFree, isTooWide, parametersFor, typeOfSlot, type Case, type Slot } from './cases';
import { angled, braces, headline, listed, paragraphs, type Generator } from './printing';

/** A record's component cannot be called after a method of `Object`. */
const OBJECT_METHOD = /^(clone|finalize|getClass|hashCode|notify|notifyAll|toString|wait)$/;
const NO_TRAILING_COMMA = { trailingComma: false };

export const java: Generator = (sketch, cases, wayBack) => {
  const { name: flat, sumName: sum, typeParameters } = sketch;
  const access = /\bpublic\b/.test(sketch.modifiers) ? 'public ' : '';
  const used = parametersFor(
    sketch,
    cases.flatMap(({ data }) => data),
  );
  const declared = angled(used.map(({ text }) => text));
  const applied = angled(used.map(({ name }) => name));
  const flatType = flat + angled(typeParameters.map(({ name }) => name));
  const diamond = (generic: readonly unknown[]): string => (generic.length > 0 ? '<>' : '');

  const declare = ({ name, data }: Case): string[] =>
    listed(
      `record ${name}${declared}(`,
      data.map((slot) => `${componentType(slot)} ${componentName(slot)}`),
      `) implements ${sum}${applied} {}`,
      NO_TRAILING_COMMA,
    );
  const read = ({ name, slots, data }: Case): string[] => {
    const tests = slots.filter((slot) => !isFree(slot)).map(test);
    const given = data.map(unwrapped);
    return braces(
      `if (${tests.join(' && ') || 'true'})`,
      listed(`return new ${sum}.${name}${diamond(used)}(`, given, ');', NO_TRAILING_COMMA),
    );
  };
  const write = ({ name, slots, data }: Case): string[] => {
    const test = `state instanceof ${sum}.${name}${data.length > 0 ? `${applied} it` : ''}`;
    if (wayBack === 'assign')
      return braces(`if (${test})`, [
        ...slots.map((slot) => `this.${slot.field.name} = ${valueOf(slot)};`),
        'return;',
      ]);
    const given = (sketch.parameters ?? []).map(({ field }) => {
      const slot = slots.find((one) => one.field.name === field);
      return slot ? valueOf(slot) : `this.${field}`;
    });
    return braces(
      `if (${test})`,
      listed(`return new ${flat}${diamond(typeParameters)}(`, given, ');', NO_TRAILING_COMMA),
    );
  };
  const generic = angled(
    typeParameters.map(({ text }) => text),
    '<',
    '> ',
  );
  const heads = {
    build: `static ${generic}${flatType} from`,
    assign: 'void apply',
    copy: `${flatType} with`,
  };
  return {
    inside: 'both',
    notes: ['The new code needs Java 17.'],
    sum: [
      `/** ${headline(sketch, sum)} */`,
      ...braces(`${access}sealed interface ${sum}${declared}`, paragraphs(cases.map(declare))),
    ],
    conversions: [
      '/** Throws where the fields contradict each other. */',
      ...braces(`${access}${sum}${applied} to${sum}()`, [
        ...cases.flatMap(read),
        `throw new IllegalStateException("${flat} is in no valid state");`,
      ]),
      '',
      ...braces(`${access}${heads[wayBack]}${sum}(${sum}${applied} state)`, [
        ...cases.flatMap(write),
        'throw new NullPointerException("state");',
      ]),
    ],
  };
};

function componentName({ name }: Slot): string {
  return OBJECT_METHOD.test(name) ? `${name}Value` : name;
}

function componentType(slot: Slot): string {
  const nullable = slot.kind === 'declared' && /@(\w+\.)*Nullable\b/.exec(slot.field.modifiers)?.[0];
  return nullable ? `${nullable} ${typeOfSlot(slot)}` : typeOfSlot(slot);
}

/** `Optional`, as the field's type spells it. */
function optionalOf({ field }: Slot): string | undefined {
  return field.holder === 'optional' ? field.type.replace(/<[^]*/, '') : undefined;
}

function unwrapped(slot: Slot): string {
  const optional = slot.kind === 'present' && optionalOf(slot);
  if (!optional) return slot.field.name;
  const primitive = /(Int|Long|Double)$/.exec(optional)?.[0];
  return `${slot.field.name}.${primitive ? `getAs${primitive}` : 'get'}()`;
}

function literal(slot: Slot, value: string): string {
  const { isEnum, presentType, type } = slot.field;
  const optional = optionalOf(slot);
  if (value === ABSENT) return optional ? `${optional}.empty()` : 'null';
  const plain = isEnum ? `${presentType ?? type}.${value}` : value;
  return optional ? `${optional}.of(${plain})` : plain;
}

function valueOf(slot: Slot): string {
  if (slot.kind === 'fixed') return literal(slot, slot.values.join());
  const optional = slot.kind === 'present' && optionalOf(slot);
  return optional ? `${optional}.of(it.${componentName(slot)}())` : `it.${componentName(slot)}()`;
}

function test(slot: Slot): string {
  const { field, values, kind } = slot;
  const { name } = field;
  const optional = optionalOf(slot);
  if (kind === 'present' && !isTooWide(slot)) return optional ? `${name}.isPresent()` : `${name} != null`;
  const tests = values.map((value) => {
    if (optional) return value === ABSENT ? `${name}.isEmpty()` : `${name}.equals(${literal(slot, value)})`;
    if (field.kind !== 'flag' || value === ABSENT) return `${name} == ${literal(slot, value)}`;
    if (field.type === 'boolean') return value === TRUE ? name : `!${name}`;
    return `Boolean.${value.toUpperCase()}.equals(${name})`;
  });
  return tests.length > 1 ? `(${tests.join(' || ')})` : tests.join('');
}
