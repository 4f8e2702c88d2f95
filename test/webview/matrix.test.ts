import { expect, test } from 'vitest';
import { EMPTY_DRAFT } from '../../src/extension/shared/draft';
import { tick } from '../../webview/logic/edits';
import { headline, markdownOf, ruleCount } from '../../webview/logic/markdown';
import { matrixOf } from '../../webview/logic/matrix';
import { pictureOf } from '../../webview/logic/picture';
import { ruleText } from '../../webview/logic/rules';
import { tableRows } from '../../webview/logic/table';
import { fitColumns, valuesOf } from '../../webview/logic/values';
import { wrapName } from '../../webview/logic/wrap';
import { analysisOf, drafted, flag, oneHot, optional, request, tag } from './analyses';

const payment = analysisOf(
  [tag('status', 'draft', 'paid', 'declined'), optional('receipt'), optional('reason')],
  {
    draft: 'draft absent absent',
    paid: 'paid present absent',
    declined: 'declined absent present',
  },
);
const suggested = (analysis) => matrixOf(analysis, EMPTY_DRAFT);
const table = (matrix, options) =>
  tableRows(matrix, { filter: '', sort: 'verdict', listed: new Map(), ...options });

test('impossible rows fold into rules whose counts add up', () => {
  expect(suggested(payment).rules.map((rule) => `${rule.text}: ${ruleCount(rule)}`)).toMatchInlineSnapshot(`
    [
      "\`receipt\` while \`status\` is not \`paid\`: 4 rows",
      "\`reason\` while \`status\` is not \`declined\`: 3 more rows",
      "no \`reason\` while \`status\` is \`declined\`: 1 more row",
      "no \`receipt\` while \`status\` is \`paid\`: 1 more row",
    ]
  `);
});

test.each([
  [{ isLoading: ['true'], error: ['present'] }, '`error` while `isLoading`'],
  [{ data: ['present'], error: ['present'] }, '`data` with `error`'],
  [{ isLoading: ['true'], data: ['absent'], error: ['absent'] }, '`isLoading` without `data` or `error`'],
  [{ data: ['absent'], error: ['absent'] }, 'neither `data` nor `error`'],
  [{ mode: ['a'], data: ['absent'] }, 'no `data` while `mode` is `a`'],
  [{ mode: ['a', 'b'] }, '`mode` is not `c`'],
  [{}, 'every combination'],
])('%j reads as %s', (cube, text) => {
  expect(ruleText([...request.axes, tag('mode', 'a', 'b', 'c')], cube)).toBe(text);
});

test('counts follow the ticks, and a leak stays one', () => {
  expect(suggested(request).counts).toEqual({ valid: 5n, leak: 1n, tolerated: 0n, impossible: 2n });
  const matrix = matrixOf(request, drafted(request, tick([{ isLoading: ['true'] }], false)));
  expect(matrix.counts).toEqual({ valid: 3n, leak: 1n, tolerated: 0n, impossible: 4n });
  const conflicts = matrix.lines.flatMap(({ name, conflicts }) =>
    conflicts.map(({ evidence }) => `${name}:${evidence.place.line}`),
  );
  expect(conflicts).toEqual(['loading:2', 'stuck:5']);
});

test('a tolerated row starts ticked, but is not counted as valid', () => {
  const matrix = suggested(
    analysisOf([flag('a'), flag('b')], { a: 'true false', both: 'true true' }, { tolerated: ['both'] }),
  );
  expect(matrix.counts).toEqual({ valid: 1n, leak: 0n, tolerated: 1n, impossible: 2n });
  expect(matrix.lines[1]).toMatchObject({ verdict: 'tolerated', ticked: true });
});

test.each([
  [{ filter: 'error' }, ['failed', 'stuck', 2n]],
  [{ filter: '!isloading error' }, ['failed', 1n]],
  [{ filter: 'data=abs load' }, ['loading']],
  [{ filter: 'error !error' }, []],
  [{ verdict: 'leak' }, ['stuck']],
  [{ sort: 'name' }, ['done', 'failed', 'idle', 'loading', 'stuck', 2n]],
  [{ sort: 'rows' }, ['loading', 'idle', 'done', 'failed', 'stuck', 2n]],
  [{ sort: 'field:isLoading' }, ['idle', 'done', 'failed', 'loading', 'stuck', 2n]],
])('the table with %j', (options, expected) => {
  expect(table(suggested(request), options).map(({ entry }) => entry.name ?? entry.count)).toEqual(expected);
});

test('a product too large to list is counted, drawn as blocks and paged', () => {
  const matrix = suggested(oneHot(40));
  expect(headline(matrix)).toBe('2⁴⁰ = 1,099,511,627,776 combinations, 40 valid');
  expect(matrix.rules.reduce((sum, { count }) => sum + count, 0n)).toBe(2n ** 40n - 40n);
  const rows = table(matrix, { listed: new Map([['rule 0', 20]]) });
  expect(rows.filter(({ rule }) => rule)).toHaveLength(21);
  expect(rows.find(({ kind }) => kind === 'more').left).toBe(2n ** 38n - 20n);
  const { kind, cells } = pictureOf(matrix, 270);
  expect([kind, cells.length]).toEqual(['blocks', matrix.lines.length + matrix.rules.length]);
});

test.each([220, 270, 840])('a picture %i wide has a cell for each row, and nothing outside it', (width) => {
  for (const analysis of [request, payment, oneHot(8)]) {
    const matrix = suggested(analysis);
    const { cells, pills, height } = pictureOf(matrix, width);
    expect(BigInt(new Set(cells.map(({ x, y }) => `${x} ${y}`)).size)).toBe(matrix.space.total);
    expect(new Set(pills.flatMap(({ lines }) => lines))).toEqual(new Set(matrix.lines));
    const outside = (box) =>
      box.x < 0 || box.y < 0 || box.x + box.width > width || box.y + box.height > height;
    expect([...cells, ...pills].filter(outside)).toEqual([]);
  }
});

test("a variant's cells in one line of the picture share a thread", () => {
  const matrix = suggested(analysisOf([flag('on'), optional('a'), optional('b')], { on: 'true * *' }));
  const { cells, threads } = pictureOf(matrix, 420);
  const own = cells.filter(({ entry }) => entry.kind === 'line');
  expect(threads.length).toBeLessThan(own.length);
  expect(threads.map(({ cell }) => cell.y)).toEqual([...new Set(own.map(({ y }) => y))]);
});

test('a tick makes new rows only for what it changes', () => {
  const before = table(suggested(request));
  const untick = tick([request.variants[0].when], false);
  const after = table(matrixOf(request, drafted(request, untick)));
  expect(after.filter((row) => !before.includes(row)).map(({ entry }) => entry.name)).toEqual(['idle']);
});

test('columns give way as the view narrows', () => {
  const layouts = [500, 240, 120].map((width) => fitColumns(request.axes, ['loading'], width).layout);
  expect(layouts).toEqual(['inline', 'stacked', 'chips']);
});

test('a long name breaks between its words', () => {
  expect(wrapName('waitingForConfirmationByEmail', 12)).toEqual(['waitingFor', 'Confirmation', 'ByEmail']);
  expect(wrapName('abcdefghij', 4)).toEqual(['abcd', 'efgh', 'ij']);
});

test('Markdown', () => {
  expect(markdownOf(suggested(request))).toMatchInlineSnapshot(`
    "### \`Request\`

    2 × 2 × 2 = 8 combinations, 5 valid

    | state | verdict | \`isLoading\` | \`data\` | \`error\` | why |
    | --- | --- | --- | --- | --- | --- |
    | \`idle\` | valid | false | absent | absent | Built as \`idle\`. (state.ts:1) |
    | \`loading\` | valid | true | any | absent | Built as \`loading\`. (state.ts:2) |
    | \`done\` | valid | false | present | absent | Built as \`done\`. (state.ts:3) |
    | \`failed\` | valid | false | absent | present | Built as \`failed\`. (state.ts:4) |
    | \`stuck\` | leak | true | absent | present | Left on. (state.ts:5) |

    Impossible:

    - \`data\` with \`error\`: 2 rows
    "
  `);
});

test('Markdown keeps the text of values as text', () => {
  const text = markdownOf(suggested(analysisOf([tag('a|b', '<i>', '[x](y)')], { odd: '<i>' })));
  expect(text).toContain('| `a\\|b` |');
  expect(text).toContain('| \\<i\\> |');
});

test('every value but absent reads as present', () => {
  const axes = [tag('cause', 'absent', 'parse', 'network', 'other')];
  const textOf = (...cause) => valuesOf(axes, { cause })[0]?.text;
  expect(textOf('parse', 'network', 'other')).toBe('present');
  expect(textOf('parse', 'network')).toBe('parse | network');
});
