// Pure, and without a parser: the view calls this at each tick.
import { checkChoices } from '../../migrate/union/check-choices';
import type { VariantChoice } from '../../model/analysis';
import { listOfFields } from '../../model/describe';
import type { Language } from '../language';
import { casesOf, isTooWide, wayBackOf, type Case } from './cases';
import { go } from './go';
import { java } from './java';
import { kotlin } from './kotlin';
import type { Generated, Generator, Lines } from './printing';
import { python } from './python';
import { rust } from './rust';
import type { Sketch } from './sketch';
import { swift } from './swift';

const GENERATORS: Readonly<Record<Language, Generator>> = { python, rust, kotlin, swift, java, go };

/** Throws an `InputError` for variants that describe no sum type. */
export function generate(sketch: Sketch, variants: readonly VariantChoice[]): Generated & { cases: Case[] } {
  checkChoices(sketch.group, variants, { style: 'boundary' });
  const cases = casesOf(sketch, variants);
  // Without a way back there is still a sum type to show. The plan is what refuses.
  const generated = GENERATORS[sketch.language](sketch, cases, wayBackOf(sketch) ?? 'assign');
  const wide = cases.flatMap(({ name, data }) => {
    const fields = data.filter(isTooWide).map((slot) => slot.name);
    if (fields.length === 0) return [];
    return `\`${name}\` keeps the whole type of ${listOfFields(fields)}, though only some values belong to it. Split its row to rule the others out.`;
  });
  return { ...generated, cases, notes: [...(generated.notes ?? []), ...wide] };
}

export function textOf(lines: Lines, { indent }: Sketch): string {
  return lines.map((line) => line.replace(/^\t+/, (tabs) => indent.repeat(tabs.length))).join('\n');
}

/** The sum type alone, each line with the variant that it declares, if it names one. */
export function previewOf(
  sketch: Sketch,
  variants: readonly VariantChoice[],
): { text: string; variant?: string }[] {
  const { sum, cases } = generate(sketch, variants);
  const squeezed = (name: string): string => name.replaceAll('_', '').toLowerCase();
  return sum.map((line) => {
    const declared = /^\s*(?:(?:data|class|object|record|case|type) )*`?(\w+)/.exec(line)?.[1] ?? '';
    const isField = /^\s*\w+:|^\t\w+ +\S+$/.test(line) && !/^\s*case /.test(line);
    const own = cases.find(({ name }) =>
      [name, sketch.sumName + name].some((one) => squeezed(one) === squeezed(declared)),
    );
    return { text: textOf([line], sketch), variant: isField ? undefined : own?.variant };
  });
}
