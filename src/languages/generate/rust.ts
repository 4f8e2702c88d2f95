// enum FetchPhase with the struct's derives. Where the group is the whole struct, TryFrom and From lead between the
// two. Otherwise the struct gets fetch_phase() and set_fetch_phase(state).
import { ABSENT } from '../../model/axis';
import { splitOutside } from '../brackets';
import type { TypeParameter } from '../syntax';
import {
  coversEveryRow,
  isTooWide,
  mentions,
  parametersFor,
  snakeCase,
  typeOfSlot,
  type Case,
  type Slot,
} from './cases';
import { angled, braces, headline, indented, type Generator, type Lines } from './printing';
import { attributesOf } from './rust-attributes';
import type { Sketch } from './sketch';

const WIDEST_FIELDS = 18;
const COPIED = /^(bool|char|[iu](\d+|size)|f\d+|&.*)$/;

export const rust: Generator = (sketch, cases, wayBack) => {
  const { sumName: sum, typeParameters, traits } = sketch;
  const access = visibilityOf(sketch);
  const used = parametersFor(
    sketch,
    cases.flatMap(({ data }) => data),
  );
  const applied = (parameters: readonly TypeParameter[]): string =>
    angled(parameters.map(({ name }) => name));
  const [sumType, flatType] = [sum + applied(used), sketch.name + applied(typeParameters)];
  const attributes = attributesOf(sketch, cases);
  const isDocumented = access === 'pub ' && traits.includes('needs-docs');
  // Nothing uses the new code until the first site moves.
  const conditions = [
    ...attributes.conditions,
    ...(traits.includes('needs-uses') ? ['#[allow(dead_code)]'] : []),
  ];
  const implement = (what: string, lines: Lines): string[] => [
    ...conditions,
    ...braces(`impl${declared(typeParameters)} ${what}${whereClause(sketch, typeParameters)}`, lines),
  ];
  const otherwise = (arm: string): string[] => (coversEveryRow(sketch, cases) ? [] : [arm]);

  const declare = (one: Case): string[] => {
    const field = (slot: Slot): string => `${attributes.onField(slot)}${slot.name}: ${typeOfSlot(slot)}`;
    if (!isDocumented)
      return [...attributes.onCase(one), ...struct(one.name, one.data.map(field), ',', 2 * WIDEST_FIELDS)];
    const fields = one.data.flatMap((slot) => [
      `/// See [\`${sketch.name}::${slot.field.name}\`].`,
      `${field(slot)},`,
    ]);
    return [
      `/// The ${snakeCase(one.name).replaceAll('_', ' ')} state.`,
      ...attributes.onCase(one),
      ...(fields.length > 0 ? [`${one.name} {`, ...indented(fields), '},'] : [`${one.name},`]),
    ];
  };
  const made = (one: Case, valueOf: (slot: Slot) => string, before: string, after: string): string[] =>
    struct(
      `${before}${sum}::${one.name}`,
      one.data.map((slot) => initialiser(slot.name, valueOf(slot))),
      after,
    );
  const bound = (one: Case): string[] => made(one, ({ name }) => name, '', ' =>');

  const whole = (): string[] => {
    const read = (one: Case): string[] =>
      arm(
        struct(
          sketch.name,
          one.slots.map((slot) => initialiser(slot.field.name, pattern(slot))),
          ' =>',
        ),
        made(one, ({ name }) => name, 'Ok(', '),'),
      );
    const write = (one: Case): string[] =>
      arm(
        bound(one),
        struct(
          'Self',
          one.slots.map((slot) => initialiser(slot.field.name, valueOf(slot))),
          ',',
        ),
      );
    const result = `${traits.includes('own-result') ? 'std::result::' : ''}Result<Self, ${flatType}>`;
    return [
      ...implement(
        `${traits.includes('old-rust') ? 'std::convert::' : ''}TryFrom<${flatType}> for ${sumType}`,
        [
          '/// The value itself, where its fields contradict each other.',
          `type Error = ${flatType};`,
          '',
          ...braces(
            `fn try_from(value: ${flatType}) -> ${result}`,
            braces('match value', [...cases.flatMap(read), ...otherwise('other => Err(other),')]),
          ),
        ],
      ),
      '',
      ...implement(
        `From<${sumType}> for ${flatType}`,
        braces(`fn from(state: ${sumType}) -> Self`, braces('match state', cases.flatMap(write))),
      ),
    ];
  };

  const part = (): string[] => {
    const takes = cases.some(({ data }) => data.some(({ field }) => !field.canCopy));
    const isTaken = ({ field }: Slot): boolean => takes && !field.canCopy;
    const lent = (slot: Slot): string =>
      isTaken(slot) && slot.kind === 'present' ? `${slot.name} @ Some(_)` : pattern(slot);
    const owned = (slot: Slot): string => {
      if (isTaken(slot)) return `${slot.name}.take()${slot.kind === 'present' ? '?' : ''}`;
      return COPIED.test(typeOfSlot(slot)) ? `*${slot.name}` : `${slot.name}.clone()`;
    };
    const read = (one: Case): string[] =>
      arm(
        struct('Self', [...one.slots.map((slot) => initialiser(slot.field.name, lent(slot))), '..'], ' =>'),
        made(one, owned, 'Some(', '),'),
      );
    const write = (one: Case): string[] =>
      arm(
        bound(one),
        braces(
          '',
          one.slots.map((slot) => `self.${slot.field.name} = ${valueOf(slot)};`),
        ),
      );
    const cloned = takes
      ? []
      : used.filter(({ text }) => !/^('|const\b)/.test(text)).map(({ name }) => `${name}: Clone`);
    const name = snakeCase(sum);
    const reader = takes ? `take_${name}(&mut self)` : `${name}(&self)`;
    return implement(flatType, [
      '/// `None` where the fields contradict each other.',
      ...(takes ? [`/// The data is moved out, until \`set_${name}\` puts a state back.`] : []),
      ...braces(
        `${access}fn ${reader} -> Option<${sumType}>${angled(cloned, ' where ', '')}`,
        braces('match self', [...cases.flatMap(read), ...otherwise('_ => None,')]),
      ),
      '',
      ...(isDocumented ? ['/// Sets the fields that a state decides.'] : []),
      ...braces(
        `${access}fn set_${name}(&mut self, state: ${sumType})`,
        braces('match state', cases.flatMap(write)),
      ),
    ]);
  };

  return {
    sum: [
      `/// ${headline(sketch, sum)}`,
      ...conditions,
      ...attributes.onEnum,
      ...braces(`${access}enum ${sum}${declared(used)}${whereClause(sketch, used)}`, cases.flatMap(declare)),
    ],
    // A value with a destructor cannot be taken apart.
    conversions: wayBack === 'build' && !traits.includes('own-drop') ? whole() : part(),
    notes: attributes.notes,
  };
};

/** As rustfmt does, it keeps only a very short list on one line. */
function struct(head: string, fields: Lines, after: string, widest = WIDEST_FIELDS): string[] {
  if (fields.length === 0) return [head + after];
  if (fields.join(', ').length <= widest) return [`${head} { ${fields.join(', ')} }${after}`];
  return [
    `${head} {`,
    ...indented(fields.map((field) => (field === '..' ? field : `${field},`))),
    `}${after}`,
  ];
}

function arm(pattern: Lines, [first = '', ...rest]: Lines): string[] {
  return [...pattern.slice(0, -1), `${pattern.at(-1)} ${first.trimStart()}`, ...rest];
}

function initialiser(field: string, value: string): string {
  return field === value ? field : `${field}: ${value}`;
}

/** Without their defaults, which an `impl` may not have. */
function declared(parameters: readonly TypeParameter[]): string {
  return angled(parameters.map(({ text }) => splitOutside(text, '=')[0] ?? text));
}

function whereClause({ constraints = '', typeParameters }: Sketch, kept: readonly TypeParameter[]): string {
  const dropped = typeParameters.filter((parameter) => !kept.includes(parameter));
  const bounds = splitOutside(constraints.replace(/^where\b/, ''), ',');
  return angled(
    bounds.filter((bound) => !dropped.some(({ name }) => mentions(bound, name))),
    ' where ',
    '',
  );
}

/** The narrowest of the struct's and the fields', so that nothing private leaks. */
function visibilityOf({ modifiers, group }: Sketch): string {
  const all = [modifiers, ...group.map((field) => field.modifiers)].map(
    (text) => /^pub\b.*$/m.exec(text)?.[0] ?? '',
  );
  const rank = (text: string): number => ['pub', 'pub(crate)', ''].indexOf(text);
  const narrowest = all.includes('')
    ? ''
    : (all.find((text) => rank(text) < 0) ?? all.find((text) => rank(text) === 1) ?? 'pub');
  return narrowest && `${narrowest} `;
}

function literal({ field }: Slot, value: string): string {
  return field.isEnum ? `${field.presentType ?? field.type}::${value}` : value;
}

function stored(slot: Slot, value: string): string {
  if (value === ABSENT) return 'None';
  return slot.field.presentType === undefined ? literal(slot, value) : `Some(${literal(slot, value)})`;
}

function valueOf(slot: Slot): string {
  const { kind, name, values } = slot;
  return kind === 'fixed' ? stored(slot, values.join()) : kind === 'present' ? `Some(${name})` : name;
}

function pattern(slot: Slot): string {
  if (!isTooWide(slot)) return valueOf(slot);
  const choices = slot.values.map((value) =>
    slot.kind === 'present' ? literal(slot, value) : stored(slot, value),
  );
  const binding = `${slot.name} @ (${choices.join(' | ')})`;
  return slot.kind === 'present' ? `Some(${binding})` : binding;
}
