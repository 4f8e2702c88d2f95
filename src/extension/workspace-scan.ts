import * as vscode from 'vscode';
import type { Finding, Progress } from '../engine/requests';
import { InputError } from '../model/input-error';
import type { Engine } from './engine';
import type { FindingsStore } from './findings';
import { byWorth } from './ranking';
import type { ScanState } from './shared/protocol';
import { counted } from './shared/words';

const SHOWN_IN_EMPTY_VIEW = 8;

/** Scans every folder of the window into the store, one after another. */
export class WorkspaceScan implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private running: { readonly abort: AbortController; progress?: Progress } | undefined;
  private finished = false;
  /** What the last scan left out, in a sentence. */
  caveat: string | undefined;

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly engine: Engine,
    private readonly findings: FindingsStore,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  get state(): ScanState {
    if (this.running) return { kind: 'running', progress: this.running.progress };
    if (!this.finished) return { kind: 'idle' };
    const all: Finding[] = this.findings.all().sort(byWorth);
    return { kind: 'done', count: all.length, best: all.slice(0, SHOWN_IN_EMPTY_VIEW) };
  }

  async run(): Promise<void> {
    if (this.running) return;
    const { roots } = this.engine;
    if (roots.length === 0) throw new InputError('Open a folder to scan it.');
    const abort = new AbortController();
    const { signal } = abort;
    const onProgress = (progress?: Progress): void => {
      this.running = { abort, progress };
      this.changed.fire();
    };
    let skipped = 0;
    this.caveat = undefined;
    onProgress();
    try {
      for (const root of roots) {
        const answer = await this.engine.request('scan', { paths: [root] }, { signal, onProgress });
        for (const warning of answer.warnings) this.log.warn(warning);
        skipped += answer.warnings.length;
        this.findings.replaceUnder(root, answer.findings);
      }
      this.finished = true;
      if (skipped > 0) this.caveat = `${counted(skipped, 'warning')} in the State Matrix log.`;
    } catch (error) {
      if (!signal.aborted) throw error;
      this.caveat = 'The scan was cancelled.';
    } finally {
      this.running = undefined;
      this.changed.fire();
    }
  }

  cancel(): void {
    this.running?.abort.abort();
  }

  dispose(): void {
    this.cancel();
    this.changed.dispose();
  }
}
