import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/project/encoding';
import { openProject } from '../support/project';

const TEXT = "// « déjà » – 5 €\r\nexport const café = 'é';\r\n";

test.for([
  ['utf8', false],
  ['utf8', true],
  ['utf16le', true],
  ['utf16le', false],
  ['utf16be', true],
  ['utf16be', false],
  ['windows1252', false],
] as const)(
  '%s (BOM: %s) is read alike by us and the compiler, and written back as it was',
  ([name, bom]) => {
    const bytes = iconv.encode(TEXT, name, { addBOM: bom });
    expect(decode(bytes)).toEqual({ text: TEXT, encoding: { name, bom } });
    expect(encode(decode(bytes))).toEqual(bytes);

    const { codebase, path } = openProject({ 'a.ts': bytes });
    const ast = codebase.source(path('a.ts'))?.ast;
    expect(ast?.text).toBe(TEXT);
    expect(ast?.statements[0]?.getStart()).toBe(TEXT.indexOf('export'));
  },
);

test('the bytes of any code page survive an edit', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (tail) => {
      const bytes = Buffer.concat([Buffer.from('//'), tail]);
      const { text, encoding } = decode(bytes);
      expect(encode({ text: `${text}x`, encoding })).toEqual(Buffer.concat([bytes, Buffer.from('x')]));
    }),
  );
});
