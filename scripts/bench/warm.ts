import fs from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { EngineClient } from '../../src/engine/client';
import type { Finding } from '../../src/engine/requests';
import { readDecoded } from '../../src/project/disk';
import { built, type Repository } from './cold';
import { percentile, total, usageOf, type Cost } from './usage';

export interface WarmOptions {
  readonly files: number;
  readonly plans: number;
  readonly edits: number;
}

export interface Warm {
  readonly lenses: readonly (Cost & { readonly name: string })[];
  readonly plans: readonly (Cost & { readonly name: string })[];
  /** Resident memory of both processes: the median of the second and of the last fifth of the edits. */
  readonly earlyMb: number;
  readonly lateMb: number;
  /** The longest that the client kept its thread from other work. */
  readonly longestHoldMs: number;
}

/** What people type. Each adds a line after a place near the middle of the file, where the file has one. */
const EDITS: readonly { name: string; after: RegExp; line: (n: number) => string }[] = [
  { name: 'statement', after: /(\)|=>) \{\r?\n/g, line: (n) => `const typed${n} = ${n};\n` },
  { name: 'declaration', after: /^\};?\r?\n/gm, line: (n) => `export const typed${n} = ${n};\n` },
  { name: 'field', after: /\b(interface \w+|type \w+ =) \{\r?\n/g, line: (n) => `typed${n}?: number;\n` },
];

/** Drives the engine's process as the editor does, after a first scan of the workspace. */
export async function measureWarm(repository: Repository, options: WarmOptions): Promise<Warm> {
  const client = new EngineClient({
    script: built('engine.mjs'),
    roots: [repository.root],
    log: console.error,
  });
  const holds = monitorEventLoopDelay({ resolution: 5 });
  holds.enable();
  try {
    const { findings } = await client.request('scan', { paths: [repository.root] });
    const plans = await measurePlans(client, spread(findings, options.plans));
    const lenses = await measureLenses(client, spread(repository.editable, options.files));
    const bySize = findings
      .map(({ place }) => place.file)
      .sort((a, b) => fs.statSync(a).size - fs.statSync(b).size);
    const resident = await residentOverEdits(
      client,
      bySize[0] ?? repository.editable[0] ?? '',
      options.edits,
    );
    const fifth = (n: number): number =>
      percentile(resident.slice((resident.length * (n - 1)) / 5, (resident.length * n) / 5), 0.5);
    return { lenses, plans, earlyMb: fifth(2), lateMb: fifth(5), longestHoldMs: holds.max / 1e6 };
  } finally {
    holds.disable();
    client.dispose();
  }
}

/** The matrix is on screen when the user asks for a plan, so the analysis comes first and is not timed. */
async function measurePlans(client: EngineClient, findings: readonly Finding[]): Promise<Warm['plans']> {
  const costs: Warm['plans'][number][] = [];
  for (const { name, place } of findings) {
    const target = { by: 'offset', file: place.file, offset: place.start } as const;
    await client.request('analyze', { target });
    costs.push({
      name,
      ...(await timed(client, () => client.request('plan', { target, choices: { style: 'auto' } }))),
    });
  }
  return costs;
}

async function measureLenses(client: EngineClient, files: readonly string[]): Promise<Warm['lenses']> {
  const costs: Warm['lenses'][number][] = [];
  for (const file of files) {
    let text = readDecoded(file)?.text ?? '';
    await lensesOf(client, file, text);
    for (const { name, after, line } of EDITS) {
      const edited = insert(text, after, line(costs.length));
      if (edited === undefined) continue;
      text = edited;
      costs.push({
        name: `${name} in ${file}`,
        ...(await timed(client, () => lensesOf(client, file, edited))),
      });
    }
    client.setUnsaved(file, undefined);
  }
  return costs;
}

async function residentOverEdits(client: EngineClient, file: string, edits: number): Promise<number[]> {
  const text = readDecoded(file)?.text ?? '';
  const resident: number[] = [];
  for (let n = 0; n < edits; n++) {
    const edit = EDITS[n % EDITS.length];
    await lensesOf(client, file, (edit && insert(text, edit.after, edit.line(n))) ?? `${text}// ${n}\n`);
    resident.push(total(usageOf(client.pid), 'residentMb'));
  }
  return resident;
}

function lensesOf(client: EngineClient, file: string, text: string): Promise<unknown> {
  client.setUnsaved(file, text);
  return client.request('scan', { paths: [file] });
}

async function timed(client: EngineClient, work: () => Promise<unknown>): Promise<Cost> {
  const cpuBefore = total(usageOf(client.pid), 'cpuMs');
  const started = performance.now();
  await work();
  return { wallMs: performance.now() - started, cpuMs: total(usageOf(client.pid), 'cpuMs') - cpuBefore };
}

function insert(text: string, after: RegExp, line: string): string | undefined {
  const [match] = spread([...text.matchAll(after)], 1);
  if (!match) return undefined;
  const at = match.index + match[0].length;
  return text.slice(0, at) + line + text.slice(at);
}

/** Evenly spaced items, the same in every run. */
function spread<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(most, items.length);
  return Array.from(
    { length: count },
    (_, n) => items[Math.floor(((n + 0.5) * items.length) / count)],
  ).filter((item) => item !== undefined);
}
