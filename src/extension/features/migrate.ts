import * as vscode from 'vscode';
import { applyChanges } from '../apply';
import { command, type Services } from '../services';
import { closePreviews } from './preview';
import { withSitesToMove } from './sites-to-move';

export function registerMigrate({ explorer, log }: Services): vscode.Disposable[] {
  let migrating: Promise<void> | undefined;
  const migrate = async (): Promise<void> => {
    const { name, plan } = await explorer.readyPlan();
    const applied = await withSitesToMove(plan);
    try {
      await applyChanges(plan.changes);
    } catch (error) {
      void explorer.refresh();
      throw error;
    }
    explorer.showMigrated(name, applied);
    log.info(`Migrated ${name} (${plan.style}): ${plan.changes.map(({ file }) => file).join(', ')}`);
    await closePreviews();
  };
  // A second click joins the first.
  return [command('migrate', () => (migrating ??= migrate().finally(() => (migrating = undefined))))];
}
