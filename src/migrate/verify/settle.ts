import type { Blocker, Plan, Style } from '../../model/plan';
import type { Codebase } from '../../project/codebase';
import { Draft } from '../draft';
import { reflow } from '../format/reflow';
import { tidyImports } from '../rewrites/imports';
import { shortened } from '../text/lines';
import { Attempts } from './attempts';
import type { Problem, Verifier } from './verifier';

/** What a kind of subject does in the search for a draft that compiles. */
export interface Author {
  /** Writes every edit. False asks for a fresh draft, since the union has changed. */
  write(draft: Draft): boolean;
  /** Answers a problem that no rewrite close to it has an answer to. False where it has none either. */
  answer?(problem: Problem): boolean;
  /** Answers a problem that nothing else does, with code that is less plain. */
  answerLast?(problem: Problem): boolean;
  /** A better account of a problem than the compiler's. */
  explain?(problem: Problem): Pick<Blocker, 'reason' | 'remedy'> | undefined;
  /** A plainer draft that compiles too. */
  polish?(draft: Draft, redraft: () => Draft, problemsOf: (draft: Draft) => Problem[] | undefined): Draft;
}

const MOST_COMPILATIONS = 14;

/** Drafts, compiles and repairs until the compiler has no new error, or nothing is left to try. */
export function settle(codebase: Codebase, verifier: Verifier, author: Author): Draft {
  try {
    return search(codebase, verifier, author);
  } finally {
    verifier.release();
  }
}

function search(codebase: Codebase, verifier: Verifier, author: Author): Draft {
  const attempts = new Attempts();
  const redraft = (): Draft => {
    attempts.beginDraft();
    const draft = new Draft(codebase, attempts);
    if (!author.write(draft)) return redraft();
    if (draft.blockers.length === 0) tidyImports(draft);
    return draft;
  };
  for (let round = 1; ; round++) {
    const draft = redraft();
    if (draft.blockers.length > 0) return draft;
    const problems = verifier.nearProblems(draft);
    if (!problems) continue;
    if (problems.length === 0) {
      const polished = author.polish?.(draft, redraft, (plainer) => verifier.nearProblems(plainer)) ?? draft;
      if (verifier.farProblems(polished).length === 0) return polished;
      continue;
    }
    const answersSome = (answer: (problem: Problem) => boolean | undefined): boolean =>
      problems.filter(answer).length > 0;
    const answered =
      answersSome((problem) => attempts.answerNearby(problem.node) || author.answer?.(problem)) ||
      answersSome(({ node }) => attempts.answerFromAfar(node)) ||
      answersSome((problem) => author.answerLast?.(problem));
    if (answered && round < MOST_COMPILATIONS) continue;
    for (const problem of problems) {
      const { reason = reasonFor(problem), remedy = remedyFor(problem) } = author.explain?.(problem) ?? {};
      draft.block(problem.node, reason, remedy);
    }
    return draft;
  }
}

export function planOf(draft: Draft, style: Style, union: string): Plan {
  if (draft.blockers.length > 0) return blocked(style, draft.blockers);
  return {
    kind: 'ready',
    style,
    union,
    changes: draft.changes().map((change) => {
      const ast = draft.codebase.source(change.file)?.ast;
      return ast ? reflow(change, ast) : change;
    }),
    summary: draft.summary,
    notes: [...draft.notes],
  };
}

/** One blocker for each line, in the order of the files. */
export function blocked(style: Style, blockers: readonly Blocker[]): Plan {
  const byLine = new Map(
    blockers.toReversed().map((blocker) => [`${blocker.place.file}:${blocker.place.line}`, blocker]),
  );
  const sorted = [...byLine.values()].sort(
    (a, b) => a.place.file.localeCompare(b.place.file) || a.place.start - b.place.start,
  );
  return { kind: 'blocked', style, blockers: sorted };
}

const LONGEST_MESSAGE = 240;

function reasonFor({ message, code }: Problem): string {
  const [first = '', ...causes] = message.split('\n');
  // Where the first line only prints long types, the last one names the field at fault.
  const line = first.length > LONGEST_MESSAGE ? (causes.at(-1)?.trim() ?? first) : first;
  return `This would no longer compile: ${shortened(line, LONGEST_MESSAGE)} (TS${code})`;
}

function remedyFor({ message }: Problem): string {
  if (/'never'|no overlap|not comparable/.test(message)) {
    return 'This code handles a state that the union rules out. Remove it, or tick that row.';
  }
  if (message.includes('Unused'))
    return 'Remove the directive or the code that it covers, then migrate again.';
  if (message.includes('does not exist'))
    return 'Check the state before this field is used, or use the keep style.';
  if (message.includes('assignable') || message.includes('missing')) {
    return 'Build the value as one whole state, with a literal for each case, or tick the rows that it can have.';
  }
  return 'Change this place so that it does not depend on the flat type, then migrate again.';
}
