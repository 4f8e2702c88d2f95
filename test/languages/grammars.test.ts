import { beforeAll, expect, test } from 'vitest';
import { loadParser, withTree } from '../../src/languages/grammars';
import { languageOf } from '../../src/languages/language';

beforeAll(loadParser);

test.each([
  ['a.py', '# é😀\nclass Job: pass'],
  ['a.rs', '// é😀\nstruct Job;'],
  ['a.kt', '// é😀\nclass Job'],
  ['a.swift', '// é😀\nstruct Job {}'],
  ['a.java', '// é😀\nclass Job {}'],
  ['a.go', '// é😀\ntype Job struct{}\n'],
])('parses %s, with offsets in UTF-16', (file, text) => {
  const at = text.indexOf('Job');
  const found = withTree(languageOf(file)!, text, (root) => [
    root.hasError,
    root.descendantForIndex(at)?.text,
  ]);
  expect(found).toEqual([false, 'Job']);
});
