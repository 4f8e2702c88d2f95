import { isTypeScript } from '../paths';
import { EVERY_NAME } from './imports';
import type { Code, ReachIndex } from './reach-index';

const DECLARED = /\b(?:interface|type|class|function|const|let|enum)\s+([\w$]+)/g;

/** The TypeScript files that a file imports, and then those behind barrels that declare what it takes from them. */
export function filesImportedBy(index: ReachIndex, code: Code, file: string): string[] {
  const graph = index.graphOf(code);
  const found = new Set(graph.from(file).map(({ target }) => target));
  const visited = new Set<string>();

  function follow(target: string, wanted: readonly string[]): void {
    const key = [target, ...wanted].join('\0');
    if (wanted.length === 0 || visited.has(key)) return;
    visited.add(key);
    const text = code.texts.get(target) ?? '';
    const exported = text.replace(/\b(?:import|export)\s*(?:type\s*)?\{[^}]*\}/g, '');
    const declared = new Set([...exported.matchAll(DECLARED)].map(([, name]) => name));
    const missing = wanted.filter((name) => !declared.has(name));
    if (missing.length < wanted.length) found.add(target);
    for (const { target: next, names } of graph.from(target)) {
      follow(next, names.includes(EVERY_NAME) ? missing : missing.filter((name) => names.includes(name)));
    }
  }

  for (const { target, names } of graph.from(file)) {
    follow(
      target,
      names.filter((name) => !['default', 'type', 'as', EVERY_NAME].includes(name)),
    );
  }
  return [...found].filter((each) => each !== file && isTypeScript(each));
}
