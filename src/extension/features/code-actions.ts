import * as vscode from 'vscode';
import { fileOf, SUPPORTED } from '../documents';
import type { Services } from '../services';
import type { Spot } from '../shared/protocol';
import { analyzeCommand } from './analyze';
import { LEAK } from './leak-warnings';

const KIND = vscode.CodeActionKind.RefactorRewrite.append('stateMatrix');

/** The light bulb comes by itself only near a known finding. Asked for, it offers the command on any word. */
export function registerCodeActions({ findings }: Services): vscode.Disposable[] {
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, { start }, { diagnostics, triggerKind }) {
      const leak = diagnostics.find(({ source, code }) => source === 'State Matrix' && code === LEAK);
      const declaration = leak?.relatedInformation?.[0]?.location;
      if (leak && declaration) {
        const action = actionAt(declaration.uri, declaration.range.start, vscode.CodeActionKind.QuickFix);
        action.diagnostics = [leak];
        return [action];
      }
      const wordRange = document.getWordRangeAtPosition(start);
      const word = wordRange && document.getText(wordRange);
      const own = findings.known(document.uri);
      const offered =
        own.some(({ place }) => place.line === start.line + 1) ||
        (word !== undefined &&
          (triggerKind === vscode.CodeActionTriggerKind.Invoke ||
            own.some(({ fields }) => fields.includes(word)) ||
            findings.all().some(({ name }) => name === word)));
      return offered ? [actionAt(document.uri, start, KIND)] : [];
    },
  };
  const providedCodeActionKinds = [KIND, vscode.CodeActionKind.QuickFix];
  return [vscode.languages.registerCodeActionsProvider(SUPPORTED, provider, { providedCodeActionKinds })];
}

function actionAt(
  uri: vscode.Uri,
  position: vscode.Position,
  kind: vscode.CodeActionKind,
): vscode.CodeAction {
  const spot: Spot = { file: fileOf(uri), line: position.line + 1, column: position.character + 1 };
  const command = analyzeCommand(spot);
  return Object.assign(new vscode.CodeAction(command.title, kind), { command });
}
