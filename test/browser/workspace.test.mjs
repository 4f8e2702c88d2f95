import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seriousFindings } from './axe.mjs';
import { button, count, names, openWindow, ORDERS, PAYMENT, rename, text, write } from './window.mjs';

test('the empty view offers a scan, which fills a ranked tree', async () => {
  const window = await openWindow(undefined, { alone: true });
  const { page, view } = window;
  const rows = page.locator('.sidebar .tree-explorer-viewlet-tree-view .monaco-list-row');
  await page.getByRole('tab', { name: 'State Matrix' }).locator('a').click();
  await button(view, 'Scan Workspace').click();
  await text(rows).toMatch(/^Reaches an invalid state[^]*OrdersState\s*12 invalid states · 1 reachable/);
  await text(view.locator('.findings')).toContain('OrdersState');
  await expect.poll(() => seriousFindings(view)).toEqual([]);

  await rows.filter({ hasText: 'OrdersState' }).click();
  await text(view.locator('h1')).toBe('OrdersState');
  await text(page.locator('.tab.active')).toMatch(/orders-state\s*\.ts/);
  await window.command('State Matrix: Group Findings by File');
  await text(rows).toContain('src/orders/orders-state.ts');
});

test('New State Type writes a union with its switch', async () => {
  const window = await openWindow('src/upload.ts', { files: { 'src/upload.ts': '' } });
  const { page } = window;
  const widget = page.locator('.quick-input-widget');
  const answer = async (step, value) => {
    await text(widget).toContain(step);
    await widget.locator('input[type=text]').fill(value);
    await page.keyboard.press('Enter');
  };
  await window.command('State Matrix: New State Type');
  await text(widget).toMatch(/Remote data[^]*Result[^]*Connection[^]*Form field[^]*Lifecycle/);
  await window.pick('Your own states');
  await answer('(2/3)', 'Upload');
  await answer('(3/3)', 'waiting, sent(url)');
  await text(widget).toContain('needs a name and a type');
  await answer('(3/3)', 'waiting, sent(url: string)');
  await expect
    .poll(() => window.editorText())
    .toMatch(/\| \{ status: 'sent'; url: string \};[^]*satisfies never/);
});

test('the matrix opens in an editor tab, in step with the sidebar', async () => {
  const window = await openWindow(PAYMENT);
  await window.analyze('Payment');
  await window.command('State Matrix: Open Matrix in Editor');
  await window.row('draft', window.tab).getByRole('checkbox').click();
  await text(window.view.locator('.headline')).toContain('3 valid');
  await rename(window, 'paid', 'settled');
  await names(window.tab).toContain('settled');
});

test('the settings switch the lens off, and give the default names', async () => {
  const window = await openWindow(ORDERS);
  const { view } = window;
  const set = (settings) => write(join(window.root, '.vscode/settings.json'), JSON.stringify(settings));
  try {
    set({ 'stateMatrix.names.discriminant': 'stage', 'stateMatrix.names.transitionFunction': 'advance' });
    await window.analyze('OrdersState');
    await text(view.locator('.union')).toContain("stage: 'idle'");
    await button(view, 'Generate a transition function').click();
    await expect.poll(() => window.editorText()).toContain('function advance');

    await window.openFile(PAYMENT);
    for (const hiding of [
      { 'stateMatrix.lens.enabled': false },
      { 'stateMatrix.lens.minimumInvalidStates': 13 },
      { 'stateMatrix.exclude': ['checkout/'] },
    ]) {
      set({});
      await count(window.lenses).toBe(1);
      set(hiding);
      await count(window.lenses).toBe(0);
    }
  } finally {
    set({});
  }
  await count(window.lenses).toBe(1);
});

test('the hover, the log and the walkthrough', async () => {
  const window = await openWindow(ORDERS);
  const { page } = window;
  await window.lenses.waitFor();
  await window.goTo(3, 20);
  await window.command('Show or Focus Hover');
  await text(page.locator('.monaco-hover')).toContain('16 combinations, 4 valid');
  await page.locator('.monaco-hover a', { hasText: 'Open the State Matrix' }).click();
  await text(window.view.locator('h1')).toBe('OrdersState');

  await window.command('State Matrix: Show Log');
  await text(page.locator('.part.panel .view-lines')).toContain('analyze');

  await window.command('Welcome: Open Walkthrough...');
  await window.pick('Get Started with State Matrix');
  await count(page.locator('.getting-started-step')).toBe(4);
  await text(page.locator('.getting-started-step')).toContain('Migrate to a union');
});

test('another language gets the lens and the matrix, and Generate in place of Migrate', async () => {
  const source = `pub struct Upload {
    pub is_done: bool,
    pub url: Option<String>,
}

pub fn start() -> Upload {
    Upload { is_done: false, url: None }
}

pub fn finish(url: String) -> Upload {
    Upload { is_done: true, url: Some(url) }
}

pub fn link(upload: Upload) -> String {
    if upload.is_done { upload.url.unwrap() } else { String::new() }
}
`;
  const window = await openWindow('src/upload.rs', { files: { 'src/upload.rs': source } });
  const { view } = window;
  await window.analyze('Upload');
  await text(view.locator('.union')).toContain('enum');
  await text(view.locator('[data-part=sites-to-move]')).toContain('upload.rs:15');
  await button(view, 'Generate').click();
  await text(view.locator('h1')).toContain('Generated a sum type');
  await count(window.page.locator('.tab.dirty')).toBe(1);
  await button(view, 'Done').click();
});
