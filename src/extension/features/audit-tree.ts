import path from 'node:path';
import * as vscode from 'vscode';
import { AT_HEAD, marksOf, shortSha } from '../../audit/markdown';
import { WEAKNESSES, type AuditFinding, type Fix } from '../../audit/report';
import { InputError } from '../../model/input-error';
import { fileOf } from '../documents';
import { command, type Services } from '../services';
import { counted } from '../shared/words';
import { showMatrix } from './matrix-view';

export const AUDIT_VIEW = 'stateMatrix.history';
const PAST = 'state-matrix-past';

/** A finding, or one of its fixes. */
interface Row {
  readonly finding: AuditFinding;
  readonly fix?: Fix;
}

/** The audit's findings. Each opens its commit's diff, and the matrix of its type. */
export function registerAuditTree({ engine, explorer, history }: Services): vscode.Disposable[] {
  const findings = (): AuditFinding[] => history.audits.flatMap((audit) => audit.findings);
  const tree = vscode.window.createTreeView<Row>(AUDIT_VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: history.onDidChange,
      getChildren: (row) =>
        row ? row.finding.fixes.map((fix) => ({ ...row, fix })) : findings().map((finding) => ({ finding })),
      getTreeItem({ finding, fix }) {
        const item = fix ? fixItem(fix) : findingItem(finding);
        const at = [findings().indexOf(finding), fix ? finding.fixes.indexOf(fix) : 0];
        item.command = { title: 'Open', command: 'stateMatrix.openAuditFinding', arguments: at };
        return item;
      },
    },
  });

  const open = async (at: unknown, fixAt: unknown = 0): Promise<void> => {
    const finding = findings()[Number(at)];
    const fix = finding?.fixes[Number(fixAt)];
    if (!finding || !fix) throw new InputError('Run Audit Bug History first.');
    await showDiff(fix);
    if (!finding.type) return;
    const { file, name } = finding.type;
    // A type with fewer than two flags or optional fields has no matrix, and the diff is all there is to show.
    await explorer.open({ by: 'name', file, name }).then(showMatrix, (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      vscode.window.setStatusBarMessage(`${name} has no matrix.`, 4000);
    });
  };

  const pickPastFix = async (): Promise<void> => {
    if (explorer.screen.kind !== 'matrix') return;
    const items = history.findingsOn(explorer.screen.report.analysis).flatMap(({ name, fixes }) =>
      // `$(name)` would be drawn as an icon.
      fixes.map((fix) => ({
        label: fix.bug.replaceAll('$(', '\\$('),
        description: `${shortSha(fix.sha)} · ${name}`,
        fix,
      })),
    );
    const picked =
      items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title: 'Past fixes' });
    if (picked) await showDiff(picked.fix);
  };

  return [
    tree,
    history.onDidChange(() => {
      const reviewed = history.audits.reduce((sum, { commits }) => sum + commits.length, 0);
      tree.description = `${counted(reviewed, 'fix', 'fixes')} since ${history.audits[0]?.since}`;
      const notes = [...new Set(history.audits.flatMap((audit) => audit.notes))];
      const none = findings().length === 0 ? ['No fix in this period was traced to a type.'] : [];
      tree.message = [...none, ...notes].join(' ') || undefined;
    }),
    vscode.workspace.registerTextDocumentContentProvider(PAST, {
      provideTextDocumentContent(uri) {
        const file = fileOf(uri);
        const roots = history.audits.map((audit) => audit.root).sort((a, b) => b.length - a.length);
        const root = roots.find((each) => file.startsWith(`${each}/`));
        return root === undefined ? '' : engine.request('pastText', { root, sha: uri.query, file });
      },
    }),
    command('openAuditFinding', open),
    command('showPastFixes', pickPastFix),
  ];
}

async function showDiff({ sha, parent, file, oldFile, line }: Fix): Promise<void> {
  const version = (name: string, query: string): vscode.Uri =>
    vscode.Uri.file(name).with({ scheme: PAST, query });
  await vscode.commands.executeCommand(
    'vscode.diff',
    version(oldFile, parent),
    version(file, sha),
    `${path.basename(file)} (${shortSha(sha)})`,
    { selection: new vscode.Range(line - 1, 0, line - 1, 0), preserveFocus: true },
  );
}

function findingItem(finding: AuditFinding): vscode.TreeItem {
  const { name, kind, fixes, atHead } = finding;
  const item = new vscode.TreeItem(name, vscode.TreeItemCollapsibleState.Expanded);
  item.description = `${counted(fixes.length, 'past fix', 'past fixes')} · ${WEAKNESSES[kind]}${marksOf(finding)}`;
  item.iconPath = new vscode.ThemeIcon(atHead === 'present' ? 'bug' : 'pass');
  item.tooltip = [
    finding.invalidState,
    finding.weakness,
    finding.stricterDesign,
    `The weakness is ${AT_HEAD[atHead]}.`,
  ].join('\n');
  return item;
}

function fixItem({ sha, bug, proof }: Fix): vscode.TreeItem {
  const item = new vscode.TreeItem(bug);
  item.description = shortSha(sha);
  item.iconPath = new vscode.ThemeIcon('git-commit');
  item.tooltip = proof ? `${bug}\nWith ${proof.change}: ${proof.message}` : bug;
  return item;
}
