import { expect, test } from 'vitest';
import { shifted } from '../../src/extension/shift';
import { editsByPosition, sameText } from '../../src/extension/text-edits';

const change = (line, character, endLine, endCharacter, text) => ({
  range: { start: { line, character }, end: { line: endLine, character: endCharacter } },
  text,
});

test.each([
  ['lines added above', [change(0, 0, 0, 0, '\n\n')], [7, 11]],
  ['lines removed above', [change(1, 0, 3, 0, '')], [3, 11]],
  ['text before it on its line', [change(4, 0, 4, 0, 'export ')], [5, 18]],
  ['a line break before it on its line', [change(4, 9, 4, 10, '\r\n  ')], [6, 3]],
  ['its line joined to the one above', [change(3, 4, 4, 0, '')], [4, 15]],
  ['text after it', [change(4, 12, 8, 0, '')], [5, 11]],
  ['an edit around it', [change(0, 0, 9, 0, 'x')], [5, 11]],
  ['several cursors', [change(2, 0, 2, 0, '\n'), change(0, 0, 0, 0, '\n')], [7, 11]],
])('a spot follows %s', (_, changes, [line, column]) => {
  expect(shifted({ line: 5, column: 11 }, changes)).toEqual({ line, column });
});

test('edits land on the same lines whatever the line ends', () => {
  const edits = [
    { start: 1, end: 4, text: 'x' },
    { start: 6, end: 9, text: 'y' },
  ];
  expect(editsByPosition({ before: 'a\r\nbc\nde\n', edits })).toEqual([
    { start: [0, 1], end: [1, 1], text: 'x' },
    { start: [2, 0], end: [3, 0], text: 'y' },
  ]);
  expect([sameText('a\r\nb\n', 'a\nb\n'), sameText('a\n', 'a')]).toEqual([true, false]);
});
