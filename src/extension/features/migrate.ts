import * as vscode from 'vscode';
import { applyChanges } from '../apply';
import { command, type Services } from '../services';
import { closePreviews } from './preview';

export function registerMigrate({ explorer, log }: Services): vscode.Disposable[] {
  let migrating: Promise<void> | undefined;
  const migrate = async (): Promise<void> => {
    const { name, plan } = await explorer.readyPlan();
    try {
      await applyChanges(plan.changes);
    } catch (error) {
      void explorer.refresh();
      throw error;
    }
    explorer.showMigrated(name, plan);
    log.info(`Migrated ${name} (${plan.style}): ${plan.changes.map(({ file }) => file).join(', ')}`);
    await closePreviews();
  };
  // A second click joins the first.
  return [command('migrate', () => (migrating ??= migrate().finally(() => (migrating = undefined))))];
}
