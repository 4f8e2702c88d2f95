import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as z from 'zod/mini';
import { InputError } from '../model/input-error';
import { isUsersFile } from './discover';
import { causeOf, codeOf, isFile, readLooseJson } from './disk';
import { spelledInRoots } from './links';
import { childOf, resolveFrom } from './paths';

const Entry = z.object({ file: z.string(), before: z.string(), after: z.string() });
const Journal = z.object({ version: z.literal(1), pid: z.int(), host: z.string(), entries: z.array(Entry) });

/** A file that is being replaced, and the hashes of its two contents. */
export type Entry = z.infer<typeof Entry>;

export const draftOf = (file: string): string => `${file}.state-matrix-new`;
export const backupOf = (file: string): string => `${file}.state-matrix-old`;
export const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');
const journalIn = (root: string): string => childOf(root, '.state-matrix-journal.json');

/** The journal is also the lock that keeps two writers apart. */
export function beginJournal(root: string, entries: readonly Entry[]): void {
  const leftover = entries.flatMap(({ file }) => [draftOf(file), backupOf(file)]).find(isFile);
  if (leftover !== undefined)
    throw new InputError(`${leftover} is in the way. Delete it if you no longer need it.`);
  const relative = entries.map((entry) => ({ ...entry, file: path.posix.relative(root, entry.file) }));
  const journal = { version: 1, pid: process.pid, host: os.hostname(), entries: relative };
  try {
    fs.writeFileSync(journalIn(root), JSON.stringify(journal), { flag: 'wx', flush: true });
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw busy(root);
    fs.rmSync(journalIn(root), { force: true });
    throw new InputError(`${journalIn(root)} could not be written: ${causeOf(error)}. Nothing was changed.`);
  }
}

/** Deals with a write that was cut short, and says how. */
export function recoverWrite(root: string): string | undefined {
  if (!isFile(journalIn(root))) return undefined;
  const json = readLooseJson(journalIn(root));
  if (z.object({ version: z.int().check(z.gt(1)) }).safeParse(json).success) {
    throw new InputError(
      `${journalIn(root)} was left by a newer version of State Matrix. Run that version once.`,
    );
  }
  // A journal that is not whole was cut short before any other file was touched.
  const journal = Journal.safeParse(json).data;
  if (journal?.host === os.hostname() && isRunning(journal.pid)) throw busy(root);
  const entries = (journal?.entries ?? []).flatMap((entry) => {
    const file = spelledInRoots([root], resolveFrom(root, entry.file));
    return file !== undefined && isUsersFile([root], file) ? { ...entry, file } : [];
  });
  return settle(root, entries);
}

/** Keeps the set if every file was replaced, and otherwise puts back those that were. It may run any number of times. */
export function settle(root: string, entries: readonly Entry[]): string {
  const isComplete = entries.length > 0 && entries.every(wasReplaced);
  const kept: string[] = [];
  for (const entry of entries) {
    const { file, before, after } = entry;
    if (!isComplete && wasReplaced(entry) && holds(backupOf(file), before)) {
      if (holds(file, after)) fs.renameSync(backupOf(file), file);
      else kept.push(file);
    }
  }
  // Backups go before drafts: a backup without a draft would pass for a file that was replaced.
  for (const { file } of entries) if (!kept.includes(file)) fs.rmSync(backupOf(file), { force: true });
  for (const { file } of entries) fs.rmSync(draftOf(file), { force: true });
  fs.rmSync(journalIn(root), { force: true });
  if (isComplete)
    return 'An earlier migration was cut short after it had written every file. It is complete.';
  const edited = kept.map(
    (file) => ` ${file} has been edited since, so it stays, and its old text is in ${backupOf(file)}.`,
  );
  return `An earlier migration was cut short, and has been rolled back.${edited.join('')}`;
}

/** It may have been edited since. Then its backup shows that the write got that far. */
function wasReplaced({ file, before, after }: Entry): boolean {
  if (isFile(draftOf(file)) || holds(file, before)) return false;
  return holds(file, after) || isFile(backupOf(file));
}

function holds(file: string, hash: string): boolean {
  return isFile(file) && hashOf(fs.readFileSync(file)) === hash;
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function busy(root: string): InputError {
  return new InputError(`Another State Matrix is writing in ${root}. Try again when it has finished.`);
}
