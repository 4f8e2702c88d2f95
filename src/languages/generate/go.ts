// type FetchPhase interface{ isFetchPhase() }, a struct for each state, and on the old type:
// func (f *FetchState) FetchPhase() (FetchPhase, bool) and func (f *FetchState) SetFetchPhase(state FetchPhase).
import { capitalised, uncapitalised } from '../../migrate/text/names';
import { ABSENT, PRESENT, TRUE } from '../../model/axis';
import { isFree, parametersFor, type Case, type Slot } from './cases';
import { angled, braces, headline, indented, paragraphs, type Generator } from './printing';

/** A pointer to one of these is there only to say "maybe". Any other keeps its identity. */
export const PLAIN_POINTER = /^\*(bool|string|byte|rune|u?int\d*|float\d+|time\.(Time|Duration))$/;

export const go: Generator = (sketch, cases) => {
  const isExported = [sketch, ...sketch.group].every(({ name }) => /^\p{Lu}/u.test(name));
  const title = capitalised(sketch.sumName);
  const sum = isExported ? title : uncapitalised(title);
  const used = parametersFor(
    sketch,
    cases.flatMap(({ data }) => data),
  );
  const declared = angled(
    used.map(({ text }) => text),
    '[',
    ']',
  );
  const applied = angled(
    used.map(({ name }) => name),
    '[',
    ']',
  );
  const marker = `is${title}(${used.map(({ name }) => name).join(', ')})`;
  const self = sketch.name.charAt(0).toLowerCase().replace('_', 'v');
  const receiver = `(${self} *${sketch.name}${angled(
    sketch.typeParameters.map(({ name }) => name),
    '[',
    ']',
  )})`;
  const [getter, setter] = isExported ? [title, `Set${title}`] : [`to${title}`, `set${title}`];

  const declare = ({ name, data }: Case): string[] => {
    const widest = Math.max(...data.map((slot) => slot.name.length));
    const fields = data.map(
      (slot) =>
        `${slot.name.padEnd(widest)} ${isUnwrapped(slot) ? slot.field.type.slice(1) : slot.field.type}`,
    );
    const head = `type ${sum}${name}${declared} struct`;
    return [
      ...(data.length > 0 ? braces(head, fields) : [`${head}{}`]),
      '',
      `func (${sum}${name}${applied}) ${marker} {}`,
    ];
  };
  const read = ({ name, slots, data }: Case): string[] => {
    const tests = slots
      .filter((slot) => !isFree(slot))
      .map((slot) => test(`${self}.${slot.field.name}`, slot));
    const given = data.map(
      (slot) => `${slot.name}: ${isUnwrapped(slot) ? '*' : ''}${self}.${slot.field.name}`,
    );
    return [
      `case ${tests.join(' && ') || 'true'}:`,
      `\treturn ${sum}${name}${applied}{${given.join(', ')}}, true`,
    ];
  };
  const write = ({ name, slots }: Case): string[] => [
    `case ${sum}${name}${applied}:`,
    ...indented(slots.map((slot) => `${self}.${slot.field.name} = ${valueOf(slot)}`)),
  ];
  const subject = cases.some(({ data }) => data.length > 0) ? 'state := state.(type)' : 'state.(type)';
  return {
    sum: paragraphs([
      [`// ${headline(sketch, sum)}`, ...braces(`type ${sum}${declared} interface`, [marker])],
      ...cases.map(declare),
    ]),
    conversions: [
      `// ${getter} returns the state that ${self} is in, and false if its fields contradict each other.`,
      ...braces(`func ${receiver} ${getter}() (${sum}${applied}, bool)`, [
        'switch {',
        ...cases.flatMap(read),
        '}',
        'return nil, false',
      ]),
      '',
      `// ${setter} puts ${self} in a state.`,
      ...braces(`func ${receiver} ${setter}(state ${sum}${applied})`, [
        `switch ${subject} {`,
        ...cases.flatMap(write),
        'default:',
        `\tpanic("${setter}: the state is nil or a pointer")`,
        '}',
      ]),
    ],
  };
};

function isUnwrapped({ kind, field }: Slot): boolean {
  return kind === 'present' && PLAIN_POINTER.test(field.type);
}

function literal({ field }: Slot, value: string): string {
  if (value === ABSENT) return 'nil';
  return field.isEnum ? `${/^\w+\./.exec(field.type)?.[0] ?? ''}${value}` : value;
}

function valueOf(slot: Slot): string {
  return slot.kind === 'fixed'
    ? literal(slot, slot.values.join())
    : `${isUnwrapped(slot) ? '&' : ''}state.${slot.name}`;
}

function test(place: string, slot: Slot): string {
  const { field, values } = slot;
  if (field.kind === 'flag') return values.includes(TRUE) ? place : `!${place}`;
  if (field.kind === 'presence' && values.includes(PRESENT)) return `${place} != nil`;
  const either = values.map((value) => `${place} == ${literal(slot, value)}`).join(' || ');
  return values.length > 1 ? `(${either})` : either;
}
