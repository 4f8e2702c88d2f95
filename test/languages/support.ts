import { discover } from '../../src/project/discover';
import { languageOf, type Language } from '../../src/languages/language';
import { Languages } from '../../src/languages/languages';
import { Sources } from '../../src/languages/sources';
import type { Analysis } from '../../src/model/analysis';
import { relatedAxes } from '../../src/model/analysis';
import type { Choices } from '../../src/model/plan';
import { valuesIn } from '../../src/model/rows';
import { writeProject, type Files } from '../support/project';

const quietly = () => {};

/** Writes some files and opens them. Call it inside a test, after `loadParser`. */
export function openFiles(files: Files) {
  const folder = writeProject(files, { noConfig: true, noDependencies: true });
  const sources = new Sources([folder.root], () => discover([folder.root]).others);
  const languages = new Languages(sources);
  const first = Object.keys(files).find(languageOf)!;
  const select = (name: string, fields?: string[]) => ({
    target: { by: 'name' as const, file: folder.path(first), name },
    fields,
  });
  return {
    ...folder,
    sources,
    languages,
    scan: () => languages.scan(sources.filesIn([folder.root]), quietly),
    /** A type of the first source file. */
    analyze: (name: string, fields?: string[]) => languages.analyze(select(name, fields), quietly),
    plan: (name: string, choices: Partial<Choices> = {}, fields?: string[]) =>
      languages.plan(select(name, fields), { style: 'auto', ...choices }, quietly),
  };
}

/** Each variant as `true absent|present`, and each leak likewise after `leak`. */
export function rowsOf(analysis: Analysis): string[] {
  const row = ({ when }: Analysis['variants'][number]) =>
    relatedAxes(analysis)
      .map((axis) => valuesIn(when, axis).join('|'))
      .join(' ');
  return [...analysis.variants.map(row).sort(), ...analysis.leaks.map((leak) => `leak ${row(leak)}`)];
}

export const FILE_NAMES: Record<Language, string> = {
  python: 'app.py',
  rust: 'app.rs',
  kotlin: 'App.kt',
  swift: 'App.swift',
  java: 'App.java',
  go: 'app.go',
};
