import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  button,
  choose,
  count,
  cursorLine,
  names,
  notifications,
  openWindow,
  ORDERS,
  PAYMENT,
  rename,
  text,
} from './window.mjs';

test('from the lens to a migrated project, and back with one undo', async () => {
  const window = await openWindow(ORDERS);
  const { page, view } = window;
  const union = view.locator('.union');
  const onDisk = readFileSync(join(window.folder, ORDERS), 'utf8');

  await text(window.lenses).toBe('12 invalid states · 1 reachable');
  await window.analyze('OrdersState');
  await text(view.locator('.headline')).toBe('2 × 2 × 2 × 2 = 16 combinations, 4 valid');
  await count(view.locator('.table').getByRole('checkbox', { checked: true })).toBe(5);
  await count(view.locator('.reason .place')).toBe(5);
  await window.row('loading').locator('.reason .place').click();
  await cursorLine(window).toContain('Ln 14,');

  await window.row('loading').getByRole('checkbox').click();
  await text(union).not.toContain("'loading'");
  await window.row('loading').getByRole('checkbox').click();
  await rename(window, 'loading', 'fetching');
  await choose(view, 'Style', 'Keep values');
  await text(union).toContain('isLoading: true');
  await choose(view, 'Style', 'Tag');
  await view.getByRole('textbox', { name: 'Discriminant' }).fill('phase');
  await text(union).toContain("phase: 'fetching'");
  await text(view.locator('footer')).toContain('2 files');
  await text(view.locator('.facts')).toMatch(/sites rewritten[^]*assertion[^]*OrderList\.tsx/);

  await button(view, 'Preview').click();
  await text(page.locator('.multiDiffEditor')).toContain("phase === 'fetching'");
  await text(page.locator('.tab.active')).toMatch(/Migration of OrdersState.*2 files/);
  expect(await page.locator('.tab.dirty').count()).toBe(0);

  await button(view, 'Migrate').click();
  await text(view.locator('h1')).toContain('Migrated OrdersState');
  await count(page.locator('.tab.dirty')).toBe(2);
  await window.openFile(ORDERS);
  await expect.poll(() => window.editorText()).toContain("{ phase: 'fetching'");
  await count(window.lenses).toBe(0);

  await window.editor.click();
  await page.keyboard.press('Control+z');
  await count(page.locator('.tab.dirty')).toBe(0);
  await expect.poll(() => window.editorText()).toBe(onDisk);
  await text(union).toContain("phase: 'fetching'");
  await count(window.lenses).toBe(1);
});

test('the palette, the context menu and the light bulb all open the matrix', async () => {
  const window = await openWindow('src/checkout/receipt.ts');
  const { page, view } = window;
  const showsPayment = async () => {
    await text(view.locator('.headline')).toBe('4 × 2 × 2 = 16 combinations, 4 valid');
    await window.command('State Matrix: Close Matrix');
    await button(view, 'Scan Workspace').waitFor();
  };

  await window.goTo(4, 9);
  await window.command('State Matrix: Analyze State Type');
  await showsPayment();

  await window.goTo(3, 40);
  await page.keyboard.press('Shift+F10');
  await page.getByRole('menuitem', { name: 'Analyze State Type' }).hover();
  await page.keyboard.press('Enter');
  await showsPayment();

  await window.openFile(PAYMENT);
  await window.lenses.waitFor();
  await window.goTo(1, 20);
  await page.locator('.lightBulbWidget, .codicon-gutter-lightbulb').first().waitFor();
  // A click that has to be tried again scrolls the bulb under the sticky first line.
  await page.keyboard.press('ControlOrMeta+.');
  const action = page.locator('.action-widget .monaco-list-row', { hasText: 'Analyze State Type' });
  await action.hover({ force: true });
  await action.click();
  await showsPayment();

  await window.goTo(7);
  await window.command('State Matrix: Analyze State Type');
  await notifications(window).toMatch(/nothing|no type/i);
});

test('unsaved text is what gets analysed and migrated', async () => {
  const file = 'src/checkout/coupon.ts';
  const window = await openWindow(file);
  const { page, view } = window;
  const onDisk = readFileSync(join(window.folder, file), 'utf8');
  await window.analyze('CouponResult');
  await window.goTo(6);
  await page.keyboard.insertText('export const cut = (r: CouponResult) => (r.ok ? r.discount! : 0);');
  await expect.poll(() => window.editorText()).toContain('r.ok ? r.discount! : 0');
  await button(view, 'Migrate').click();
  await expect.poll(() => window.editorText()).toContain('r.ok ? r.discount : 0');
  expect(readFileSync(join(window.folder, file), 'utf8')).toBe(onDisk);
  await button(view, 'Done').click();
});

test('independent fields, a lone flag and a union get no lens', async () => {
  const quiet = `export interface Look { isBold: boolean; isItalic: boolean; colour?: string }
export interface Lamp { isOn: boolean }
export type Reply = { ok: true; body: string } | { ok: false; reason: string };
`;
  const coupon = readFileSync(new URL('../../examples/src/checkout/coupon.ts', import.meta.url), 'utf8');
  const window = await openWindow('src/mixed.ts', { files: { 'src/mixed.ts': quiet + coupon } });
  await window.analyze('CouponResult');
  expect(await window.lenses.count()).toBe(1);
});

test('a blocked migration lists its places and changes nothing', async () => {
  const window = await openWindow(PAYMENT);
  const { page, view } = window;
  await window.analyze('Payment');
  await names(view).toEqual(['draft', 'pending', 'paid', 'declined']);
  await window.row('pending').getByRole('checkbox').click();
  await text(window.row('pending').getByRole('alert')).toMatch(/Conflict[^]*status: 'pending'/);
  await text(view.locator('footer')).toContain('Blocked in');

  await button(view, 'Migrate').click();
  await notifications(window).toContain('Nothing was changed');
  await view.locator('.blockers .code-line', { hasText: 'payment.ts:14' }).first().click();
  await cursorLine(window).toContain('Ln 14,');

  for (const name of ['draft', 'paid', 'declined']) await window.row(name).getByRole('checkbox').click();
  await button(view, 'Migrate').click();
  await notifications(window).toContain('No row is ticked');
  expect(await page.locator('.tab.dirty').count()).toBe(0);
});

test("the user's text stays text, and the page can load nothing", async () => {
  const markup = '<img src=x class=injected>';
  const source = `export interface Odd {
  /** ${markup} */
  kind: '${markup}' | 'plain';
  data?: string;
}
export const a: Odd = { kind: '${markup}', data: '' };
export const b: Odd = { kind: 'plain' };
export const read = (odd: Odd) => (odd.kind === 'plain' ? 0 : odd.data!.length);
`;
  const window = await openWindow('src/odd.ts', { files: { 'src/odd.ts': source } });
  const { view } = window;
  await window.analyze('Odd');
  await text(view.locator('.union')).toContain(markup);
  await text(view.locator('.table')).toContain(markup);
  expect(await view.locator('img').count()).toBe(0);
  const policy = await view.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'none'; script-src 'nonce-[^' ]+';/);
  expect(policy).not.toContain('unsafe');
});
