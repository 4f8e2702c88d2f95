import * as vscode from 'vscode';
import type { Finding } from '../../engine/requests';
import type { SubjectKind } from '../../model/analysis';
import { byWorth } from '../ranking';
import { command, type Services } from '../services';
import { counted, invalidStates, progressText } from '../shared/words';

const VIEW = 'stateMatrix.findings';

interface Group {
  readonly label: string;
  readonly file?: string;
  readonly findings: Finding[];
}

type Grouping = 'worth' | 'file';

const ICONS: Partial<Record<SubjectKind, string>> = {
  class: 'symbol-class',
  useState: 'symbol-variable',
  parameters: 'symbol-method',
};

/** The workspace's findings, the most worthwhile first. */
export function registerFindingsTree({ findings, scan }: Services): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<void>();
  let grouping: Grouping = 'worth';
  // Before the first scan the store holds only the files that were open, which would pass for all there is.
  let scanned = false;
  const tree = vscode.window.createTreeView<Group | Finding>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getChildren(node) {
        if (node) return 'findings' in node ? node.findings : [];
        return scanned ? grouped(findings.all().sort(byWorth), grouping) : [];
      },
      getTreeItem: (node) => ('findings' in node ? groupItem(node) : findingItem(node)),
    },
  });
  const showState = (): void => {
    const { state } = scan;
    tree.message = state.kind === 'running' ? progressText(state.progress, 'Scanning') : scan.caveat;
    tree.description = state.kind === 'done' ? counted(state.count, 'type') : undefined;
    void vscode.commands.executeCommand('setContext', 'stateMatrix.scan', state.kind);
  };
  const groupBy = (next: Grouping): void => {
    grouping = next;
    void vscode.commands.executeCommand('setContext', 'stateMatrix.grouping', grouping);
    changed.fire();
  };
  return [
    tree,
    changed,
    scan.onDidChange(showState),
    findings.onDidChange(() => {
      showState();
      changed.fire();
    }),
    command('scanWorkspace', async () => {
      scanned = true;
      await vscode.commands.executeCommand(`${VIEW}.focus`);
      await vscode.window.withProgress({ location: { viewId: VIEW } }, () => scan.run());
      changed.fire();
    }),
    command('cancelScan', () => scan.cancel()),
    command('groupByFile', () => groupBy('file')),
    command('groupByWorth', () => groupBy('worth')),
  ];
}

/** The findings are ranked, so the groups come out ranked too. */
function grouped(ranked: readonly Finding[], grouping: Grouping): Group[] {
  const groups = new Map<string, Group>();
  for (const finding of ranked) {
    const file = grouping === 'file' ? finding.place.file : undefined;
    const label = file ? vscode.workspace.asRelativePath(file) : worthLabel(finding);
    const group = groups.get(label) ?? { label, file, findings: [] };
    group.findings.push(finding);
    groups.set(label, group);
  }
  return [...groups.values()];
}

function worthLabel({ worth }: Finding): string {
  if (worth.leaks > 0) return 'Reaches an invalid state';
  return worth.guards > 0 ? 'Held together by assertions' : 'Allows invalid states';
}

function groupItem({ label, file, findings }: Group): vscode.TreeItem {
  const item = new vscode.TreeItem(label, vscode.TreeItemCollapsibleState.Expanded);
  item.id = label;
  item.description = String(findings.length);
  if (file) {
    item.resourceUri = vscode.Uri.file(file);
    item.iconPath = vscode.ThemeIcon.File;
  }
  return item;
}

function findingItem(finding: Finding): vscode.TreeItem {
  const { file, line, column } = finding.place;
  const item = new vscode.TreeItem(finding.name);
  item.description = invalidStates(finding);
  item.iconPath =
    finding.worth.leaks > 0
      ? new vscode.ThemeIcon('warning', new vscode.ThemeColor('list.warningForeground'))
      : new vscode.ThemeIcon(ICONS[finding.kind] ?? 'symbol-interface');
  item.tooltip = [
    `${vscode.workspace.asRelativePath(file)}:${line}`,
    finding.fields.join(' × '),
    `${counted(finding.worth.guards, 'assertion or guard', 'assertions and guards')}, ${counted(finding.worth.uses, 'use')}`,
  ].join('\n');
  item.accessibilityInformation = { label: `${finding.name}, ${invalidStates(finding)}` };
  item.command = { title: 'Open', command: 'stateMatrix.openFinding', arguments: [{ file, line, column }] };
  return item;
}
