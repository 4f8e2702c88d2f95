import fs from 'node:fs';
import { InputError } from '../model/input-error';
import type { FileChange } from '../model/plan';
import { isUsersFile } from './discover';
import { causeOf } from './disk';
import { decode, encode } from './encoding';
import { beginJournal, backupOf, draftOf, hashOf, settle } from './journal';
import { spelledInRoots } from './links';

type Change = Pick<FileChange, 'file' | 'before' | 'after'>;

interface Rewrite {
  readonly file: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

/**
 * Writes all the changes or none, each file in the encoding that it had. Everything that needs room on the disk
 * comes first, and then each file is replaced by a rename. A journal lets the next run finish after a kill.
 */
export function writeChanges(root: string, changes: readonly Change[]): void {
  const rewrites = changes
    .filter(({ before, after }) => before !== after)
    .map((change) => prepare(root, change));
  const entries = rewrites.map(({ file, before, after }) => ({
    file,
    before: hashOf(before),
    after: hashOf(after),
  }));
  beginJournal(root, entries);
  try {
    for (const { file, before, after } of rewrites) {
      writeLike(file, backupOf(file), before);
      writeLike(file, draftOf(file), after);
    }
    for (const { file, before } of rewrites) if (!fs.readFileSync(file).equals(before)) throw stale(file);
    for (const { file } of rewrites) fs.renameSync(draftOf(file), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The files could not be written: ${causeOf(error)}. Nothing was changed.`);
  } finally {
    settle(root, entries);
  }
}

/** The path to write, with links followed. Undefined for a dependency, and for a file outside the roots. */
export function writablePath(roots: readonly string[], file: string): string | undefined {
  const real = fs.existsSync(file) ? spelledInRoots(roots, file) : file;
  return real !== undefined && isUsersFile(roots, real) ? real : undefined;
}

function prepare(root: string, change: Change): Rewrite {
  const file = writablePath([root], change.file);
  if (file === undefined) throw refusal(`${change.file} is a dependency or is outside the workspace`);
  if (!fs.existsSync(file)) throw stale(file);
  if (isReadOnly(file)) throw refusal(`${file} is read-only`);
  const before = fs.readFileSync(file);
  const { text, encoding } = decode(before);
  if (text !== change.before) throw stale(file);
  const after = encode({ text: change.after, encoding });
  if (!encode({ text, encoding }).equals(before) || decode(after).text !== change.after) {
    throw refusal(`${file} is not UTF-8, and its encoding cannot hold the new text. Save it as UTF-8 first`);
  }
  return { file, before, after };
}

/** The permission bits count too, since the superuser passes any access check. */
function isReadOnly(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return (fs.statSync(file).mode & 0o222) === 0;
  } catch {
    return true;
  }
}

function writeLike(model: string, file: string, bytes: Buffer): void {
  const { mode, uid, gid } = fs.statSync(model);
  const descriptor = fs.openSync(file, 'wx', mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
    fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function stale(file: string): InputError {
  return refusal(`${file} changed after the plan was made`);
}

function refusal(reason: string): InputError {
  return new InputError(`${reason}. Nothing was changed.`);
}
