import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { startServer } from '../../scripts/host/server.mjs';
import { processes } from '../editor/processes.cjs';
import { button, count, names, notifications, openWindow, PAYMENT, rename, text } from './window.mjs';

/** The compiler that works on this window's own folder, and the engine that started it. */
function familyOf(window) {
  const all = processes();
  const compiler = all.find(({ command }) => command.includes(`--api --cwd ${window.root}`));
  const engine = all.find(({ pid, command }) => pid === compiler?.parent && command.includes('engine.mjs'));
  if (!engine) throw new Error('This window has no engine.');
  return { compiler: compiler.pid, engine: engine.pid };
}

const running = (...pids) => expect.poll(() => processes().filter(({ pid }) => pids.includes(pid)));
const planned = (window) => window.view.locator('footer[data-plan=ready]').waitFor();

test.each(['engine', 'compiler'])('the view recovers when the %s dies', async (victim) => {
  const window = await openWindow(PAYMENT);
  await window.analyze('Payment');
  await rename(window, 'paid', 'settled');
  await planned(window);
  const family = familyOf(window);
  process.kill(family[victim], 'SIGKILL');
  await running(family.compiler).toEqual([]);

  await window.goTo(1);
  await window.page.keyboard.press('Enter');
  await text(window.view.locator('.title .place')).toBe('payment.ts:2');
  await planned(window);
  await names(window.view).toContain('settled');
  await count(window.lenses).toBe(1);
});

test('the lens and the matrix stay while the file does not parse', async () => {
  const window = await openWindow(PAYMENT);
  const { page, view } = window;
  await window.analyze('Payment');
  await window.lenses.evaluate((lens) => {
    const seen = (globalThis.lensTexts = new Set());
    const lines = lens.closest('.monaco-editor');
    const look = () => seen.add(lines.querySelector('.codelens-decoration')?.textContent);
    new MutationObserver(look).observe(lines, { childList: true, subtree: true });
  });
  await window.goTo(3);
  await page.keyboard.type('?? ');
  await text(view.locator('header')).toContain('syntax error');
  await button(view, 'Migrate').click();
  await notifications(window).toContain('syntax error');

  await window.command('File: Revert File');
  await planned(window);
  await text(view.locator('header')).not.toContain('syntax error');
  expect(await page.evaluate(() => [...globalThis.lensTexts])).toEqual(['12 invalid states']);
});

test('a read-only file is named, and nothing changes', async () => {
  const window = await openWindow(PAYMENT);
  chmodSync(join(window.folder, 'src/checkout/receipt.ts'), 0o444);
  await window.analyze('Payment');
  await button(window.view, 'Migrate').click();
  await notifications(window).toMatch(/receipt\.ts is read-only/);
  expect(await window.page.locator('.tab.dirty').count()).toBe(0);
});

test('slow work shows that it is under way, and can be cancelled', async () => {
  const window = await openWindow(PAYMENT);
  const { page, view } = window;
  await window.lenses.waitFor();
  const { engine } = familyOf(window);
  process.kill(engine, 'SIGSTOP');
  try {
    await window.lenses.click();
    await text(view.locator('.status')).toContain('Analyzing');
    await button(view, 'Cancel').click();
    await button(view, 'Scan Workspace').click();
    await text(view.locator('.status')).toContain('Scanning');
    await button(view, 'Cancel').click();
    await text(page.locator('.sidebar')).toContain('The scan was cancelled.');
  } finally {
    process.kill(engine, 'SIGCONT');
  }
  await window.analyze('Payment');
});

test('no process outlives the window', async () => {
  const window = await openWindow(PAYMENT);
  await window.lenses.waitFor();
  const { engine, compiler } = familyOf(window);
  await window.close();
  await running(engine, compiler).toEqual([]);
});

test('it works in a workspace that is not trusted, and no process outlives an editor that is killed', async () => {
  const settings = { 'security.workspace.trust.startupPrompt': 'never' };
  const server = await startServer({ vsix: inject('vsix'), restricted: true, settings });
  onTestFinished(() => server.stop());
  const window = await openWindow(PAYMENT, { origin: server.origin });
  await text(window.page.locator('.statusbar')).toContain('Restricted Mode');
  await window.analyze('Payment');
  await planned(window);

  const { engine, compiler } = familyOf(window);
  await server.stop();
  await running(engine, compiler).toEqual([]);
});
