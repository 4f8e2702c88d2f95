// Measures the longest time for which the extension host's thread is held. `npm run bench:thread` runs it.
const assert = require('node:assert/strict');
const { subscribe } = require('node:diagnostics_channel');
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const { holdsDuring } = require('./holds.cjs');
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
const OURS = 'State Matrix';
const BUNDLE = /dist[\\/]extension\.cjs$/;
// Node compiles our bundle with no frame of ours on the stack.
const LOADING = /^node:internal\/modules/;

// It parses the messages of every child process in the same way, so the engine's get a frame of their own.
let engineReads = 0;
subscribe('child_process', ({ process: child }) =>
  child.once('spawn', () => {
    if (!child.spawnargs.some((arg) => arg.endsWith('engine.mjs'))) return;
    const key = Object.getOwnPropertySymbols(child).find((it) => it.description === 'kChannelHandle');
    const { onread } = child[key];
    child[key].onread = function readFromEngine(...args) {
      engineReads++;
      return onread.apply(this, args);
    };
  }),
);

/** Whatever our code calls is ours, the editor's API included. */
function ownerOf(stack, alsoOurs) {
  const has = (pattern) => stack.some(({ url }) => pattern.test(url));
  if (has(BUNDLE) || stack.some(({ functionName }) => functionName === 'readFromEngine')) return OURS;
  const builtIn = stack.map(({ url }) => /[\\/]extensions[\\/]([^\\/]+)/.exec(url)?.[1]).find(Boolean);
  if (builtIn) return builtIn;
  if (alsoOurs.some(has)) return OURS;
  if (has(/^node:internal\/child_process/)) return "another process's messages";
  if (has(/test[\\/]editor/)) return 'the benchmark';
  return stack.some(({ url }) => url) ? 'the editor' : stack.at(-1).functionName;
}

/** Prints the longest hold by anyone, and returns the longest by us. */
async function held(what, work, alsoOurs = []) {
  const holds = await holdsDuring(work, (stack) => ownerOf(stack, alsoOurs));
  const ours = holds.reduce((most, { owners }) => Math.max(most, owners.get(OURS) ?? 0), 0);
  const [longest] = holds.toSorted((a, b) => b.held - a.held);
  const owners = [...longest.owners].toSorted((a, b) => b[1] - a[1]).slice(0, 3);
  const shares = owners.map(([owner, time]) => `${owner} ${time.toFixed(0)}`).join(', ');
  console.log(
    `      ${what}: ours ${ours.toFixed(1)} ms, anyone's ${longest.held.toFixed(1)} ms (${shares})`,
  );
  return ours;
}

describe("the extension host's thread", function () {
  this.retries(0);
  it(`is never held by us for ${TARGET_MS} ms`, async () => {
    const filler = Array.from({ length: LINES }, (_, line) => `export const price${line} = ${line};\n`);
    const payment = fs.readFileSync(path.join(shop, 'src/checkout/payment.ts'), 'utf8');
    fs.writeFileSync(path.join(shop, 'src/large.ts'), payment + filler.join(''));
    // The editor's own extensions load on this thread too, so they go first.
    for (const id of ['typescript-language-features', 'emmet', 'merge-conflict', 'debug-auto-launch']) {
      await vscode.extensions.getExtension(`vscode.${id}`)?.activate();
    }
    assert.equal(vscode.extensions.getExtension('state-matrix.state-matrix').isActive, false);
    const times = [await held('activation', services, [LOADING])];

    let document;
    const open = async () => {
      document = await show('src/large.ts');
      await eventually(async () => assert.equal((await lensesOf(document)).length, 1));
    };
    const type = async () => {
      for (let edit = 0; edit < 5; edit++) {
        const answered = nextAnswer('scan', () => true);
        await insert(document, 7, `// ${edit}\n`);
        await answered;
      }
    };
    const succeeds = (work) => async () => assert.equal(await work(), true);
    times.push(
      await held('opening a file of 50,000 lines', open),
      await held('typing in it', type),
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

    // The meter must see a hold that is known: our code calls a listener that spins.
    const { engine } = await services();
    const spinning = engine.onDidChange(() => {
      const start = process.cpuUsage();
      while (process.cpuUsage(start).user < 200_000) Math.hypot(...filler.keys());
    });
    const control = await held('a busy loop, as a control', () => engine.reread());
    spinning.dispose();
    assert.ok(engineReads > 0, "The meter missed the engine's messages.");
    assert.ok(control >= TARGET_MS, 'The meter missed the control.');
    assert.ok(Math.max(...times) < TARGET_MS);
  });
});
