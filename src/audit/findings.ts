import { childOf } from '../project/paths';
import { append } from '../syntax/file-syntax';
import { lastNameIn, type Cause } from './cause';
import type { Head } from './head';
import { isTest } from './patch';
import type { AuditFinding, Fix, Mark } from './report';
import type { FixCommit } from './select';

export interface Explained {
  readonly commit: FixCommit;
  readonly cause: Cause;
}

const CORE_CODE =
  /(^|[/._-])(models?|domain|types?|api|core|state|stores?|schemas?|services?|entit(y|ies))[/._-]/i;

/** One finding for each declaration, the best first. The fixes are given newest first. */
export function findingsOf(explained: readonly Explained[], head: Head, root: string): AuditFinding[] {
  const groups = new Map<string, Explained[]>();
  for (const { commit, cause } of explained) {
    const anchor = { ...cause.anchor, path: head.pathOf(cause.anchor.path, commit.sha) };
    append(groups, `${anchor.path} ${cause.name}`, { commit, cause: { ...cause, anchor } });
  }
  const ranked = [...groups.values()]
    .flatMap((group) => merge(group, head, root) ?? [])
    .map((finding) => ({ finding, worth: worthOf(finding, root) }))
    .sort((a, b) => b.finding.fixes.length - a.finding.fixes.length || b.worth - a.worth)
    .map(({ finding }) => finding);
  // One bug has one cause, so a commit that is explained already gives no second finding.
  const told = new Set<string>();
  return ranked.filter(({ fixes }) => {
    const isNew = fixes.some(({ sha }) => !told.has(sha));
    for (const { sha } of fixes) told.add(sha);
    return isNew;
  });
}

function merge(group: readonly Explained[], head: Head, root: string): AuditFinding | undefined {
  const best = group.find(({ cause }) => cause.proof) ?? group[0];
  if (!best) return undefined;
  const { kind, name, invalidState, weakness, stricterDesign, benefit, anchor, proof, isPartial } =
    best.cause;
  const marks: Mark[] = [...(isPartial ? ['partial' as const] : []), ...(proof ? [] : ['inferred' as const])];
  // A cherry-pick repeats a fix, and is no recurrence of its bug.
  const distinct = group.filter(
    ({ commit }, at) => at === group.findIndex((other) => other.commit.bug === commit.bug),
  );
  return {
    kind,
    name,
    marks,
    fixes: distinct.map((each) => fixOf(each, root)),
    bug: best.commit.bug,
    invalidState,
    weakness,
    stricterDesign,
    benefit,
    ...head.find(anchor),
    callSites: head.usesOf(lastNameIn(name), anchor.path, anchor.names[(anchor.typeDepth ?? 0) - 1]),
  };
}

function fixOf({ commit: { sha, parent, bug, changes }, cause }: Explained, root: string): Fix {
  return {
    sha,
    parent,
    bug,
    file: childOf(root, cause.path),
    oldFile: childOf(root, cause.oldPath),
    line: cause.line,
    guard: cause.guard,
    tests: changes.filter(({ path, after }) => after && isTest(path)).map(({ path }) => childOf(root, path)),
    proof: cause.proof,
  };
}

/** Among findings with as many fixes: call sites count, and more so where the cause is sure and still there. */
function worthOf({ callSites, marks, atHead, location }: AuditFinding, root: string): number {
  const isCore = CORE_CODE.test(location.file.slice(root.length));
  return Math.log10(1 + callSites) - 1.5 * marks.length + (atHead === 'present' ? 1 : 0) + (isCore ? 0.5 : 0);
}
