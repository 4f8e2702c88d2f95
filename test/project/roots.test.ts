import { expect, test } from 'vitest';
import { monorepoAround, rootFor } from '../../src/project/roots';
import { writeProject, type Files } from '../support/project';

const FILE = { 'repo/packages/a/package.json': '{}', 'repo/packages/a/src/a.ts': '' };

test.for<[string, Files, string, string, string]>([
  ['its package', {}, 'repo/packages/a/src', 'repo/packages/a', 'repo/packages/a'],
  ['the current folder, where that is higher', {}, 'repo', 'repo', 'repo/packages/a'],
  ['its repository', { 'repo/.git/HEAD': '' }, '.', 'repo', 'repo/packages/a'],
  [
    'its npm workspace',
    { 'repo/package.json': '{ "workspaces": ["packages/*"] }' },
    'repo/packages/a',
    'repo',
    'repo',
  ],
  ['its pnpm workspace', { 'repo/pnpm-workspace.yaml': '' }, 'repo/packages/a', 'repo', 'repo'],
  [
    'its solution',
    { 'repo/tsconfig.json': '{ "references": [{ "path": "packages/a" }] }' },
    'repo/packages/a',
    'repo',
    'repo',
  ],
  [
    'not a repository that ignores it',
    { 'repo/.git/HEAD': '', 'repo/lerna.json': '', 'repo/.gitignore': 'packages' },
    'repo',
    'repo/packages/a',
    'repo/packages/a',
  ],
])('the root of a file is %s', ([, files, cwd, root, monorepo]) => {
  const { path } = writeProject({ ...FILE, ...files }, { noConfig: true });
  expect(rootFor(path('repo/packages/a/src/a.ts'), path(cwd))).toBe(path(root));
  expect(monorepoAround(path('repo/packages/a'))).toBe(path(monorepo));
});
