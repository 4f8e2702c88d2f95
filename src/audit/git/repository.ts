import { spawnSync } from 'node:child_process';
import { InputError } from '../../model/input-error';
import { codeOf, realPathOf, statOf } from '../../project/disk';
import { decode } from '../../project/encoding';
import { folderOf, normalize } from '../../project/paths';

const LARGEST_BLOB = 1024 * 1024;
const LARGEST_OUTPUT = 1024 * 1024 * 1024;
const MOST_CACHED_CHARACTERS = 64 * 1024 * 1024;

/** Reads a git repository with plumbing commands alone, which run no diff driver, filter or pager. */
export class Repository {
  readonly root: string;
  private readonly texts = new Map<string, string | undefined>();
  private cached = 0;
  private local: ReadonlySet<string> | 'all' | undefined;

  /** Finds the repository around a file or folder. */
  constructor(path: string) {
    const stat = statOf(path);
    if (!stat) throw new InputError(`${path} does not exist.`);
    const { ok, output, complaint } = runGit(stat.isDirectory() ? path : folderOf(path), [
      'rev-parse',
      '--show-toplevel',
    ]);
    if (!ok && /not a git repository/i.test(complaint))
      throw new InputError(`${path} is not in a git repository, so there is no history to audit.`);
    if (!ok) throw new InputError(`git cannot read the repository at ${path}: ${complaint}`);
    const top = output.toString().replace(/\r?\n$/, '');
    this.root = realPathOf(top) ?? normalize(top);
  }

  git(args: readonly string[], input?: string): Buffer {
    const { ok, output, complaint } = runGit(this.root, args, input);
    if (!ok) throw new InputError(`git ${args[0]} failed in ${this.root}: ${complaint}`);
    return output;
  }

  /** Undefined before the first commit. */
  head(): string | undefined {
    const { ok, output } = runGit(this.root, ['rev-parse', '--verify', '--quiet', 'HEAD^{commit}']);
    return ok ? output.toString().trim() : undefined;
  }

  isShallow(): boolean {
    return this.git(['rev-parse', '--is-shallow-repository']).toString().trim() === 'true';
  }

  /** The id of each regular file in a commit, by its path. */
  tree(commit: string): Map<string, string> {
    const entries = this.git(['ls-tree', '-r', '-z', commit]).toString().split('\0');
    return new Map(
      entries.flatMap((entry): [string, string][] => {
        const tab = entry.indexOf('\t');
        return entry.startsWith('100')
          ? [[entry.slice(tab + 1), entry.slice('100644 blob '.length, tab)]]
          : [];
      }),
    );
  }

  /** Undefined for a blob that is too large, or that this clone lacks. */
  text(id: string): string | undefined {
    this.load([id]);
    return this.texts.get(id);
  }

  /** Reads some blobs ahead, in one go. */
  load(ids: readonly string[]): void {
    if (ids.every((id) => this.texts.has(id))) return;
    for (const [id, text] of this.texts) {
      if (this.cached <= MOST_CACHED_CHARACTERS) break;
      this.texts.delete(id);
      this.cached -= text?.length ?? 0;
    }
    const wanted = [...new Set(ids)].filter((id) => !this.texts.has(id));
    for (const id of wanted) this.texts.set(id, undefined);
    const output = this.git(['cat-file', '--batch'], linesOf(wanted.filter((id) => this.mayHave(id))));
    for (let at = 0; at < output.length;) {
      const start = output.indexOf('\n', at) + 1;
      const [id = '', , size] = output.toString('latin1', at, start - 1).split(' ');
      // A blob that is missing has no size, and no line of content.
      const length = Number(size ?? -1);
      const isRead = length >= 0 && length <= LARGEST_BLOB;
      const text = isRead ? decode(output.subarray(start, start + length)).text : undefined;
      this.texts.set(id, text);
      this.cached += text?.length ?? 0;
      at = start + length + 1;
    }
  }

  /** Asking a partial clone for an object that it lacks would make git try to fetch it, and then stop. */
  private mayHave(id: string): boolean {
    const settings = ['config', '--get-regexp', '^(remote\\..*\\.promisor|extensions\\.partialclone)$'];
    const listing = ['cat-file', '--batch-all-objects', '--unordered', '--batch-check=%(objectname)'];
    this.local ??= runGit(this.root, settings).ok ? new Set(this.git(listing).toString().split('\n')) : 'all';
    return this.local === 'all' || this.local.has(id);
  }
}

export function linesOf(items: readonly string[]): string {
  return items.map((item) => `${item}\n`).join('');
}

function runGit(
  folder: string,
  args: readonly string[],
  input = '',
): { ok: boolean; output: Buffer; complaint: string } {
  // A hook's variables would point git at another repository than the one asked for.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR)$/.test(name),
  );
  const { error, status, stdout, stderr } = spawnSync(
    'git',
    ['-C', folder, '-c', 'core.fsmonitor=false', ...args],
    {
      input,
      maxBuffer: LARGEST_OUTPUT,
      windowsHide: true,
      env: {
        ...Object.fromEntries(inherited),
        LC_ALL: 'C',
        GIT_ALLOW_PROTOCOL: 'none',
        GIT_NO_LAZY_FETCH: '1',
        GIT_OPTIONAL_LOCKS: '0',
      },
    },
  );
  if (codeOf(error) === 'ENOENT')
    throw new InputError('The audit needs git, which is not installed or not on the PATH.');
  if (error && codeOf(error) !== 'EPIPE') throw new InputError(`git could not be run: ${error.message}`);
  return {
    ok: status === 0,
    output: stdout,
    complaint: stderr
      .toString()
      .replace(/^fatal: /gm, '')
      .trim(),
  };
}
