import * as vscode from 'vscode';
import type { AuditHistory } from './audit-history';
import type { Engine } from './engine';
import type { Explorer } from './explorer';
import type { FindingsStore } from './findings';
import { report } from './report';
import type { WorkspaceScan } from './workspace-scan';

/** What the features share. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly log: vscode.LogOutputChannel;
  readonly engine: Engine;
  readonly findings: FindingsStore;
  readonly scan: WorkspaceScan;
  readonly explorer: Explorer;
  readonly history: AuditHistory;
}

export type Feature = (services: Services) => vscode.Disposable[];

/** Registers `stateMatrix.NAME`. Where it fails, the user gets one message and the caller gets `false`. */
export function command(name: string, run: (...args: unknown[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`stateMatrix.${name}`, async (...args: unknown[]) => {
    try {
      await run(...args);
      return true;
    } catch (error) {
      void report(error);
      return false;
    }
  });
}
