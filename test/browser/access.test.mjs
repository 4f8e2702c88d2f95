import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LONG_TYPE, withLongNames } from '../../scripts/host/samples.mjs';
import { seriousFindings } from './axe.mjs';
import { openWindow, ORDERS, rename, rowNames, unfold, write } from './window.mjs';

test('in each theme, narrow and wide, with long names: axe finds nothing serious and nothing is clipped', async () => {
  const file = 'src/orders/international-subscription-renewal-reconciliation-state.ts';
  const source = withLongNames(readFileSync(new URL(`../../examples/${ORDERS}`, import.meta.url), 'utf8'));
  const window = await openWindow(file, { files: { [file]: source } });
  const { page, view } = window;
  const viewport = page.viewportSize();
  // axe judges the contrast of what is in sight.
  await page.setViewportSize({ width: 1400, height: 2800 });
  await window.analyze(LONG_TYPE);
  await rename(window, (await rowNames(view))[1], 'waitingForTheUpstreamBillingProviderToAnswer');
  await view.locator('.row[data-verdict=leak] .variant').click();
  await view.locator('.row[data-kind=rule]').first().click();
  await view.locator('.row[data-verdict=valid]').first().getByRole('checkbox').click();
  await unfold(view, /^Fields/);
  await unfold(view, 'More shapes');
  await view.locator('.event').last().click();
  await view.locator('.blockers').waitFor();
  const frame = await (await view.locator('body').elementHandle()).ownerFrame();

  const themes = [
    'Default Light Modern',
    'Default High Contrast',
    'Default High Contrast Light',
    'Default Dark Modern',
  ];
  const kinds = ['vscode-light', 'vscode-high-contrast', 'vscode-high-contrast-light', 'vscode-dark'];
  for (const [index, theme] of themes.entries()) {
    write(join(window.root, '.vscode/settings.json'), JSON.stringify({ 'workbench.colorTheme': theme }));
    await view.locator(`body[data-vscode-theme-kind=${kinds[index]}]`).waitFor();
    for (const width of index % 2 === 0 ? [300, 900] : [900, 300]) {
      await window.setSidebarWidth(width);
      await expect
        .poll(() => frame.evaluate((wanted) => Math.abs(innerWidth - wanted), width))
        .toBeLessThan(4);
      await expect.poll(() => seriousFindings(view), { message: `${theme}, ${width}` }).toEqual([]);
      await expect.poll(() => frame.evaluate(clipped), { message: `${theme}, ${width}` }).toEqual([]);
    }
  }
  await page.setViewportSize(viewport);
});

test('no verdict is told by colour alone', async () => {
  const window = await openWindow(ORDERS);
  await window.analyze('OrdersState');
  const signs = (selector, attribute) =>
    window.view.locator(selector).evaluateAll((elements, name) => {
      const verdictOf = (element) => element.closest('[data-verdict]').dataset.verdict;
      return Object.fromEntries(elements.map((element) => [element.getAttribute(name), verdictOf(element)]));
    }, attribute);
  const verdicts = new Set(['valid', 'leak', 'impossible']);
  await expect.poll(async () => new Set(Object.values(await signs('.cell .mark', 'd')))).toEqual(verdicts);
  expect(new Set(Object.values(await signs('.name > .codicon', 'class')))).toEqual(verdicts);
  expect(await signs('.name > .codicon', 'aria-label')).toEqual({
    valid: 'valid',
    leak: 'leak',
    impossible: 'impossible',
  });
});

/** Whatever sticks out of the view sideways, or out of its own box in a drawing. */
function clipped() {
  const sticksOut = (element, frame) => {
    const [inner, outer] = [element.getBoundingClientRect(), frame.getBoundingClientRect()];
    return inner.width > 0 && (inner.left < outer.left - 1 || inner.right > outer.right + 1);
  };
  const frameOf = (element) =>
    (element.matches('text') && element.parentElement.querySelector('rect')) ||
    element.parentElement.closest('svg, .union, .column, #app');
  return [...document.querySelectorAll('#app *:not(marker, marker *, vscode-option)')]
    .filter((element) => {
      const frame = frameOf(element);
      return sticksOut(element, frame.getClientRects().length > 0 ? frame : document.body);
    })
    .map((element) => element.outerHTML.slice(0, 120));
}
