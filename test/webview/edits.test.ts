import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choicesOf, EMPTY_DRAFT, linesOf } from '../../src/extension/shared/draft';
import { ALL_ROWS } from '../../src/model/rows';
import { merge, nest, rename, split, strike, tick } from '../../webview/logic/edits';
import { matrixOf } from '../../webview/logic/matrix';
import { analysisOf, drafted, flag, oneHot, optional, request } from './analyses';

const rowsOf = (...names) =>
  [...request.variants, ...request.leaks].filter((v) => names.includes(v.name)).map((v) => v.when);
const shown = (draft, analysis = request) =>
  linesOf(analysis, draft)
    .map((l) => (l.ticked ? l.name : `-${l.name}`))
    .join(' ');
const both = { isLoading: ['false'], data: ['present'], error: ['present'] };

test.each([
  ['the suggestion has the leak ticked', [], 'idle loading done failed stuck'],
  ['an unticked line stays in its place', [tick(rowsOf('done'), false)], 'idle loading -done failed stuck'],
  ['a range', [tick(rowsOf('idle', 'loading'), false)], '-idle -loading done failed stuck'],
  ['an impossible row gets a name', [tick([both], true)], 'idle loading done failed stuck dataWithError'],
  [
    'unticking a part of a line cuts it',
    [tick([{ isLoading: ['true'], data: ['present'] }], false)],
    'idle loadingWithoutData -loadingWithData done failed stuck',
  ],
  ['rename', [rename('done', 'ready')], 'idle loading ready failed stuck'],
  ['merge', [merge(rowsOf('failed', 'stuck'))], 'idle loading done failed'],
  ['a merge takes in what lies between', [merge(rowsOf('done', 'failed'))], 'done loading stuck'],
  ['split', [split('loading')], 'idle loadingWithoutData loadingWithData done failed stuck'],
  ['a single row does not split', [split('idle')], 'idle loading done failed stuck'],
])('%s', (_, edits, expected) => {
  expect(shown(drafted(request, ...edits))).toBe(expected);
});

test.each([
  ['ticking again', [tick(rowsOf('done'), false), tick(rowsOf('done'), true)]],
  ['splitting a merge', [merge(rowsOf('failed', 'stuck')), split('failed')]],
])('%s leaves nothing to store', (_, edits) => {
  expect(drafted(request, ...edits)).toEqual(EMPTY_DRAFT);
});

test.each([
  ['idle', /is taken/],
  ['two words', /letters, digits/],
  ['', /letters, digits/],
])('the name "%s" is refused', (name, message) => {
  expect(() => drafted(request, rename('done', name))).toThrow(message);
});

test('ticking very many variants at once is refused', () => {
  expect(() => drafted(oneHot(20), tick(ALL_ROWS, true))).toThrow(/tick single rows/);
});

test('a new name reaches the nesting and the struck moves', () => {
  const draft = drafted(
    request,
    nest(['done', 'failed']),
    strike([{ from: 'loading', to: 'done' }], true),
    rename('done', 'ready'),
    rename('doneOrFailed', 'settled'),
  );
  expect(draft.shape.nest).toEqual([{ name: 'settled', variants: ['ready', 'failed'] }]);
  expect(draft.struck).toEqual([{ from: 'loading', to: 'ready' }]);
});

test('a parent that is left with one sub-state is not asked for', () => {
  const draft = drafted(request, nest(['done', 'failed']), tick(rowsOf('done'), false));
  expect(choicesOf(linesOf(request, draft), draft.shape, {}).nest).toBeUndefined();
});

test('the settings fill in what the user has not chosen', () => {
  expect(choicesOf([], { style: 'keep' }, { style: 'tag', discriminant: 'kind' })).toMatchObject({
    style: 'keep',
    discriminant: 'kind',
  });
});

test('choices survive a change to the code, and the rest follows it', () => {
  const draft = drafted(request, rename('done', 'ready'));
  expect(shown(draft, { ...request, leaks: [] })).toBe('idle loading ready failed');
  const otherFields = analysisOf([flag('isOpen'), optional('target')], { closed: 'false absent' });
  expect(shown(draft, otherFields)).toBe('closed');
});

test('after any edits, each row is in one line or rule, and names are distinct', () => {
  const cube = fc.record(
    Object.fromEntries(
      request.axes.map(({ field, values }) => [field, fc.subarray(values, { minLength: 1 })]),
    ),
    { requiredKeys: [] },
  );
  const edit = fc.oneof(
    fc.tuple(cube, fc.boolean()).map(([when, on]) => tick([when], on)),
    fc.array(cube, { minLength: 1, maxLength: 2 }).map(merge),
    fc
      .nat()
      .map((n) => (analysis, draft) => split(linesOf(analysis, draft).at(n % 3)?.name)(analysis, draft)),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 6 }), cube, fc.boolean(), (edits, last, on) => {
      const before = matrixOf(request, drafted(request, ...edits));
      const { space, lines, rules } = matrixOf(request, drafted(request, ...edits, tick([last], on)));
      const isTicked = (own, row) => own.some((line) => line.ticked && space.overlaps(line.rows, [row]));
      for (const row of space.rows(ALL_ROWS)) {
        expect([...lines, ...rules].filter(({ rows }) => space.overlaps(rows, [row]))).toHaveLength(1);
        expect(isTicked(lines, row)).toBe(space.overlaps([last], [row]) ? on : isTicked(before.lines, row));
      }
      expect(new Set(lines.map(({ name }) => name)).size).toBe(lines.length);
    }),
    { seed: 6, numRuns: 300 },
  );
});
