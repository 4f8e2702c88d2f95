#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json';
import { InputError } from '../model/input-error';
import { codeOf } from '../project/disk';
import { analyzeCommand } from './commands/analyze';
import { auditCommand } from './commands/audit';
import { migrateCommand } from './commands/migrate';
import { projectsCommand } from './commands/projects';
import { scanCommand } from './commands/scan';
import { EXIT, tell } from './terminal';

// The compiler inherits this. In a short run nearly all that it allocates stays in use, so it need not collect often.
process.env['GOGC'] ??= '200';

const program = new Command('state-matrix')
  .description(manifest.description)
  .version(manifest.version)
  .exitOverride();
for (const command of [
  scanCommand(),
  analyzeCommand(),
  migrateCommand(),
  auditCommand(),
  projectsCommand(),
]) {
  program.addCommand(command.copyInheritedSettings(program));
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) {
    tell('error', error.message);
    return EXIT.badInput;
  }
  tell('error', 'State Matrix failed. This is a fault in the tool, not in your code.');
  console.error(error);
  return EXIT.fault;
}
