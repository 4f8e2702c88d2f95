import * as vscode from 'vscode';
import { fileOf, normalized, positionOf } from '../documents';
import type { Spot } from '../shared/protocol';

/** Marks the lines behind whatever the pointer is on in the matrix. */
export class CodeHighlight implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.hoverHighlightBackground'),
    borderColor: new vscode.ThemeColor('focusBorder'),
    borderStyle: 'solid',
    borderWidth: '0 0 0 2px',
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
  });

  show(spots: readonly Spot[]): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const own = spots
        .filter(({ file }) => normalized(file) === fileOf(editor.document.uri))
        .map(positionOf);
      editor.setDecorations(
        this.decoration,
        own.map((position) => new vscode.Range(position, position)),
      );
    }
  }

  dispose(): void {
    this.decoration.dispose();
  }
}
