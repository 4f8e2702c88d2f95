// A fix often tidies as it goes. A change counts as the fix only where it is most of the commit, or where the
// message describes a bug of its kind.
import { wordsOf } from '../model/vocabulary';
import type { FixCommit } from './select';

const SYMPTOMS = {
  absence:
    /\b(crash\w*|undefined|null\w*|none|nil|npe|(type|attribute|key|index) ?error|cannot read|missing|empty|guard\w*|absent|unset|not (set|defined|found)|malformed|invalid|harden\w*|out.of.(bounds|range)|non-\w+|unwrap\w*)\b/i,
  omission:
    /\b(pass\w*|thread\w*|propagat\w+|forward\w*|missing|forg[eo]t\w*|omit\w*|preserv\w+|includ\w+)\b/i,
  staleness: /\b(stale|reset\w*|clear\w*|stuck|linger\w*|leftover|remain\w*|persist\w*)\b/i,
  promise: /\b(await\w*|unhandled|uncaught|reject\w*|promises?|race|async\w*|coroutine)\b/i,
  value:
    /\b(typo|invalid|malformed|corrupt\w*|wrong|incorrect|mismatch\w*|misspel\w+|validat\w+|reject\w*|negative|nan)\b/i,
  form: /\b(normali[sz]\w+|case[- ]?(in)?sensitiv\w+|casing|trim\w*|whitespace|coerc\w+|trailing|as (a )?(string|number))\b/i,
  variant: /\b(missing|unhandled|handl\w+|exhaustive)\b/i,
} as const;

export type Symptom = keyof typeof SYMPTOMS;

/** The most lines that a commit may change beside those that show the weakness, by the hints in its message. */
const OTHER_LINES = [3, 20, 60];
/** A weakness seldom shows on more lines than this. */
const USUAL_LINES = 5;
const SHORTEST_TELLING_WORD = 4;

export interface Showing {
  readonly symptom: Symptom;
  readonly word: string;
  /** How many of the commit's lines are of this kind, and about this word. */
  readonly lines: number;
}

export function accountsFor({ bug }: FixCommit, size: number, { symptom, word, lines }: Showing): boolean {
  const hints = Number(mentions(bug, word)) + Number(SYMPTOMS[symptom].test(bug));
  return size <= 2 * lines + (OTHER_LINES[hints] ?? 0);
}

/** Whether some added code is worth parsing: it could account for its commit, at best. */
export function mayAccountFor({ bug }: FixCommit, size: number, added: string): boolean {
  const isNamed = (added.match(/[\w$]+/g) ?? []).some((word) => mentions(bug, word));
  const hints = Number(isNamed) + Number(Object.values(SYMPTOMS).some((symptom) => symptom.test(bug)));
  return size <= 2 * USUAL_LINES + (OTHER_LINES[hints] ?? 0);
}

function mentions(message: string, name: string): boolean {
  const said = name.length < SHORTEST_TELLING_WORD ? [] : wordsOf(message);
  return said.length > 0 && wordsOf(name).every((word) => said.includes(word));
}
