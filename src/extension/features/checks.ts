import * as vscode from 'vscode';
import { CHECK_IDS, type CheckId, type Problem, type QuickFix } from '../../checks/report';
import { isTypeScript } from '../../project/paths';
import { Debounce } from '../debounce';
import { fileOf, isSupported, rangeOf, SUPPORTED } from '../documents';
import type { Services } from '../services';
import { onDidChangeSettings, settings } from '../settings';
import { editsByPosition, sameText } from '../text-edits';

const SOURCE = 'State Matrix';
/** Longer than the lenses wait, so that they are answered first. */
const DELAY_MS = 500;

/** The checks on the files in sight, and their quick fixes. */
export function registerChecks({ engine, log }: Services): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('stateMatrix.checks');
  let running: AbortController | undefined;

  const check = async (document: vscode.TextDocument, signal: AbortSignal): Promise<void> => {
    const { uri, version } = document;
    const on = settings.excludes(uri) ? [] : CHECK_IDS.filter((id) => isOn(id, uri));
    if (on.length === 0) return collection.delete(uri);
    const { problems, warnings } = await engine.request('check', { paths: [fileOf(uri)] }, { signal });
    for (const warning of warnings) log.warn(warning);
    if (document.version === version && !document.isClosed)
      collection.set(uri, problems.filter(({ id }) => on.includes(id)).map(diagnosticOf));
  };
  const refreshSoon = new Debounce(DELAY_MS, () => {
    running?.abort();
    const { signal } = (running = new AbortController());
    const documents = new Set(vscode.window.visibleTextEditors.map(({ document }) => document));
    // The engine has logged a failure, and the last answer stands.
    for (const document of documents)
      if (isSupported(document) && isTypeScript(document.fileName)) check(document, signal).catch(() => {});
  });

  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, _range, { diagnostics }, token) {
      const abort = new AbortController();
      token.onCancellationRequested(() => abort.abort());
      const actions = diagnostics.map(async (diagnostic) => {
        const id = CHECK_IDS.find((each) => diagnostic.source === SOURCE && diagnostic.code === each);
        if (id === undefined) return [];
        const { line, character } = diagnostic.range.start;
        const params = { id, file: fileOf(document.uri), line: line + 1, column: character + 1 };
        const fixes = await engine.request('quickFixes', params, { signal: abort.signal }).catch(() => []);
        return fixes
          .filter(({ change }) => sameText(document.getText(), change.before))
          .map((fix) => actionOf(fix, document.uri, diagnostic));
      });
      return (await Promise.all(actions)).flat();
    },
  };

  refreshSoon.schedule();
  return [
    collection,
    refreshSoon,
    engine.onDidChange(() => refreshSoon.schedule()),
    vscode.window.onDidChangeVisibleTextEditors(() => refreshSoon.schedule()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => collection.delete(uri)),
    onDidChangeSettings(() => refreshSoon.schedule()),
    vscode.languages.registerCodeActionsProvider(SUPPORTED, provider, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
  ];
}

function isOn(id: CheckId, uri: vscode.Uri): boolean {
  return vscode.workspace.getConfiguration('stateMatrix.checks', uri).get<unknown>(id) !== false;
}

function diagnosticOf({ id, level, message, place }: Problem): vscode.Diagnostic {
  const severity = level === 'warning' ? vscode.DiagnosticSeverity.Warning : vscode.DiagnosticSeverity.Hint;
  return Object.assign(new vscode.Diagnostic(rangeOf(place), message, severity), {
    source: SOURCE,
    code: id,
  });
}

function actionOf(
  { title, change }: QuickFix,
  uri: vscode.Uri,
  diagnostic: vscode.Diagnostic,
): vscode.CodeAction {
  const edit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of editsByPosition(change))
    edit.replace(uri, new vscode.Range(...start, ...end), text);
  return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
    edit,
    diagnostics: [diagnostic],
  });
}
