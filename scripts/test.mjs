// Runs the checks and suites named on the command line, or all of them, and adds up their tests.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDependencies, ROOT, run, scratchFolder } from './host/run.mjs';
import { ensureTestTools } from './host/system.mjs';

const scratch = scratchFolder();
const show = { stdio: ['ignore', 1, 2] };
const node = (args, env) => run(process.execPath, args, { ...show, env: { ...process.env, ...env } });
const vitest = (report, ...args) =>
  node([
    'node_modules/vitest/vitest.mjs',
    'run',
    '--reporter=default',
    '--reporter=json',
    `--outputFile=${report}`,
    ...args,
  ]);

/** A suite writes a report with the counts that vitest's has. */
const STEPS = {
  lint: { run: () => run('npm', ['run', '--silent', 'lint'], show) },
  typecheck: { run: () => run('npm', ['run', '--silent', 'typecheck'], show) },
  unit: { isSuite: true, run: (report) => vitest(report) },
  editor: {
    isSuite: true,
    async run(report) {
      const { DESKTOP, ensureCodeServer } = await import('./host/install.mjs');
      if (!DESKTOP) ensureCodeServer();
      node(['scripts/build.mjs']);
      node(['node_modules/@vscode/test-cli/out/bin.mjs'], { STATE_MATRIX_REPORT: report });
    },
  },
  browser: {
    isSuite: true,
    run: (report) => vitest(report, '--config', join(ROOT, 'test/browser/vitest.config.mjs')),
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STEPS);
const unknown = names.find((name) => !Object.hasOwn(STEPS, name));
if (unknown) {
  console.error(`There is no step "${unknown}". The steps are: ${Object.keys(STEPS).join(', ')}.`);
  process.exit(2);
}

ensureDependencies();
ensureTestTools();
const results = [];
for (const name of names) results.push({ name, ...(await runStep(name, STEPS[name])) });

console.log();
for (const { name, passed, problem } of results) {
  console.log(
    `${name.padEnd(10)} ${problem ? `FAILED: ${problem}` : STEPS[name].isSuite ? `ok (${passed})` : 'ok'}`,
  );
}
const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exit(total('failed') > 0 ? 1 : 0);

/** A step that fails counts as at least one failure, and so does a suite that ran no test. */
async function runStep(name, step) {
  console.log(`\n== ${name}`);
  const report = join(scratch, `${name}.json`);
  let problem;
  try {
    await step.run(report);
  } catch (error) {
    problem = error.message;
  }
  const counts = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : {};
  const { numPassedTests: passed = 0, numFailedTests: failed = 0 } = counts;
  if (failed > 0) problem = `${failed} of ${passed + failed} tests`;
  if (step.isSuite && passed + failed === 0) problem ??= 'it ran no test';
  return { passed, failed: problem ? Math.max(1, failed) : 0, problem };
}
