const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const { eventually, run, second, services, show } = require('./support.cjs');

const fetchSource = (reset) => `export interface Fetch { isLoading: boolean; error: string | null }
export const initial: Fetch = { isLoading: false, error: null };
export const fail = (s: Fetch, error: string): Fetch => ({ ...s, isLoading: false, error });
export const start = (s: Fetch): Fetch => ({ ...s, isLoading: true${reset} });
`;
const JOB = `type Job = { phase: 'queued' } | { phase: 'running' } | { phase: 'done' };
export function show(job: Job) {
  switch (job.phase) {
    case 'queued':
    case 'running':
      break;
  }
}
`;

function commit(message, text) {
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  fs.writeFileSync(path.join(second, 'fetch.ts'), text);
  for (const args of [
    ['init', '-q'],
    ['add', 'fetch.ts'],
    ['commit', '-qm', message],
  ])
    execFileSync('git', [...identity, ...args], { cwd: second });
}

describe('the audit and the checks', () => {
  after(() => {
    for (const name of ['.git', 'fetch.ts', 'job.ts'])
      fs.rmSync(path.join(second, name), { recursive: true, force: true });
  });

  it('Audit Bug History leads from a finding to its diff and its matrix', async () => {
    commit('Start', fetchSource(''));
    commit('fix: clear the error on a retry', fetchSource(', error: null'));
    await show('fetch.ts', second);
    assert.equal(await run('auditHistory'), true);
    const { history, explorer } = await services();
    assert.deepEqual(
      history.audits.flatMap(({ findings }) => findings.map(({ name }) => name)),
      ['Fetch.error'],
    );

    await eventually(async () => {
      await run('openAuditFinding', 0);
      assert.equal(explorer.screen.report.analysis.name, 'Fetch');
    });
    assert.equal(history.pastFixesOf(explorer.screen.report.analysis), 1);
    const { original, modified } = vscode.window.tabGroups.activeTabGroup.activeTab.input;
    const textOf = async (uri) => (await vscode.workspace.openTextDocument(uri)).getText();
    assert.equal(await textOf(original), fetchSource(''));
    assert.equal(await textOf(modified), fetchSource(', error: null'));

    await run('showAuditReport');
    assert.match(
      vscode.window.activeTextEditor.document.getText(),
      /Bug fixed:\*\* clear the error on a retry/,
    );
  });

  it('a check warns, obeys its setting, and is settled by its quick fix', async () => {
    fs.writeFileSync(path.join(second, 'job.ts'), JOB);
    const document = await show('job.ts', second);
    const warnings = () =>
      vscode.languages.getDiagnostics(document.uri).filter(({ code }) => code === 'inexhaustive-switch');
    const hasWarnings = (count) => eventually(() => assert.equal(warnings().length, count));
    const turn = (to) =>
      vscode.workspace.getConfiguration('stateMatrix.checks').update('inexhaustive-switch', to);
    await hasWarnings(1);
    await turn(false);
    await hasWarnings(0);
    await turn(undefined);
    await hasWarnings(1);

    const fix = await eventually(async () => {
      const actions = await vscode.commands.executeCommand(
        'vscode.executeCodeActionProvider',
        document.uri,
        warnings()[0].range,
      );
      return (
        actions.find(({ title }) => title === 'Add the missing cases and a never arm') ??
        assert.fail('No fix yet.')
      );
    });
    await vscode.workspace.applyEdit(fix.edit);
    assert.match(document.getText(), /case 'done':\s+break;\s+default:\s+job satisfies never;/);
    await hasWarnings(0);
  });
});
