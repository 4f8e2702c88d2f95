/// <reference types="node" />
import fs from 'node:fs';
import path from 'node:path';
import { structuredPatch } from 'diff';
import { describe, expect, it } from 'vitest';
import { migrate, programsIn } from '../support';
import { drive, PROBES } from './drive';

const FOLDER = path.join(import.meta.dirname, 'cases');

expect.addSnapshotSerializer({ test: (value) => typeof value === 'string', serialize: (value) => value });

function diffOf(before: string, after: string): string[] {
  return structuredPatch('', '', before, after, '', '', { context: 0 }).hunks.flatMap(({ lines }) => lines);
}

describe.each(fs.readdirSync(FOLDER))('%s', (table) => {
  const cases = programsIn(fs.readFileSync(path.join(FOLDER, table), 'utf8')).flatMap(
    ({ title, requests, files }) =>
      requests.map((request) => [`${title} ${request}`, files, JSON.parse(request)] as const),
  );

  it.each(cases)('%s', async (_title, files, { refused = false, ...request }) => {
    const { plan, changed, relative } = migrate({ ...files, 'probes.d.ts': PROBES }, request);
    if (plan.kind === 'blocked') {
      const blockers = plan.blockers.map(
        ({ place, reason, remedy }) => `${relative(place.file)}:${place.line}: ${reason}\n  ${remedy}`,
      );
      expect(refused, blockers.join('\n')).toBe(true);
      expect(blockers.join('\n')).toMatchSnapshot();
      return;
    }
    const diffs = Object.entries(changed).flatMap(([name, text]) => [
      `--- ${name}`,
      ...diffOf(files[name], text),
    ]);
    expect([plan.style, ...diffs].join('\n')).toMatchSnapshot();
    expect(refused).toBe(false);
    const before = await drive(files);
    const after = await drive({ ...files, ...changed }, before.methods);
    expect(new Set(before.seen).size, 'the program must show something').toBeGreaterThan(1);
    expect(after.seen).toEqual(before.seen);
  });
});
