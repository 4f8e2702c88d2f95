// Measures, in the real workbench, the time from a tick to the union's new text, laid out.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exclusiveFlags } from './host/samples.mjs';
import { withExamples } from './host/session.mjs';

const TICKS = 40;
const TARGET_MS = 50;
const SUBJECTS = [
  ['OrdersState', 'src/orders/orders-state.ts'],
  ['Wizard', 'src/wizard.ts'],
];

await withExamples({}, async ({ folder, open }) => {
  writeFileSync(join(folder, 'src/wizard.ts'), exclusiveFlags(20));
  for (const [name, file] of SUBJECTS) {
    const window = await open({ file });
    await window.analyze(name);
    await window.view.locator('footer:not([data-plan=planning])').waitFor();
    const times = (await window.view.locator('#app').evaluate(measure, TICKS)).sort((a, b) => a - b);
    const at = (share) => times[Math.ceil(share * times.length) - 1];
    console.log(`${name}: ${await window.view.locator('.headline').innerText()}`);
    console.log(
      `  median ${at(0.5).toFixed(1)} ms, 95th percentile ${at(0.95).toFixed(1)} ms, of ${TICKS} ticks`,
    );
    if (at(0.95) > TARGET_MS) process.exitCode = 1;
    await window.close();
  }
});

async function measure(app, ticks) {
  const times = [];
  const variants = () => app.querySelectorAll('.union .line').length;
  for (let tick = 0; tick < ticks; tick++) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    const box = app.querySelectorAll('.row[data-kind=line] vscode-checkbox')[Math.floor(tick / 2) % 4];
    const [before, start] = [variants(), performance.now()];
    box.click();
    await Promise.resolve();
    while (variants() === before) {
      if (performance.now() - start > 10_000) throw new Error('The tick did not change the union.');
      await new Promise(requestAnimationFrame);
    }
    app.querySelector('.union').getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
}
