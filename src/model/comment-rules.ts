import { ABSENT, TRUE } from './axis';
import type { FactAxis, Facts, Rule, RuleKind } from './facts';
import type { Cube } from './rows';
import { roleOf, stemOf, wordsOf } from './vocabulary';

const CONDITION =
  /\b(only (?:\w+ ){0,4}?(?:when|if|for|on|in|with|while|after|once|during)|when(?:ever)?|iff?|unless|while|once|for|on|in case of|requires)\b/i;
const STATES_A_RULE =
  /\b(only|present|set|required|defined|populated|provided|available|filled|absent|undefined|null|omitted|empty|unset|ignored|requires)\b/i;
const SAYS_NOTHING_THERE =
  /\b(not? (?:be )?(?:set|present|defined|provided|populated|filled|used|available)|absent|undefined|null|omitted|unset|ignored|never)\b/i;
const MAY_BE_LEFT_OUT =
  /\b(optional(?:ly)?|may|might|can|if (?:any|available|known)|used|applies|applicable|relevant|meaningful|valid|ignored|effect|requires|defaults?)\b/i;
const EXCLUDES =
  /\b(mutually exclusive|exactly one of|only one of|at most one of|not both|never both|either\b.+\bor\b|(?:cannot|can't|must not|not) be (?:used|set|combined) (?:together )?with)/i;

/** The values in a comment such as `"http" or "ssh"`. Examples are no list. */
export function valuesListedIn(comment: string): string[] {
  if (/\b(e\.?g\.?|for example|such as|like|etc|defaults?)\b|\.\.\.|…/i.test(comment)) return [];
  const item = String.raw`["'\`][\w.:-]+["'\`]`;
  const quoted = new RegExp(String.raw`${item}(?:\s*(?:,\s*or|,|\||/|or)\s*${item})+`).exec(comment)?.[0];
  const bare =
    /(?:^|:\s*)([\w-]+(?:\s*\|\s*[\w-]+)+)\.?$/.exec(comment)?.[1] ??
    /one of:?\s*([\w-]+(?:(?:,\s*(?:or )?| or )[\w-]+)+)/i.exec(comment)?.[1];
  const values = (quoted ?? bare ?? '').match(/[\w.:-]+/g)?.filter((word) => word !== 'or') ?? [];
  return values.length > 1 ? [...new Set(values)] : [];
}

/** The rules that comments state: "only when paid", "null unless `ok`", "mutually exclusive with `url`". */
export function commentRules({ axes, comment, place }: Pick<Facts, 'axes' | 'comment' | 'place'>): Rule[] {
  const rule = (kind: RuleKind, forbids: Cube, sentence: string, at: Facts['place']): Rule[] =>
    Object.values(forbids).every((values) => values.length > 0)
      ? [
          {
            kind,
            fields: Object.keys(forbids),
            forbids: [forbids],
            evidence: { kind: 'comment', text: `A comment says: ${sentence}`, place: at },
          },
        ]
      : [];

  const exclusions = (sentence: string, own: readonly FactAxis[], at: Facts['place']): Rule[] => {
    const named = EXCLUDES.test(sentence)
      ? axes.filter((axis) => own.includes(axis) || mentions(sentence, axis.field))
      : [];
    const rivals = named.filter((axis) => axis.kind !== 'tag' || axis.optional);
    const pairs = rivals.flatMap((a, i) =>
      rivals.slice(i + 1).map((b) => ({ [a.field]: held(a), [b.field]: held(b) })),
    );
    const none = Object.fromEntries(rivals.map((axis) => [axis.field, rest(axis, held(axis))]));
    const needsOne = rivals.length > 1 && /exactly one|either/i.test(sentence);
    return [
      ...pairs.flatMap((pair) => rule('comment', pair, sentence, at)),
      ...(needsOne ? rule('comment-hint', none, sentence, at) : []),
    ];
  };

  const conditions = (sentence: string, axis: FactAxis): Rule[] => {
    const found = CONDITION.exec(sentence);
    if (!found || (axis.kind === 'tag' && !axis.optional)) return [];
    const [keyword] = found;
    const before = sentence.slice(0, found.index);
    const clause = sentence.slice(found.index + keyword.length);
    const isExplicit = STATES_A_RULE.test(before + keyword) || /\bonly\b/i.test(clause);
    // "If true, …" describes the field itself, and "the path for the error log" states no rule.
    if (!isExplicit && (axis.kind === 'flag' || /^(for|once|while)$/i.test(keyword))) return [];
    const subject = conditionIn(
      clause,
      axes.filter((other) => other !== axis),
    );
    if (!subject) return [];
    const { field } = subject.axis;
    const isInverted = SAYS_NOTHING_THERE.test(before + keyword) !== /unless/i.test(keyword);
    const where = isInverted ? rest(subject.axis, subject.values) : subject.values;
    const isNeeded = axis.kind !== 'flag' && !MAY_BE_LEFT_OUT.test(before + keyword);
    const elsewhere = { [field]: rest(subject.axis, where), [axis.field]: held(axis) };
    return [
      ...rule(isExplicit ? 'comment' : 'comment-hint', elsewhere, sentence, axis.place),
      ...(isNeeded
        ? rule('comment-hint', { [field]: where, [axis.field]: [ABSENT] }, sentence, axis.place)
        : []),
    ];
  };

  const onFields = axes.flatMap((axis) =>
    sentencesOf(axis.comment).flatMap((sentence) =>
      EXCLUDES.test(sentence) ? exclusions(sentence, [axis], axis.place) : conditions(sentence, axis),
    ),
  );
  const onSubject = sentencesOf(comment).flatMap((sentence) => {
    if (EXCLUDES.test(sentence)) return exclusions(sentence, [], place);
    const opening = sentence.slice(0, CONDITION.exec(sentence)?.index ?? 0);
    return axes
      .filter((axis) => mentions(opening, axis.field) && STATES_A_RULE.test(sentence))
      .flatMap((axis) => conditions(sentence, axis));
  });
  return [...onFields, ...onSubject];
}

const held = (axis: FactAxis): string[] => (axis.kind === 'flag' ? [TRUE] : rest(axis, [ABSENT]));
const rest = (axis: FactAxis, values: readonly string[]): string[] =>
  axis.values.filter((value) => !values.includes(value));

function sentencesOf(comment: string): string[] {
  return comment
    .replace(/\{@link\s+([^}]*)\}/g, '$1')
    .split(/(?<!\b(?:e\.g|i\.e))\.\s+(?=[A-Z`@])|\s(?=@\w)/)
    .map((sentence) => sentence.trim())
    .filter(
      (sentence) => sentence !== '' && sentence.length < 240 && !/\b(recommend|useful\b)/i.test(sentence),
    );
}

function mentions(text: string, name: string): boolean {
  return text.split(/[^\w$-]+/).includes(name);
}

/** The one field that a clause is about, and the values that it names. */
function conditionIn(
  clause: string,
  axes: readonly FactAxis[],
): { axis: FactAxis; values: readonly string[] } | undefined {
  const head = clause.split(/[;(]|,\s*(?:otherwise|else)|\botherwise\b/i, 1)[0] ?? '';
  const words = wordsOf(head);
  const phrase = ` ${words.join(' ')} `;
  const says = (name: string): boolean => phrase.includes(` ${wordsOf(name).join(' ')} `);
  const isNegated = /\b(not|no|non|false|isn't|without|absent|undefined|null|unset)\b|!/i.test(head);
  const choose = (
    axis: FactAxis,
    values: readonly string[],
    negated = isNegated,
  ): ReturnType<typeof conditionIn> =>
    values.length < axis.values.length ? { axis, values: negated ? rest(axis, values) : values } : undefined;
  // In a long clause, a word is too likely to turn up by chance.
  const isBrief = words.length <= 7;

  for (const axis of axes.filter(({ kind }) => kind === 'tag')) {
    const named = axis.values.filter((value) => value !== ABSENT && says(value));
    if (named.length > 0 && (isBrief || says(axis.field))) return choose(axis, named);
  }
  for (const axis of axes.filter(({ kind }) => kind !== 'tag')) {
    const isCode = axis.field !== axis.field.toLowerCase() || head.includes(`\`${axis.field}`);
    const isStated =
      /\b(is|are|was|set|true|false|present|provided|specified|given|defined)\b|[=:]/i.test(head) ||
      words.length <= 2;
    if (mentions(head, axis.field) && (isCode || (isBrief && isStated))) return choose(axis, held(axis));
    if (axis.kind === 'flag' && isBrief && says(stemOf(axis.field).join(' '))) return choose(axis, [TRUE]);
  }
  const outcome = words.map((word) => roleOf(word.replace(/s$/, '')).role + roleOf(word).role).join();
  const meansFailure = /error/.test(outcome) || /\b(unsuccessful|denied|blocked)\b/i.test(head);
  const verdict = axes.find((axis) => axis.kind === 'flag' && roleOf(axis.field).role === 'success');
  if (!verdict || !isBrief || meansFailure === /success/.test(outcome)) return undefined;
  return choose(verdict, [TRUE], meansFailure !== isNegated);
}
