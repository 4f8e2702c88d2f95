import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { EngineClient } from '../engine/client';
import type { Method, Params, Result } from '../engine/protocol';
import type { OnProgress } from '../engine/requests';
import { InputError } from '../model/input-error';
import { fileOf, isSupported } from './documents';
import { affectsAnalysis } from './languages';

/** The engine, kept in step with the window's folders, unsaved text and files. It starts at the first request. */
export class Engine implements vscode.Disposable {
  private readonly client: EngineClient;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  // Collected here and sent before the next request, so that a keystroke never copies a whole file.
  private readonly editedDocuments = new Set<vscode.TextDocument>();
  private readonly changedFiles = new Set<string>();
  private sentRoots = rootsOfWindow();

  /** Earlier answers may be out of date: the code changed, or the engine started anew. */
  readonly onDidChange = this.changed.event;

  constructor(
    script: string,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.client = new EngineClient({ script, roots: this.sentRoots, log: (line) => log.info(line) });
    this.client.onRestart(() => this.changed.fire());
    const watcher = vscode.workspace.createFileSystemWatcher('**/*');
    this.subscriptions = [
      watcher,
      watcher.onDidCreate((uri) => this.fileChanged(uri)),
      watcher.onDidChange((uri) => this.fileChanged(uri)),
      watcher.onDidDelete((uri) => this.fileChanged(uri)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.changed.fire()),
      // The watcher starts late, and may have missed that this file came or changed.
      vscode.workspace.onDidOpenTextDocument((document) => this.edited(document, document.isDirty)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.edited(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.edited(document, false)),
    ];
    for (const document of vscode.workspace.textDocuments) if (document.isDirty) this.edited(document);
  }

  async request<K extends Method>(
    method: K,
    params: Params<K>,
    options: { signal?: AbortSignal; onProgress?: OnProgress } = {},
  ): Promise<Result<K>> {
    this.flush();
    const started = performance.now();
    try {
      const result = await this.client.request(method, params, options);
      this.log.info(`${method}: ${Math.round(performance.now() - started)} ms`);
      return result;
    } catch (error) {
      if (error instanceof InputError) this.log.info(`${method}: ${error.message}`);
      else if (!options.signal?.aborted) this.log.error(`${method} failed:`, error);
      throw error;
    }
  }

  /** Reads everything from disk again, for changes that the editor's watcher did not report. */
  reread(): void {
    this.client.setRoots((this.sentRoots = this.roots));
    this.changed.fire();
  }

  get roots(): string[] {
    return rootsOfWindow();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, this.changed).dispose();
    this.client.dispose();
  }

  private edited(document: vscode.TextDocument, announce = true): void {
    if (!isRelevant(document.uri)) return;
    this.editedDocuments.add(document);
    if (announce) this.changed.fire();
  }

  private fileChanged(uri: vscode.Uri): void {
    if (!isRelevant(uri)) return;
    this.changedFiles.add(fileOf(uri));
    this.changed.fire();
  }

  private flush(): void {
    const { roots } = this;
    if (roots.join('\n') !== this.sentRoots.join('\n')) this.client.setRoots((this.sentRoots = roots));
    for (const document of this.editedDocuments) {
      const unsaved = document.isDirty && !document.isClosed;
      this.client.setUnsaved(fileOf(document.uri), unsaved ? document.getText() : undefined);
      // After a save, the watcher may not have spoken yet.
      if (!unsaved) this.changedFiles.add(fileOf(document.uri));
    }
    if (this.changedFiles.size > 0) this.client.filesChanged([...this.changedFiles]);
    this.editedDocuments.clear();
    this.changedFiles.clear();
  }
}

function isRelevant(uri: vscode.Uri): boolean {
  return uri.scheme === 'file' && affectsAnalysis(uri.path);
}

/** The open folders. In a window with none, the folders of the open files. */
function rootsOfWindow(): string[] {
  const folders = vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === 'file') ?? [];
  if (folders.length > 0) return folders.map(({ uri }) => fileOf(uri));
  const files = vscode.workspace.textDocuments.filter(isSupported).map(({ uri }) => fileOf(uri));
  return [...new Set(files.map((file) => dirname(file)))].sort();
}
