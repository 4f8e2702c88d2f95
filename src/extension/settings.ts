import ignore from 'ignore';
import * as vscode from 'vscode';
import * as z from 'zod/mini';
import type { Shape } from './shared/draft';
import { isIdentifier } from './shared/words';

const identifier = z.string().check(z.refine(isIdentifier));

/** A setting that holds nonsense counts as unset. */
function read<T>(key: string, schema: z.ZodMiniType<T>, scope?: vscode.Uri): T | undefined {
  return schema.safeParse(vscode.workspace.getConfiguration('stateMatrix', scope).get<unknown>(key)).data;
}

export const settings = {
  showsLenses: (uri: vscode.Uri): boolean => read('lens.enabled', z.boolean(), uri) ?? true,
  lensThreshold: (uri: vscode.Uri): number => read('lens.minimumInvalidStates', z.int(), uri) ?? 1,
  warnsOfLeaks: (uri: vscode.Uri): boolean => read('leakWarnings.enabled', z.boolean(), uri) ?? true,
  transitionName: (uri: vscode.Uri): string =>
    read('names.transitionFunction', identifier, uri) ?? 'transition',
  defaultShape: (uri?: vscode.Uri): Shape => ({
    style: read('style', z.enum(['auto', 'keep', 'tag', 'boundary']), uri),
    discriminant: read('names.discriminant', identifier, uri),
  }),
  excludes(uri: vscode.Uri): boolean {
    const patterns = read('exclude', z.array(z.string()), uri) ?? [];
    const path = vscode.workspace.asRelativePath(uri, false);
    return patterns.length > 0 && ignore.isPathValid(path) && ignore().add(patterns).ignores(path);
  },
};

export function onDidChangeSettings(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration('stateMatrix')) listener();
  });
}
