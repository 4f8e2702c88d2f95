import * as vscode from 'vscode';
import { command, type Services } from '../services';
import { CodeHighlight } from '../view/code-highlight';
import { connect } from '../view/connect';

const VIEW = 'stateMatrix.matrix';
const TAB = 'stateMatrix.tab';

let tab: vscode.WebviewPanel | undefined;

/** Brings the matrix into sight: in its tab where that is open, else in the sidebar. */
export async function showMatrix(): Promise<void> {
  if (tab) tab.reveal();
  else await vscode.commands.executeCommand(`${VIEW}.focus`);
}

export function registerMatrixView(services: Services): vscode.Disposable[] {
  const { context, explorer } = services;
  const highlight = new CodeHighlight();
  const adopt = (panel: vscode.WebviewPanel): void => {
    tab = panel;
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, 'media/icon.png');
    panel.onDidDispose(() => (tab = undefined));
    connect(panel, panel.onDidChangeViewState, 'editor', services, highlight);
    describe();
  };
  const describe = (): void => {
    const { screen } = explorer;
    if (tab)
      tab.title = screen.kind === 'matrix' ? `State Matrix: ${screen.report.analysis.name}` : 'State Matrix';
    void vscode.commands.executeCommand('setContext', 'stateMatrix.screen', screen.kind);
  };
  return [
    highlight,
    explorer.onDidChangeScreen(describe),
    vscode.window.registerWebviewViewProvider(VIEW, {
      resolveWebviewView: (view) => connect(view, view.onDidChangeVisibility, 'sidebar', services, highlight),
    }),
    vscode.window.registerWebviewPanelSerializer(TAB, {
      deserializeWebviewPanel: async (panel) => adopt(panel),
    }),
    command('openInEditor', () => {
      if (tab) tab.reveal();
      else adopt(vscode.window.createWebviewPanel(TAB, 'State Matrix', vscode.ViewColumn.Beside));
    }),
  ];
}
