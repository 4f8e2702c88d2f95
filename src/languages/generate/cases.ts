import { capitalised, freeName } from '../../migrate/text/names';
import type { VariantChoice } from '../../model/analysis';
import { ABSENT, PRESENT } from '../../model/axis';
import { RowSpace, valuesIn, type Cube } from '../../model/rows';
import { camelCase, wordsOf } from '../../model/vocabulary';
import type { TypeParameter } from '../syntax';
import type { GroupField, Sketch } from './sketch';

/** What one case says of one field. */
export interface Slot {
  readonly field: GroupField;
  /** What the case calls it. */
  readonly name: string;
  readonly values: readonly string[];
  /** `fixed` has one value, and so needs no data. `present` is data that is there. `declared` keeps the field's type. */
  readonly kind: 'fixed' | 'present' | 'declared';
}

/** One member of the sum type. */
export interface Case {
  /** The variant that it comes from. */
  readonly variant: string;
  /** In PascalCase. */
  readonly name: string;
  readonly slots: readonly Slot[];
  /** The slots that are not fixed. */
  readonly data: readonly Slot[];
}

/** Beyond this many, one case for each value of a tag is worse than a type that is too wide. */
const MOST_PIECES = 4;
/** A case with such a name would hide something that the generated code, or the language, relies on. */
const RESERVED =
  /^(None|Some|Self|Type|Init|Any|Object|String|Record|Boolean|Nothing|Unit|Optional|Override|Companion|Protocol)$/;

export function casesOf(sketch: Sketch, variants: readonly VariantChoice[]): Case[] {
  const { group, language } = sketch;
  const space = new RowSpace(group);
  const inTypes = new Set([sketch.path, ...group.map(({ type }) => type)].join(' ').match(/\w+/g));
  const isNested = language === 'kotlin' || language === 'java';
  const taken = new Set<string>();
  return variants.flatMap(({ name: variant, when }) => {
    const loose = group.filter((field) => isTooWide({ field, values: valuesIn(when, field) }));
    const isFew = new RowSpace(loose).count([when]) <= MOST_PIECES;
    const along = group.filter(
      (field) =>
        (isFew && loose.includes(field)) ||
        (field.kind === 'tag' && !field.canCopy && valuesIn(when, field).length > 1),
    );
    return space.split([when], along).map((piece) => {
      const wish =
        capitalised(variant.replaceAll('$', '')) +
        along.map((field) => suffixOf(field, valuesIn(piece, field).join())).join('');
      const isTaken = (one: string): boolean =>
        taken.has(one.toLowerCase()) || RESERVED.test(one) || (isNested && inTypes.has(one));
      const name = freeName([wish, `${wish}State`], isTaken);
      taken.add(name.toLowerCase());
      const slots = slotsOf(sketch, piece);
      return { variant, name, slots, data: slots.filter(({ kind }) => kind !== 'fixed') };
    });
  });
}

/** `LoadingWithoutError` reads better than `LoadingAbsent`. */
function suffixOf({ name }: GroupField, value: string): string {
  return value === ABSENT ? `Without${pascalCase(name)}` : pascalCase(value);
}

function slotsOf({ group, language }: Sketch, when: Cube): Slot[] {
  return group.map((field) => {
    const values = valuesIn(when, field);
    const isFixed = values.length === 1 && (field.kind !== 'presence' || values[0] !== PRESENT);
    const isPresent = field.presentType !== undefined && !values.includes(ABSENT);
    // The marks of a private field mean nothing in a case.
    const bare =
      language === 'java'
        ? field.name.replace(/^m([A-Z])/, (_, first: string) => first.toLowerCase())
        : field.name.replace(/^_+(?=\p{L})/u, '');
    const name = group.some((other) => other.name === bare) || KEYWORDS.test(bare) ? field.name : bare;
    return { field, name, values, kind: isFixed ? 'fixed' : isPresent ? 'present' : 'declared' };
  });
}

/** The likely reasons for an underscore or a prefix. */
const KEYWORDS =
  /^(class|from|in|is|as|if|for|def|return|import|pass|raise|try|except|async|await|with|global|lambda|type|default|object|val|var|fun|when|let|func|case|self|match|ref|mod|use|loop|final|new|native|static|package|private|public|range|map|switch|continue|break|interface)$/;

/** Whether no type has just these values: they are some of a tag's, and not simply all that are there. */
export function isTooWide({ field, values }: Pick<Slot, 'field' | 'values'>): boolean {
  const left = field.values.filter((value) => !values.includes(value));
  return values.length > 1 && left.some((value) => value !== ABSENT);
}

/** Whether a slot takes any value, so that a conversion need not test it. */
export function isFree({ field, values }: Slot): boolean {
  return values.length === field.values.length;
}

export function coversEveryRow({ group }: Sketch, cases: readonly Case[]): boolean {
  const cubes = cases.map(({ slots }) =>
    Object.fromEntries(slots.map(({ field, values }) => [field.field, values])),
  );
  const space = new RowSpace(group);
  return space.count(cubes) === space.total;
}

export function typeOfSlot({ field, kind }: Slot): string {
  return (kind === 'present' ? field.presentType : undefined) ?? field.type;
}

/** The type parameters that some slots need, with those that their bounds need. */
export function parametersFor({ typeParameters }: Sketch, slots: readonly Slot[]): TypeParameter[] {
  const texts = new Set(slots.map(typeOfSlot));
  const isNeeded = ({ name }: TypeParameter): boolean => [...texts].some((text) => mentions(text, name));
  for (const _ of typeParameters) for (const { text } of typeParameters.filter(isNeeded)) texts.add(text);
  return typeParameters.filter(isNeeded);
}

export function mentions(text: string, name: string): boolean {
  return text.match(/'?\w+/g)?.some((word) => word === name || word === `'${name}`) ?? false;
}

/**
 * How a case becomes a flat value again.
 * - `build`: the group is the whole value, so a new one is made.
 * - `assign`: the fields of an existing value are set.
 * - `copy`: they cannot be, so the value is copied with new ones.
 */
export type WayBack = 'build' | 'assign' | 'copy';

export function wayBackOf({ group, parameters, isWhole, form, traits }: Sketch): WayBack | undefined {
  const canMake = group.every(({ name }) => parameters?.some(({ field }) => field === name));
  const canSet = group.every(({ isMutable }) => isMutable);
  if (canMake && isWhole && !(form === 'class' && canSet) && !traits.includes('private-constructor'))
    return 'build';
  return canSet ? 'assign' : canMake ? 'copy' : undefined;
}

export function pascalCase(name: string): string {
  return capitalised(camelCase(wordsOf(name)));
}

export function snakeCase(name: string): string {
  return wordsOf(name).join('_');
}
