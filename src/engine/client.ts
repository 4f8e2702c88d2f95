import { fork, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { InputError } from '../model/input-error';
import type { Call, FromEngine, Method, Params, Result, ToEngine } from './protocol';
import type { Progress } from './requests';

export interface ClientOptions {
  /** The path of dist/engine.mjs. */
  readonly script: string;
  readonly roots: readonly string[];
  readonly log: (line: string) => void;
}

export interface RequestOptions {
  /** Aborting rejects the request at once, with the signal's reason. The engine keeps what it has learnt. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

interface Pending {
  readonly call: Call;
  readonly onProgress: RequestOptions['onProgress'];
  readonly resolve: (result: Result<Method>) => void;
  readonly reject: (reason: unknown) => void;
  retried: boolean;
}

/** Listeners ask again when they hear of a restart, so an engine that keeps dying is no longer announced. */
const ANNOUNCED_DEATHS_PER_MINUTE = 4;

/** Talks to the engine in a child process, which it starts on the first request and again after it dies. */
export class EngineClient {
  private child: ChildProcess | undefined;
  private roots: readonly string[];
  private readonly unsaved = new Map<string, string>();
  private readonly pending = new Map<number, Pending>();
  private readonly restartListeners = new Set<() => void>();
  private deaths: number[] = [];
  private lastId = 0;
  private disposed = false;

  constructor(private readonly options: ClientOptions) {
    this.roots = options.roots;
  }

  /** Of the engine's process, while there is one. */
  get pid(): number | undefined {
    return this.child?.pid;
  }

  request<K extends Method>(method: K, params: Params<K>, options: RequestOptions = {}): Promise<Result<K>> {
    const { signal, onProgress } = options;
    const id = ++this.lastId;
    const call = { method, params } as Call;
    const abort = (): void => {
      this.take(id)?.reject(signal?.reason);
      this.send({ kind: 'cancel', id });
    };
    return new Promise<Result<K>>((resolveAs, reject) => {
      const resolve = (result: Result<Method>): void => resolveAs(result as Result<K>);
      if (this.disposed) throw new Error('The engine has been shut down.');
      signal?.throwIfAborted();
      signal?.addEventListener('abort', abort, { once: true });
      if (!this.child) this.start();
      this.pending.set(id, { call, onProgress, resolve, reject, retried: false });
      this.send({ kind: 'request', id, call });
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  setUnsaved(file: string, text: string | undefined): void {
    if (text === undefined) this.unsaved.delete(file);
    else this.unsaved.set(file, text);
    this.send({ kind: 'unsaved', file, text });
  }

  filesChanged(files: readonly string[]): void {
    this.send({ kind: 'changed', files });
  }

  setRoots(roots: readonly string[]): void {
    this.roots = roots;
    this.sendState();
  }

  /** Called after the engine has died. The next request reaches a new one. */
  onRestart(listener: () => void): { dispose(): void } {
    this.restartListeners.add(listener);
    return { dispose: () => this.restartListeners.delete(listener) };
  }

  dispose(): void {
    this.disposed = true;
    this.stop();
    const reason = new DOMException('The engine has been shut down.', 'AbortError');
    for (const id of this.pending.keys()) this.take(id)?.reject(reason);
  }

  private start(): void {
    const child = fork(this.options.script, [], {
      // In the desktop editor, the executable is Electron.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // A process group of its own lets one signal end the engine and its compiler.
      detached: process.platform !== 'win32',
    });
    this.child = child;
    if (child.stderr) createInterface(child.stderr).on('line', this.options.log);
    child.on('message', (message: FromEngine) => this.receive(message));
    child.on('error', (error) => this.died(child, error.message));
    child.on('exit', (code, signal) => this.died(child, signal ?? `exit code ${code}`));
    this.sendState();
  }

  private stop(): void {
    const { child } = this;
    this.child = undefined;
    if (child?.pid === undefined) return;
    try {
      if (process.platform === 'win32') child.kill();
      else process.kill(-child.pid, 'SIGKILL');
    } catch {
      // Nothing was left of the group.
    }
  }

  private died(child: ChildProcess, cause: string): void {
    if (child !== this.child) return;
    this.stop();
    this.options.log(`The engine stopped (${cause}).`);
    // The oldest request is the one that was running. The others get a turn without it.
    const [running] = this.pending;
    if (running?.[1].retried)
      this.take(running[0])?.reject(new Error(`The engine stopped twice (${cause}).`));
    else if (running) running[1].retried = true;
    if (this.pending.size > 0) this.start();
    for (const [id, { call }] of this.pending) this.send({ kind: 'request', id, call });

    const now = Date.now();
    this.deaths = [...this.deaths.filter((time) => now - time < 60_000), now];
    if (this.deaths.length > ANNOUNCED_DEATHS_PER_MINUTE) return;
    for (const listener of this.restartListeners) listener();
  }

  private receive(message: FromEngine): void {
    switch (message.kind) {
      case 'progress':
        return this.pending.get(message.id)?.onProgress?.(message.progress);
      case 'result':
        return this.take(message.id)?.resolve(message.result);
      case 'refused':
        return this.take(message.id)?.reject(new InputError(message.message));
      case 'failed':
        this.options.log(message.stack);
        return this.take(message.id)?.reject(new Error(message.message));
    }
  }

  private take(id: number): Pending | undefined {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    return pending;
  }

  private sendState(): void {
    this.send({ kind: 'roots', roots: this.roots });
    for (const [file, text] of this.unsaved) this.send({ kind: 'unsaved', file, text });
  }

  private send(message: ToEngine): void {
    // A message is lost only when the engine has died, and `died` deals with that.
    this.child?.send(message, () => {});
  }
}
