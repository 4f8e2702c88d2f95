import fs from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadParser } from '../../src/languages/grammars';
import { openFiles } from './support';

beforeAll(loadParser);

const FETCH = 'struct Fetch { is_loading: bool, is_error: bool }\n';
const BOTH = 'fn both() -> Fetch { Fetch { is_loading: true, is_error: true } }\n';

test('findings follow unsaved text, and files and folders that come and go', () => {
  const { scan, sources, write, path } = openFiles({ 'a.rs': FETCH });
  const count = () => scan().findings.length;
  expect(count()).toBe(1);
  sources.setUnsaved(path('new.rs'), BOTH);
  expect(count()).toBe(0);
  sources.setUnsaved(path('new.rs'), undefined);
  expect(count()).toBe(1);
  write({ 'more/b.rs': BOTH });
  sources.filesChanged([path('more')]);
  expect(count()).toBe(0);
  fs.rmSync(path('more'), { recursive: true });
  sources.filesChanged([path('more')]);
  expect(count()).toBe(1);
  write({ '.gitignore': '*.rs' });
  sources.filesChanged([path('.gitignore')]);
  expect(count()).toBe(0);
});

test('code that is nested too deeply to read costs only its own file', () => {
  const deep = `fn deep(fetch: Fetch) -> u8 { ${'('.repeat(20_000)}1${')'.repeat(20_000)} }`;
  expect(openFiles({ 'a.rs': FETCH, 'b.rs': deep }).scan()).toMatchObject({
    findings: [{ name: 'Fetch' }],
    warnings: [],
  });
});

test('a routine with too many ways through it may make any row, so its type gets no lens', () => {
  const steps = Array.from(
    { length: 3000 },
    (_, at) => `if test(${at}) { f.is_loading = ${at % 2 === 0}; f.is_error = ${at % 2 === 1}; }`,
  );
  const using = (count: number) =>
    openFiles({ 'a.rs': `${FETCH}fn run(f: &mut Fetch) { ${steps.slice(0, count).join('\n')} }` }).scan();
  expect(using(3).findings).toHaveLength(1);
  expect(using(3000)).toMatchObject({ findings: [], warnings: [] });
});

test('a scan can be cancelled', () => {
  const { languages, path } = openFiles({ 'a.rs': FETCH });
  const cancel = ({ phase }: { phase: string }) => {
    if (phase === 'Finding states') throw new Error('cancelled');
  };
  expect(() => languages.scan([path('a.rs')], cancel)).toThrow('cancelled');
});

describe('a target', () => {
  const USER = '// é😀\nfn label(fetch: &Fetch, other: u8) -> bool {\n    fetch.is_error\n}\n';
  const analyze = (target: object) => {
    const { languages, path } = openFiles({ 'a.rs': FETCH, 'b.rs': USER });
    const { file = 'b.rs', ...rest } = target as { file?: string };
    return languages.analyze({ target: { file: path(file), ...rest } as never }, () => {}).analysis.name;
  };

  test.each([
    ['a line', { by: 'line', file: 'a.rs', line: 1 }],
    ['a field', { by: 'offset', file: 'a.rs', offset: FETCH.indexOf('is_error') }],
    ['a reference', { by: 'offset', offset: USER.indexOf('Fetch') }],
    ['a value', { by: 'offset', offset: USER.indexOf('fetch.') }],
    ["a value's field", { by: 'offset', offset: USER.indexOf('is_error') }],
  ])('can be %s', (_, target) => expect(analyze(target)).toBe('Fetch'));

  test.each([
    [
      { by: 'name', file: 'a.rs', name: 'Job' },
      'a.rs has no class, struct or record called Job. It has Fetch.',
    ],
    [{ by: 'line', line: 99 }, 'b.rs has no line 99.'],
    [{ by: 'offset', offset: USER.indexOf('other') }, 'There is nothing to analyse here.'],
    [{ by: 'name', file: 'c.rs', name: 'Fetch' }, 'c.rs does not exist.'],
  ])('%j is refused', (target, message) => expect(() => analyze(target)).toThrow(message));
});
