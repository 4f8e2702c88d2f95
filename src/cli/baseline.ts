import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import type { Finding } from '../engine/requests';
import { InputError } from '../model/input-error';
import { causeOf, isFile, realPathOf } from '../project/disk';
import { draftOf } from '../project/journal';
import { folderOf, resolveFrom } from '../project/paths';
import { checkStored, FORMAT_VERSION, formatVersion, readStored } from '../project/stored';

const Count = z.string().check(z.regex(/^\d+$/));
const Text = z.string().check(z.trim());
const Accepted = z.object({ file: Text, name: Text, invalid: Count, reachable: Count });
const Baseline = z.object({ version: formatVersion, findings: z.array(Accepted) });

/** A finding that a team has accepted. It has no line, so that it survives edits around the type. */
export type Accepted = z.infer<typeof Accepted>;

export interface Compared extends Finding {
  readonly accepted?: Accepted;
  /** Left out where there is no baseline. */
  readonly state?: 'new' | 'worse' | 'accepted';
}

/** Its paths are relative to the file on disk, and absolute here. */
export function readBaseline(file: string): Accepted[] {
  if (!isFile(file))
    throw new InputError(`The baseline ${file} does not exist. Make it with --update-baseline.`);
  const { findings } = checkStored(file, Baseline, readStored(file));
  return findings.map((entry) => ({ ...entry, file: resolveFrom(homeOf(file), entry.file) }));
}

export function compareWithBaseline(
  findings: readonly Finding[],
  baseline: readonly Accepted[] | undefined,
): Compared[] {
  if (!baseline) return [...findings];
  const unused = new Set(baseline);
  const matches = new Map<Finding, Accepted>();
  // Namesakes in one file are told apart by their counts, and each entry excuses one finding.
  for (const exact of [true, false]) {
    for (const finding of findings.filter((each) => !matches.has(each))) {
      const match = [...unused].find(
        ({ file, name, invalid, reachable }) =>
          file.normalize() === finding.place.file.normalize() &&
          name === finding.name &&
          (!exact || (invalid === finding.invalid && reachable === finding.reachable)),
      );
      if (match) matches.set(finding, match);
      if (match) unused.delete(match);
    }
  }
  return findings.map((finding) => {
    const accepted = matches.get(finding);
    if (!accepted) return { ...finding, state: 'new' };
    const isWorse =
      BigInt(finding.invalid) > BigInt(accepted.invalid) ||
      BigInt(finding.reachable) > BigInt(accepted.reachable);
    return { ...finding, accepted, state: isWorse ? 'worse' : 'accepted' };
  });
}

/** Entries for files that were not scanned stay, so that a scan of one project leaves the others' alone. */
export function updateBaseline(
  file: string,
  previous: readonly Accepted[],
  scanned: readonly string[],
  findings: readonly Finding[],
): void {
  const covered = new Set(scanned);
  const entries = [
    ...previous.filter((entry) => !covered.has(entry.file) && isFile(entry.file)),
    ...findings.map(({ place, name, invalid, reachable }) => ({
      file: place.file,
      name,
      invalid,
      reachable,
    })),
  ]
    .map((entry) => ({ ...entry, file: path.posix.relative(homeOf(file), entry.file) }))
    .sort((a, b) => a.file.localeCompare(b.file, 'en') || a.name.localeCompare(b.name, 'en'));
  try {
    fs.writeFileSync(
      draftOf(file),
      `${JSON.stringify({ version: FORMAT_VERSION, findings: entries }, undefined, 2)}\n`,
    );
    fs.renameSync(draftOf(file), file);
  } catch (error) {
    fs.rmSync(draftOf(file), { force: true });
    throw new InputError(`${file} could not be written: ${causeOf(error)}.`);
  }
}

function homeOf(file: string): string {
  return realPathOf(folderOf(file)) ?? folderOf(file);
}
