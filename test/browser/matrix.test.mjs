import { expect, test } from 'vitest';
import { exclusiveFlags } from '../../scripts/host/samples.mjs';
import {
  button,
  choose,
  count,
  cursorLine,
  names,
  openWindow,
  ORDERS,
  PAYMENT,
  rename,
  text,
  unfold,
} from './window.mjs';

const PAYMENT_STATES = ['draft', 'pending', 'paid', 'declined'];

test('hovering links the cell, the row, the member and the code', async () => {
  const window = await openWindow(PAYMENT);
  const { page, view } = window;
  await window.analyze('Payment');
  await count(view.locator('.cell')).toBe(16);
  await count(view.locator('.pill')).toBe(4);
  const paid = view.locator('.cell', { hasText: 'paid (valid)' });
  const highlighted = page.locator('.view-overlays [class*="TextEditorDecorationType"]');

  await paid.hover();
  await text(view.locator('.row[data-linked] .variant')).toBe('paid');
  await text(view.locator('.union [data-linked]')).toMatch(/^[^\n]*'paid'[^\n]*\s*$/);
  await count(highlighted).toBeGreaterThan(0);
  await window.editor.hover();
  await count(highlighted).toBe(0);

  await window.goTo(24);
  await text(view.locator('.row[data-linked] .variant')).toBe('declined');
  await paid.click();
  await text(view.locator('.headline')).toContain('3 valid');
});

test('filter, sort, tick a range, merge, split, nest and reset', async () => {
  const window = await openWindow(PAYMENT);
  const { view } = window;
  const headline = view.locator('.headline');
  const select = async (first, second) => {
    await window.row(first).locator('.variant').click();
    await window
      .row(second)
      .locator('.variant')
      .click({ modifiers: ['Control'] });
  };
  await window.analyze('Payment');
  await names(view, 'rule').toContain('receiptId while status is not paid');

  await view.getByRole('textbox', { name: 'Filter the rows' }).fill('receiptId');
  await names(view).toEqual(['paid']);
  await view.getByRole('textbox', { name: 'Filter the rows' }).fill('');
  await button(view, '12 impossible').click();
  await names(view).toEqual([]);
  await button(view, '12 impossible').click();
  await choose(view, 'Sort the rows', 'By name');
  await names(view).toEqual(PAYMENT_STATES.toSorted());
  await choose(view, 'Sort the rows', 'By verdict');

  await window.row('draft').getByRole('checkbox').click();
  await window
    .row('paid')
    .getByRole('checkbox')
    .click({ modifiers: ['Shift'] });
  await text(headline).toContain('1 valid');
  await button(view, 'Reset to the suggestion').click();
  await text(headline).toContain('4 valid');

  await window.row('receiptId while status is not paid').click();
  await view.locator('.row[data-kind=listed]').first().getByRole('checkbox').click();
  await text(headline).toContain('5 valid');
  await button(view, 'Reset to the suggestion').click();

  await select('draft', 'pending');
  await button(view, 'Merge the selected rows').click();
  await text(view.locator('.union')).toContain("'draft' | 'pending'");
  await button(view, 'Split the selected variant').click();
  await names(view).toEqual(PAYMENT_STATES);

  await select('paid', 'declined');
  await button(view, 'Nest the selected variants as sub-states').click();
  await text(view.locator('.union')).toContain('type PaymentPaidOrDeclined');

  await button(view, 'Copy as Markdown').click();
  await expect.poll(() => window.clipboard()).toContain('| `paid` | valid | paid | present | absent |');
});

test('each shape changes the union', async () => {
  const files = { 'src/wizard.ts': exclusiveFlags(3).replace('{', '{\n  title?: string;') };
  const window = await openWindow('src/wizard.ts', { files });
  const { view } = window;
  const union = view.locator('.union');
  await window.analyzeAtCursor('Wizard');
  await unfold(view, 'More shapes');
  await choose(view, 'Variant types', 'Named');
  await text(union).toContain('interface WizardStep0');
  await choose(view, 'Variant types', 'Inline');
  await choose(view, 'Shared fields', 'In a base type');
  await text(union).toContain('interface WizardBase');
  await view.getByRole('checkbox', { name: 'Add isX type guards' }).click();
  await text(union).toMatch(/function is\w+\(/);
  await view.getByRole('checkbox', { name: 'Add isX type guards' }).click();
  await choose(view, 'Shared fields', 'On a wrapper');
  await view.getByRole('checkbox', { name: 'Plain literal union' }).click();
  await text(union).toMatch(/'step\d'\s*\| 'step\d'/);
});

test('a bad name is refused with its reason', async () => {
  const window = await openWindow(ORDERS);
  const { page, view } = window;
  await window.analyze('OrdersState');
  await rename(window, 'idle', 'not yet');
  await text(view.getByRole('alert')).toContain('letters, digits');
  await view.getByRole('textbox', { name: 'New name for idle' }).fill('loaded');
  await page.keyboard.press('Enter');
  await text(view.getByRole('alert')).toContain('loaded is taken');
  await page.keyboard.press('Escape');
  await names(view).toContain('idle');

  await view.getByRole('textbox', { name: 'Discriminant' }).fill('my tag');
  await text(view.getByRole('alert')).toContain('not an identifier');
  await text(view.locator('footer')).toContain('Cannot migrate');
});

test('fields are added and removed, and groups switched', async () => {
  const source = `export interface Screen {
  isSaving: boolean;
  saveError?: string;
  isMenuOpen: boolean;
  menuTarget?: string;
}
export const idle: Screen = { isSaving: false, isMenuOpen: false };
export const save = (s: Screen): Screen => ({ ...s, isSaving: true, saveError: undefined });
export const fail = (s: Screen, saveError: string): Screen => ({ ...s, isSaving: false, saveError });
export const open = (s: Screen, menuTarget: string): Screen => ({ ...s, isMenuOpen: true, menuTarget });
export const close = (s: Screen): Screen => ({ ...s, isMenuOpen: false, menuTarget: undefined });
export const target = (s: Screen) => (s.isMenuOpen ? s.menuTarget!.trim() : '');
`;
  const window = await openWindow('src/screen.ts', { files: { 'src/screen.ts': source } });
  const { view } = window;
  const columns = view.locator('.head .value');
  await window.analyzeAtCursor('Screen');
  await unfold(view, /^Fields/);
  await text(columns).toBe('isMenuOpen\nmenuTarget');
  await choose(view, 'Group', 'isSaving, saveError');
  await text(columns).toBe('isSaving\nsaveError');
  await view.locator('.fields').getByRole('checkbox', { name: 'isMenuOpen' }).click();
  await text(view.locator('.headline')).toContain('2 × 2 × 2 = 8');
  await view.locator('.fields').getByRole('checkbox', { name: 'saveError' }).click();
  await text(columns).toBe('isSaving\nisMenuOpen');
});

test('choices survive hiding the view, a reload and edits to the file', async () => {
  const window = await openWindow(PAYMENT);
  const { page, view } = window;
  const chosen = ['draft', 'pending', 'settled', 'declined'];
  await window.analyze('Payment');
  await rename(window, 'paid', 'settled');
  await names(view).toEqual(chosen);

  await window.command('View: Show Explorer');
  await page.locator('.explorer-folders-view').waitFor();
  await window.analyze('Payment');
  await names(view).toEqual(chosen);

  await Promise.all([page.waitForEvent('load'), window.command('Developer: Reload Window')]);
  await names(view).toEqual(chosen);

  await window.goTo(1);
  await page.keyboard.press('Enter');
  await text(view.locator('.title .place')).toBe('payment.ts:2');
  await names(view).toEqual(chosen);
});

test('a leak shows its chain of writes, and the view shows the smells', async () => {
  const cache = `import type { OrdersState } from './orders/orders-state';
export const restore = (text: string): OrdersState => JSON.parse(text);
`;
  const window = await openWindow(ORDERS, { files: { 'src/cache.ts': cache } });
  const { page, view } = window;
  await window.analyze('OrdersState');
  await count(page.locator('.squiggly-warning')).toBeGreaterThan(0);
  await view.locator('.row[data-verdict=leak] .variant').click();
  await text(view.locator('.chain')).toMatch(/isLoading: true[^]*\.\.\.state, isError: true/);
  await view.locator('.chain .code-line').last().click();
  await cursorLine(window).toContain('Ln 24,');
  await text(view.locator('[data-section=Smells]')).toContain('Parallel booleans');

  await text(view.locator('[data-section="Unseen sources"]')).toContain('cache.ts:2');
});

test('a million rows are drawn as blocks and never listed', async () => {
  const window = await openWindow('src/wizard.ts', { files: { 'src/wizard.ts': exclusiveFlags(20) } });
  const { view } = window;
  const headline = view.locator('.headline');
  await window.analyzeAtCursor('Wizard');
  await window.addEveryField();
  await text(headline).toBe('2²⁰ = 1,048,576 combinations, 20 valid');
  await count(view.locator('svg[data-kind=blocks]')).toBe(1);
  await view.locator('.row[data-kind=rule]').first().click();
  await view.getByText(/^Show more \([\d,]{6,} left\)/).click();
  await count(view.locator('.row[data-kind=listed]')).toBe(40);
  await view.locator('.row[data-kind=listed]').first().getByRole('checkbox').click();
  await text(headline).toContain('21 valid');
});

test('transitions: strike one out, see its code, and generate the function', async () => {
  const window = await openWindow(PAYMENT);
  const { view } = window;
  await window.analyze('Payment');
  await button(view, 'paid, dead end').waitFor();
  await button(view, 'submit: from declined to pending').click();
  await view.getByRole('checkbox', { name: 'Allow declined to pending' }).click();
  await button(view, 'declined, dead end').waitFor();
  await text(view.locator('.steps [data-struck]')).toMatch(/submit makes this move[^]*payment\.ts:14/);

  await button(view, 'Copy as Mermaid').click();
  await expect.poll(() => window.clipboard()).toMatch(/^stateDiagram-v2[^]*s1 --> s2: settle/);
  await button(view, 'Generate a transition function').click();
  await expect.poll(() => window.editorText()).toMatch(/pending: \['paid', 'declined'\],[^]*declined: \[\],/);
});
