import { ABSENT } from '../model/axis';
import type { Choices } from '../model/plan';
import { valuesIn } from '../model/rows';
import type { Outline } from './outline';
import { quoted } from './text/manner';
import { boundaryText, domainLayout } from './union/boundary';
import { guardsText } from './union/guards';
import { layoutOf, type Layout } from './union/layout';
import { printUnion } from './union/print-union';

/**
 * The union that some choices describe. It needs no compiler, so a plan may still add `field?: never` to it.
 * Throws an `InputError` for choices that describe no union.
 */
export function unionText(outline: Outline, choices: Choices): string {
  const named = asNamed(outline);
  const layout = layoutOf(named, choices.variants ?? [], choices);
  if (layout.style === 'boundary') return boundaryText(named, layout).join('\n\n');
  const { supporting, main } = printUnion(named, layout);
  return [main, ...supporting, ...guardsText(named, layout)].join('\n\n');
}

/** The range of `unionText` that declares each variant. */
export function unionMembers(
  outline: Outline,
  choices: Choices,
): { name: string; start: number; end: number }[] {
  const named = asNamed(outline);
  const text = unionText(outline, choices);
  const { memberTexts } = printUnion(named, printedLayout(named, choices));
  return [...memberTexts].flatMap(([name, own]) => {
    const words = own.split(/[\s;,]+/).map((word) => word.replaceAll(/[^\w\s]/g, '\\$&'));
    const match = new RegExp(words.join('[\\s;,]*')).exec(text);
    return match ? [{ name, start: match.index, end: match.index + match[0].length }] : [];
  });
}

/** The field that tells the variants apart, with each variant's value as source text, where one field does. */
export function discriminantOf(
  outline: Outline,
  choices: Choices,
): { field: string; tags: Record<string, string> } | undefined {
  const { discriminant, members, kept } = printedLayout(outline, choices);
  if (discriminant !== undefined) {
    return {
      field: discriminant,
      tags: Object.fromEntries(
        members.map(({ name, parent }) => [name, quoted(parent ?? name, outline.manner)]),
      ),
    };
  }
  for (const field of kept.filter(({ kind, values }) => kind !== 'presence' && !values.includes(ABSENT))) {
    const texts = members.map(({ when }) =>
      field.literals.filter(({ value }) => valuesIn(when, field).includes(value)).map(({ text }) => text),
    );
    if (texts.every((own) => own.length === 1) && new Set(texts.flat()).size === members.length) {
      return {
        field: field.field,
        tags: Object.fromEntries(members.map(({ name }, at) => [name, texts[at]?.join() ?? ''])),
      };
    }
  }
  return undefined;
}

function printedLayout(outline: Outline, choices: Choices): Layout {
  const layout = layoutOf(outline, choices.variants ?? [], choices);
  return layout.style === 'boundary' ? domainLayout(outline, layout) : layout;
}

function asNamed(outline: Outline): Outline {
  return outline.form === 'inline' ? { ...outline, form: 'alias' } : outline;
}
