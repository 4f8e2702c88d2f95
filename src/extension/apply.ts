import { access, constants, stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { InputError } from '../model/input-error';
import type { FileChange } from '../model/plan';
import { editsByPosition, sameText } from './text-edits';

/** Applies all the changes as one edit that one undo reverts, or refuses and applies none. */
export async function applyChanges(changes: readonly FileChange[]): Promise<void> {
  const opened = await Promise.all(changes.map(async (change) => ({ change, document: await open(change) })));
  // Nothing is awaited between this check and the edit, so no keystroke can come between them.
  const edit = new vscode.WorkspaceEdit();
  for (const { change, document } of opened) {
    const text = document.getText();
    if (!sameText(text, change.before)) {
      const misread = text.includes('\ufffd') && !change.before.includes('\ufffd');
      refuse(change, misread ? 'is open in the wrong encoding' : 'changed after the plan was made');
    }
    for (const { start, end, text: newText } of editsByPosition(change)) {
      edit.replace(document.uri, new vscode.Range(...start, ...end), newText);
    }
  }
  if (!(await vscode.workspace.applyEdit(edit))) {
    throw new InputError('The editor refused the edit: a file is read-only or has just changed.');
  }
}

async function open(change: FileChange): Promise<vscode.TextDocument> {
  const uri = vscode.Uri.file(change.file);
  const stats = await stat(change.file).catch(() => refuse(change, 'was deleted after the plan was made'));
  const writable = await access(change.file, constants.W_OK).then(
    // The system lets root write anything, but the mode still says what is meant.
    () => (stats.mode & 0o222) !== 0,
    () => false,
  );
  const document = await vscode.workspace.openTextDocument(uri);
  if (!writable || isReadOnlyBySetting(document)) refuse(change, 'is read-only');
  return document;
}

function isReadOnlyBySetting(document: vscode.TextDocument): boolean {
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  const matches = (key: string): boolean =>
    Object.entries(vscode.workspace.getConfiguration('files', document).get<object>(key) ?? {})
      .flatMap(([glob, on]) =>
        on ? [glob, ...(folder ? [new vscode.RelativePattern(folder, glob)] : [])] : [],
      )
      .some((pattern) => vscode.languages.match({ pattern }, document) > 0);
  return matches('readonlyInclude') && !matches('readonlyExclude');
}

function refuse({ file }: FileChange, reason: string): never {
  throw new InputError(`${vscode.workspace.asRelativePath(file)} ${reason}. Nothing was changed.`);
}
