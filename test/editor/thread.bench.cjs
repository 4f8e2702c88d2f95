// Measures the longest time for which the extension host's thread is held. `npm run bench:thread` runs it.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const vscode = require('vscode');
const {
  analyze,
  eventually,
  insert,
  lensesOf,
  nextAnswer,
  run,
  services,
  shop,
  show,
} = require('./support.cjs');

const TARGET_MS = 50;
const LINES = 50_000;

/**
 * The longest gap between two beats of a timer. The clock counts other processes, and the processor time
 * counts other threads, so the smaller of the two is still no less than the truth.
 */
async function held(what, work) {
  const now = () => {
    const { user, system } = process.cpuUsage();
    return [performance.now(), (user + system) / 1000];
  };
  let [last, longest] = [now(), 0];
  const beats = setInterval(() => {
    const next = now();
    longest = Math.max(longest, Math.min(next[0] - last[0], next[1] - last[1]));
    last = next;
  }, 2);
  try {
    await work();
    await pause(10);
  } finally {
    clearInterval(beats);
  }
  console.log(`      ${what}: ${longest.toFixed(1)} ms`);
  return longest;
}

describe("the extension host's thread", function () {
  this.retries(0);
  it(`is never held for ${TARGET_MS} ms`, async () => {
    const filler = Array.from({ length: LINES }, (_, line) => `export const price${line} = ${line};\n`);
    const payment = fs.readFileSync(path.join(shop, 'src/checkout/payment.ts'), 'utf8');
    fs.writeFileSync(path.join(shop, 'src/large.ts'), payment + filler.join(''));
    // The editor's own extensions load on this thread too, so they go first.
    for (const id of ['typescript-language-features', 'emmet', 'merge-conflict', 'debug-auto-launch']) {
      await vscode.extensions.getExtension(`vscode.${id}`)?.activate();
    }
    const times = [await held('activation', services)];

    const document = await show('src/large.ts');
    await eventually(async () => assert.equal((await lensesOf(document)).length, 1));
    const type = async () => {
      for (let edit = 0; edit < 5; edit++) {
        const answered = nextAnswer('scan', () => true);
        await insert(document, 7, `// ${edit}\n`);
        await answered;
      }
    };
    const succeeds = (work) => async () => assert.equal(await work(), true);
    times.push(
      await held('typing in a file of 50,000 lines', type),
      await held(
        'analysing it',
        succeeds(() => analyze(document, 'Payment')),
      ),
      await held(
        'migrating it',
        succeeds(() => run('migrate')),
      ),
      await held(
        'scanning the workspace',
        succeeds(() => run('scanWorkspace')),
      ),
    );
    assert.ok(Math.max(...times) < TARGET_MS);
  });
});
