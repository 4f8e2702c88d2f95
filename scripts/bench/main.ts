import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { realPathOf } from '../../src/project/disk';
import { normalize } from '../../src/project/paths';
import { describeRepository, measureCold } from './cold';
import { generateProject } from './generate';
import { slowestOf, tableOf, type Column } from './table';
import { measureWarm, type WarmOptions } from './warm';

interface Options extends WarmOptions {
  readonly runs: number;
  readonly generated?: number;
}

const program: Command = new Command('npm run bench --')
  .description(
    'Measures State Matrix beside tsc --noEmit, and prints a table with a column for each repository.',
  )
  .argument('[path...]', 'repositories')
  .option('--generated <lines>', 'also a generated project of this size, and of a tenth of it', count)
  .option('--runs <n>', 'cold runs, of which the median counts', count, 3)
  .option('--files <n>', 'files to edit for lenses', count, 40)
  .option('--plans <n>', 'migrations to plan', count, 5)
  .option('--edits <n>', 'edits over which memory is watched', count, 1000)
  .parse();
const options = program.opts<Options>();
const roots = program.args.map((name) => realPathOf(name) ?? program.error(`${name} does not exist.`));
if (roots.length === 0 && options.generated === undefined) program.help({ error: true });

const scratch = normalize(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'state-matrix-bench-'))));
try {
  const columns: Column[] = [];
  for (const root of roots) columns.push(await measure(path.basename(root), root));
  if (options.generated !== undefined) columns.push(await measureGenerated(options.generated));
  const machine = `${os.availableParallelism()} cores (${os.cpus()[0]?.model}), ${process.platform}, Node ${process.versions.node}`;
  console.log(`${tableOf(columns)}\n\nMeasured on ${machine}.`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

async function measure(name: string, root: string): Promise<Column> {
  console.error(`${name}: tsc and cold scans`);
  const repository = describeRepository(root, scratch);
  const cold = await measureCold(repository, Math.max(1, options.runs));
  console.error(`${name}: plans, lenses and edits`);
  const column = { name, repository, ...cold, ...(await measureWarm(repository, options)) };
  console.error([`${name}: the slowest lenses and plans`, ...slowestOf(column)].join('\n'));
  return column;
}

async function measureGenerated(lines: number): Promise<Column> {
  generateProject(`${scratch}/tenth`, lines / 10);
  generateProject(`${scratch}/whole`, lines);
  const { scan } = await measureCold(
    describeRepository(`${scratch}/tenth`, scratch),
    Math.max(1, options.runs),
  );
  return { ...(await measure('generated', `${scratch}/whole`)), tenth: scan };
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It takes a whole number.');
  return Number(text);
}
