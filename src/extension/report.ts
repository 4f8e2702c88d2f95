import * as vscode from 'vscode';
import { InputError } from '../model/input-error';
import { messageOf } from './shared/words';

/** Tells the user what went wrong. A fault of ours comes with a way to the log. */
export async function report(error: unknown): Promise<void> {
  // A notification turns `[text](target)` into a link, and a message may quote the user's code.
  const message = messageOf(error).replaceAll('](', ']\u200b(');
  if (error instanceof InputError) {
    await vscode.window.showWarningMessage(message);
  } else if (await vscode.window.showErrorMessage(`State Matrix: ${message}`, 'Show Log')) {
    await vscode.commands.executeCommand('stateMatrix.showLog');
  }
}
