import * as vscode from 'vscode';
import { rangeOf, SUPPORTED } from '../documents';
import type { Services } from '../services';
import { settings } from '../settings';
import { counted, invalidStates } from '../shared/words';
import { analyzeCommand } from './analyze';

export function registerLenses({ findings }: Services): vscode.Disposable[] {
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: findings.onDidChange,
    async provideCodeLenses(document) {
      if (!settings.showsLenses(document.uri)) return [];
      const threshold = BigInt(settings.lensThreshold(document.uri));
      return (await findings.of(document))
        .filter((finding) => BigInt(finding.invalid) >= threshold || finding.reachable !== '0')
        .map(
          (finding) =>
            new vscode.CodeLens(rangeOf(finding.place), {
              ...analyzeCommand(finding.place, invalidStates(finding)),
              tooltip: `${finding.fields.join(', ')}: ${counted(finding.total, 'combination')}. Open the State Matrix.`,
            }),
        );
    },
  };
  return [vscode.languages.registerCodeLensProvider(SUPPORTED, provider)];
}
