import type { OnProgress } from '../engine/requests';
import { requireParser } from '../languages/grammars';
import { languageOf } from '../languages/language';
import { InputError } from '../model/input-error';
import { realPathOf } from '../project/disk';
import { childOf, isJavaScript, isWithin, normalize } from '../project/paths';
import type { Workspace } from '../project/workspace';
import { findingsOf, type Explained } from './findings';
import { commitsSince, type Commit } from './git/history';
import { Repository } from './git/repository';
import { Head } from './head';
import { inspectScripts, type Inspector } from './inspect';
import { inspectOthers } from './languages/inspect';
import { Pasts } from './past/past';
import { blobsOf, isProductCode, patchOf } from './patch';
import type { Audit, AuditRequests, ReviewedCommit } from './report';
import { dayOf, selectFixes, windowsFor, type FixCommit } from './select';

const MOST_FINDINGS = 8;
const COMMITS_READ_AHEAD = 50;

/** Finds the types that have cost bugs, from the commits that fixed them. It reads git's objects alone. */
export function audit(
  workspace: Workspace,
  { path, since }: AuditRequests['audit']['params'],
  onProgress: OnProgress,
): Audit {
  const windows = windowsFor(since, new Date());
  const repository = new Repository(path);
  const { root } = repository;
  const newest = repository.head();
  if (newest === undefined) throw new InputError(`The repository at ${root} has no commit yet.`);
  onProgress({ phase: 'Reading commits', done: 0, total: 0 });
  const all = commitsSince(repository, newest, windows.at(-1) ?? windows[0]);

  const { api } = workspace.codebase();
  using head = new Head(api, repository, newest, all);
  const scope = realPathOf(path) ?? normalize(path);
  const isInScope = (file: string, { sha }: Commit): boolean =>
    isWithin(scope, childOf(root, file)) || isWithin(scope, childOf(root, head.pathOf(file, sha)));
  const { fixes, ...selected } = selectFixes(all, windows, (commit) =>
    commit.changes.some((change) => isProductCode(change.path) && isInScope(change.path, commit)),
  );

  // It has to load first, and the work starts again when it has.
  if (fixes.some(({ changes }) => changes.some((change) => languageOf(change.path)))) requireParser();
  using pasts = new Pasts(api);
  const inspector: Inspector = { api, layout: workspace.layout(), repository, head, pasts };
  const explained: Explained[] = [];
  const commits = fixes.map((commit, done): ReviewedCommit => {
    onProgress({ phase: 'Inspecting fixes', done, total: fixes.length });
    if (done % COMMITS_READ_AHEAD === 0)
      repository.load(fixes.slice(done, done + COMMITS_READ_AHEAD).flatMap(blobsOf));
    const reviewed = { sha: commit.sha, date: dayOf(commit.time), subject: commit.subject };
    const patch = patchOf(repository, commit);
    if (typeof patch === 'string') return { ...reviewed, outcome: patch };
    const causes = [...inspectScripts(inspector, commit, patch), ...inspectOthers(commit, patch)].filter(
      (cause) => isInScope(cause.path, commit),
    );
    explained.push(...causes.map((cause) => ({ commit, cause })));
    return { ...reviewed, outcome: causes.length > 0 ? 'finding' : 'no-type-cause' };
  });

  const findings = findingsOf(explained, head, root);
  return {
    root,
    since: dayOf(selected.since),
    selectedBy: selected.selectedBy,
    commits,
    findings: findings.slice(0, MOST_FINDINGS),
    weaker: findings.slice(MOST_FINDINGS),
    notes: notesOn(repository, fixes, commits),
  };
}

/** A file as a commit has it, for the editor's diff. */
export function pastText({ root, sha, file }: AuditRequests['pastText']['params']): string {
  const repository = new Repository(root);
  const id = /^[\da-f]+$/.test(sha)
    ? repository.tree(sha).get(file.slice(childOf(root, '').length))
    : undefined;
  const text = id === undefined ? undefined : repository.text(id);
  if (text === undefined) throw new InputError(`This clone has no ${file} in commit ${sha}.`);
  return text;
}

function notesOn(
  repository: Repository,
  fixes: readonly FixCommit[],
  commits: readonly ReviewedCommit[],
): string[] {
  const paths = fixes.flatMap(({ changes }) => changes.map(({ path }) => path)).filter(isProductCode);
  const notes = [
    repository.isShallow() &&
      'This clone is shallow, so older fixes may be missing. `git fetch --unshallow` brings the rest.',
    commits.some(({ outcome }) => outcome === 'unreadable') &&
      'Some commits change a file that is larger than 1 MB, or that this clone lacks. They were not inspected.',
    paths.some(languageOf) &&
      'Python, Kotlin and Swift are read as syntax alone, so their findings are inferred and have no proof.',
    paths.some(isJavaScript) &&
      'Plain JavaScript has no types to check. For its files, the audit reports the guards that fixes added.',
  ];
  return notes.filter((note) => note !== false);
}
