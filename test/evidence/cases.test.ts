import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readEachSubject } from '../../src/engine/scan';
import { inferFinding } from '../../src/model/infer';
import { withProject } from '../support/project';
import { summarise } from './support';

/** A case is `=== title`, a source, `---`, and what a scan finds in it, which may be nothing. */
function readCases(table: string) {
  const text = fs.readFileSync(new URL(`cases/${table}.txt`, import.meta.url), 'utf8');
  return [...text.matchAll(/^=== (.*)\n([^]*?)^---\n((?:(?!=== ).*\n)*)/gm)].map(
    ([, title = '', source = '', expected = ''], at) => ({ title, source, expected, file: `${at}.tsx` }),
  );
}

describe.each(['builds', 'leaks', 'silent'])('%s', (table) => {
  const cases = readCases(table);
  const found = new Map<string, string>();
  const { errors, warnings } = withProject(
    Object.fromEntries(cases.map(({ file, source }) => [file, source])),
    ({ codebase, root }) => ({
      errors: codebase.errors(codebase.files),
      warnings: readEachSubject(
        codebase,
        codebase.files,
        () => {},
        (facts) => {
          const analysis = inferFinding(facts);
          const file = facts.place.file.slice(root.length + 1);
          if (analysis) found.set(file, `${found.get(file) ?? ''}${summarise(analysis)}\n`);
        },
      ),
    }),
  );

  it('holds sources that compile and can be analysed', () => {
    expect(cases.length).toBeGreaterThan(0);
    expect({ errors, warnings }).toEqual({ errors: [], warnings: [] });
  });

  it.each(cases)('$title', ({ file, expected }) => {
    expect(found.get(file) ?? '').toBe(expected);
  });
});
