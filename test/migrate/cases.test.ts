/// <reference types="node" />
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { migrate, programsIn, run, type Request } from './support';

// A file in cases/ is a table. `=== title` opens a program, and each `@ {…}` asks for one migration of it.
// `--- name` opens a file other than main.ts. The exact results stand beside the table, in a `.expected` file.
const FOLDER = fileURLToPath(new URL('cases/', import.meta.url));

function resultOf(files: Record<string, string>, request: Request): string {
  const { plan, changed, relative } = migrate(files, request);
  if (plan.kind === 'blocked') {
    return plan.blockers
      .map(
        ({ place, reason, remedy }) =>
          `blocked at ${relative(place.file)}:${place.line}: ${reason}\n  ${remedy}\n`,
      )
      .join('');
  }
  const logged = run(files);
  expect(logged, 'the program must log something').not.toEqual([]);
  expect.soft(run({ ...files, ...changed }), Object.values(changed).join('\n')).toEqual(logged);
  const counts = Object.entries({ ...plan.summary.removed, switches: plan.summary.switches })
    .filter(([, count]) => count > 0)
    .map(([what, count]) => `${what} ${count}`);
  return [
    `${[plan.style, ...counts].join(', ')}\n`,
    ...plan.notes.map((note) => `note: ${note}\n`),
    ...Object.entries(changed).map(([name, text]) => `--- ${name}\n${text}`),
  ].join('');
}

describe('migrations write exactly what is expected, and keep behaviour', () => {
  it.each(fs.readdirSync(FOLDER).filter((name) => name.endsWith('.txt')))(
    '%s',
    { timeout: 300_000 },
    async (name) => {
      const results = programsIn(fs.readFileSync(FOLDER + name, 'utf8')).flatMap(
        ({ title, requests, files }) =>
          requests.map((request) => `=== ${title} ${request}\n${resultOf(files, JSON.parse(request))}`),
      );
      await expect(results.join('\n')).toMatchFileSnapshot(FOLDER + name.replace(/txt$/, 'expected'));
    },
  );
});
