import { beforeAll, describe, expect, test } from 'vitest';
import { quickFixes, runChecks } from '../../src/checks/run';
import { withProject } from '../support/project';

const TYPES = `export interface Queued { phase: 'queued' }
export interface Running { phase: 'running'; progress: number }
export interface Done { phase: 'done'; result: string }
export type Job = Queued | Running | Done;
export interface Settings { theme: string; size?: number }
export type SyncStatus = 'idle' | 'busy' | 'failed';
export declare function setJob(job: Job): void;
export declare function use(...values: unknown[]): void;
export declare function assertNever(value: never): never;
`;
const IMPORT =
  "import { assertNever, setJob, use, type Done, type Job, type Settings, type SyncStatus } from './types';\n";

/**
 * Runs one check on a table of sources, all in one project. A row of `reports` is a source and its messages. A row
 * of `fixes` is a source, and the source after each fix by that fix's title.
 */
export function describeCheck(id, { reports, silent, fixes }) {
  describe(id, () => {
    const sources = [
      ...Object.values(reports).map(([source]) => source),
      ...Object.values(silent),
      ...Object.values(fixes).map(([source]) => source),
    ];
    const prefixOf = (source) => (source.startsWith('import') ? '' : IMPORT);
    const results = new Map();
    beforeAll(() => {
      const files = Object.fromEntries(
        sources.map((source, at) => [`case${at}.ts`, prefixOf(source) + source]),
      );
      withProject({ 'types.ts': TYPES, ...files }, ({ codebase, path }) =>
        sources.forEach((source, at) => {
          const found = runChecks(
            codebase,
            [path(`case${at}.ts`)],
            (_, each) => each === id,
            () => {},
          );
          const [first] = Object.values(fixes).some(([fixed]) => fixed === source) ? found.problems : [];
          results.set(source, { ...found, offered: first && quickFixes(codebase, { id, ...first.place }) });
        }),
      );
    });
    const problemsIn = (source) => {
      expect(results.get(source).warnings).toEqual([]);
      return results.get(source).problems;
    };

    test.each(Object.entries(reports))('reports %s', (_, [source, ...messages]) => {
      expect(
        problemsIn(source).map(({ level, message }) => (level === 'note' ? `note: ${message}` : message)),
      ).toEqual(messages);
    });

    test.each(Object.entries(silent))('is silent on %s', (_, source) => {
      expect(problemsIn(source)).toEqual([]);
    });

    test.each(Object.entries(fixes))('fixes %s', (_, [source, expected]) => {
      const texts = Object.fromEntries(
        results
          .get(source)
          .offered.map(({ title, change }) => [title, change.after.slice(prefixOf(source).length)]),
      );
      if (typeof expected === 'function') return expected(texts);
      expect(texts).toEqual(expected);
    });
  });
}
