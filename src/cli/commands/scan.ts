import { Command, InvalidArgumentError, Option } from 'commander';
import { configFinder, FAIL_ON, type Config } from '../../engine/config';
import { isOtherFile, requireChecked, type Engine } from '../../engine/engine';
import { InputError } from '../../model/input-error';
import { statOf } from '../../project/disk';
import { pathOf } from '../../project/layout';
import { childOf, folderOf, normalize } from '../../project/paths';
import { compareWithBaseline, readBaseline, updateBaseline, type Compared } from '../baseline';
import { findingsJson, findingsText } from '../formats/findings';
import { problemsJson, problemsText } from '../formats/problems';
import { findingsSarif } from '../formats/sarif';
import { existingPath, formatOption, rootOption, withEveryLanguage, type RootOptions } from '../session';
import { counted, EXIT, print, printJson, shown, tell, withProgress } from '../terminal';

interface Shard {
  readonly index: number;
  readonly count: number;
}

interface ScanOptions extends RootOptions {
  readonly format: 'text' | 'json' | 'sarif';
  readonly failOn?: Config['failOn'] | 'never';
  readonly project?: string[];
  readonly shard?: Shard;
  readonly baseline?: string | false;
  readonly updateBaseline?: boolean;
  readonly checks: boolean;
}

export function scanCommand(): Command {
  return new Command('scan')
    .description('list the types whose fields allow invalid states')
    .argument('[path...]', 'files and folders (default: the current folder)')
    .addOption(formatOption('sarif'))
    .addOption(
      new Option('--fail-on <what>', 'exit with 1 on such a finding, unless it is in the baseline').choices([
        ...FAIL_ON,
        'never',
      ]),
    )
    .option('--baseline <file>', 'the findings that are accepted')
    .option('--no-baseline', 'ignore the baseline that the config file names')
    .option('--update-baseline', 'accept the findings of this scan')
    .option(
      '--project <tsconfig>',
      'only the files of this project; may be repeated',
      (path, all?: string[]) => [...(all ?? []), path],
    )
    .option('--no-checks', 'leave out the checks on unions')
    .option('--shard <n/total>', 'only this share of the files, such as 2/4', parseShard)
    .addOption(rootOption())
    .action(run);
}

async function run(named: string[], options: ScanOptions): Promise<void> {
  const paths = (named.length > 0 ? named : ['.']).map(existingPath);
  const config = configFor(paths);
  const baselineFile =
    options.baseline === undefined
      ? config.baseline
      : options.baseline
        ? normalize(options.baseline)
        : undefined;
  if (options.updateBaseline && baselineFile === undefined) {
    throw new InputError(
      '--update-baseline needs a file: give --baseline, or set "baseline" in state-matrix.json.',
    );
  }
  const isMissing = baselineFile === undefined || (options.updateBaseline && !statOf(baselineFile));
  const accepted = isMissing ? undefined : readBaseline(baselineFile);

  const { files, findings, problems, warnings } = await withEveryLanguage(paths, options, (engine) => {
    const files = selectFiles(engine, paths, options);
    const wanted = { paths: (options.project ?? options.shard) ? files : paths };
    return withProgress((onProgress) => {
      const scanned = engine.scan(wanted, onProgress);
      const checked = options.checks ? engine.check(wanted, onProgress) : { problems: [], warnings: [] };
      return { ...scanned, ...checked, files, warnings: [...scanned.warnings, ...checked.warnings] };
    });
  });
  if (files.length === 0 && !options.shard)
    tell('warning', `There is no source file to scan in ${paths.map(shown).join(', ')}.`);
  for (const warning of warnings) tell('warning', warning);

  const compared = compareWithBaseline(findings, accepted);
  if (options.format === 'text') print([...problemsText(problems), ...findingsText(compared, files.length)]);
  else
    printJson(
      options.format === 'json'
        ? { ...findingsJson(compared, warnings), checks: problemsJson(problems) }
        : findingsSarif(compared, problems, warnings),
    );

  if (options.updateBaseline && baselineFile !== undefined) {
    updateBaseline(baselineFile, accepted ?? [], files, findings);
    tell(
      'note',
      `${shown(baselineFile)} now accepts the ${counted(findings.length, 'finding')} of this scan.`,
    );
  } else if (compared.some((finding) => fails(finding, options.failOn ?? config.failOn))) {
    process.exitCode = EXIT.refused;
  }
}

/** The config of the one path that is scanned, or else of the current folder. */
function configFor([only, ...others]: readonly string[]): Config {
  if (only === undefined || others.length > 0) return configFinder()(normalize(process.cwd()));
  return configFinder()(statOf(only)?.isDirectory() ? only : folderOf(only));
}

function selectFiles(engine: Engine, paths: readonly string[], { project, shard }: ScanOptions): string[] {
  const layout = engine.workspace.layout();
  const [only] = paths;
  // Among many files, such as those of a commit, one that is not TypeScript is no mistake.
  if (only !== undefined && paths.length === 1 && statOf(only)?.isFile()) {
    if (isOtherFile(only)) engine.languages.sources.require(only);
    else requireChecked(only, layout);
  }
  const chosen = project?.map((name) => {
    const path = existingPath(name);
    const match = layout.projects.find((known) =>
      [path, childOf(path, 'tsconfig.json')].includes(pathOf(known)),
    );
    if (match) return match;
    throw new InputError(`${name} is not a project of this workspace. \`state-matrix projects\` lists them.`);
  });
  const files = [...engine.filesIn(paths), ...engine.otherFilesIn(paths)].filter(
    (file) => chosen?.some((each) => layout.owners.get(file) === each) ?? true,
  );
  if (!shard) return files;
  // A run of neighbours, so that each share loads few projects.
  const boundary = (index: number): number => Math.floor((files.length * index) / shard.count);
  return files.slice(boundary(shard.index - 1), boundary(shard.index));
}

function fails({ reachable, invalid, accepted }: Compared, failOn: ScanOptions['failOn']): boolean {
  if (failOn === undefined || failOn === 'never') return false;
  const leaksMore = BigInt(reachable) > BigInt(accepted?.reachable ?? 0);
  return leaksMore || (failOn === 'invalid' && BigInt(invalid) > BigInt(accepted?.invalid ?? 0));
}

function parseShard(text: string): Shard {
  const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index < 1 || index > count)
    throw new InvalidArgumentError('A share is written like 2/4, and counts from 1.');
  return { index, count };
}
