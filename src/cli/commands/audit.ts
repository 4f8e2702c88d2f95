import { Command, Option } from 'commander';
import { audit } from '../../audit/audit';
import { auditMarkdown } from '../../audit/markdown';
import { withParser } from '../../languages/grammars';
import { auditJson } from '../formats/audit';
import { existingPath, withEngine } from '../session';
import { print, printJson, shown, withProgress } from '../terminal';

interface AuditOptions {
  readonly format: 'markdown' | 'json';
  readonly since?: string;
}

export function auditCommand(): Command {
  return new Command('audit')
    .description('find the types that have already cost bugs, from the git history')
    .argument('[path]', 'only fixes to this file or folder', '.')
    .addOption(
      new Option('--format <format>', 'the form of the output')
        .choices(['markdown', 'json'])
        .default('markdown'),
    )
    .option('--since <date>', 'such as 2025-06-30 or "1 year ago" (default: 90 days ago, or else 180)')
    .action(run);
}

async function run(named: string, { format, since }: AuditOptions): Promise<void> {
  const path = existingPath(named);
  const report = await withParser(() =>
    withEngine([path], {}, ({ workspace }) =>
      withProgress((onProgress) => audit(workspace, { path, since }, onProgress)),
    ),
  );
  if (format === 'json') printJson(auditJson(report));
  else print(auditMarkdown(report, shown));
}
