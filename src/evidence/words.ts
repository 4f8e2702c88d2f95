/** Matches any of the words, whole. */
export function wordPattern(words: Iterable<string>): RegExp {
  const alternatives = [...words].filter(Boolean).map((word) => word.replace(/\W/g, '\\$&'));
  return new RegExp(`(?<![\\w$])(?:${alternatives.join('|') || '(?!)'})(?![\\w$])`);
}
