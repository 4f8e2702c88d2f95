import { expect, test } from 'vitest';
import { printable, withProgress } from '../../src/cli/terminal';

test.for([
  [true, ['\r\u001b[KScanning 1/2', '\r\u001b[K']],
  [false, []],
] as const)('short work shows progress only on a terminal (%s), and wipes it', ([isTTY, expected]) => {
  const written: string[] = [];
  const stream = { isTTY, write: (text: string) => written.push(text) } as unknown as NodeJS.WriteStream;
  withProgress((onProgress) => onProgress({ phase: 'Scanning', done: 1, total: 2 }), stream);
  expect(written).toEqual(expected);
});

test('control characters are shown, and tabs and line ends stay', () => {
  expect(printable('a\u001b[2J\rb\u009b\tc\r\n')).toBe('a\ufffd[2J\ufffdb\ufffd\tc\r\n');
});
