import fs from 'node:fs';
import { parse } from 'jsonc-parser';
import { decode, type Decoded } from './encoding';
import { normalize } from './paths';

/** Undefined for a file that is missing or cannot be read. */
export function readDecoded(file: string): Decoded | undefined {
  try {
    return decode(fs.readFileSync(file));
  } catch {
    return undefined;
  }
}

/** As much as can be made of the file: comments and trailing commas are allowed, and faults are skipped. */
export function readLooseJson(file: string): unknown {
  const text = readDecoded(file)?.text;
  return text === undefined ? undefined : parse(text, [], { allowTrailingComma: true });
}

/** Follows links. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function realPathOf(file: string): string | undefined {
  try {
    return normalize(fs.realpathSync.native(file));
  } catch {
    return undefined;
  }
}

/** The code of a system error, such as `ENOSPC`. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

/** A system error in plain words, such as "no space left on device". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
