import * as vscode from 'vscode';
import type { Requests } from '../engine/requests';
import { InputError } from '../model/input-error';
import type { Plan, ReadyPlan } from '../model/plan';
import { Debounce } from './debounce';
import type { Engine } from './engine';
import { problemWith } from './shared/draft';
import type { PlanDigest, PlanState } from './shared/protocol';
import { messageOf } from './shared/words';

type Params = Requests['plan']['params'];

/** Keeps a verified plan for the matrix's choices, made in the background while the user looks. */
export class Planner implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly planSoon = new Debounce(350, () => void this.plan().catch(() => undefined));
  private params: Params | undefined;
  private attempt: { readonly abort: AbortController; readonly plan: Promise<Plan | undefined> } | undefined;
  state: PlanState = { kind: 'planning' };

  readonly onDidChange = this.changed.event;

  constructor(private readonly engine: Engine) {}

  /** Drops the plan. With parameters, a new one follows. */
  reset(params?: Params): void {
    this.attempt?.abort.abort();
    this.attempt = undefined;
    this.params = params;
    const problem = params && problemWith(params.choices);
    this.show(problem ? { kind: 'failed', message: problem } : { kind: 'planning' });
    if (params && !problem) this.planSoon.schedule();
    else this.planSoon.dispose();
  }

  fail(message: string): void {
    this.reset();
    this.show({ kind: 'failed', message });
  }

  /** Plans anew only where the parameters differ. */
  update(params: Params): void {
    if (JSON.stringify(params) !== JSON.stringify(this.params)) this.reset(params);
  }

  /** Gives nothing where the plan was dropped before it was done. */
  async plan(): Promise<Plan | undefined> {
    const { params } = this;
    if (!params) throw new InputError('Analyze a state type first.');
    const problem = problemWith(params.choices);
    if (problem) throw new InputError(problem);
    if (!this.attempt) {
      const abort = new AbortController();
      this.attempt = { abort, plan: this.ask(params, abort.signal) };
    }
    return this.attempt.plan;
  }

  dispose(): void {
    this.reset();
    this.changed.dispose();
  }

  private async ask(params: Params, signal: AbortSignal): Promise<Plan | undefined> {
    try {
      const plan = await this.engine.request('plan', params, {
        signal,
        onProgress: (progress) => !signal.aborted && this.show({ kind: 'planning', progress }),
      });
      signal.throwIfAborted();
      this.show(
        plan.kind === 'ready' ? { ...digestOf(plan), choices: JSON.stringify(params.choices) } : plan,
      );
      return plan;
    } catch (error) {
      if (signal.aborted) return undefined;
      // The next click tries again, on a new engine if this one died.
      this.attempt = undefined;
      this.show({ kind: 'failed', message: messageOf(error) });
      throw error;
    }
  }

  private show(state: PlanState): void {
    this.state = state;
    this.changed.fire();
  }
}

export function digestOf({ changes, ...plan }: ReadyPlan): PlanDigest {
  return { ...plan, files: changes.map(({ file, edits }) => ({ file, edits: edits.length })) };
}
