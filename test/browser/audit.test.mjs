import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { button, openWindow, text, write } from './window.mjs';

const source = (reset) => `export interface Fetch { isLoading: boolean; error: string | null }
export const initial: Fetch = { isLoading: false, error: null };
export const fail = (s: Fetch, error: string): Fetch => ({ ...s, isLoading: false, error });
export const start = (s: Fetch): Fetch => ({ ...s, isLoading: true${reset} });
`;

test('Audit Bug History lists a finding, and the matrix counts its past fixes', async () => {
  const window = await openWindow('src/fetch.ts', { files: { 'src/fetch.ts': source('') } });
  const { page, view, root, folder } = window;
  const file = join(folder, 'src/fetch.ts');
  const config = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const git = (...args) =>
    execFileSync('git', [...config.flatMap((entry) => ['-c', entry]), ...args], { cwd: root });
  try {
    git('init', '-q');
    git('add', file);
    git('commit', '-qm', 'Start');
    write(file, source(', error: null'));
    git('commit', '-qam', 'fix: clear the error on a retry');

    await window.command('State Matrix: Audit Bug History');
    await page.locator('.sidebar .monaco-list-row', { hasText: 'clear the error on a retry' }).click();
    await window.shows('Fetch');
    await button(view, '1 past fix').click();
    await text(page.locator('.monaco-diff-editor .modified .view-lines')).toContain('true, error: null');
  } finally {
    rmSync(join(root, '.git'), { recursive: true, force: true });
  }
  // The view that the audit added would leave the matrix less room in the next test.
  await page.locator('.sidebar .pane-header', { hasText: 'Bug History' }).locator('h3').click();
});
