/// <reference types="node" />
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { diffLines } from 'diff';
import { expect, it } from 'vitest';
import { migrate, type Request } from './support';

// Each `diff` block of the page is a whole file, with its choices after the word `diff`. One that declares no
// type of its own uses the `Request` of the first block. `vitest -u` writes the real output into the page.
const PAGES = ['migration.md', 'subjects.md'];
const EXAMPLE = /^```diff (\{.*\})\n([^]*?)^```$/gm;
const IMPORT = "import type { Request } from './request';\n";

const beforeOf = (diff: string) => diff.replaceAll(/^\+.*\n/gm, '').replaceAll(/^[ -]/gm, '');

function diffOf(before: string, after: string): string {
  return diffLines(before, after)
    .map(({ added, removed, value }) =>
      value.replaceAll(/.*\n/g, (line) => `${added ? '+' : removed ? '-' : line === '\n' ? '' : ' '}${line}`),
    )
    .join('');
}

function afterOf(before: string, request: Request, shared: string): string {
  const usesShared = request.name === undefined;
  const { file = 'main.ts' } = request;
  const files = usesShared ? { 'request.ts': shared, [file]: IMPORT + before } : { [file]: before };
  const { plan, changed } = migrate(files, request);
  expect(plan.kind === 'blocked' ? plan.blockers.map(({ reason }) => reason) : [], before).toEqual([]);
  expect(changed, `nothing changes in:\n${before}`).toHaveProperty([file]);
  return changed[file].replace(IMPORT, '');
}

it.each(PAGES)('%s shows what the migration really writes', { timeout: 600_000 }, async (name) => {
  const path = fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
  const page = fs.readFileSync(path, 'utf8');
  const examples = [...page.matchAll(EXAMPLE)];
  expect(examples.length).toBe(page.match(/^```diff/gm)?.length);
  const shared = beforeOf(examples[0][2]);
  const real = page.replaceAll(EXAMPLE, (_, request: string, diff: string) => {
    const before = beforeOf(diff);
    return `\`\`\`diff ${request}\n${diffOf(before, afterOf(before, JSON.parse(request), shared))}\`\`\``;
  });
  await expect(real).toMatchFileSnapshot(path);
});
