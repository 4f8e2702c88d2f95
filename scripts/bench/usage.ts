import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

/** CPU time and memory come from /proc, and are `NaN` on systems without it. */
export interface Cost {
  readonly wallMs: number;
  readonly cpuMs: number;
}

export interface Run extends Cost {
  /** The sum of the peaks of the process and its children. */
  readonly peakMb: number;
  readonly output: string;
}

interface Usage {
  readonly pid: number;
  readonly cpuMs: number;
  readonly residentMb: number;
  readonly peakMb: number;
}

const TICK_MS = 10;
const POLL_MS = 40;

/** Of a process and of each of its children. */
export function usageOf(pid: number | undefined): Usage[] {
  try {
    const read = (name: string): string => fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
    const status = read('status');
    const megabytes = (key: string): number =>
      Number(new RegExp(`${key}:\\s+(\\d+)`).exec(status)?.[1]) / 1024;
    const [user = 0, system = 0] = read('stat').replace(/.*\) /, '').split(' ').slice(11, 13).map(Number);
    const children = fs
      .readdirSync(`/proc/${pid}/task`)
      .flatMap((thread) => read(`task/${thread}/children`).match(/\d+/g) ?? []);
    const own = {
      pid: Number(pid),
      cpuMs: (user + system) * TICK_MS,
      residentMb: megabytes('VmRSS'),
      peakMb: megabytes('VmHWM'),
    };
    return [own, ...children.map(Number).flatMap(usageOf)].filter(({ peakMb }) => peakMb > 0);
  } catch {
    return [];
  }
}

export function total(usages: readonly Usage[], key: Exclude<keyof Usage, 'pid'>): number {
  return usages.length === 0 ? NaN : usages.reduce((sum, usage) => sum + usage[key], 0);
}

export async function run(command: string, args: readonly string[], cwd: string): Promise<Run> {
  const started = performance.now();
  const child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const latest = new Map<number, Usage>();
  const poll = setInterval(() => {
    for (const usage of usageOf(child.pid)) latest.set(usage.pid, usage);
  }, POLL_MS);
  let output = '';
  let errors = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));
  await once(child, 'close').finally(() => clearInterval(poll));
  const wallMs = performance.now() - started;
  if (output === '') throw new Error(`${[command, ...args].join(' ')} printed no result.\n${errors}`);
  const usages = [...latest.values()];
  return { wallMs, cpuMs: total(usages, 'cpuMs'), peakMb: total(usages, 'peakMb'), output };
}

/** By nearest rank. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN;
}

export function costAt(costs: readonly Cost[], share: number): Cost {
  const of = (key: keyof Cost): number =>
    percentile(
      costs.map((cost) => cost[key]),
      share,
    );
  return { wallMs: of('wallMs'), cpuMs: of('cpuMs') };
}
