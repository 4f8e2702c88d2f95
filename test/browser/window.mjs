import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { launchBrowser } from '../../scripts/host/browser.mjs';
import { linkDependencies, ROOT } from '../../scripts/host/run.mjs';
import { Workbench } from '../../scripts/host/workbench.mjs';

export const ORDERS = 'src/orders/orders-state.ts';
export const PAYMENT = 'src/checkout/payment.ts';

const scratch = inject('scratch');
/** One for all the files. It ends with this process. */
const browser = await launchBrowser();

/** A window takes long to load, so a test that passes hands its own on to the next. */
let spare;
let copies = 0;

/**
 * A window on a new copy of the examples, with `files` added. With `alone`, or `options` for the window, the test has
 * one to itself. A test that fails leaves a screenshot in .cache/failures.
 */
export async function openWindow(file, { files = {}, alone = false, ...options } = {}) {
  const isShared = !alone && Object.keys(options).length === 0;
  const reused = isShared ? spare : undefined;
  if (isShared) spare = undefined;
  const root = reused?.root ?? linkDependencies(mkdtempSync(join(scratch, 'window-')));
  if (!reused) write(join(root, '.vscode/settings.json'), '{}');
  const folder = join(root, `shop-${++copies}`);
  // Moved in whole, since the editor's watcher misses what is written into a folder that is only just there.
  const draft = mkdtempSync(join(scratch, 'draft-'));
  cpSync(join(ROOT, 'examples'), draft, { recursive: true });
  for (const [name, content] of Object.entries(files)) write(join(draft, name), content);
  renameSync(draft, folder);

  const { origin = inject('origin'), ...rest } = options;
  const window = reused ?? (await Workbench.open(browser, origin, root, rest));
  onTestFinished(async ({ task }) => {
    if (task.result.state === 'fail') {
      const name = `${task.name.replaceAll(/\W+/g, '-')}.png`;
      await window.page.screenshot({ path: join(ROOT, '.cache/failures', name) }).catch(() => undefined);
    } else if (isShared) {
      spare = await tidy(window).catch(() => undefined);
    }
    if (spare !== window) await window.close();
  });
  window.folder = folder;
  if (file) await window.openFile(file);
  return window;
}

export function write(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

async function tidy(window) {
  const tabs = window.page.locator('.editor-group-container .tab');
  const dirty = window.page.locator('.editor-group-container .tab.dirty');
  const closed = (index) => tabs.nth(index).waitFor({ state: 'detached' });
  while ((await dirty.count()) > 0) {
    const open = await tabs.count();
    await dirty.first().click();
    await window.command('View: Revert and Close Editor');
    await closed(open - 1);
  }
  if ((await window.page.locator('.notification-toast').count()) > 0) {
    await window.command('Notifications: Clear All Notifications');
  }
  await window.command('View: Close All Editors');
  await closed(0);
  const hasView = (await window.page.locator('iframe.webview.ready').count()) > 0;
  if (hasView && (await window.view.locator('.explorer').count()) > 0) {
    await window.command('State Matrix: Close Matrix');
    await window.view.locator('.explorer').waitFor({ state: 'detached' });
  }
  rmSync(window.folder, { recursive: true, maxRetries: 5 });
  return window;
}

/** `await text(locator).toContain('…')` waits until that holds. */
export const text = (locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' '));
export const count = (locator) => expect.poll(() => locator.count());
export const rowNames = (view, kind = 'line') =>
  view.locator(`.row[data-kind=${kind}]`).evaluateAll((rows) => rows.map((row) => row.dataset.name));
export const names = (view, kind) => expect.poll(() => rowNames(view, kind));

export const button = (view, name) => view.getByRole('button', { name, exact: true });
export const cursorLine = (window) => text(window.page.locator('#status\\.editor\\.selection'));
export const notifications = (window) => text(window.page.locator('.notification-list-item-message'));

/** Opens a folded part of the view. The view remembers these from test to test. */
export async function unfold(view, name) {
  const heading = view.getByRole('button', { name });
  if ((await heading.getAttribute('aria-expanded')) === 'false') await heading.click();
}

export async function choose(view, label, option) {
  const dropdown = view.getByRole('combobox', { name: label });
  await dropdown.click();
  await dropdown.getByRole('option', { name: option, exact: true }).click();
}

export async function rename(window, from, to) {
  await window.row(from).locator('.variant').dblclick();
  await window.view.getByRole('textbox', { name: `New name for ${from}` }).fill(to);
  await window.page.keyboard.press('Enter');
}
