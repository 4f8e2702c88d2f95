import * as vscode from 'vscode';
import { command, type Services } from '../services';

const SCHEME = 'state-matrix-preview';
const TITLE = 'Migration of';

/** Shows the plan as one diff of every file. Both sides are read-only copies. */
export function registerPreview({ explorer }: Services): vscode.Disposable[] {
  const texts = new Map<string, string>();
  let serial = 0;
  const preview = async (): Promise<void> => {
    const { name, plan } = await explorer.readyPlan();
    await closePreviews();
    texts.clear();
    serial++;
    const resources = plan.changes.map((change) => {
      const uri = vscode.Uri.file(change.file);
      const copy = (side: 'before' | 'after'): vscode.Uri => {
        const sideUri = uri.with({ scheme: SCHEME, query: `${side}-${serial}` });
        texts.set(sideUri.toString(), change[side]);
        return sideUri;
      };
      return [uri, copy('before'), copy('after')];
    });
    await vscode.commands.executeCommand('vscode.changes', `${TITLE} ${name}`, resources);
  };
  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) => texts.get(uri.toString()) ?? '',
    }),
    command('preview', preview),
  ];
}

/** The API has no stable type for a tab with many diffs, so it is known by its title. */
export async function closePreviews(): Promise<void> {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const previews = tabs.filter(
    (tab) => tab.label.startsWith(TITLE) && !(tab.input instanceof vscode.TabInputText),
  );
  if (previews.length > 0) await vscode.window.tabGroups.close(previews);
}
