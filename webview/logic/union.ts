import { problemWith } from '../../src/extension/shared/draft';
import { messageOf } from '../../src/extension/shared/words';
import { previewOf } from '../../src/languages/generate/generate';
import { isSketch, type Sketch } from '../../src/languages/generate/sketch';
import type { Outline } from '../../src/migrate/outline';
import { discriminantOf, unionMembers, unionText } from '../../src/migrate/union-text';
import { layoutOf, type Layout } from '../../src/migrate/union/layout';
import type { Choices } from '../../src/model/plan';
import { tokenLines, tokensOf, type Token } from './tokens';
import type { Naming } from './transition-function';

export interface WrittenUnion {
  readonly kind: 'written';
  readonly text: string;
  readonly layout: Layout;
  readonly outline: Outline;
}

/** The sum type in a language other than TypeScript. */
export interface SumType {
  readonly kind: 'sum';
  readonly text: string;
  readonly lines: readonly CodeLine[];
  readonly variants: number;
}

export type Union = WrittenUnion | SumType | { readonly kind: 'refused'; readonly message: string };

export function unionOf(outline: Outline | Sketch, choices: Choices): Union {
  const problem = problemWith(choices);
  if (problem) return { kind: 'refused', message: problem };
  try {
    if (isSketch(outline)) return sumTypeOf(outline, choices);
    const layout = layoutOf(outline, choices.variants ?? [], choices);
    return { kind: 'written', text: unionText(outline, choices), layout, outline };
  } catch (error) {
    return { kind: 'refused', message: messageOf(error) };
  }
}

function sumTypeOf(sketch: Sketch, { variants = [] }: Choices): SumType {
  const lines = previewOf(sketch, variants);
  return {
    kind: 'sum',
    variants: variants.length,
    text: lines.map(({ text }) => text).join('\n'),
    lines: lines.map(({ text, variant }) => ({ tokens: tokensOf(text, true), variant })),
  };
}

/** The field that tells every variant apart by a plain string, once the union is written. */
export function tagOf(outline: Outline, { layout }: WrittenUnion): Naming['tag'] {
  const found = layout.bare ? undefined : discriminantOf(outline, layout.choices);
  const tags = Object.entries(found?.tags ?? {});
  const isPlain = tags.every(([, text]) => /^(['"])[^\\]*\1$/.test(text));
  if (!found || !isPlain || new Set(Object.values(found.tags)).size < tags.length) return undefined;
  return { field: found.field, values: new Map(tags.map(([name, text]) => [name, text.slice(1, -1)])) };
}

/** A line of the union's text, with the variant that it writes, if it writes just one. */
export interface CodeLine {
  readonly tokens: readonly Token[];
  readonly variant?: string;
  /** The variants that a plan has joined into this line's member. */
  readonly joined?: readonly string[];
}

export function codeLinesOf({ outline, text, layout }: WrittenUnion): CodeLine[] {
  const ranges = unionMembers(outline, layout.choices);
  return tokenLines(text).map((tokens) => {
    const solid = tokens.filter((token) => token.text.trim());
    const owners = ranges.filter(({ start, end }) =>
      solid.some((token) => token.start >= start && token.start < end),
    );
    return { tokens, variant: owners.length === 1 ? owners[0]?.name : undefined };
  });
}
