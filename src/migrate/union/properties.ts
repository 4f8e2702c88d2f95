import { ABSENT, TRUE, restingValue } from '../../model/axis';
import { valuesIn } from '../../model/rows';
import type { Comments, GroupField, LiteralText, MemberText, Outline } from '../outline';
import { quoted } from '../text/manner';
import { tagsOf, type Layout, type Member } from './layout';

const NO_COMMENTS: Comments = { above: [], beside: '' };
/** With more of a named type's values than this, a member names the few that it lacks. */
const MOST_LISTED = 4;

/** The properties of one member of the union. A field's comments go to the first member that has it. */
export function propertiesOf(outline: Outline, layout: Layout, member: Member): MemberText[] {
  const isData = ({ values }: GroupField): number => Number(values.includes(ABSENT));
  const tagsFirst = layout.kept.toSorted((a, b) => isData(a) - isData(b));
  const own = tagsFirst.flatMap((field) => {
    const text = propertyText(layout, member, field);
    if (text === undefined) return [];
    const { above, beside } = homeOf(layout, field) === member && !listsValues(field) ? field : NO_COMMENTS;
    return [{ text, above, beside, afterBlankLine: false }];
  });
  if (!layout.reusesTag) return [...tagProperties(outline, layout, member), ...own];
  return own.map((one, at) =>
    at === 0 ? { ...one, above: [...inheritedComments(layout, member), ...one.above] } : one,
  );
}

/** The fields that have come to take any value in every member, so that they can be written once. */
export function freeFields({ kept, members }: Layout): GroupField[] {
  const isFree = (field: GroupField): boolean =>
    !field.inherited && members.every(({ when }) => valuesIn(when, field).length === field.values.length);
  return kept.every(isFree) ? [] : kept.filter(isFree);
}

export function sharedProperty({ readonly, key, optional, type, above, beside }: GroupField): MemberText {
  const text = `${readonly ? 'readonly ' : ''}${key}${optional ? '?' : ''}: ${type}`;
  return { text, above, beside, afterBlankLine: false };
}

/** The comments of the replaced flags that this member stands for. */
export function inheritedComments(layout: Layout, member: Member): string[] {
  return layout.replaced.filter((field) => homeOf(layout, field) === member).flatMap(linesOf);
}

/** The comments that are about all the members, and not about one. */
export function commentsOnUnion({ kept }: Layout): string[] {
  return kept.filter(listsValues).flatMap(linesOf);
}

function linesOf({ above, beside }: Comments): readonly string[] {
  return beside ? [...above, beside] : above;
}

function listsValues(field: GroupField): boolean {
  const quotedWords =
    linesOf(field)
      .join()
      .match(/(?<=['"`])[\w-]+(?=['"`])/g) ?? [];
  return (
    field.kind === 'tag' &&
    field.literals.filter(({ value }) => quotedWords.some((word) => word === value)).length > 1
  );
}

/** Whether a member holds nothing in a field, and may leave the field out. */
export function lacks(member: Member, field: GroupField): boolean {
  return field.optional && valuesIn(member.when, field).every((value) => value === ABSENT);
}

function tagProperties(outline: Outline, layout: Layout, member: Member): MemberText[] {
  const modifier = outline.group.every((field) => field.readonly) ? 'readonly ' : '';
  const texts = tagsOf(layout, member).map(([field, value]) => `${field}: ${quoted(value, outline.manner)}`);
  const isNested = layout.discriminant !== undefined && layout.members.some(({ parent }) => parent);
  if (isNested && !member.parent && layout.padded.has(layout.subDiscriminant)) {
    texts.push(`${layout.subDiscriminant}?: never`);
  }
  return texts.map((text, index) => ({
    text: modifier + text,
    above: index === 0 ? inheritedComments(layout, member) : [],
    beside: '',
    afterBlankLine: false,
  }));
}

function homeOf({ members }: Layout, field: GroupField): Member | undefined {
  const holds = ({ when }: Member): boolean =>
    valuesIn(when, field).some((value) => (field.kind === 'flag' ? value === TRUE : value !== ABSENT));
  const comment = linesOf(field).join();
  const isAboutNone = field.absentTypes.some(
    (none) => comment.includes(`${none} `) && !/\botherwise\b|\belse\b/.test(comment),
  );
  const rests = ({ when }: Member): boolean => valuesIn(when, field).includes(ABSENT);
  return members.find(isAboutNone ? rests : holds) ?? members[0];
}

function propertyText(layout: Layout, member: Member, field: GroupField): string | undefined {
  const values = valuesIn(member.when, field);
  const resting = restingValue(field);
  const mayRest = resting !== undefined && values.includes(resting);
  if (lacks(member, field) && field.absentTypes.length === 0 && !needsPadding(layout, member, field)) {
    return undefined;
  }
  const head = `${field.readonly ? 'readonly ' : ''}${field.key}${field.optional && mayRest ? '?' : ''}`;
  if (field.literals.length === 0 && values.length === field.values.length) return `${head}: ${field.type}`;
  const types = [...presentTypes(field, values), ...(mayRest ? field.absentTypes : [])];
  return `${head}: ${types.join(' | ') || (field.optional && !field.isLoose ? 'never' : 'undefined')}`;
}

function presentTypes(field: GroupField, values: readonly string[]): string[] {
  if (values.every((value) => value === ABSENT)) return [];
  if (field.literals.length === 0) return [field.presentType];
  const held = field.literals.filter(({ value }) => values.includes(value));
  const isWhole = held.length === field.literals.length && field.presentType !== 'string';
  if (isWhole) return [field.presentType];
  const textsOf = ({ text, synonyms = [] }: LiteralText): string[] => [text, ...synonyms];
  const others = field.literals.filter((literal) => !held.includes(literal)).flatMap(textsOf);
  const isNamed = /^[A-Z][\w$.]*$/.test(field.presentType);
  return isNamed && held.length > MOST_LISTED && others.length * 2 < held.length
    ? [`Exclude<${field.presentType}, ${others.join(' | ')}>`]
    : held.flatMap(textsOf);
}

/** The compiler refuses a surplus field only where a tag rules out every member that has it. */
function needsPadding(layout: Layout, member: Member, field: GroupField): boolean {
  if (layout.padded.has(field.field) || field.inherited) return true;
  if (layout.members.every((other) => lacks(other, field))) return true;
  if (layout.discriminant !== undefined) return false;
  const tags = layout.kept.filter((tag) => tag.kind !== 'presence' && !tag.optional);
  const differs = (other: Member): boolean =>
    tags.some(
      (tag) => !valuesIn(other.when, tag).some((value) => valuesIn(member.when, tag).includes(value)),
    );
  return layout.members.some((other) => !lacks(other, field) && !differs(other));
}
