import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, inject, onTestFinished } from 'vitest';
import { launchBrowser } from '../../scripts/host/browser.mjs';
import { copyProject, ROOT } from '../../scripts/host/run.mjs';
import { Workbench } from '../../scripts/host/workbench.mjs';

export const ORDERS = 'src/orders/orders-state.ts';
export const PAYMENT = 'src/checkout/payment.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

/** A new window on a copy of the examples, with `files` added. A test that fails leaves a screenshot in .cache. */
export async function openWindow(file, { files = {}, origin = inject('origin'), ...options } = {}) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'state-matrix-')));
  const folder = copyProject(join(ROOT, 'examples'), join(scratch, 'shop'));
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  const window = await Workbench.open(browser, origin, folder, { file, ...options });
  onTestFinished(async ({ task }) => {
    if (task.result.state === 'fail') {
      await window.page.screenshot({
        path: join(ROOT, '.cache/failures', `${task.name.replaceAll(/\W+/g, '-')}.png`),
      });
    }
    await window.close();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  return Object.assign(window, { folder, write });
}

/** `await text(locator).toContain('…')` waits until that holds. */
export const text = (locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' '));
export const count = (locator) => expect.poll(() => locator.count());
export const names = (view, kind = 'line') =>
  expect.poll(() =>
    view.locator(`.row[data-kind=${kind}]`).evaluateAll((rows) => rows.map((row) => row.dataset.name)),
  );

export const button = (view, name) => view.getByRole('button', { name, exact: true });
export const cursorLine = (window) => text(window.page.locator('#status\\.editor\\.selection'));
export const notifications = (window) => text(window.page.locator('.notification-list-item-message'));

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
