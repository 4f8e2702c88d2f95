import { describe, expect, it } from 'vitest';
import { migrate, run } from './support';

const FLAGS = [undefined, null, true, false, 'true'];
const TEXTS = [undefined, null, '', 'text', 1];

const GOOD_OR_BAD = [
  { name: 'good', when: { ok: ['true'], error: ['absent'] } },
  { name: 'bad', when: { ok: ['false'], error: ['present'] } },
];

/** Logs what a schema makes of every input. */
const programOf = (library: string, shape: string) => `import * as z from '${library}';
const schema = z.object({ id: z.string(), ${shape} });
export type Reply = z.infer<typeof schema>;
const inputs: unknown[] = JSON.parse('${JSON.stringify(FLAGS.flatMap((ok) => TEXTS.map((error) => ({ id: 'a', ok, error, more: 1 }))))}');
for (const input of inputs) console.log(JSON.stringify(schema.safeParse(input).data ?? null));
`;

const parsed = (source: string) =>
  run({ 'main.ts': source }).map((line) => JSON.parse(/'(.*)'/.exec(line)![1]));

const CHAINED = [
  ['ok: z.boolean(), error: z.string().optional()', 'discriminatedUnion'],
  ['ok: z.boolean(), error: z.string().min(1).nullable()', 'discriminatedUnion'],
  ['ok: z.boolean(), error: z.string().nullish()', 'discriminatedUnion'],
  ['ok: z.boolean(), error: z.string().nullable().default(null)', 'discriminatedUnion'],
  ["ok: z.boolean(), error: z.string().nullable().default('none')", 'discriminatedUnion'],
  ['ok: z.boolean().default(true), error: z.string().optional()', 'union'],
  ['ok: z.boolean().optional(), error: z.string().transform((text) => text.length).optional()', 'union'],
  ['ok: z.boolean().nullish(), error: z.optional(z.string())', 'union'],
];

const CASES = [
  ...['zod', 'zod/v3'].flatMap((library) => CHAINED.map((row) => [library, ...row])),
  ['zod/mini', 'ok: z.boolean(), error: z.optional(z.nullable(z.string()))', 'discriminatedUnion'],
];

describe('a split schema rejects the rows outside the union, and parses the others as before', () => {
  it.each(CASES)('%s, %s', (library, shape, combinator) => {
    const before = programOf(library, shape);
    const request = { zod: true, fields: ['ok', 'error'], variants: GOOD_OR_BAD };
    const { plan, changed } = migrate({ 'main.ts': before }, request);
    expect(plan).toMatchObject({
      kind: 'ready',
      notes: expect.arrayContaining([expect.stringContaining('stricter')]),
    });
    expect(changed['main.ts']).toContain(`z.${combinator}(`);

    const outputs = parsed(before);
    const expected = outputs.map((reply) =>
      reply && !!reply.ok === ((reply.error ?? null) === null) ? reply : null,
    );
    expect(expected).not.toEqual(outputs);
    expect(expected.filter(Boolean).length).toBeGreaterThan(1);
    expect(parsed(changed['main.ts'])).toEqual(expected);
  });
});
