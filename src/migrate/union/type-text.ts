import type { MemberText, Outline } from '../outline';
import { block, braced, fits, hang } from '../text/manner';
import { wordsOf } from '../text/names';

/** One alternative of a union: a type's name or a literal, or an object's members. */
export type Alternative =
  | { readonly kind: 'text'; readonly text: string; readonly above?: readonly string[] }
  | { readonly kind: 'object'; readonly members: readonly MemberText[]; readonly above?: readonly string[] };

export function objectBlock(members: readonly MemberText[], { manner, separator }: Outline): string {
  const lines = members.flatMap(({ text, above, beside, afterBlankLine }, index) => [
    ...(afterBlankLine && index > 0 ? [''] : []),
    ...above,
    `${text}${separator}${beside && ` ${beside}`}`,
  ]);
  return block(lines, manner);
}

/** What follows `head`, which ends in `=` or `:`, for a union on its own. */
export function unionAfter(head: string, alternatives: readonly Alternative[], outline: Outline): string {
  const line = oneLine(alternatives, outline);
  if (line !== undefined && fits(`${head} ${line};`, outline.manner)) return ` ${line}`;
  const [only] = alternatives;
  if (only?.kind === 'object' && alternatives.length === 1 && !only.above?.length)
    return ` ${objectBlock(only.members, outline)}`;
  return lineEach(alternatives, outline);
}

/** Some types intersected with a union. */
export function intersectionAfter(
  head: string,
  parts: readonly string[],
  alternatives: readonly Alternative[],
  outline: Outline,
): string {
  if (parts.length === 0) return unionAfter(head, alternatives, outline);
  const start = ` ${parts.join(' & ')} & `;
  const line = oneLine(alternatives, outline);
  const lastLine = `${head}${start}`.split('\n').at(-1);
  if (line !== undefined && fits(`${lastLine}(${line});`, outline.manner)) {
    return alternatives.length === 1 ? start + line : `${start}(${line})`;
  }
  return `${start}(${lineEach(alternatives, outline)}\n)`;
}

/** The type parameters that a text mentions, with those that their constraints mention. */
export function genericsFor(text: string, { typeParameters }: Outline): { declared: string; passed: string } {
  const words = wordsOf(text);
  for (const parameter of [...typeParameters.toReversed(), ...typeParameters]) {
    if (words.has(parameter.name)) for (const word of wordsOf(parameter.text)) words.add(word);
  }
  return generics(typeParameters.filter(({ name }) => words.has(name)));
}

export function generics(parameters: Outline['typeParameters']): { declared: string; passed: string } {
  if (parameters.length === 0) return { declared: '', passed: '' };
  return {
    declared: `<${parameters.map(({ text }) => text).join(', ')}>`,
    passed: `<${parameters.map(({ name }) => name).join(', ')}>`,
  };
}

function oneLine(alternatives: readonly Alternative[], outline: Outline): string | undefined {
  if (alternatives.some(({ above }) => above?.length)) return undefined;
  const texts = alternatives.map((alternative) => flat(alternative, outline));
  return texts.includes(undefined) ? undefined : texts.join(' | ');
}

export function flat(alternative: Alternative, { manner, separator }: Outline): string | undefined {
  if (alternative.kind === 'text') return alternative.text;
  if (alternative.members.some(({ above, beside }) => above.length > 0 || beside)) return undefined;
  return braced(alternative.members.map(({ text }) => text).join(`${separator || ';'} `), manner);
}

function lineEach(alternatives: readonly Alternative[], outline: Outline): string {
  const { manner } = outline;
  const lines = alternatives.flatMap((alternative) => {
    const { above = [] } = alternative;
    if (alternative.kind === 'text') return [...above, `| ${alternative.text}`];
    const line = flat(alternative, outline);
    if (line !== undefined && fits(`${manner.indent}| ${line};`, manner)) return [...above, `| ${line}`];
    const aligned = hang(objectBlock(alternative.members, outline), '  ');
    return [...above, `| ${aligned.replaceAll(/^ {2}\t/gm, '\t\t')}`];
  });
  return hang(`\n${lines.join('\n')}`, manner.indent);
}
