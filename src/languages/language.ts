/** The languages that are read with tree-sitter. This file is plain data, for every front end. */
export const LANGUAGES = {
  python: { title: 'Python', extension: '.py' },
  rust: { title: 'Rust', extension: '.rs' },
  kotlin: { title: 'Kotlin', extension: '.kt' },
  swift: { title: 'Swift', extension: '.swift' },
  java: { title: 'Java', extension: '.java' },
  go: { title: 'Go', extension: '.go' },
} as const;

/** These are VS Code's ids for them too. */
export type Language = keyof typeof LANGUAGES;

export const LANGUAGE_IDS = Object.keys(LANGUAGES) as readonly Language[];

/** Undefined for TypeScript, as for any file that is not code. */
export function languageOf(file: string): Language | undefined {
  return LANGUAGE_IDS.find((language) => file.endsWith(LANGUAGES[language].extension));
}
