import * as vscode from 'vscode';
import { fileOf, isSupported, reveal } from '../documents';
import { report } from '../report';
import type { Services } from '../services';
import { parseFromView, type FromView, type ToView } from '../shared/protocol';
import { Transport } from '../shared/transport';
import type { CodeHighlight } from './code-highlight';
import { loadPage, type Surface } from './page';

type Host = Pick<vscode.WebviewView, 'webview' | 'visible' | 'onDidDispose'>;

/** Ties one webview, in the sidebar or in a tab, to the explorer for as long as it lives. */
export function connect(
  host: Host,
  onDidChangeVisibility: vscode.Event<unknown>,
  surface: Surface,
  { context, explorer, scan, findings, history }: Services,
  highlight: CodeHighlight,
): void {
  const { webview } = host;
  const transport = new Transport<FromView, ToView>(
    {
      post: (message) => void webview.postMessage(message),
      listen(listener) {
        const subscription = webview.onDidReceiveMessage(listener);
        return () => void subscription.dispose();
      },
    },
    parseFromView,
  );
  const sendScreen = (): void => {
    const { screen, draft } = explorer;
    const past = screen.kind === 'matrix' && { pastFixes: history.pastFixesOf(screen.report.analysis) };
    transport.send({ type: 'screen', screen: { ...screen, ...past }, draft });
  };
  const sendPlan = (): void => transport.send({ type: 'plan', plan: explorer.planner.state });
  const sendScan = (): void => transport.send({ type: 'scan', scan: scan.state });

  // The matrix of the last window comes back only with a supported file, since that starts the compiler.
  let watching: vscode.Disposable | undefined;
  const watchWhileVisible = (): void => {
    const wanted = host.visible && (explorer.screen.kind !== 'empty' || hasSupportedFile());
    if (wanted) watching ??= explorer.watch();
    else if (watching) {
      watching.dispose();
      watching = undefined;
      highlight.show([]);
    }
  };

  const handle = async (message: FromView): Promise<unknown> => {
    switch (message.type) {
      case 'ready':
        return [sendScan, sendPlan, sendScreen].forEach((send) => send());
      case 'command':
        return vscode.commands.executeCommand(`stateMatrix.${message.command}`);
      case 'analyze':
        return vscode.commands.executeCommand('stateMatrix.openFinding', message.spot);
      case 'draft':
        return explorer.setDraft(message.key, message.draft, host);
      case 'fields':
        return explorer.setFields(message.fields);
      case 'reveal':
        return reveal(message.spot);
      case 'highlight':
        return highlight.show(message.spots);
      case 'copy':
        await vscode.env.clipboard.writeText(message.text);
        return vscode.window.setStatusBarMessage(`$(check) Copied ${message.what}`, 4000);
      case 'openCode':
        return vscode.window.showTextDocument(
          await vscode.workspace.openTextDocument({ language: 'typescript', content: message.text }),
        );
    }
  };

  const subscriptions = vscode.Disposable.from(
    new vscode.Disposable(transport.receive((message) => void handle(message).catch(report))),
    new vscode.Disposable(() => watching?.dispose()),
    onDidChangeVisibility(watchWhileVisible),
    vscode.workspace.onDidOpenTextDocument(watchWhileVisible),
    explorer.onDidChangeScreen(watchWhileVisible),
    explorer.onDidChangeScreen(sendScreen),
    explorer.onDidChangeDraft(({ origin }) => {
      if (origin !== host) transport.send({ type: 'draft', draft: explorer.draft });
    }),
    explorer.planner.onDidChange(sendPlan),
    history.onDidChange(sendScreen),
    scan.onDidChange(sendScan),
    findings.onDidChange(sendScan),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor: { document, selection } }) => {
      if (!host.visible || !isSupported(document)) return;
      transport.send({ type: 'cursor', file: fileOf(document.uri), line: selection.active.line + 1 });
    }),
  );
  host.onDidDispose(() => {
    subscriptions.dispose();
    highlight.show([]);
  });
  loadPage(webview, context.extensionUri, surface);
  watchWhileVisible();
}

function hasSupportedFile(): boolean {
  return vscode.workspace.textDocuments.some(isSupported);
}
