import * as vscode from 'vscode';
import { rangeOf } from '../documents';
import type { Services } from '../services';
import { settings } from '../settings';

export const LEAK = 'leak';

/** A warning on each write that forgot a reset. */
export function registerLeakWarnings({ findings }: Services): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('stateMatrix.leaks');
  const publish = (): void => {
    const entries = findings.all().flatMap((finding) => {
      const declaration = new vscode.Location(vscode.Uri.file(finding.place.file), rangeOf(finding.place));
      return finding.warnings.flatMap(({ text, place }): [vscode.Uri, vscode.Diagnostic[]][] => {
        const uri = vscode.Uri.file(place.file);
        if (!settings.warnsOfLeaks(uri) || settings.excludes(uri)) return [];
        const diagnostic = new vscode.Diagnostic(rangeOf(place), text, vscode.DiagnosticSeverity.Warning);
        diagnostic.source = 'State Matrix';
        diagnostic.code = LEAK;
        diagnostic.relatedInformation = [
          new vscode.DiagnosticRelatedInformation(declaration, `${finding.name} allows this state.`),
        ];
        return [[uri, [diagnostic]]];
      });
    });
    // One call replaces the old warnings, so those that stay never blink.
    const cleared = Array.from(collection, ([uri]): [vscode.Uri, undefined] => [uri, undefined]);
    collection.set([...cleared, ...entries]);
  };
  return [collection, findings.onDidChange(publish)];
}
