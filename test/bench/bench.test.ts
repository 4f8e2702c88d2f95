import { expect, test } from 'vitest';
import { generateProject } from '../../scripts/bench/generate';
import { percentile } from '../../scripts/bench/usage';
import { scan } from '../../src/engine/scan';
import { openProject } from '../support/project';

test('the generated project compiles, and one module in ten has a finding', () => {
  const { root, path, workspace } = openProject({});
  generateProject(root, 3000);
  workspace.filesChanged([path('tsconfig.json')]);
  const codebase = workspace.codebase();
  expect(codebase.errors(codebase.files)).toEqual([]);
  const { findings } = scan(codebase, codebase.files, () => {});
  expect(findings.map(({ name }) => name).sort()).toEqual(['Result0', 'Result10']);
});

test('a percentile is a value that was measured', () => {
  const values = Array.from({ length: 40 }, (_, n) => 40 - n);
  expect([0.5, 0.95, 1].map((share) => percentile(values, share))).toEqual([20, 38, 40]);
});
