import { expect, test } from 'vitest';
import { gridOf } from '../../webview/logic/grid';
import { flag, optional, tag } from './analyses';

const room = { width: 300, height: 136 };
const labelsOf = (axes, size = room) => gridOf(axes, size).labels.map(({ lines }) => lines.join('+'));

test.each([
  [
    [optional('data'), tag('status', 'idle', 'done')],
    ['data', 'idle', 'done'],
  ],
  [
    [flag('isOpen'), optional('target')],
    ['target', '!isOpen', 'isOpen'],
  ],
  [
    [flag('a'), flag('b'), flag('c'), flag('d')],
    ['c', 'd', 'neither', 'b', 'a', 'a+b'],
  ],
  [
    [tag('mode', 'x', 'absent'), flag('a')],
    ['a', 'x', 'no mode'],
  ],
])('the margins name the fields and their values (%#)', (axes, expected) => {
  expect(labelsOf(axes)).toEqual(expected);
});

test('the dots over a column are the values of its squares', () => {
  const { squares, dots, size } = gridOf([tag('status', 'idle', 'done'), optional('data')], room);
  const dotOver = (square) => dots.find(({ x }) => x === square.x + size / 2);
  expect(squares.map((square) => [square.row.data.join(), dotOver(square).on])).toEqual([
    ['absent', false],
    ['present', true],
    ['absent', false],
    ['present', true],
  ]);
});

test('names that leave no room for the squares are left out', () => {
  const axes = [flag('isWaitingForTheBillingProvider'), optional('error')];
  expect(labelsOf(axes, { width: 120, height: 136 })).toEqual([]);
  expect(gridOf(axes, { width: 120, height: 136 }).squares).toHaveLength(4);
});
