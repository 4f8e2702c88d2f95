import { TRUE } from '../../../model/axis';
import { valuesIn } from '../../../model/rows';
import type { MemberText, Outline } from '../../outline';
import { quoted } from '../../text/manner';
import type { Layout, Member } from '../../union/layout';
import { inheritedComments } from '../../union/properties';
import { hasOnlyFlags, rests } from './variant';

/** The one prop, with the comments of the flags that it stands for. */
export function variantProp(outline: Outline, layout: Layout, key: string): MemberText {
  const { manner, group, props } = outline;
  const position = ({ when }: Member): number =>
    group.findIndex((field) => valuesIn(when, field).includes(TRUE));
  const members = layout.members
    .filter(({ name }) => name !== layout.implied)
    .toSorted((a, b) => position(a) - position(b));
  const isOptional = layout.implied !== undefined;
  const types = [
    ...members.map(({ name }) => quoted(name, manner)),
    ...(isOptional && props?.isExact ? ['undefined'] : []),
  ];
  const lines = members.flatMap((member) => {
    const words = inheritedComments(layout, member)
      .join('\n')
      .replaceAll(/^\s*(\/\*+|\*\/|\*|\/\/)|\*\/\s*$/gm, '')
      .replaceAll(/\s+/g, ' ')
      .trim();
    return words ? [` * - \`${member.name}\`: ${words}`] : [];
  });
  const head = `${group.every((field) => field.readonly) ? 'readonly ' : ''}${key}${isOptional ? '?' : ''}`;
  return {
    text: `${head}: ${types.join(' | ')}`,
    above: lines.length > 0 ? [['/**', ...lines, ' */'].join('\n')] : [],
    beside: '',
    afterBlankLine: false,
  };
}

/**
 * `{ primary?: boolean; danger?: false } | { primary?: false; danger?: boolean }` has the same values as three
 * members would, and it takes `danger={count > 0}` as it is.
 */
export function membersToPrint(outline: Outline, layout: Layout): readonly Member[] {
  const { group } = outline;
  const { members, choices } = layout;
  const resting = members.find((member) => group.every((field) => rests(member, field)));
  const isPlain = layout.discriminant === undefined && !choices.guards && choices.variantTypes !== 'named';
  if (!outline.props || !isPlain || !resting || !hasOnlyFlags(outline)) return members;
  const widened = members.flatMap((member): Member[] => {
    const [raised, ...others] = group.filter(
      (field) => valuesIn(member.when, field).join() !== valuesIn(resting.when, field).join(),
    );
    if (!raised) return [];
    const values = raised.values.filter((value) =>
      [member, resting].some(({ when }) => valuesIn(when, raised).includes(value)),
    );
    return [others.length > 0 ? member : { ...member, when: { ...member.when, [raised.field]: values } }];
  });
  return widened.length > 1 && widened.some((member) => !members.includes(member)) ? widened : members;
}
