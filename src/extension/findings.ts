import * as vscode from 'vscode';
import type { Finding } from '../engine/requests';
import { InputError } from '../model/input-error';
import { isTypeScript } from '../project/paths';
import { Debounce } from './debounce';
import { fileOf, isSupported, normalized, openDocumentOf } from './documents';
import type { Engine } from './engine';
import { report } from './report';
import { onDidChangeSettings, settings } from './settings';
import { shifted } from './shift';

/**
 * The latest findings of each file. They are replaced only by a newer answer, and move with the text
 * meanwhile, so nothing that shows them blinks or jumps.
 */
export class FindingsStore implements vscode.Disposable {
  private readonly byFile = new Map<string, readonly Finding[]>();
  private readonly running = new Map<string, Promise<void>>();
  /** The open files whose imports have been looked at, since they were last saved. */
  private readonly traced = new Set<string>();
  private readonly tracing = new Map<string, AbortController>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly refreshSoon = new Debounce(300, () => this.refreshVisible());
  private readonly subscriptions: vscode.Disposable[];
  /** Counts changes to the code, to tell an answer that came too late. */
  private revision = 0;
  private complaint: string | undefined;

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly engine: Engine,
    private readonly log: vscode.LogOutputChannel,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher('**/*', true, true, false);
    this.subscriptions = [
      watcher,
      watcher.onDidDelete((uri) => this.replaceUnder(fileOf(uri), [])),
      engine.onDidChange(() => {
        this.revision++;
        this.refreshSoon.schedule();
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refreshSoon.schedule()),
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => this.traced.delete(fileOf(uri))),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.traced.delete(fileOf(uri))),
      vscode.workspace.onDidChangeWorkspaceFolders(({ removed }) => {
        for (const { uri } of removed) this.replaceUnder(fileOf(uri), []);
      }),
      onDidChangeSettings(() => {
        this.changed.fire();
        this.refreshSoon.schedule();
      }),
    ];
    this.refreshSoon.schedule();
  }

  /** Every known finding outside the excluded paths. */
  all(): Finding[] {
    return [...this.byFile.keys()].flatMap((file) => this.known(vscode.Uri.file(file)));
  }

  known(uri: vscode.Uri): readonly Finding[] {
    const findings = this.byFile.get(fileOf(uri)) ?? [];
    return findings.length > 0 && settings.excludes(uri) ? [] : findings;
  }

  /** Waits for the engine only where the file has had no answer yet. */
  async of(document: vscode.TextDocument): Promise<readonly Finding[]> {
    if (!this.byFile.has(fileOf(document.uri))) await this.refresh(document.uri);
    return this.known(document.uri);
  }

  replaceUnder(path: string, findings: readonly Finding[]): void {
    const inside = [...this.byFile.keys()].filter((file) => file === path || file.startsWith(`${path}/`));
    if (inside.length === 0 && findings.length === 0) return;
    for (const file of inside) this.byFile.delete(file);
    const fresh = new Map<string, Finding[]>();
    for (const finding of findings) {
      const file = normalized(finding.place.file);
      fresh.set(file, [...(fresh.get(file) ?? []), finding]);
    }
    for (const [file, own] of fresh) this.byFile.set(file, own);
    this.changed.fire();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, this.refreshSoon, this.changed).dispose();
  }

  /** The files in sight, and those whose subjects put a warning in one. */
  private refreshVisible(): void {
    const documents = vscode.window.visibleTextEditors.map(({ document }) => document).filter(isSupported);
    const visible = new Set(documents.map(({ uri }) => fileOf(uri)));
    const warning = this.all()
      .filter(({ warnings }) => warnings.some(({ place }) => visible.has(normalized(place.file))))
      .map(({ place }) => normalized(place.file));
    for (const file of new Set([...visible, ...warning])) void this.refresh(vscode.Uri.file(file));
    for (const [file, abort] of this.tracing) if (!visible.has(file)) abort.abort();
    for (const { uri } of documents) void this.trace(uri);
  }

  /** It can cost as much as a scan of the project, so it ends when the file leaves the screen. */
  private async trace(uri: vscode.Uri): Promise<void> {
    const file = fileOf(uri);
    if (this.traced.has(file) || this.tracing.has(file)) return;
    if (!isTypeScript(file) || !isWanted(uri) || !settings.warnsOfLeaks(uri)) return;
    const abort = new AbortController();
    this.traced.add(file);
    this.tracing.set(file, abort);
    // The engine has logged a failure.
    await this.traceImports(file, abort.signal).catch(() => undefined);
    this.tracing.delete(file);
    if (abort.signal.aborted) this.traced.delete(file);
    if (!this.traced.has(file)) this.refreshSoon.schedule();
  }

  /** A write that forgot a reset is found by way of its type, which may be in a file that nobody opens. */
  private async traceImports(file: string, signal: AbortSignal): Promise<void> {
    const { files } = await this.engine.request('imports', { file }, { signal });
    if (files.length === 0) return;
    const { findings } = await this.engine.request('scan', { paths: files }, { signal });
    const warning = findings.filter(({ warnings }) =>
      warnings.some(({ place }) => normalized(place.file) === file),
    );
    for (const { place } of warning) void this.refresh(vscode.Uri.file(place.file));
  }

  private refresh(uri: vscode.Uri): Promise<void> {
    if (!isWanted(uri)) return Promise.resolve();
    const file = fileOf(uri);
    const running = this.running.get(file) ?? this.ask(file).finally(() => this.running.delete(file));
    this.running.set(file, running);
    return running;
  }

  private async ask(file: string): Promise<void> {
    const { revision } = this;
    const version = versionOf(file);
    const request = this.engine
      .request('scan', { paths: [file] })
      .catch((error: unknown) => this.failed(error));
    if (this.byFile.size === 0) {
      const title = 'State Matrix: reading the project';
      void vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, () => request);
    }
    const answer = await request;
    if (revision !== this.revision && answer) this.refreshSoon.schedule();
    if (!answer || version !== versionOf(file)) return;
    for (const warning of answer.warnings) this.log.warn(warning);
    const before = this.byFile.get(file) ?? [];
    // Half-typed code cannot be analysed. What was found there stands until it can be.
    const after = answer.unparsed && this.byFile.has(file) ? before : answer.findings;
    this.byFile.set(file, after);
    if (JSON.stringify(before) !== JSON.stringify(after)) this.changed.fire();
  }

  /** The engine has logged it. Only a broken config, which stops every lens, is worth a message. */
  private failed(error: unknown): undefined {
    if (
      !(error instanceof InputError) ||
      !error.message.includes('state-matrix.json') ||
      error.message === this.complaint
    )
      return;
    this.complaint = error.message;
    void report(error);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const file = fileOf(document.uri);
    const findings = document.uri.scheme === 'file' ? this.byFile.get(file) : undefined;
    if (!findings) return;
    const moved = findings.map((finding) => ({ ...finding, place: shifted(finding.place, contentChanges) }));
    this.byFile.set(file, moved);
  }
}

function isWanted(uri: vscode.Uri): boolean {
  const inWindow = !vscode.workspace.workspaceFolders?.length || vscode.workspace.getWorkspaceFolder(uri);
  return Boolean(inWindow) && !uri.path.includes('/node_modules/') && !settings.excludes(uri);
}

function versionOf(file: string): number | undefined {
  return openDocumentOf(file)?.version;
}
