export interface Token {
  readonly kind: 'comment' | 'string' | 'number' | 'keyword' | 'type' | 'property' | 'function' | 'plain';
  readonly text: string;
  readonly start: number;
}

const KEYWORDS = new Set(
  `as async await break case catch class const declare default else export extends false finally for function if
  implements import in infer instanceof interface is keyof let new null of private public readonly return satisfies
  switch this throw true try type typeof undefined var while`.split(/\s+/),
);
const OTHER_KEYWORDS = new Set(
  'data def enum fileprivate func internal object pass pub record sealed struct val where'.split(' '),
);
const PRIMITIVES = new Set('any bigint boolean never number object string symbol unknown void'.split(' '));

const TOKEN =
  /(\/\/.*|\/\*[^]*?(?:\*\/|$))|('(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`)|(\d[\w.]*)|([\p{ID_Start}$_][\p{ID_Continue}$]*)|\s+|[^]/gu;

/** Enough of TypeScript's grammar to colour a declaration or one line. The texts add up to the source. */
export function tokensOf(source: string, isOtherLanguage = false): Token[] {
  if (isOtherLanguage && source.startsWith('# ')) return [{ kind: 'comment', text: source, start: 0 }];
  return Array.from(
    source.matchAll(TOKEN),
    ({ 0: text, 1: comment, 2: string, 3: number, 4: word, index: start }) => {
      const kind = comment ? 'comment' : string ? 'string' : number ? 'number' : 'plain';
      const end = start + text.length;
      return {
        text,
        start,
        kind: word ? kindOfWord(word, source.slice(end, end + 2), isOtherLanguage) : kind,
      };
    },
  );
}

function kindOfWord(word: string, after: string, isOtherLanguage: boolean): Token['kind'] {
  if (/^\??:/.test(after)) return 'property';
  if (KEYWORDS.has(word) || (isOtherLanguage && OTHER_KEYWORDS.has(word) && !/^[),]/.test(after)))
    return 'keyword';
  if (PRIMITIVES.has(word) || /^\p{Lu}/u.test(word)) return 'type';
  return after.startsWith('(') ? 'function' : 'property';
}

export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join('');
}

/** What `'skill-preview'` and `skillPreview` have in common. */
export function lettersOf(text: string): string {
  return text.replaceAll(/[^\p{L}\p{N}]/gu, '').toLowerCase();
}

/** Cuts a line after each `; ` and `} `, which is where a person would wrap it. */
export function phrasesOf(tokens: readonly Token[]): Token[][] {
  const phrases: Token[][] = [[]];
  for (const [index, token] of tokens.entries()) {
    phrases.at(-1)?.push(token);
    const endsPhrase = token.text === ' ' && /^[;}]$/.test(tokens[index - 1]?.text ?? '');
    if (endsPhrase && tokens[index + 1]?.kind !== 'comment') phrases.push([]);
  }
  return phrases;
}

export function tokenLines(text: string): Token[][] {
  const lines: Token[][] = [[]];
  for (const token of tokensOf(text)) {
    for (const [index, part] of token.text.split(/\r?\n/).entries()) {
      if (index > 0) lines.push([]);
      if (part) lines.at(-1)?.push({ ...token, text: part });
    }
  }
  return lines;
}
