import * as vscode from 'vscode';
import { command } from '../services';
import { settings } from '../settings';
import { messageOf } from '../shared/words';
import { parseStates, parseTypeName, stateTypeText, TEMPLATES, type Template } from '../state-templates';

const OWN_STATES: Template = { label: 'Your own states', name: '', states: '' };

export function registerNewStateType(): vscode.Disposable[] {
  return [command('newStateType', newStateType)];
}

async function newStateType(): Promise<void> {
  const active = vscode.window.activeTextEditor;
  const editor = active?.document.languageId.startsWith('typescript') ? active : undefined;
  const discriminant = settings.defaultShape(editor?.document.uri).discriminant ?? 'status';
  const template = await vscode.window.showQuickPick(
    [...TEMPLATES, OWN_STATES].map((item) => ({
      ...item,
      detail: item.states || 'Name the states and their data',
    })),
    { title: 'New State Type (1/3)', placeHolder: 'Start from…' },
  );
  if (!template) return;
  const type = await ask(parseTypeName, {
    title: 'New State Type (2/3)',
    prompt: 'Name the type',
    placeHolder: 'Upload',
    value: template.name,
    valueSelection: [0, template.name.replace(/<.*/, '').length],
  });
  if (!type) return;
  const states = await ask((text) => parseStates(text, discriminant), {
    title: 'New State Type (3/3)',
    prompt: 'List the states, each with its data in parentheses',
    placeHolder: 'waiting, sending(percent: number), sent(url: string)',
    value: template.states,
  });
  if (!states) return;

  const indent =
    editor?.options.insertSpaces === false ? '\t' : ' '.repeat(Number(editor?.options.tabSize ?? 2));
  const content = stateTypeText(type, states, discriminant, indent);
  if (editor && (await insertNearCursor(editor, content))) return;
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: 'typescript', content }),
  );
}

async function ask<T>(parse: (text: string) => T, options: vscode.InputBoxOptions): Promise<T | undefined> {
  const validateInput = (text: string): string | undefined => {
    try {
      parse(text);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  };
  const text = await vscode.window.showInputBox({ ...options, ignoreFocusOut: true, validateInput });
  return text === undefined ? undefined : parse(text);
}

/** Inserts at the first blank line from the cursor on that stands between two top-level statements. */
async function insertNearCursor(editor: vscode.TextEditor, content: string): Promise<boolean> {
  const { document } = editor;
  const textAt = (line: number): string =>
    line >= 0 && line < document.lineCount ? document.lineAt(line).text : '';
  const isGap = (line: number): boolean => !textAt(line).trim() && !/^[\s})\]]/.test(textAt(line + 1));
  let line = editor.selection.active.line;
  while (!isGap(line)) line++;
  const position = document.validatePosition(new vscode.Position(line, 0));
  const lead = '\n'.repeat(Number(position.character > 0) + Number(textAt(line - 1) !== ''));
  const inserted = await editor.edit((edit) => edit.insert(position, lead + content));
  editor.revealRange(
    new vscode.Range(position, position),
    vscode.TextEditorRevealType.InCenterIfOutsideViewport,
  );
  return inserted;
}
