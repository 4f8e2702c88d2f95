import { Command } from 'commander';
import { analysisJson, analysisMarkdown, analysisText } from '../formats/analysis';
import { formatOption, selectionOf, withEveryLanguage, withTarget, type TargetOptions } from '../session';
import { print, printJson, withProgress } from '../terminal';

interface AnalyzeOptions extends TargetOptions {
  readonly format: 'text' | 'json' | 'markdown';
}

export function analyzeCommand(): Command {
  return withTarget(new Command('analyze'))
    .description("show which combinations of one type's fields are valid, and why")
    .addOption(formatOption('markdown'))
    .action(run);
}

async function run(file: string, name: string | undefined, options: AnalyzeOptions): Promise<void> {
  const selection = selectionOf(file, name, options);
  const { analysis } = await withEveryLanguage([selection.target.file], options, (engine) =>
    withProgress((onProgress) => engine.analyze(selection, onProgress)),
  );
  if (options.format === 'json') printJson(analysisJson(analysis));
  else print(options.format === 'text' ? analysisText(analysis) : analysisMarkdown(analysis));
}
