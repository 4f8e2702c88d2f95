import { nameOf } from '../../project/paths';
import { linesOf, type Repository } from './repository';

/** Paths are relative to the repository. A side on which the file does not exist has no id. */
export interface FileChange {
  readonly path: string;
  readonly oldPath: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

export interface Commit {
  readonly sha: string;
  readonly parent: string;
  readonly time: Date;
  readonly subject: string;
  readonly body: string;
  /** A renamed file is here as one deleted and one added. */
  readonly changes: readonly FileChange[];
}

const LEAST_LIKENESS = 0.5;
const MOST_RENAME_CANDIDATES = 40;

/** The commits since a time, children before parents. Merges and first commits have no diff of their own. */
export function commitsSince(repository: Repository, head: string, since: Date): Commit[] {
  const fields = repository
    .git([
      'rev-list',
      '--min-parents=1',
      '--max-parents=1',
      '--date-order',
      '--encoding=UTF-8',
      `--max-age=${Math.max(1, Math.floor(since.getTime() / 1000))}`,
      '--format=%x00%H %P %ct%n%s%n%b%x00',
      head,
      '--',
    ])
    .toString()
    .split('\0');
  const commits = fields
    .filter((_, at) => at % 2 === 1)
    .map((record) => {
      const [header = '', subject = '', ...body] = record.split('\n');
      const [sha = '', parent = '', seconds] = header.split(' ');
      return { sha, parent, time: new Date(Number(seconds) * 1000), subject, body: body.join('\n') };
    });
  const changes = changesIn(
    repository,
    commits.map(({ sha }) => sha),
  );
  return commits.map((commit) => ({ ...commit, changes: changes.get(commit.sha) ?? [] }));
}

/** git's own rename detection stops at the first blob that a clone lacks, so it is left off. */
function changesIn(repository: Repository, shas: readonly string[]): Map<string, FileChange[]> {
  const args = [
    'diff-tree',
    '--stdin',
    '-r',
    '-z',
    '--raw',
    '--no-renames',
    '--no-ext-diff',
    '--no-textconv',
  ];
  const tokens = repository.git(args, linesOf(shas)).toString().split('\0');
  const changes = new Map<string, FileChange[]>();
  let current: FileChange[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] ?? '';
    if (token.startsWith(':')) {
      const [oldMode, newMode, oldId, newId] = token.slice(1).split(' ');
      const path = tokens[++at] ?? '';
      const before = oldMode?.startsWith('100') ? oldId : undefined;
      current.push({ path, oldPath: path, before, after: newMode?.startsWith('100') ? newId : undefined });
    } else {
      changes.set(token, (current = []));
    }
  }
  return changes;
}

/** Joins each deleted file to the added one that took its place. */
export function withRenames(repository: Repository, changes: readonly FileChange[]): FileChange[] {
  let joined = [...changes];
  for (const deleted of changes.filter(({ after }) => after === undefined)) {
    const heir = heirOf(repository, deleted, joined);
    if (!heir) continue;
    joined = joined.filter((change) => change !== deleted && change !== heir);
    joined.push({ ...heir, oldPath: deleted.path, before: deleted.before });
  }
  return joined;
}

/** The path that a file has after some commits, which are given children first. */
export function pathAfter(repository: Repository, commits: readonly Commit[], start: string): string {
  return commits.reduceRight((path, { changes }) => {
    const deleted = changes.find((change) => change.path === path && change.after === undefined);
    return (deleted && heirOf(repository, deleted, changes)?.path) ?? path;
  }, start);
}

function heirOf(
  repository: Repository,
  deleted: FileChange,
  changes: readonly FileChange[],
): FileChange | undefined {
  const added = changes.filter(({ before }) => before === undefined);
  const identical = added.find(({ after }) => after === deleted.before);
  if (identical || deleted.before === undefined) return identical;
  const stem = (path: string): string => nameOf(path).replace(/\.\w+$/, '');
  const candidates =
    added.length > MOST_RENAME_CANDIDATES
      ? added.filter(({ path }) => stem(path) === stem(deleted.path))
      : added;
  repository.load([deleted.before, ...candidates.flatMap(({ after }) => after ?? [])]);
  const lines = (id: string | undefined): Set<string> =>
    new Set(id === undefined ? [] : repository.text(id)?.match(/\w.*\S/g));
  const old = lines(deleted.before);
  const [best] = candidates
    .map((change) => {
      const own = [...lines(change.after)];
      return {
        change,
        likeness: own.filter((line) => old.has(line)).length / Math.max(own.length, old.size, 1),
      };
    })
    .sort((a, b) => b.likeness - a.likeness);
  return best && best.likeness >= LEAST_LIKENESS ? best.change : undefined;
}
