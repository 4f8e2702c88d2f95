import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine';
import { normalize } from '../../src/project/paths';

const root = normalize(fileURLToPath(new URL('../../examples', import.meta.url)));
const table = fs.readFileSync(`${root}/README.md`, 'utf8').matchAll(/\((src\/\S+)\) *\| `(\w+)` *\|(.*)/g);
const rows = Array.from(table, ([, file, name, what]) => ({ file: `${root}/${file}`, name, what }));
const engine = new Engine([root]);
const quietly = () => undefined;
afterAll(() => engine.dispose());

test('the examples get the lenses that their page promises, and no others', () => {
  const { findings } = engine.scan({ paths: [`${root}/src`] }, quietly);
  const promised = rows.filter(({ what }) => !what.includes('no lens'));
  expect(findings.map(({ name }) => name).sort()).toEqual(promised.map(({ name }) => name).sort());
});

test.each(rows.filter(({ name }) => name !== 'Preferences'))('$name migrates', ({ file, name }) => {
  const plan = engine.plan({ target: { by: 'name', file, name }, choices: { style: 'auto' } }, quietly);
  expect(plan).toMatchObject({ kind: 'ready' });
});
