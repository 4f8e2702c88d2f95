import * as vscode from 'vscode';
import { InputError } from '../../model/input-error';
import { fileOf, isSupported, positionOf, reveal } from '../documents';
import { command, type Services } from '../services';
import { spotSchema, type Spot } from '../shared/protocol';
import { showMatrix } from './matrix-view';

/** The command that opens the matrix for whatever is at a spot. */
export function analyzeCommand({ file, line, column }: Spot, title = 'Analyze State Type'): vscode.Command {
  return { title, command: 'stateMatrix.analyze', arguments: [{ file, line, column }] };
}

export function registerAnalyze({ engine, explorer }: Services): vscode.Disposable[] {
  const analyze = async (spot: Spot): Promise<void> => {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.file(spot.file));
    const offset = document.offsetAt(positionOf(spot));
    await Promise.all([explorer.open({ by: 'offset', file: fileOf(document.uri), offset }), showMatrix()]);
  };
  return [
    // A menu passes the file's URI, which is no spot: the cursor counts then.
    command('analyze', (argument) => analyze(spotSchema.safeParse(argument).data ?? cursor())),
    command('openFinding', async (argument) => {
      const spot = spotSchema.parse(argument);
      await reveal(spot, true);
      await analyze(spot);
    }),
    command('refresh', () => {
      engine.reread();
      return explorer.refresh();
    }),
    command('close', () => explorer.close()),
  ];
}

function cursor(): Spot {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new InputError('Open a source file and put the cursor on a type, or on a value of it.');
  const { document, selection } = editor;
  if (document.isUntitled)
    throw new InputError('Save this file first: its project decides what its types mean.');
  if (!isSupported(document)) {
    const what =
      document.uri.scheme === 'file' ? `${document.languageId} files` : 'files that are not on disk';
    throw new InputError(`State Matrix does not analyse ${what}.`);
  }
  return {
    file: fileOf(document.uri),
    line: selection.active.line + 1,
    column: selection.active.character + 1,
  };
}
