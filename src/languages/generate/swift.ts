// enum FetchPhase with associated values, and in an extension of the old type: var fetchPhase: FetchPhase?, and one
// of init(_ state:), apply(_ state:) and a copy with a new state.
import { uncapitalised } from '../../migrate/text/names';
import { ABSENT } from '../../model/axis';
import { coversEveryRow, isFree, isTooWide, parametersFor, typeOfSlot, type Case, type Slot } from './cases';
import { angled, braces, headline, indented, listed, type Generator } from './printing';
import type { SketchField } from './sketch';

const ACCESS = { public: 'public ', module: '', file: 'fileprivate ' } as const;
const KEYWORD =
  /^(as|associatedtype|break|case|catch|class|continue|default|defer|deinit|do|else|enum|extension|fallthrough|false|fileprivate|for|func|guard|if|import|in|inout|internal|is|let|nil|operator|private|public|repeat|rethrows|return|static|struct|subscript|super|switch|throws?|true|try|typealias|var|where|while)$/;
const NO_TRAILING_COMMA = { trailingComma: false };

export const swift: Generator = (sketch, cases, wayBack) => {
  const { sumName: sum, form } = sketch;
  const access = ACCESS[sketch.reach];
  const used = parametersFor(
    sketch,
    cases.flatMap(({ data }) => data),
  );
  const type = sum + angled(used.map(({ name }) => name));
  const available = sketch.modifiers.match(/@available\([^)]*\)/g) ?? [];
  const isSynthesised = form === 'record' && !sketch.traits.includes('own-equality');
  const protocols = sketch.bases.filter((base) =>
    /^(Equatable|Hashable)$/.test(base) ? isSynthesised : base === 'Sendable',
  );

  const declare = (one: Case): string[] =>
    withData(
      `case ${caseName(one)}`,
      one.data.map((slot) => `${slot.name}: ${typeOfSlot(slot)}`),
    );
  const read = (one: Case): string[] => {
    const limits = one.data
      .filter(isTooWide)
      .map(
        (slot) => `[${slot.values.map((value) => literal(slot, value)).join(', ')}].contains(${slot.name})`,
      );
    return [
      `case (${one.slots.map(pattern).join(', ')})${limits.length > 0 ? ` where ${limits.join(' && ')}` : ''}:`,
      ...indented(
        withData(
          `return .${caseName(one)}`,
          one.data.map(({ name }) => `${name}: ${name}`),
        ),
      ),
    ];
  };
  const isExhaustive = coversEveryRow(sketch, cases) && !cases.some(({ data }) => data.some(isTooWide));
  const reading = [
    `switch (${sketch.group.map(({ name }) => name).join(', ')}) {`,
    ...cases.flatMap(read),
    ...(isExhaustive ? [] : ['default:', '\treturn nil']),
    '}',
  ];

  const isStruct = form === 'record';
  const valueOf = (slot: Slot): string =>
    slot.kind === 'fixed' ? literal(slot, slot.values.join()) : slot.name;
  const write = (one: Case): string[] => {
    const label =
      one.data.length > 0
        ? `case let .${caseName(one)}(${one.data.map(({ name }) => name).join(', ')}):`
        : `case .${caseName(one)}:`;
    if (isStruct || wayBack === 'assign')
      return [label, ...indented(one.slots.map((slot) => `self.${slot.field.name} = ${valueOf(slot)}`))];
    const given = (sketch.parameters ?? []).map(({ field, label: name = field }) => {
      const slot = one.slots.find((known) => known.field.name === field);
      return `${name === '_' ? '' : `${name}: `}${slot ? valueOf(slot) : `self.${field}`}`;
    });
    return [label, ...indented(listed(`return ${sketch.path}(`, given, ')', NO_TRAILING_COMMA))];
  };
  const writing = ['switch state {', ...cases.flatMap(write), '}'];
  const copied = sketch.others.map((field) => `self.${storageOf(field)} = other.${storageOf(field)}`);
  const writers = {
    build: braces(
      `${access}${isStruct ? 'init' : 'static func make'}(_ state: ${type})${isStruct ? '' : ` -> ${sketch.path}`}`,
      writing,
    ),
    assign: braces(`${access}${isStruct ? 'mutating ' : ''}func apply(_ state: ${type})`, writing),
    copy: isStruct
      ? braces(`${access}init(_ other: Self, state: ${type})`, [...copied, ...writing])
      : braces(`${access}func with(_ state: ${type}) -> ${sketch.path}`, writing),
  };
  const head = `${access}enum ${sum}${angled(used.map(({ text }) => text))}${angled(protocols, ': ', '')}`;
  return {
    sum: [`/// ${headline(sketch, sum)}`, ...available, ...braces(head, cases.flatMap(declare))],
    conversions: [
      ...available,
      ...braces(`extension ${sketch.path}`, [
        '/// Nil where the properties contradict each other.',
        ...braces(`${access}var ${lowered(sum)}: ${type}?`, reading),
        '',
        ...writers[wayBack],
      ]),
    ],
  };
};

/** `URLState` becomes `urlState`. */
function lowered(name: string): string {
  return uncapitalised(name.replace(/^[A-Z]+(?=[A-Z])/, (capitals) => capitals.toLowerCase()));
}

function caseName({ name }: Case): string {
  return uncapitalised(name).replace(KEYWORD, '`$&`');
}

function withData(head: string, items: readonly string[]): string[] {
  return items.length > 0 ? listed(`${head}(`, items, ')', NO_TRAILING_COMMA) : [head];
}

/** A wrapped property is copied with its wrapper. */
function storageOf({ name, modifiers }: SketchField): string {
  return /@(?!MainActor\b)[A-Z]/.test(modifiers) ? `_${name}` : name;
}

/** An optional enum's member goes by its full name, since `.none` would mean nil. */
function literal({ field, values }: Slot, value: string): string {
  if (value === ABSENT) return 'nil';
  if (!field.isEnum) return value;
  return field.presentType === undefined && values.length === 1
    ? `.${value}`
    : `${field.presentType ?? field.type}.${value}`;
}

function pattern(slot: Slot): string {
  const { field, kind, name, values } = slot;
  if (kind !== 'fixed') return `let ${name}${kind === 'present' && !isFree(slot) ? '?' : ''}`;
  const [value = ABSENT] = values;
  if (value === ABSENT) return 'nil';
  const plain = field.isEnum ? `.${value}` : value;
  return field.presentType === undefined ? plain : `.some(${plain})`;
}
