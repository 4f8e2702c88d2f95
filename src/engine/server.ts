import { loadParser, ParserNeeded } from '../languages/grammars';
import { languageOf } from '../languages/language';
import { InputError } from '../model/input-error';
import { isCode } from '../project/paths';
import type { Engine } from './engine';
import type { Call, FromEngine, ToEngine } from './protocol';
import type { Progress } from './requests';

export interface Channel {
  /** The next message that has arrived, without waiting for one. */
  poll(): ToEngine | undefined;
  send(message: FromEngine): void;
}

export type Servant = Pick<Engine, 'serve' | 'dispose' | 'setUnsaved' | 'filesChanged'>;

interface Job {
  readonly id: number;
  readonly call: Call;
  /** How often it has made way for others. */
  yields: number;
}

type Change = Exclude<ToEngine, { kind: 'request' | 'cancel' }>;

const PROGRESS_INTERVAL_MS = 100;
/** Each time a scan makes way, it gets this much longer before the next time, so that it does finish. */
const SLICE_MS = 100;

class Interrupted extends Error {}

/**
 * Runs requests one at a time. The work is synchronous, so each report of progress looks for new messages, and
 * throws if the request was cancelled, or if it is a long scan and a lens is waiting. Such a scan starts again
 * afterwards, on warm caches.
 */
export class Server {
  private engine: Servant;
  private jobs: Job[] = [];
  private awaitsParser = false;
  /** They wait while a request runs, so that it sees one version of the code. */
  private readonly changes: Change[] = [];

  constructor(
    private readonly channel: Channel,
    private readonly createEngine: (roots: readonly string[]) => Servant,
    private readonly now: () => number = Date.now,
  ) {
    this.engine = createEngine([]);
  }

  /** Returns when there is nothing left to do. */
  receive(message: ToEngine): void {
    this.accept(message);
    this.work();
  }

  private work(): void {
    while (!this.awaitsParser) {
      this.acceptArrivals();
      for (const change of this.changes.splice(0)) this.apply(change);
      const job = this.jobs.find(({ call }) => !isBackground(call)) ?? this.jobs[0];
      if (!job) return;
      this.run(job);
    }
  }

  /** The job that needs it stays in the queue, and starts again. */
  private async resumeWithParser(): Promise<void> {
    this.awaitsParser = true;
    await loadParser();
    this.awaitsParser = false;
    this.work();
  }

  private acceptArrivals(): void {
    for (let message = this.channel.poll(); message; message = this.channel.poll()) this.accept(message);
  }

  private accept(message: ToEngine): void {
    if (message.kind === 'request') this.jobs.push({ id: message.id, call: message.call, yields: 0 });
    else if (message.kind === 'cancel') this.jobs = this.jobs.filter(({ id }) => id !== message.id);
    else this.changes.push(message);
  }

  private apply(change: Change): void {
    switch (change.kind) {
      case 'roots':
        this.engine.dispose();
        this.engine = this.createEngine(change.roots);
        return;
      case 'unsaved':
        return this.engine.setUnsaved(change.file, change.text);
      case 'changed':
        return this.engine.filesChanged(change.files);
    }
  }

  private run(job: Job): void {
    const { id, call } = job;
    const started = this.now();
    let reported = -Infinity;
    let interrupted = false;
    const onProgress = (progress: Progress): void => {
      this.acceptArrivals();
      const mayYield = isBackground(call) && this.now() - started >= job.yields * SLICE_MS;
      interrupted ||=
        !this.jobs.includes(job) || (mayYield && this.jobs.some((other) => !isBackground(other.call)));
      if (interrupted) throw new Interrupted();
      if (this.now() - reported < PROGRESS_INTERVAL_MS) return;
      reported = this.now();
      this.channel.send({ kind: 'progress', id, progress });
    };

    let answer: FromEngine;
    try {
      answer = { kind: 'result', id, result: this.engine.serve(call, onProgress) };
    } catch (error) {
      if (error instanceof ParserNeeded) return void this.resumeWithParser();
      answer = answerFor(id, error);
    }
    // The flag decides, not the exception, which the work may have caught.
    if (interrupted) {
      job.yields++;
    } else {
      this.jobs = this.jobs.filter((other) => other !== job);
      this.channel.send(answer);
    }
  }
}

function isBackground(call: Call): boolean {
  if (call.method !== 'scan' && call.method !== 'check') return false;
  const isFile = (path: string): boolean => isCode(path) || languageOf(path) !== undefined;
  return call.params.paths.length > 1 || !call.params.paths.every(isFile);
}

function answerFor(id: number, error: unknown): FromEngine {
  if (error instanceof InputError) return { kind: 'refused', id, message: error.message };
  const { message, stack = message } = error instanceof Error ? error : new Error(String(error));
  return { kind: 'failed', id, message, stack };
}
