import { expect, test } from 'vitest';
import { seriousFindings } from './axe.mjs';
import { button, count, cursorLine, names, openWindow, ORDERS, PAYMENT, text } from './window.mjs';

/** All that these tests may do once their file is open. */
function keyboardOf({ page }) {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const type = (words) => page.keyboard.type(words);
  const tabTo = async (target, key = 'Tab') => {
    const element = await target.elementHandle();
    await expect.poll(() => page.evaluate(() => document.activeElement.tagName)).toBe('IFRAME');
    const isFocused = () => element.evaluate((own) => own.matches(':focus'));
    for (let presses = 0; presses < 60 && !(await isFocused()); presses++) await press(key);
    expect(await isFocused(), String(target)).toBe(true);
  };
  const activate = async (target, key) => {
    await tabTo(target, key);
    await press('Enter');
  };
  const command = async (title) => {
    const input = page.locator('.quick-input-widget input[type=text]:focus');
    const offered = page.locator('.quick-input-list .focused .label-name:visible');
    // An editor that is still loading may take the focus, which closes the palette.
    const offer = async () => {
      if (!(await input.isVisible())) await press('F1');
      else if ((await input.inputValue()) === '>') await page.keyboard.insertText(title);
      return offered.allInnerTexts();
    };
    await expect.poll(offer, { interval: 300 }).toEqual([title]);
    await press('Enter');
  };
  return { press, type, tabTo, activate, command };
}

test('by keyboard alone: from the cursor to a migration, and back', async () => {
  const window = await openWindow(PAYMENT);
  const { page, view } = window;
  const { press, type, tabTo, activate, command } = keyboardOf(window);
  await window.lenses.waitFor();
  await press('ArrowDown');
  await command('State Matrix: Analyze State Type');

  await window.shows('Payment');
  await tabTo(view.getByRole('textbox', { name: 'Filter the rows' }));
  await type('receiptId');
  await names(view).toEqual(['paid']);
  await press('Control+a', 'Backspace');
  await count(view.locator('.row[data-kind=line]')).toBe(4);
  await tabTo(view.getByRole('combobox', { name: 'Sort the rows' }));
  await press('ArrowDown');
  await names(view).toEqual(['declined', 'draft', 'paid', 'pending']);
  await press('ArrowUp');
  await names(view).toEqual(['draft', 'pending', 'paid', 'declined']);

  await tabTo(window.row('draft'));
  await press('Shift+ArrowDown', 'Space');
  await text(view.locator('.headline')).toContain('2 valid');
  await press('Space');
  await activate(button(view, 'Merge the selected rows'), 'Shift+Tab');
  await names(view).toEqual(['draft', 'paid', 'declined']);
  await activate(button(view, 'Split the selected variant'));

  await tabTo(window.row('draft'));
  await press('ArrowDown', 'ArrowDown', 'F2');
  await type('settled');
  await press('Enter');
  await names(view).toContain('settled');

  await tabTo(view.getByRole('combobox', { name: 'Style' }));
  await press('ArrowDown', 'ArrowDown');
  await text(view.getByRole('combobox', { name: 'Style' }).locator('.selected-value')).toBe('Keep values');

  await activate(button(view, 'Preview'));
  await page.locator('.multiDiffEditor .line-insert').first().waitFor();
  await command('State Matrix: Focus on Matrix View');
  await activate(button(view, 'Migrate'));
  await text(view.locator('h1')).toContain('Migrated Payment');
  expect(await seriousFindings(view)).toEqual([]);

  await command('View: Focus Active Editor Group');
  await press('Control+z');
  await count(page.locator('.tab.dirty')).toBe(0);
  await names(view).toContain('settled');
});

test('by keyboard alone: evidence, fields, transitions and copies', async () => {
  const window = await openWindow(ORDERS);
  const { view } = window;
  const { press, tabTo, activate, command } = keyboardOf(window);
  await window.lenses.waitFor();
  await press('ArrowDown', 'ArrowDown', 'ArrowDown');
  await command('State Matrix: Analyze State Type');
  await window.shows('OrdersState');

  await activate(button(view, '1 leak'));
  await names(view).toEqual(['loadingError']);
  await activate(button(view, 'Copy as Markdown'));
  await expect.poll(() => window.clipboard()).toContain('| `loadingError` | leak |');
  await tabTo(window.row('loadingError'));
  await text(view.locator('.union [data-linked]')).toContain('loadingError');
  await press('ArrowRight');
  await activate(view.locator('.chain .code-line').last());
  await cursorLine(window).toContain('Ln 24,');
  await command('State Matrix: Focus on Matrix View');

  const fields = view.getByRole('button', { name: /^Fields/ });
  await tabTo(fields);
  if ((await fields.getAttribute('aria-expanded')) === 'false') await press('Enter');
  await tabTo(view.locator('.fields').getByRole('checkbox', { name: 'orders' }));
  await press('Space');
  await text(view.locator('.headline')).toContain('= 8 combinations');
  await activate(button(view, 'Back to the suggested fields'), 'Shift+Tab');
  await text(view.locator('.headline')).toContain('= 16 combinations');

  await activate(button(view, 'Copy as Mermaid'));
  await expect.poll(() => window.clipboard()).toMatch(/^stateDiagram-v2/);
  await tabTo(button(view, 'loadingError, leak'));
  await tabTo(button(view, 'fail: from loading to loadingError'));
  await press('Delete');
  await text(view.locator('.steps [data-struck]')).toContain('orders-state.ts:24');
  await activate(button(view, 'Generate a transition function'));
  await expect.poll(() => window.editorText()).toMatch(/loading: \['loaded', 'failed'\]/);
});

test('by keyboard alone: the findings tree and New State Type', async () => {
  const window = await openWindow('src/new.ts', { files: { 'src/new.ts': '' } });
  const { page } = window;
  const { press, command } = keyboardOf(window);
  const widget = page.locator('.quick-input-widget');
  await command('State Matrix: New State Type');
  for (const step of ['Remote data', '(2/3)', '(3/3)']) {
    await text(widget).toContain(step);
    await press('Enter');
  }
  await expect.poll(() => window.editorText()).toMatch(/type RemoteData<T> =[^]*case 'failure'/);

  await command('State Matrix: Scan Workspace');
  const tree = page.locator('.sidebar .tree-explorer-viewlet-tree-view');
  await text(tree.locator('.monaco-list-row')).toMatch(/^Reaches an invalid state[^]*invalid states/);
  await command('State Matrix: Focus on Findings View');
  await tree.locator('.monaco-list:focus').waitFor();
  await press('Home', 'ArrowDown');
  const name = await tree.locator('.focused[aria-level="2"] .label-name').innerText();
  await press('Enter');
  await window.shows(name);
  await page.locator('.sidebar .pane-header', { hasText: 'Findings' }).press('Enter');
});
