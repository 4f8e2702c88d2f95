// Measures, in the real workbench, the time from a tick to the union's new text, laid out.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exclusiveFlags, steppingFlags } from './host/samples.mjs';
import { withExamples } from './host/session.mjs';

const TICKS = 40;
const TARGET_MS = 50;
const SUBJECTS = [
  ['OrdersState', 'src/orders/orders-state.ts', 3],
  ['Wizard', 'src/wizard.ts', 1],
  ['Tour', 'src/tour.ts', 1],
];

await withExamples({}, async ({ folder, open }) => {
  writeFileSync(join(folder, 'src/wizard.ts'), exclusiveFlags(20));
  writeFileSync(join(folder, 'src/tour.ts'), steppingFlags(20));
  const window = await open();
  const meter = await window.page.context().newCDPSession(window.page);
  await meter.send('Performance.enable', { timeDomain: 'threadTicks' });
  // The view shares its thread with the workbench, so this clock can only overstate a tick.
  const processorMs = async () =>
    (await meter.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value *
    1000;

  for (const [name, file, line] of SUBJECTS) {
    await window.openFile(file);
    await window.goTo(line);
    await window.analyzeAtCursor(name);
    await window.addEveryField();
    const app = await window.view.locator('#app').elementHandle();
    const [clock, processor] = [[], []];
    for (let tick = 0; tick < TICKS; tick++) {
      await window.view.locator('footer:not([data-plan=planning])').waitFor();
      const before = await processorMs();
      clock.push(await app.evaluate(measure, Math.floor(tick / 2) % 4));
      processor.push((await processorMs()) - before);
    }
    console.log(`${name}: ${await window.view.locator('.headline').innerText()}`);
    report('on the clock', clock);
    if (report('processor time', processor) > TARGET_MS) process.exitCode = 1;
  }
});

function report(what, times) {
  const at = (share) => times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1];
  console.log(`  ${what}: median ${at(0.5).toFixed(1)} ms, 95th percentile ${at(0.95).toFixed(1)} ms`);
  return at(0.95);
}

async function measure(app, row) {
  const union = () => app.querySelector('.union').textContent;
  const box = app.querySelectorAll('.row[data-kind=line] vscode-checkbox')[row];
  const [before, start] = [union(), performance.now()];
  box.click();
  await Promise.resolve();
  while (union() === before) {
    if (performance.now() - start > 10_000) throw new Error('The tick did not change the union.');
    await new Promise(requestAnimationFrame);
  }
  app.querySelector('.union').getBoundingClientRect();
  return performance.now() - start;
}
