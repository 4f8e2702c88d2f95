import path from 'node:path';
import { expect, test } from 'vitest';
import { foldersUpFrom, isWithin, normalize } from '../../src/project/paths';

test.for([
  ['C:\\Users\\a b\\src\\..\\x.ts', 'c:/Users/a b/x.ts'],
  ['c:/Users/x.ts', 'c:/Users/x.ts'],
  ['D:\\', 'd:/'],
  ['\\\\server\\share\\x.ts', '//server/share/x.ts'],
])('the Windows path %s is spelled %s', ([given, spelled]) => {
  expect(normalize(given, path.win32)).toBe(spelled);
});

test.for([
  ['/a/b', ['/a/b', '/a', '/']],
  ['c:/a/b', ['c:/a/b', 'c:/a', 'c:/']],
  ['//server/share/a', ['//server/share/a', '//server/share']],
] as const)('the folders above %s end at its root', ([start, folders]) => {
  expect([...foldersUpFrom(start)]).toEqual(folders);
});

test('a folder does not hold one whose name merely starts alike', () => {
  expect(['/a/b', '/a/b/c', '/a/bc'].map((file) => isWithin('/a/b', file))).toEqual([true, true, false]);
});
