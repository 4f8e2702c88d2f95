import { Command, InvalidArgumentError, Option } from 'commander';
import { configFinder, SHARED, STYLES, VARIANT_TYPES } from '../../engine/config';
import { asApplied } from '../../languages/generate/sites';
import { requireGenerable } from '../../languages/generate/options';
import type { Choices } from '../../model/plan';
import { folderOf } from '../../project/paths';
import { writeChanges } from '../../project/write';
import { blockersText, diffText, planJson, summaryOf } from '../formats/plan';
import {
  formatOption,
  parseList,
  selectionOf,
  withEveryLanguage,
  withTarget,
  type TargetOptions,
} from '../session';
import { EXIT, print, printJson, tell, withProgress } from '../terminal';
import { readVariants } from '../variants';

type Nests = NonNullable<Choices['nest']>;

/** Each key of `Choices` has a flag of the same name. */
interface MigrateOptions extends TargetOptions, Partial<Omit<Choices, 'variants'>> {
  readonly format: 'text' | 'json';
  readonly variants?: string;
  readonly write?: boolean;
}

export function migrateCommand(): Command {
  return withTarget(new Command('migrate'))
    .description('turn one type into a discriminated union, with its call sites in TypeScript')
    .addOption(formatOption())
    .addOption(new Option('--style <style>', 'what changes (default: auto)').choices(STYLES))
    .option('--variants <file>', 'a JSON file with your own choice of rows')
    .option('--discriminant <name>', 'the field that the tag and boundary styles add')
    .addOption(
      new Option('--variant-types <how>', 'whether each variant gets a type of its own').choices(
        VARIANT_TYPES,
      ),
    )
    .addOption(new Option('--shared <where>', 'where the fields outside the group go').choices(SHARED))
    .option('--nest <name=a,b>', 'make variants sub-states of one; may be repeated', addNest)
    .option('--literal-union', 'a plain literal union, where no variant has data')
    .option('--no-literal-union', 'keep the object')
    .option('--guards', 'add a type guard for each variant')
    .option('--no-guards', 'add none')
    .option('--zod', 'turn the Zod schema behind the type into z.discriminatedUnion')
    .option('--no-zod', 'leave the schema')
    .option('--write', 'change the files (default: print the diff)')
    .action(run);
}

async function run(file: string, name: string | undefined, options: MigrateOptions): Promise<void> {
  const { format, variants, write = false, fields, root, ...flags } = options;
  const selection = selectionOf(file, name, { fields });
  requireGenerable(selection.target.file, flags);
  const choices: Choices = {
    style: 'auto',
    ...configFinder()(folderOf(selection.target.file)).defaults,
    ...flags,
    variants: variants === undefined ? undefined : readVariants(variants),
  };
  const plan = await withEveryLanguage([selection.target.file], { root }, (engine, [workspace = '']) => {
    const planned = withProgress((onProgress) => engine.plan({ ...selection, choices }, onProgress));
    if (!write || planned.kind === 'blocked') return planned;
    writeChanges(workspace, planned.changes);
    return asApplied(planned);
  });

  if (plan.kind === 'blocked') process.exitCode = EXIT.refused;
  if (format === 'json') return printJson(planJson(plan, write));
  if (plan.kind === 'blocked') return print(blockersText(plan));
  // Only the diff goes to standard output, so that it can be piped to `git apply`.
  process.stdout.write(diffText(plan));
  for (const note of plan.notes) tell('note', note);
  process.stderr.write(`${summaryOf(plan, write)}\n`);
}

function addNest(text: string, nests: Nests = []): Nests {
  const [, name, variants] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined || variants === undefined)
    throw new InvalidArgumentError('It is written like settled=done,failed.');
  return [...nests, { name: name.trim(), variants: parseList(variants) }];
}
