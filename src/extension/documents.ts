import * as vscode from 'vscode';
import type { Place } from '../model/analysis';
import { LANGUAGE_IDS } from './languages';
import type { Spot } from './shared/protocol';

export const SUPPORTED: vscode.DocumentSelector = LANGUAGE_IDS.map((language) => ({
  language,
  scheme: 'file',
}));

export function isSupported(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SUPPORTED, document) > 0;
}

/** A path as the engine takes it: absolute, with `/`. */
export function fileOf(uri: vscode.Uri): string {
  return process.platform === 'win32' ? uri.fsPath.replaceAll('\\', '/') : uri.fsPath;
}

/** The engine's path as the editor spells it, which on Windows has a small drive letter. */
export function normalized(file: string): string {
  return fileOf(vscode.Uri.file(file));
}

export function positionOf(spot: Spot): vscode.Position {
  return new vscode.Position(Math.max(0, spot.line - 1), Math.max(0, spot.column - 1));
}

/** A place's first line. The editor cuts a range that runs past the line's end. */
export function rangeOf(place: Place): vscode.Range {
  const start = positionOf(place);
  return new vscode.Range(start, start.translate(0, place.end - place.start));
}

export function openDocumentOf(file: string): vscode.TextDocument | undefined {
  const wanted = normalized(file);
  return vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'file' && fileOf(uri) === wanted);
}

/** Shows a spot in an editor group that holds text, so that a matrix in a tab stays in sight. */
export async function reveal(spot: Spot, preserveFocus = false): Promise<void> {
  const position = positionOf(spot);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const showing =
    editors.find((editor) => fileOf(editor.document.uri) === normalized(spot.file)) ?? editors[0];
  const inMatrixTab =
    vscode.window.tabGroups.activeTabGroup.activeTab?.input instanceof vscode.TabInputWebview;
  await vscode.window.showTextDocument(vscode.Uri.file(spot.file), {
    viewColumn: showing?.viewColumn ?? (inMatrixTab ? vscode.ViewColumn.Beside : undefined),
    selection: new vscode.Range(position, position),
    preserveFocus,
  });
}
