// A fix often tidies as it goes. A change counts as the fix only where it is most of the commit, or where the
// message describes a bug of its kind.
import { wordsOf } from '../model/vocabulary';
import type { FixCommit } from './select';

const SYMPTOMS = {
  absence:
    /\b(crash\w*|undefined|null\w*|none|nil|npe|(type|attribute|key|index) ?error|cannot read|missing|empty|guard\w*|absent|unset|not (set|defined|found)|malformed|non-\w+|unwrap\w*)\b/i,
  omission: /\b(pass\w*|propagat\w+|forward\w*|missing|forg[eo]t\w*|omit\w*|preserv\w+|includ\w+)\b/i,
  staleness: /\b(stale|reset\w*|clear\w*|stuck|linger\w*|leftover|remain\w*|persist\w*)\b/i,
  promise: /\b(await\w*|unhandled|uncaught|reject\w*|promises?|race|async\w*|coroutine)\b/i,
  value: /\b(typo|invalid|wrong|incorrect|mismatch\w*|misspel\w+|validat\w+|reject\w*|negative|nan)\b/i,
  form: /\b(normali[sz]\w+|case[- ]?(in)?sensitiv\w+|casing|trim\w*|whitespace|coerc\w+|trailing|as (a )?(string|number))\b/i,
  variant: /\b(missing|unhandled|handl\w+|exhaustive)\b/i,
} as const;

export type Symptom = keyof typeof SYMPTOMS;

/** The most lines of code that a commit may change, for each of its lines that show the weakness. */
const LINES_UNEXPLAINED = 4;
const LINES_WITH_A_HINT = 16;
const LINES_WITH_BOTH = 60;
const SHORTEST_TELLING_WORD = 4;

export interface Showing {
  readonly symptom: Symptom;
  readonly word: string;
  /** How many of the commit's lines are of this kind, and about this word. */
  readonly lines: number;
}

export function accountsFor({ bug }: FixCommit, size: number, { symptom, word, lines }: Showing): boolean {
  const said = new Set(wordsOf(bug));
  const words = wordsOf(word);
  const isNamed = word.length >= SHORTEST_TELLING_WORD && words.every((each) => said.has(each));
  const hints = Number(isNamed) + Number(SYMPTOMS[symptom].test(bug));
  return size <= lines * ([LINES_UNEXPLAINED, LINES_WITH_A_HINT][hints] ?? LINES_WITH_BOTH);
}
