import type { Layout, Project } from './layout';
import { dependenciesOf } from './manifest';
import { packageAround } from './packages';
import { isTestSuite } from './paths';

type Projects = Pick<Layout, 'projects' | 'owners' | 'packages'>;

/**
 * The configs that the compiler is shown, by path. A program takes in the sources of the projects that it
 * imports, and must resolve their imports by their options, which it does for a referenced project. Each
 * reference leads to a copy that has no references itself, so projects may import each other in a circle.
 */
export function virtualConfigs(layout: Projects): [file: string, text: string][] {
  const direct = directReferences(layout);
  const aliases = new Map(layout.projects.map((project) => [project, aliasesOf(project, layout)]));
  const referenced = new Set<Project>();
  const configs = layout.projects.flatMap((project): [string, string][] => {
    const wanted = new Set([project]);
    for (const each of wanted) for (const next of direct.get(each) ?? []) wanted.add(next);
    for (const [other, own] of aliases) if (own !== '' && own !== aliases.get(project)) wanted.add(other);
    // The compiler reports no errors in the files of a referenced project.
    wanted.delete(project);
    const owners = new Set([...project.files].map((file) => layout.owners.get(file)));
    const references = [...wanted].filter((other) => !owners.has(other));
    for (const other of references) referenced.add(other);
    const files = [...project.files];
    const whole: [string, string] = [project.id, configText(project, files, references)];
    if (!project.hasTests) return [whole];
    const withoutTests = files.filter((file) => !isTestSuite(file));
    return [whole, [withoutTestsOf(project), configText(project, withoutTests, references)]];
  });
  const copies = [...referenced].map((project): [string, string] => {
    const owned = [...project.files].filter((file) => layout.owners.get(file) === project);
    return [copyOf(project), configText(project, owned, [])];
  });
  return [...configs, ...copies];
}

/**
 * The config whose program answers questions about a file. Tests are often most of a project's text, and a scan
 * never reads them, so the other files have a program without them. Errors always come from the whole project.
 */
export function configFor(owner: Project, file: string): string {
  return isTestSuite(file) || !owner.hasTests ? owner.id : withoutTestsOf(owner);
}

function withoutTestsOf({ id }: Project): string {
  return id.replace(/\.json$/, '.without-tests.json');
}

function configText({ options }: Project, files: readonly string[], references: readonly Project[]): string {
  const paths = references.map((project) => ({ path: copyOf(project) }));
  return JSON.stringify({ compilerOptions: options, files, include: [], references: paths });
}

function copyOf({ id }: Project): string {
  return id.replace(/\.json$/, '.referenced.json');
}

/** A dependency on a workspace package counts as a reference. */
function directReferences({ projects, owners, packages }: Projects): Map<Project, Project[]> {
  const byConfig = new Map(projects.map((project) => [project.config.file, project]));
  return new Map(
    projects.map((project) => {
      const manifest = packageAround(project.config.file, packages)?.manifest;
      const entries = Object.keys(manifest ? dependenciesOf(manifest) : {}).map(
        (name) => project.options.paths?.[name]?.[0],
      );
      const others = [
        ...project.config.references.map((file) => byConfig.get(file)),
        ...entries.map((entry) => owners.get(entry ?? '')),
      ];
      return [project, others.filter((other) => other !== undefined)];
    }),
  );
}

/** Equal for projects that resolve imports alike, and empty for one with no aliases of its own. */
function aliasesOf({ config: { file, options } }: Project, { packages }: Projects): string {
  const { baseUrl, rootDirs, paths = {} } = options;
  const all = { baseUrl, rootDirs, ...paths, ...packageAround(file, packages)?.internal };
  return JSON.stringify(all).slice(1, -1);
}
