/// <reference types="node" />
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { migrate } from '../support';
import { drive, PROBES } from './drive';
import { programOf } from './programs';

const PROGRAMS = Number(process.env.PROGRAMS ?? 20);
const SEED = Number(process.env.SEED ?? 1);

it.each([
  ['class', 'main.ts', 'Subject'],
  ['component', 'main.tsx', 'App'],
] as const)('a random %s behaves as it did', { timeout: PROGRAMS * 20_000 }, async (kind, file, name) => {
  const requests = fc.tuple(
    programOf(kind),
    fc.constantFrom('auto' as const, 'keep' as const, 'tag' as const),
  );
  let planned = 0;
  for (const [{ fields, source }, style] of fc.sample(requests, { numRuns: PROGRAMS, seed: SEED })) {
    const files = { [file]: source };
    const { plan, changed } = migrate({ ...files, 'probes.d.ts': PROBES }, { name, fields, style });
    if (plan.kind === 'blocked') continue;
    planned++;
    const before = await drive(files);
    const after = await drive(changed, before.methods);
    expect
      .soft(after.seen.join('\n') === before.seen.join('\n'), `${source}\nbecame\n${changed[file]}`)
      .toBe(true);
  }
  expect(planned).toBeGreaterThan(PROGRAMS * 0.7);
});
