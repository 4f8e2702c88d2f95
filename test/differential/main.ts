/// <reference types="node" />
import { Command, InvalidArgumentError, Option } from 'commander';
import { isFault, runCampaign, summaryOf, type Result } from './campaign';
import { describeCase, reduce } from './reduce';
import { SHAPES } from './shapes';
import { SUBJECTS, TRIALS } from './subjects';
import { Workbench } from './workbench';

function whole(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function shapesLike(pattern: string): string[] {
  const shapes = Object.keys(SHAPES).filter((name) => new RegExp(pattern).test(name));
  if (shapes.length === 0)
    throw new InvalidArgumentError(`The shapes are: ${Object.keys(SHAPES).join('; ')}.`);
  return shapes;
}

const options = new Command('npm run differential --')
  .description('Generates programs, migrates them, and compares what both versions do.')
  .option('--count <n>', 'how many programs', whole, 2000)
  .option('--seed <n>', 'the seed of the first program', whole, 1)
  .addOption(
    new Option('--subject <kind>', 'what is migrated').choices(Object.keys(SUBJECTS)).default('object'),
  )
  .addOption(new Option('--trials <names...>', 'the styles to migrate in').choices(TRIALS))
  .option('--shapes <pattern>', 'small programs, each around one of the shapes that match', shapesLike)
  .addOption(
    new Option('--show <kinds...>', 'print these as well as the faults').choices([
      'refused',
      'missed row',
      'same',
    ]),
  )
  .option('--no-reduce', 'print programs as they were generated')
  .parse()
  .opts();

const workbench = new Workbench();
const results: Result[] = [];
const printed = new Set<string>();
try {
  for await (const result of runCampaign(workbench, {
    count: options.count,
    seed: options.seed,
    subject: options.subject,
    trials: options.trials,
    shapes: options.shapes,
  })) {
    const { verdict, seed } = result;
    results.push({ ...result, files: {}, verdict: { ...verdict, after: undefined } });
    const key = `${verdict.kind} ${verdict.shapes ? `${verdict.trial} ${verdict.shapes[0]}` : seed}`;
    if (printed.has(key) || !(isFault(verdict) || options.show?.includes(verdict.kind))) continue;
    printed.add(key);
    const shown = options.reduce && verdict.kind !== 'same' ? await reduce(workbench, result) : result;
    console.log(`## seed ${seed}, ${verdict.trial}, ${describeCase(shown)}\n`);
  }
} finally {
  workbench.dispose();
}

const blockers = new Map<string, number>();
for (const { trial, shapes = [] } of results.map(({ verdict }) => verdict)) {
  for (const shape of shapes)
    blockers.set(`${trial}: ${shape}`, (blockers.get(`${trial}: ${shape}`) ?? 0) + 1);
}
if (options.show?.includes('refused')) {
  for (const [shape, count] of [...blockers].sort((a, b) => b[1] - a[1]))
    console.log(`${count} refused in ${shape}`);
}
console.log(summaryOf(results));
console.log(
  `\nThe analysis missed a row in ${results.filter(({ verdict }) => verdict.kind === 'missed row').length} programs.`,
);
process.exitCode = results.some(({ verdict }) => isFault(verdict)) ? 1 : 0;
