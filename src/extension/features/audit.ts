import path from 'node:path';
import * as vscode from 'vscode';
import { auditMarkdown } from '../../audit/markdown';
import type { Audit } from '../../audit/report';
import { InputError } from '../../model/input-error';
import { Engine } from '../engine';
import { report } from '../report';
import { command, type Services } from '../services';
import { progressText } from '../shared/words';
import { AUDIT_VIEW } from './audit-tree';

const REPORT = vscode.Uri.from({ scheme: 'state-matrix-audit', path: '/Bug History.md' });

/** Audit Bug History, and its report. */
export function registerAudit({ context, log, history }: Services): vscode.Disposable[] {
  const reportChanged = new vscode.EventEmitter<vscode.Uri>();
  let isRunning = false;

  const auditFolders = async (
    progress: vscode.Progress<{ message: string }>,
    token: vscode.CancellationToken,
  ): Promise<void> => {
    // An engine of its own, so that lenses do not wait for it.
    const engine = new Engine(context.asAbsolutePath('dist/engine.mjs'), log);
    const abort = new AbortController();
    token.onCancellationRequested(() => abort.abort());
    const audits: Audit[] = [];
    const refusals: InputError[] = [];
    try {
      if (engine.roots.length === 0) throw new InputError('Open a folder to audit its history.');
      for (const root of engine.roots) {
        const request = engine.request(
          'audit',
          { path: root, since: sinceFor(root) },
          {
            signal: abort.signal,
            onProgress: (step) => progress.report({ message: progressText(step, 'Auditing') }),
          },
        );
        // One folder without a history does not hide the others'.
        await request.then(
          (audit) => audits.push(audit),
          (error: unknown) => (error instanceof InputError ? refusals.push(error) : Promise.reject(error)),
        );
      }
    } catch (error) {
      if (abort.signal.aborted) return;
      throw error;
    } finally {
      engine.dispose();
    }
    if (audits.length === 0) throw refusals[0];
    for (const refusal of refusals) void report(refusal);
    history.replace(audits);
    reportChanged.fire(REPORT);
    await vscode.commands.executeCommand('setContext', 'stateMatrix.audited', true);
    await vscode.commands.executeCommand(`${AUDIT_VIEW}.focus`);
  };

  const reportText = (): string =>
    history.audits
      .flatMap((audit) => [...auditMarkdown(audit, (file) => path.posix.relative(audit.root, file)), ''])
      .join('\n');

  return [
    reportChanged,
    vscode.workspace.registerTextDocumentContentProvider(REPORT.scheme, {
      onDidChange: reportChanged.event,
      provideTextDocumentContent: reportText,
    }),
    command('auditHistory', async () => {
      if (!vscode.workspace.isTrusted)
        throw new InputError('The audit runs git, so it needs a trusted workspace.');
      if (isRunning) return;
      isRunning = true;
      const options = {
        location: vscode.ProgressLocation.Notification,
        title: 'Bug history',
        cancellable: true,
      };
      try {
        await vscode.window.withProgress(options, auditFolders);
      } finally {
        isRunning = false;
      }
    }),
    command('showAuditReport', () => vscode.window.showTextDocument(REPORT)),
  ];
}

function sinceFor(root: string): string | undefined {
  const since = vscode.workspace
    .getConfiguration('stateMatrix.audit', vscode.Uri.file(root))
    .get<unknown>('since');
  return typeof since === 'string' && since.trim() !== '' ? since : undefined;
}
