import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface Encoding {
  readonly name: 'utf8' | 'utf16le' | 'utf16be' | 'windows1252' | 'latin1';
  readonly bom: boolean;
}

export interface Decoded {
  /** Without the BOM. */
  readonly text: string;
  readonly encoding: Encoding;
}

const BOMS = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
] as const;

export function decode(bytes: Buffer): Decoded {
  const encoding = encodingOf(bytes);
  const body = bytes.subarray(bomOf(encoding).length);
  const text =
    encoding.name === 'utf8' ? body.toString() : iconv.decode(body, encoding.name, { stripBOM: false });
  return { text, encoding };
}

export function encode({ text, encoding }: Decoded): Buffer {
  return Buffer.concat([bomOf(encoding), iconv.encode(text, encoding.name)]);
}

function bomOf({ name, bom }: Encoding): Buffer {
  return bom ? (BOMS.find(([marked]) => marked === name) ?? BOMS[0])[1] : Buffer.alloc(0);
}

function encodingOf(bytes: Buffer): Encoding {
  const marked = BOMS.find(([, bom]) => bom.equals(bytes.subarray(0, bom.length)))?.[0];
  if (marked !== undefined && marked !== 'utf8') return { name: marked, bom: true };
  const bom = marked !== undefined;
  // Code starts with an ASCII character, so in UTF-16 exactly one of its first two bytes is zero.
  if (bytes.length % 2 === 0 && (bytes[0] === 0) !== (bytes[1] === 0)) {
    return { name: bytes[0] === 0 ? 'utf16be' : 'utf16le', bom };
  }
  if (isUtf8(bytes)) return { name: 'utf8', bom };
  // Windows-1252 leaves five bytes undefined. Latin-1 carries any byte through unchanged.
  return { name: iconv.decode(bytes, 'windows1252').includes('\ufffd') ? 'latin1' : 'windows1252', bom };
}
