import { expect, test } from 'vitest';
import { busyDialog, exclusiveFlags } from '../../scripts/host/samples.mjs';
import { seriousFindings } from './axe.mjs';
import { button, count, openWindow, PAYMENT, text } from './window.mjs';

test('an unticked state is struck through, and the graph stays still', async () => {
  const window = await openWindow(PAYMENT);
  const { view } = window;
  const places = () =>
    view.locator('.state').evaluateAll((states) => states.map((state) => state.getAttribute('transform')));
  await window.analyze('Payment');
  await count(view.locator('.state')).toBe(4);
  const before = await places();
  await window.row('pending').getByRole('checkbox').click();
  await button(view, 'pending, unticked').waitFor();
  const name = view.locator('.state[data-struck] text');
  expect(await name.evaluate((label) => getComputedStyle(label).textDecorationLine)).toBe('line-through');
  expect(await places()).toEqual(before);
});

test('a busy graph in a narrow view numbers its functions, and no arrow runs behind a state', async () => {
  const window = await openWindow('src/dialog.ts', { files: { 'src/dialog.ts': busyDialog() } });
  const { view } = window;
  const graph = view.locator('.graph svg');
  await window.setSidebarWidth(300);
  await window.analyzeAtCursor('Dialog');
  await count(view.locator('.functions li')).toBe(10);
  expect(await graph.evaluate((svg) => svg.getScreenCTM().a)).toBeGreaterThan(0.8);
  expect(await graph.evaluate(arrowsBehindStates)).toBe(0);

  const label = view.locator('.event', { hasText: 'chooseSkillAction' });
  const number = view.locator('.functions li', { hasText: 'chooseSkillAction' }).locator('.number');
  expect(await label.locator('text').textContent()).toBe(await number.textContent());
  await label.click();
  await text(view.locator('.steps')).toContain('skillPreview → skillAction');
  await expect.poll(() => seriousFindings(view)).toEqual([]);
});

test('a type without moves says so, and has no graph', async () => {
  const window = await openWindow('src/wizard.ts', { files: { 'src/wizard.ts': exclusiveFlags(3) } });
  await window.analyzeAtCursor('Wizard');
  await text(window.view.locator('[data-section=Transitions]')).toContain('No code was found that moves');
  await count(window.view.locator('.graph')).toBe(0);
});

function arrowsBehindStates(svg) {
  const boxes = [...svg.querySelectorAll('.state rect')].map((rect) => rect.getBoundingClientRect());
  const isInBox = ({ x, y }) =>
    boxes.some((box) => x > box.left + 2 && x < box.right - 2 && y > box.top + 2 && y < box.bottom - 2);
  const pointsOf = (path) =>
    Array.from({ length: path.getTotalLength() }, (_, length) =>
      path.getPointAtLength(length).matrixTransform(path.getScreenCTM()),
    );
  return [...svg.querySelectorAll('.arrow path')].filter((path) => pointsOf(path).some(isInBox)).length;
}
