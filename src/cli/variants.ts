import * as z from 'zod/mini';
import type { VariantChoice } from '../model/analysis';
import { InputError } from '../model/input-error';
import { checkStored, formatVersion, readStored } from '../project/stored';

const Value = z.union([z.string(), z.number(), z.boolean()]);
const Values = z.union([z.array(Value), Value], { error: 'expected a list of values, such as ["true"]' });
const Variants = z.array(z.object({ name: z.string(), when: z.record(z.string(), Values) }));
const Wrapped = z.object({
  version: z.optional(formatVersion),
  variants: Variants,
  leaks: z.optional(Variants),
});

/** Takes an array of variants, that array under `variants` beside a `version`, or what `analyze` prints as JSON. */
export function readVariants(file: string): VariantChoice[] {
  const json = readStored(file);
  const isWrapped = typeof json === 'object' && json !== null && 'variants' in json;
  const { variants, leaks = [] } = isWrapped
    ? checkStored(file, Wrapped, json)
    : { variants: checkStored(file, Variants, json) };
  if (variants.length + leaks.length === 0)
    throw new InputError(`${file} lists no variant. A union needs at least one row.`);
  return [...variants, ...leaks].map(({ name, when }) => ({
    name: name.trim(),
    when: Object.fromEntries(
      Object.entries(when).map(([field, values]) => [field, [values].flat().map(String)]),
    ),
  }));
}
