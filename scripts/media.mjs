// Makes media/icon.png, and the README's screenshot and animation from the packaged extension.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import gifenc from 'gifenc';
import { PNG } from 'pngjs';
import { ROOT } from './host/run.mjs';
import { withExamples } from './host/session.mjs';

const file = 'src/orders/orders-state.ts';
const media = (name) => join(ROOT, 'media', name);
const settings = {
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.wordWrap': 'on',
  'diffEditor.renderSideBySide': false,
  'workbench.statusBar.visible': false,
};

await withExamples(settings, async ({ browser, open }) => {
  const icon = await browser.newPage({ viewport: { width: 256, height: 256 } });
  await icon.goto(pathToFileURL(media('icon.svg')).href);
  await icon.screenshot({ path: media('icon.png'), omitBackground: true });

  const window = await open({ file, viewport: { width: 1560, height: 900 } });
  const frames = [];
  await record(window, async (seconds, saveAs) => {
    // Hovers and colours fade in.
    await window.page.waitForTimeout(700);
    const png = await window.page.screenshot();
    if (saveAs) writeFileSync(media(saveAs), png);
    frames.push({ ...PNG.sync.read(png), seconds });
  });
  writeFileSync(media('flow.gif'), gifOf(frames));
});

async function record(window, frame) {
  const { page, view } = window;
  const planned = () => view.locator('footer[data-plan=ready]').waitFor();
  await window.setSidebarWidth(900);
  await window.analyze('OrdersState');
  await window.command('State Matrix: Close Matrix');
  await window.lenses.hover();
  await frame(1.8);

  await window.analyze('OrdersState');
  await planned();
  await frame(2.2);
  for (const name of ['loading (valid)', '(leak)']) {
    await view.locator('.cell', { hasText: name }).hover();
    await frame(1.4, name === '(leak)' && 'screenshot.png');
  }
  const leak = view.locator('.row[data-verdict=leak] .variant');
  await leak.click();
  await view.locator('.chain').scrollIntoViewIfNeeded();
  await frame(2.8);
  await leak.click();
  await view.locator('h1').scrollIntoViewIfNeeded();

  await leak.hover();
  await view.getByRole('button', { name: 'Rename loadingError' }).click();
  await view.getByRole('textbox', { name: /^New name/ }).fill('stuck');
  await frame(0.9);
  await page.keyboard.press('Enter');
  await planned();
  await frame(1.6);

  await view.getByRole('button', { name: 'Preview' }).click();
  await page.locator('.multiDiffEditor .line-insert').first().waitFor();
  await frame(2.8);
  await view.getByRole('button', { name: 'Migrate' }).click();
  await view.getByRole('heading', { name: 'Migrated OrdersState' }).waitFor();
  await window.openFile(file);
  await window.lenses.waitFor({ state: 'detached' });
  await frame(3.2);
}

/** A frame holds only the pixels that changed, which keeps the file small. */
function gifOf(frames) {
  const { applyPalette, GIFEncoder, quantize } = gifenc;
  const gif = GIFEncoder();
  const pixelsOf = ({ data }) => new Uint32Array(Uint8Array.from(data).buffer);
  for (const [number, frame] of frames.entries()) {
    const rgba = Uint8Array.from(frame.data);
    const palette = quantize(rgba, 127);
    const indexes = applyPalette(rgba, palette);
    const transparentIndex = palette.push([0, 0, 0]) - 1;
    const before = number > 0 ? pixelsOf(frames[number - 1]) : [];
    pixelsOf(frame).forEach((pixel, at) => pixel === before[at] && (indexes[at] = transparentIndex));
    const delay = frame.seconds * 1000;
    gif.writeFrame(indexes, frame.width, frame.height, {
      palette,
      delay,
      transparent: true,
      transparentIndex,
      dispose: 1,
    });
  }
  gif.finish();
  return gif.bytes();
}
