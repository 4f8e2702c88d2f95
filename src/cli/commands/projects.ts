import { Command } from 'commander';
import { pathOf } from '../../project/layout';
import { existingPath, formatOption, rootOption, withEngine, type RootOptions } from '../session';
import { aligned, counted, print, printJson, shown, tell } from '../terminal';

interface ProjectsOptions extends RootOptions {
  readonly format: 'text' | 'json';
}

export function projectsCommand(): Command {
  return new Command('projects')
    .description('list the projects that scan --project takes')
    .argument('[path]', 'a folder', '.')
    .addOption(formatOption())
    .addOption(rootOption())
    .action(run);
}

function run(path: string, options: ProjectsOptions): void {
  const paths = [existingPath(path)];
  const projects = withEngine(paths, options, (engine) => {
    const { projects: all, owners, warnings } = engine.workspace.layout();
    for (const warning of warnings) tell('warning', warning);
    const files = engine.filesIn(paths);
    return all
      .map((project) => ({
        path: shown(pathOf(project)),
        files: files.filter((file) => owners.get(file) === project).length,
      }))
      .filter((project) => project.files > 0);
  });
  if (options.format === 'json') printJson({ projects });
  else if (projects.length === 0) print(['There is no TypeScript project here.']);
  else print(aligned(projects.map((project) => [project.path, counted(project.files, 'file')])));
}
