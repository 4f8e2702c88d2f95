import type { VariantChoice } from '../../model/analysis';
import { ABSENT, TRUE } from '../../model/axis';
import { InputError } from '../../model/input-error';
import type { Choices, Style } from '../../model/plan';
import { RowSpace, valuesIn } from '../../model/rows';
import { isTagName } from '../../model/vocabulary';
import type { GroupField, Outline } from '../outline';
import { impliedBy, propChoices } from '../subjects/props/variant';
import { quoted, type Manner } from '../text/manner';
import { capitalised, freeName, isIdentifierName } from '../text/names';
import { checkChoices } from './check-choices';

/** The union to write, with every choice settled. */
export interface Layout {
  readonly style: Style;
  readonly members: readonly Member[];
  /** The fields that the discriminant replaces. */
  readonly replaced: readonly GroupField[];
  /** The fields of the group that stay. */
  readonly kept: readonly GroupField[];
  /** The field that is added, if one is. */
  readonly discriminant: string | undefined;
  /** Whether the discriminant is one of the kept fields, so that nothing is added and the flags only go. */
  readonly reusesTag?: boolean;
  /** The field that tells nested variants apart. */
  readonly subDiscriminant: string;
  /** The field that holds the union, where the shared fields are on a wrapper. */
  readonly wrapper: string | undefined;
  /** Whether a value is the bare tag, and no object. */
  readonly bare: boolean;
  /** The member whose tag is left out, as the plainest variant of a component is. */
  readonly implied?: string | undefined;
  /** The fields that are written as `field?: never` in the members that lack them. */
  readonly padded: ReadonlySet<string>;
  /** The name of the union without the shared fields, where something refers to it. */
  readonly unionName?: string | undefined;
  readonly choices: Choices;
}

export interface Member extends VariantChoice {
  /** The state of which this is a sub-state. */
  readonly parent: string | undefined;
}

const VERDICT =
  /^(is|was|has)?(ok|success(ful)?|succeeded|valid|allowed|approved|available|secure|safe|found|passed|failed)$/i;

const MOST_SPLIT_VARIANTS = 12;

export function layoutOf(outline: Outline, chosen: readonly VariantChoice[], asked: Choices): Layout {
  checkChoices(outline.group, chosen, asked);
  const choices = propChoices(outline, asked);
  const style = styleOf(outline, chosen, choices);
  const split = style === 'keep' ? chosen : splitByFlags(outline, chosen);
  const own = style === 'tag' ? ownTag(outline, split, choices) : undefined;
  const variants = own ? split.map(({ when }) => ({ name: valuesIn(when, own).join(), when })) : split;
  const isTaken = (name: string): boolean => outline.takenFields.includes(name);
  const replaced = style === 'keep' ? [] : outline.group.filter((field) => isReplaced(field, variants));
  const kept = outline.group.filter((field) => !replaced.includes(field));
  const discriminant =
    style === 'keep'
      ? undefined
      : (own?.field ?? choices.discriminant ?? freeName(['status', 'kind', 'phase'], isTaken));
  if (
    !own &&
    discriminant !== undefined &&
    isTaken(discriminant) &&
    !replaced.some(({ field }) => field === discriminant)
  ) {
    throw new InputError(
      `${outline.name} has a field "${discriminant}" already. Give the discriminant another name.`,
    );
  }
  const hasShared = outline.shared.length > 0 || outline.bases.length > 0 || outline.props !== undefined;
  const bare = choices.literalUnion === true;
  if (
    bare &&
    (style === 'keep' ||
      kept.length > 0 ||
      choices.nest?.length ||
      (hasShared && choices.shared !== 'wrapper'))
  ) {
    throw new InputError(
      'A plain literal union needs the tag or boundary style, and variants with no data or nesting.',
    );
  }
  if (choices.shared === 'wrapper' && style === 'keep') {
    throw new InputError('A wrapper moves fields at run time, so it needs the tag or boundary style.');
  }
  const isUsed = (name: string): boolean => isTaken(name) || name === discriminant;
  const wrapper = bare ? discriminant : freeName(['state', 'variant'], isUsed);
  return {
    style,
    members: goodFirst(outline, variants).map(({ name, when }) => ({
      name,
      when,
      parent: choices.nest?.find((nest) => nest.variants.includes(name))?.name,
    })),
    replaced,
    kept,
    discriminant,
    reusesTag: own !== undefined,
    subDiscriminant: freeName(['step', 'stage'], isUsed),
    wrapper: choices.shared === 'wrapper' && hasShared ? wrapper : undefined,
    bare,
    implied: bare && style === 'tag' ? impliedBy(outline, variants) : undefined,
    padded: new Set(),
    choices,
  };
}

/** The values of the added fields that mark a member. */
export function tagsOf(layout: Layout, member: Member): [field: string, value: string][] {
  if (layout.discriminant === undefined) return [];
  if (member.parent === undefined) return [[layout.discriminant, member.name]];
  return [
    [layout.discriminant, member.parent],
    [layout.subDiscriminant, member.name],
  ];
}

/** A tag's value as source text. */
export function tagText({ implied }: Layout, value: string, manner: Manner): string {
  return value === implied ? 'undefined' : quoted(value, manner);
}

function styleOf(outline: Outline, variants: readonly VariantChoice[], choices: Choices): Style {
  const needsTag = choices.literalUnion === true || choices.shared === 'wrapper';
  const hasFlags = outline.group.some(({ kind }) => kind === 'flag');
  const isTagged = !hasFlags && hasDiscriminant(outline, variants) && choices.discriminant === undefined;
  // With no flags to replace, a second tag would only repeat the first.
  if (choices.style === 'tag' && isTagged && !needsTag && !choices.nest?.length) return 'keep';
  if (choices.style !== 'auto') return choices.style;
  if (needsTag) return 'tag';
  return outline.crosses || outline.fromZod || !hasFlags || hasDiscriminant(outline, variants)
    ? 'keep'
    : 'tag';
}

function hasDiscriminant({ group }: Outline, variants: readonly VariantChoice[]): boolean {
  if (group.some(({ kind, values }) => kind === 'tag' && !values.includes(ABSENT))) return true;
  const flags = group.filter(({ kind }) => kind === 'flag');
  // An optional `variant` among optional flags: a second tag would have to be given where nothing is now.
  const hasOptionalTag = group.some(({ kind, field }) => kind === 'tag' && isTagName(field));
  if (hasOptionalTag && flags.every(({ optional }) => optional)) return true;
  // A verdict stays the discriminant beside flags that only add to it.
  const [required, ...more] = flags.filter(({ optional }) => !optional);
  if (required && more.length === 0 && VERDICT.test(required.field)) return true;
  const [flag, ...others] = flags;
  if (!flag || others.length > 0) return false;
  const data = group.filter((field) => field !== flag);
  const rows = variants.map(({ when }) => when);
  return VERDICT.test(flag.field) || new RowSpace(group).merge(rows, data).length <= 2;
}

/** A field of plain strings that tells all the variants apart already. */
function ownTag(
  outline: Outline,
  variants: readonly VariantChoice[],
  choices: Choices,
): GroupField | undefined {
  if (!outline.canReuseTag || choices.nest?.length || choices.literalUnion || choices.shared === 'wrapper')
    return undefined;
  return outline.group.find((field) => {
    const tags = variants.flatMap(({ when }) => valuesIn(when, field));
    return (
      field.kind === 'tag' &&
      (choices.discriminant ?? field.field) === field.field &&
      isIdentifierName(field.field) &&
      !field.values.includes(ABSENT) &&
      field.literals.every(({ value, text }) => text.slice(1, -1) === value && /^[\w -]+$/.test(value)) &&
      tags.length === variants.length &&
      new Set(tags).size === tags.length
    );
  });
}

/** A result reads best with its success first. */
function goodFirst({ group }: Outline, variants: readonly VariantChoice[]): readonly VariantChoice[] {
  const verdict = group.find(
    ({ kind, field }) => kind === 'flag' && VERDICT.test(field) && !/failed$/i.test(field),
  );
  const rank = ({ when }: VariantChoice): number =>
    Number(!verdict || !valuesIn(when, verdict).includes(TRUE));
  return variants.toSorted((a, b) => rank(a) - rank(b));
}

/** A tag must tell each flag's value, so a variant in which a flag varies becomes two, while they stay few. */
function splitByFlags({ group }: Outline, chosen: readonly VariantChoice[]): readonly VariantChoice[] {
  return group
    .filter(({ kind }) => kind === 'flag')
    .reduce((variants, flag) => {
      const names = new Set(variants.map(({ name }) => name));
      const word = capitalised(flag.field.replace(/^(is|has)(?=[A-Z])/, '').replaceAll(/\W/g, ''));
      const split = variants.flatMap(({ name, when }) =>
        valuesIn(when, flag).map((value, at) => {
          const own =
            at === 0
              ? name
              : freeName([`${name}${value === TRUE ? '' : 'Not'}${word}`], (taken) => names.has(taken));
          names.add(own);
          return { name: own, when: { ...when, [flag.field]: [value] } };
        }),
      );
      return split.length <= MOST_SPLIT_VARIANTS ? split : variants;
    }, chosen);
}

/** A flag that still varies inside one variant is that variant's data. */
function isReplaced(field: GroupField, variants: readonly VariantChoice[]): boolean {
  return field.kind === 'flag' && variants.every(({ when }) => valuesIn(when, field).length === 1);
}
