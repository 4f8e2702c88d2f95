import { expect, test } from 'vitest';
import { exclusiveFlags } from '../../scripts/host/samples.mjs';
import { count, openWindow, text } from './window.mjs';

const PANEL = `export interface Panel {
  page: 'help' | 'about' | 'theme' | 'privacy' | 'voice-model' | 'agent-editor';
  agent?: { identifier: string; displayName: string; description: string; instructions: string };
}
export const help: Panel = { page: 'help' };
export const about: Panel = { page: 'about' };
export const theme: Panel = { page: 'theme' };
export const privacy: Panel = { page: 'privacy' };
export const voice: Panel = { page: 'voice-model' };
export const edit = (identifier: string): Panel => ({
  page: 'agent-editor',
  agent: { identifier, displayName: '', description: '', instructions: '' },
});
export const title = (panel: Panel): string => (panel.page === 'agent-editor' ? panel.agent!.identifier : '');
`;

test("a row lights up the whole of its member in the plan's union, even one that it shares", async () => {
  const window = await openWindow('src/panel.ts', { files: { 'src/panel.ts': PANEL } });
  const { view } = window;
  const lit = view.locator('.union [data-linked]');
  await window.analyzeAtCursor('Panel');
  await text(view.locator('.union')).toContain("'privacy' | 'voice-model'");
  await window.row('voiceModel').hover();
  await text(lit).toMatch(/^\s*\| \{ page: 'help' .* 'voice-model' \}\s*$/);
  await window.row('agentEditor').hover();
  await text(lit).toMatch(/^\s*\| \{\s+page: 'agent-editor';[^]*instructions: string \};\s+\}/);
  await count(view.locator('.union [data-hint]')).toBe(0);
});

test('a narrow row lists its free fields together, and names the one that is off', async () => {
  const source = `export interface Reply {
  wasBlockedByPolicy: boolean;
  replacementModel?: string;
  replacementPrompt?: string;
}
export const blocked: Reply = { wasBlockedByPolicy: true };
export const allowed = (replacementModel?: string, replacementPrompt?: string): Reply => ({
  wasBlockedByPolicy: false,
  replacementModel,
  replacementPrompt,
});
`;
  const window = await openWindow('src/reply.ts', { files: { 'src/reply.ts': source } });
  await window.setSidebarWidth(300);
  await window.analyzeAtCursor('Reply');
  await window.addEveryField();
  await text(window.view.locator('.chips')).toMatch(
    /replacementModel, replacementPrompt: any\s+wasBlockedByPolicy: off/,
  );
});

test('in two columns the union stays in sight of the last row, whose long line of code ends in an ellipsis', async () => {
  const window = await openWindow('src/wizard.ts', { files: { 'src/wizard.ts': exclusiveFlags(20) } });
  const { view } = window;
  await window.analyzeAtCursor('Wizard');
  await window.addEveryField();
  await window.setSidebarWidth(900);
  await window.row('step19').getByRole('checkbox').click();
  await text(view.locator('[data-section=Union] .summary')).toBe('19 variants');
  const topOf = (selector) => view.locator(selector).evaluate((part) => part.getBoundingClientRect().top);
  expect(await topOf('h1')).toBeLessThan(0);
  expect(await topOf('.union')).toBeGreaterThan(0);
  await text(window.row('step19').locator('.code-line code')).toMatch(/…$/);
  await window.setSidebarWidth(300);
});
