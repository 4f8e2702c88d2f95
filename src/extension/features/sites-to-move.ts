import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { asApplied, onePerLine } from '../../languages/generate/sites';
import type { Place } from '../../model/analysis';
import type { ReadyPlan, SiteToMove } from '../../model/plan';
import { fileOf, normalized, positionOf } from '../documents';

/** A language server that is still starting up must not hold up the edit. */
const PATIENCE_MS = 3000;
const IMPORT = /^(import|from|(pub )?use)\s/;

/**
 * The plan with its sites as they will be once it is applied, and with a language server's references among them.
 * Call it before the edit, so that the generated code is not one of those.
 */
export async function withSitesToMove(plan: ReadyPlan): Promise<ReadyPlan> {
  const { toMove } = plan;
  if (!toMove) return plan;
  const asked = Promise.all(toMove.names.map(referencesTo)).catch(() => []);
  const references = (await Promise.race([asked, pause(PATIENCE_MS, [], { ref: false })])).flat();
  if (references.length === 0) return asApplied(plan);

  const isOnLineOf = (a: Place, b: Place): boolean =>
    a.line === b.line && normalized(a.file) === normalized(b.file);
  const more = references
    .filter((place) => !IMPORT.test(place.code))
    .filter(
      (place) =>
        ![...toMove.names, ...toMove.sites.map((site) => site.place)].some((known) =>
          isOnLineOf(known, place),
        ),
    )
    .map((place): SiteToMove => ({ place, use: 'mentions' }));
  const sites = onePerLine([...toMove.sites, ...more]);
  return asApplied({ ...plan, toMove: { ...toMove, sites, foundBy: 'references' } });
}

async function referencesTo(name: Place): Promise<Place[]> {
  const locations = await vscode.commands.executeCommand<vscode.Location[] | undefined>(
    'vscode.executeReferenceProvider',
    vscode.Uri.file(name.file),
    positionOf(name),
  );
  const own = (locations ?? []).filter(({ uri }) => uri.scheme === 'file');
  return Promise.all(
    own.map(async ({ uri, range: { start, end } }) => {
      const document = await vscode.workspace.openTextDocument(uri);
      return {
        file: fileOf(uri) === normalized(name.file) ? name.file : fileOf(uri),
        line: start.line + 1,
        column: start.character + 1,
        start: document.offsetAt(start),
        end: document.offsetAt(end),
        code: document.lineAt(start.line).text.trim(),
      };
    }),
  );
}
