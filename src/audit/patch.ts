import { diffArrays } from 'diff';
import { hasGeneratedHeader, isGeneratedPath, isTestPath } from '../evidence/file-kinds';
import { isTestFile } from '../languages/file-kinds';
import { languageOf } from '../languages/language';
import { isJavaScript, isTypeScript } from '../project/paths';
import { withRenames, type Commit } from './git/history';
import type { Repository } from './git/repository';

/** Lines count from 0, and an end is exclusive. */
export interface Hunk {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
  /** The lines of code that it adds, or that it removes if those are more. */
  readonly size: number;
}

export interface FilePatch {
  readonly path: string;
  readonly oldPath: string;
  readonly before: string;
  readonly after: string;
  readonly hunks: readonly Hunk[];
}

export interface Patch {
  /** The files that were there before and after. */
  readonly files: readonly FilePatch[];
  readonly size: number;
}

/** Beyond these, no one line can be told to be the fix. */
const MOST_FILES = 12;
const MOST_LINES = 100;

const SET_UP =
  /(^|\/)(node_modules|vendor|third[_-]party|dist|docs?|evals|\.[\w-]+)\/|(^|\/)(\.\w+rc|[\w.-]+\.(config|conf|setup)|(test-?setup|setup-?tests?)|gulpfile|conftest|setup|Package)\.\w+$/i;
const NOT_CODE = /^(\/\/|\/\*|\*|# |import\b|from \S+ import|\} from |[\s\])};,]*$)/;

export function isTest(path: string): boolean {
  return languageOf(path) ? isTestFile(`/${path}`) : isTestPath(path);
}

/** Whether a path is code that ships, in a language that the audit reads. */
export function isProductCode(path: string): boolean {
  const isRead =
    isTypeScript(path) ||
    isJavaScript(path) ||
    ['python', 'kotlin', 'swift'].includes(languageOf(path) ?? '');
  return isRead && !isTest(path) && !isGeneratedPath(path) && !SET_UP.test(path);
}

/** The blobs that `patchOf` will read. */
export function blobsOf(commit: Commit): string[] {
  const changes = commit.changes.filter(({ path }) => isProductCode(path));
  return changes.length > MOST_FILES
    ? []
    : changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
}

/** What a commit does to product code. Indentation does not count. */
export function patchOf(repository: Repository, commit: Commit): Patch | 'too-large' | 'unreadable' {
  const changes = commit.changes.filter(({ path }) => isProductCode(path));
  if (changes.length > MOST_FILES) return 'too-large';
  const files: FilePatch[] = [];
  let size = 0;
  for (const { path, oldPath, ...ids } of withRenames(repository, changes)) {
    const [before, after] = [ids.before, ids.after].map((id) =>
      id === undefined ? '' : repository.text(id),
    );
    if (before === undefined || after === undefined) return 'unreadable';
    if (hasGeneratedHeader(after || before)) continue;
    const hunks = hunksOf(before, after);
    size += hunks?.reduce((sum, hunk) => sum + hunk.size, 0) ?? Infinity;
    if (!hunks || size > MOST_LINES) return 'too-large';
    if (before !== '' && after !== '') files.push({ path, oldPath, before, after, hunks });
  }
  return { files, size };
}

export function addedBy({ after, hunks }: FilePatch): string {
  const lines = after.split(/\r\n?|\n/);
  return hunks.flatMap(({ newStart, newEnd }) => lines.slice(newStart, newEnd)).join('\n');
}

/** The line before the commit that is nearest to a line after it. */
export function oldLineOf(hunks: readonly Hunk[], line: number): number {
  const hunk = hunks.findLast(({ newStart }) => newStart <= line);
  if (!hunk) return line;
  if (line >= hunk.newEnd) return hunk.oldEnd + line - hunk.newEnd;
  return Math.max(hunk.oldStart, Math.min(hunk.oldStart + line - hunk.newStart, hunk.oldEnd - 1));
}

export function hunkAdding(hunks: readonly Hunk[], first: number, last = first): Hunk | undefined {
  return hunks.find(({ newStart, newEnd }) => newStart <= last && first < newEnd);
}

function hunksOf(before: string, after: string): Hunk[] | undefined {
  const lines = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());
  const [old, now] = [lines(before), lines(after)];
  const parts = diffArrays(old, now, { maxEditLength: 6 * MOST_LINES });
  if (!parts) return undefined;
  const codeIn = (some: readonly string[]): number => some.filter((line) => !NOT_CODE.test(line)).length;
  const hunks: Hunk[] = [];
  let [oldStart, oldEnd, newStart, newEnd] = [0, 0, 0, 0];
  for (const { added, removed, count } of [...parts, { added: false, removed: false, count: 0 }]) {
    if (!added && !removed && (oldEnd > oldStart || newEnd > newStart)) {
      const size = Math.max(codeIn(old.slice(oldStart, oldEnd)), codeIn(now.slice(newStart, newEnd)));
      hunks.push({ oldStart, oldEnd, newStart, newEnd, size });
    }
    if (!added) oldEnd += count;
    if (!removed) newEnd += count;
    if (!added && !removed) [oldStart, newStart] = [oldEnd, newEnd];
  }
  return hunks;
}
