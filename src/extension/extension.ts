import * as vscode from 'vscode';
import { AuditHistory } from './audit-history';
import { Engine } from './engine';
import { Explorer } from './explorer';
import { registerAnalyze } from './features/analyze';
import { registerAudit } from './features/audit';
import { registerAuditTree } from './features/audit-tree';
import { registerChecks } from './features/checks';
import { registerCodeActions } from './features/code-actions';
import { registerFindingsTree } from './features/findings-tree';
import { registerHover } from './features/hover';
import { registerLeakWarnings } from './features/leak-warnings';
import { registerLenses } from './features/lenses';
import { registerMatrixView } from './features/matrix-view';
import { registerMigrate } from './features/migrate';
import { registerNewStateType } from './features/new-state-type';
import { registerPreview } from './features/preview';
import { FindingsStore } from './findings';
import { LANGUAGE_IDS } from './languages';
import { SavedChoices } from './saved-choices';
import { command, type Feature, type Services } from './services';
import { WorkspaceScan } from './workspace-scan';

const FEATURES: readonly Feature[] = [
  registerLenses,
  registerLeakWarnings,
  registerHover,
  registerCodeActions,
  registerAnalyze,
  registerMatrixView,
  registerPreview,
  registerMigrate,
  registerFindingsTree,
  registerNewStateType,
  registerChecks,
  registerAudit,
  registerAuditTree,
];

/** The services are returned for the editor's test suite. They are no public API. */
export function activate(context: vscode.ExtensionContext): Services {
  const log = vscode.window.createOutputChannel('State Matrix', { log: true });
  const engine = new Engine(context.asAbsolutePath('dist/engine.mjs'), log);
  const findings = new FindingsStore(engine, log);
  const scan = new WorkspaceScan(engine, findings, log);
  const explorer = new Explorer(engine, new SavedChoices(context.workspaceState));
  const history = new AuditHistory();
  const services: Services = { context, log, engine, findings, scan, explorer, history };
  context.subscriptions.push(
    ...FEATURES.flatMap((register) => register(services)),
    command('showLog', () => log.show()),
    history,
    explorer,
    scan,
    findings,
    engine,
    log,
  );
  void vscode.commands.executeCommand('setContext', 'stateMatrix.languages', LANGUAGE_IDS);
  return services;
}
