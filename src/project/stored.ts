import fs from 'node:fs';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { toDotPath } from 'zod/v4/core';
import en from 'zod/v4/locales/en.js';
import * as z from 'zod/mini';
import { InputError } from '../model/input-error';
import { causeOf } from './disk';
import { decode } from './encoding';

export const FORMAT_VERSION = 1;

/** The `version` key of a file that users keep. */
export const formatVersion = z.literal(FORMAT_VERSION, {
  error: ({ input }) =>
    typeof input === 'number' && input > FORMAT_VERSION
      ? `format ${input} needs a newer State Matrix`
      : `must be ${FORMAT_VERSION}`,
});

/** Reads one of our own JSON files, in any encoding and with or without comments. */
export function readStored(file: string): unknown {
  const text = readText(file);
  if (text.trim() === '') throw new InputError(`${file} is empty.`);
  const errors: ParseError[] = [];
  // Text that has been through a web page or a chat is often indented with no-break spaces.
  const plain = text.replace(/^[\u00a0 \t]+/gm, (indent) => ' '.repeat(indent.length));
  const json: unknown = parse(plain, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return json;
  const line = text.slice(0, first.offset).split(/\r\n?|\n/).length;
  const fault = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new InputError(`${file}:${line} is not valid JSON: ${fault}.`);
}

export function checkStored<T>(file: string, schema: z.ZodMiniType<T>, json: unknown): T {
  const result = schema.safeParse(json, { error: en().localeError });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const where = issue && issue.path.length > 0 ? ` at ${toDotPath(issue.path)}` : '';
  throw new InputError(
    `${file} is malformed${where}: ${issue?.message.replace(/^Invalid (input|option): /, '')}.`,
  );
}

function readText(file: string): string {
  try {
    return decode(fs.readFileSync(file)).text;
  } catch (error) {
    throw new InputError(`${file} cannot be read: ${causeOf(error)}.`);
  }
}
