import { InputError } from '../model/input-error';
import type { Commit } from './git/history';
import type { Audit } from './report';

export interface FixCommit extends Commit {
  /** The line of the message that says what was fixed, without its prefix. */
  readonly bug: string;
}

export interface Selected {
  readonly fixes: readonly FixCommit[];
  readonly since: Date;
  readonly selectedBy: Audit['selectedBy'];
}

const DAY = 24 * 60 * 60 * 1000;
const USUAL_DAYS = 90;
const ENOUGH_FIXES = 5;
const DAYS_IN = { day: 1, week: 7, month: 31, year: 366 };

const FIX_PREFIX = /^\s*(?:[*-] +)?(?:bug|hot)?fix(?:\([^)]*\))?!?: *(?=\S)/i;
const OTHER_PREFIX =
  /^\s*(feat|docs?|chore|tests?|ci|build|style|refactor|perf|revert)(\([^)]*\))?!?:|^Revert /i;
const KEYWORD =
  /\b((bug|hot)?fix(e[sd]|ing)?|bugs?|crash\w*|errors?|null|undefined|invalid|wrong|closes|resolves)\b|#\d+/i;
const CLOSES_AN_ISSUE = /\b(fix(e[sd])?|close[sd]?|resolve[sd]?):? +(#|https?:)/i;
/** What such a commit repairs never reached a user. */
const UPKEEP =
  /\b(e?s?lint(er|ing)?|typos? in (docs?|comments?)|sonar\w*|prettier|flak(y|e|iness)|(type|ts|typescript|compile|compilation|build) (errors?|issues?|warnings?|failures?)|review (comments|feedback))\b|^\s*fix\((ci|docs?|tests?|build|deps|e2e|evals?|infra|release|patch)\)/i;

/** The windows to try, the narrowest first. */
export function windowsFor(since: string | undefined, now: Date): [Date, ...Date[]] {
  const ago = (days: number): Date => new Date(Math.max(0, now.getTime() - days * DAY));
  if (since === undefined) return [ago(USUAL_DAYS), ago(2 * USUAL_DAYS)];
  const [, count, unit] = /^(\d+)[ .]?(day|week|month|year)s?(?:[ .]ago)?$/i.exec(since.trim()) ?? [];
  const days = Object.entries(DAYS_IN).find(([name]) => name === unit?.toLowerCase())?.[1];
  if (days !== undefined) return [ago(Number(count) * days)];
  // git takes any word for a date, and means "now" by it.
  const day = /^\d{4}-\d\d-\d\d(?=$|[T ])/.exec(since)?.[0];
  const date = new Date(since);
  if (day !== undefined && !Number.isNaN(date.getTime()) && dayOf(new Date(day)) === day) return [date];
  throw new InputError(`"${since}" is not a date. Write it like 2025-06-30 or "6 months ago".`);
}

export function dayOf(time: Date): string {
  return time.toISOString().slice(0, 10);
}

/** Conventional fixes where there are enough. Otherwise keywords too, in ever wider windows. */
export function selectFixes(
  commits: readonly Commit[],
  [first, ...wider]: readonly [Date, ...Date[]],
  changesProduct: (commit: Commit) => boolean,
): Selected {
  const within = (since: Date, bugOf: (commit: Commit) => string | undefined): FixCommit[] =>
    commits.flatMap((commit) => {
      const bug = commit.time >= since && !UPKEEP.test(commit.subject) ? bugOf(retitled(commit)) : undefined;
      return bug === undefined || !changesProduct(commit) ? [] : [{ ...commit, bug: bug.trim() }];
    });
  let selected: Selected = { fixes: within(first, byConvention), since: first, selectedBy: 'convention' };
  for (const since of [first, ...wider]) {
    if (selected.fixes.length >= enoughFor(commits, selected.since)) break;
    const fixes = within(since, (commit) => byConvention(commit) ?? byKeyword(commit));
    selected = { fixes, since, selectedBy: 'keywords' };
  }
  return selected;
}

/** "Backport pull request #7 from …" has its real subject in its body. */
function retitled(commit: Commit): Commit {
  const [first, ...rest] = commit.body.trim().split('\n');
  const isWrapper = /^(Backport|Merge) pull request #\d+/.test(commit.subject);
  return isWrapper && first ? { ...commit, subject: first, body: rest.join('\n') } : commit;
}

/** Five fixes in 90 days show that a team follows the convention. Five in two years do not. */
function enoughFor(commits: readonly Commit[], since: Date): number {
  const [newest, oldest] = [commits[0], commits.findLast(({ time }) => time >= since)];
  const days = newest && oldest ? (newest.time.getTime() - oldest.time.getTime()) / DAY : 0;
  return ENOUGH_FIXES * Math.max(1, Math.floor(days / USUAL_DAYS));
}

/** The body of a squash merge lists the commits that went into it. */
function byConvention({ subject, body }: Commit): string | undefined {
  if (/^revert\b/i.test(subject)) return undefined;
  return [subject, ...body.split('\n')]
    .find((line) => FIX_PREFIX.test(line) && !UPKEEP.test(line))
    ?.replace(FIX_PREFIX, '');
}

function byKeyword({ subject, body }: Commit): string | undefined {
  if (OTHER_PREFIX.test(subject)) return undefined;
  if (KEYWORD.test(subject) || CLOSES_AN_ISSUE.test(body)) return subject;
  const squashed = body.split('\n').find((line) => /^[*-] /.test(line) && KEYWORD.test(line));
  return squashed?.slice(2);
}
