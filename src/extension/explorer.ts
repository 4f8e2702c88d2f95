import * as vscode from 'vscode';
import type { Result } from '../engine/protocol';
import type { OnProgress, Report, Selection, Target } from '../engine/requests';
import { InputError } from '../model/input-error';
import type { FileChange, ReadyPlan } from '../model/plan';
import { Debounce } from './debounce';
import { fileOf, normalized, openDocumentOf } from './documents';
import type { Engine } from './engine';
import { digestOf, Planner } from './planner';
import { keyOf, type SavedChoices, type SubjectRef } from './saved-choices';
import { onDidChangeSettings, settings } from './settings';
import { choicesOf, EMPTY_DRAFT, linesOf, type Draft } from './shared/draft';
import type { MatrixScreen, Screen } from './shared/protocol';
import { counted, messageOf } from './shared/words';
import { shifted } from './shift';
import { sameText } from './text-edits';

const MOST_ATTEMPTS = 4;

interface Opened {
  readonly report: Result<'analyze'>;
  readonly selection: Selection;
}

/** The subject that the matrix shows, with the user's choices and their plan. Every view of it shares this. */
export class Explorer implements vscode.Disposable {
  readonly planner: Planner;
  screen: Screen = { kind: 'empty' };
  private subject: SubjectRef | undefined;
  private selection: Selection | undefined;
  /** The migration that was just applied. Undoing it brings the matrix back. */
  private applied: readonly FileChange[] = [];
  private loading: AbortController | undefined;
  /** Whether the code changed since the report was asked for. */
  private stale = false;
  private watchers = 0;
  private readonly screenChanged = new vscode.EventEmitter<void>();
  private readonly draftChanged = new vscode.EventEmitter<{ readonly origin: unknown }>();
  private readonly refreshSoon = new Debounce(400, () => void this.refresh());
  private readonly subscriptions: vscode.Disposable[];

  readonly onDidChangeScreen = this.screenChanged.event;
  readonly onDidChangeDraft = this.draftChanged.event;

  constructor(
    private readonly engine: Engine,
    private readonly saved: SavedChoices,
  ) {
    this.planner = new Planner(engine);
    this.subject = saved.subject;
    this.stale = this.subject !== undefined;
    this.subscriptions = [
      engine.onDidChange(() => this.invalidate()),
      onDidChangeSettings(() => this.invalidate()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (this.subject?.file === fileOf(document.uri)) this.subject = shifted(this.subject, contentChanges);
      }),
    ];
  }

  get draft(): Draft {
    return this.screen.kind === 'matrix' ? this.saved.draft(this.screen.key) : EMPTY_DRAFT;
  }

  /** Keeps the matrix up to date until disposed. Nothing is analysed for a view that nobody sees. */
  watch(): vscode.Disposable {
    this.watchers++;
    if (this.stale) this.refreshSoon.schedule();
    return new vscode.Disposable(() => this.watchers--);
  }

  /** Shows the subject at a target. Where there is none, this throws and the view stays as it was. */
  async open(target: Target): Promise<void> {
    const before = this.screen.kind === 'loading' ? ({ kind: 'empty' } as const) : this.screen;
    const signal = this.begin();
    const onProgress: OnProgress = (progress) => !signal.aborted && this.show({ kind: 'loading', progress });
    this.show({ kind: 'loading' });
    try {
      const report = await this.engine.request('analyze', { target }, { signal, onProgress });
      const subject = refOf(report);
      const picked = this.saved.fields(subject) && (await this.load(subject, signal));
      if (!signal.aborted) this.present(picked ?? { report, selection: { target } });
    } catch (error) {
      if (signal.aborted) return;
      this.loading = undefined;
      this.show(before);
      this.invalidate();
      throw error;
    }
  }

  /** Analyses the subject again. Where that fails, the last report stays, marked as out of date. */
  async refresh(): Promise<void> {
    const { subject } = this;
    if (!subject || this.screen.kind === 'loading') return;
    if (this.screen.kind === 'migrated' && !this.wasUndone()) return;
    const signal = this.begin();
    try {
      const opened = await this.load(subject, signal);
      if (!signal.aborted) this.present(opened);
    } catch (error) {
      if (signal.aborted) return;
      this.loading = undefined;
      const message = messageOf(error);
      this.planner.fail(message);
      if (this.screen.kind === 'matrix') this.show({ ...this.screen, outdated: message });
      else if (error instanceof InputError) this.close();
      else this.show({ kind: 'failed', message });
    }
  }

  async setFields(fields: readonly string[] | undefined): Promise<void> {
    if (!this.subject || !this.selection) return;
    const signal = this.begin();
    const selection = { target: this.selection.target, fields };
    try {
      const report = await this.engine.request('analyze', selection, { signal });
      if (signal.aborted) return;
      this.saved.setFields(this.subject, fields);
      this.present({ report, selection });
    } catch (error) {
      if (signal.aborted) return;
      this.invalidate();
      throw error;
    }
  }

  setDraft(key: string, draft: Draft, origin?: unknown): void {
    this.saved.setDraft(key, draft);
    if (this.screen.kind !== 'matrix' || this.screen.key !== key) return;
    if (!this.stale && !this.screen.outdated) this.replan();
    this.draftChanged.fire({ origin });
  }

  /** The verified plan for the code and the choices as they are now. */
  async readyPlan(): Promise<{ readonly name: string; readonly plan: ReadyPlan }> {
    const { key } = this.matrix();
    // A save, or any file that a watcher reports late, drops a plan that is being made.
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      if (this.isBehind() || this.matrix().outdated) await this.refresh();
      const { key: shown, outdated, report } = this.matrix();
      if (shown !== key) break;
      if (this.isBehind()) continue;
      if (outdated) throw new InputError(outdated);
      const { name } = report.analysis;
      const plan = await this.planner.plan();
      if (plan?.kind === 'ready') return { name, plan };
      if (plan) {
        const places = counted(plan.blockers.length, 'place');
        throw new InputError(
          `The migration of ${name} is blocked in ${places}, listed in the matrix. Nothing was changed.`,
        );
      }
      if (!this.isBehind()) break;
    }
    throw new InputError(
      'The code or the choices changed while the plan was being made. Nothing was changed.',
    );
  }

  showMigrated(name: string, plan: ReadyPlan): void {
    this.loading?.abort();
    this.loading = undefined;
    this.applied = plan.changes;
    this.planner.reset();
    this.saved.subject = undefined;
    this.show({ kind: 'migrated', name, plan: digestOf(plan) });
  }

  /** Back to the empty view. It also cancels an analysis that is under way. */
  close(): void {
    this.loading?.abort();
    this.loading = this.subject = this.selection = this.saved.subject = undefined;
    this.planner.reset();
    this.show({ kind: 'empty' });
  }

  dispose(): void {
    this.loading?.abort();
    const { refreshSoon, planner, screenChanged, draftChanged } = this;
    vscode.Disposable.from(
      ...this.subscriptions,
      refreshSoon,
      planner,
      screenChanged,
      draftChanged,
    ).dispose();
  }

  private matrix(): MatrixScreen {
    if (this.screen.kind !== 'matrix') throw new InputError('Analyze a state type first.');
    return this.screen;
  }

  private isBehind(): boolean {
    return this.stale || this.loading !== undefined;
  }

  private invalidate(): void {
    this.stale = true;
    if (this.screen.kind === 'matrix') this.planner.reset();
    if (this.watchers > 0) this.refreshSoon.schedule();
  }

  private begin(): AbortSignal {
    this.loading?.abort();
    this.loading = new AbortController();
    this.refreshSoon.dispose();
    this.stale = false;
    return this.loading.signal;
  }

  /** Finds a subject by its name, then by its line, and last without a group whose fields may be gone. */
  private async load(subject: SubjectRef, signal: AbortSignal): Promise<Opened> {
    const { file, name, line } = subject;
    const picked = this.saved.fields(subject);
    const targets: Target[] = [
      { by: 'name', file, name },
      { by: 'line', file, line },
    ];
    const groups = picked ? [picked, undefined] : [undefined];
    let refusal: InputError | undefined;
    for (const selection of groups.flatMap((fields) => targets.map((target) => ({ target, fields })))) {
      try {
        const report = await this.engine.request('analyze', selection, { signal });
        if (report.analysis.name === name) return { report, selection };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal ??= error;
      }
    }
    throw refusal ?? new InputError(`${name} is no longer in its file.`);
  }

  private present({ report, selection }: Opened): void {
    const subject = refOf(report);
    const uri = vscode.Uri.file(subject.file);
    this.loading = undefined;
    this.subject = this.saved.subject = subject;
    this.selection = selection;
    this.show({
      kind: 'matrix',
      key: keyOf(subject, selection.fields),
      report,
      defaults: { ...settings.defaultShape(uri), ...report.defaults },
      transitionName: settings.transitionName(uri),
    });
    this.planner.reset();
    if (this.stale) this.refreshSoon.schedule();
    else this.replan();
  }

  private replan(): void {
    const { screen, selection, draft } = this;
    if (screen.kind !== 'matrix' || !selection) return;
    const choices = choicesOf(linesOf(screen.report.analysis, draft), draft.shape, screen.defaults);
    this.planner.update({ ...selection, choices });
  }

  private wasUndone(): boolean {
    return this.applied.some(({ file, before }) => sameText(openDocumentOf(file)?.getText() ?? '', before));
  }

  private show(screen: Screen): void {
    this.screen = screen;
    this.screenChanged.fire();
  }
}

function refOf({ analysis: { name, place } }: Report): SubjectRef {
  return { file: normalized(place.file), name, line: place.line, column: place.column };
}
