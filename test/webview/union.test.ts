import { expect, test } from 'vitest';
import { phrasesOf, tokensOf } from '../../webview/logic/tokens';
import { departureOf } from '../../webview/logic/planned-union';

const text = 'type R =\n  | { ok: true; data: string }\n  | { ok: false };';

test.each([
  ['none', 'type R = { ok: true; data: string } | { ok: false };'],
  ['padded', 'type R = { ok: true; data: string } | { ok: false; readonly data?: never };'],
  ['other', "type R = { status: 'ok'; data: string } | { status: 'failed' };"],
  ['other', 'interface Options { ok: boolean }'],
])("the plan's union departs by %s in `%s`", (expected, planned) => {
  expect(departureOf({ text }, planned)).toBe(expected);
});

test.each([
  ['| { ok: true; data: string }', ['| { ok: true; ', 'data: string }']],
  ["{ a: 1 } | { a: '; ' }", ['{ a: 1 } ', "| { a: '; ' }"]],
  ['data: string; // The body', ['data: string; // The body']],
])('`%s` wraps between its properties', (line, expected) => {
  const phrases = phrasesOf(tokensOf(line)).map((phrase) => phrase.map((token) => token.text).join(''));
  expect(phrases).toEqual(expected);
});
