import type { TextEdit } from '../../model/plan';
import { lineEnd } from '../../migrate/text/lines';
import type { Span, Unit } from '../syntax';

const STANDARD =
  /^(import|from) (abc|asyncio|collections|dataclasses|datetime|enum|functools|json|logging|os|pathlib|re|sys|time|typing)\b/;

/** Adds what a file does not import yet above a declaration, in a line that it has already where there is one. */
export function importEdits(
  unit: Unit,
  before: Span,
  wanted: ReadonlyMap<string, ReadonlySet<string>>,
): TextEdit[] {
  const { text } = unit;
  const earlier = unit.statements
    .filter(({ end }) => end <= before.start)
    .map((span) => ({ ...span, code: text.slice(span.start, span.end) }));
  const imports = earlier.filter(({ code }) => /^(import|from)\s/.test(code));
  const bound = new Set(imports.flatMap(({ code }) => namesBoundBy(code)));
  const edits: TextEdit[] = [];
  const added: string[] = [];
  for (const [module, names] of wanted) {
    if (names.has('') && !bound.has(module)) added.push(`import ${module}`);
    const missing = [...names].filter((name) => name !== '' && !bound.has(name));
    if (missing.length === 0) continue;
    const head = `from ${module} import `;
    const own = imports.find(
      ({ code }) => code.startsWith(head) && /^[\w, ]+$/.test(code.slice(head.length)),
    );
    const all = [...(own?.code.slice(head.length).split(/\s*,\s*/) ?? []), ...missing].sort(asIsortDoes);
    if (own) edits.push({ start: own.start, end: own.end, text: head + all.join(', ') });
    else added.push(head + all.join(', '));
  }
  // A library's line goes beside the one that the file has for that library already.
  const lines = added.filter((line) => {
    const library = STANDARD.test(line) ? undefined : libraryOf(line);
    const sibling = imports.find(({ code }) => libraryOf(code) === library);
    if (sibling) edits.push(insertion(sibling.start, `${line}\n`));
    return !sibling;
  });
  if (lines.length === 0) return edits;
  lines.sort((a, b) => rankOf(a).localeCompare(rankOf(b), 'en'));

  const standard = imports.filter(({ code }) => STANDARD.test(code));
  const last = standard.at(-1);
  if (last) {
    const placed = lines.map((line) => {
      const next = standard.find(({ code }) => rankOf(code) > rankOf(line));
      return next ? insertion(next.start, `${line}\n`) : insertion(lineEnd(text, last.end), `\n${line}`);
    });
    return [...placed, ...edits];
  }
  // The standard library's go first, after the docstring and `__future__`.
  const first = imports.find(({ code }) => !code.startsWith('from __future__'));
  if (first) return [insertion(first.start, `${lines.join('\n')}\n\n`), ...edits];
  const opening = imports.at(-1) ?? earlier.slice(0, 1).find(({ code }) => /^[ru]?["']/.test(code));
  if (opening) return [insertion(lineEnd(text, opening.end), `\n\n${lines.join('\n')}`)];
  return [
    insertion(
      /^(?:#.*\r?\n)+\r?\n|^(?:#(?:!|.*coding[:=]).*\r?\n)*/.exec(text)?.[0].length ?? 0,
      `${lines.join('\n')}\n\n\n`,
    ),
  ];
}

export function insertion(at: number, text: string): TextEdit {
  return { start: at, end: at, text };
}

/** `import` lines go before `from` lines, each in the order of their modules. */
function rankOf(statement: string): string {
  return `${statement.startsWith('import') ? 0 : 1} ${statement.split(/\s+/)[1]}`;
}

function libraryOf(statement: string): string {
  return /^\w+\s+([\w.]\w*)/.exec(statement)?.[1] ?? '';
}

function namesBoundBy(statement: string): string[] {
  const list = statement.replace(/^(from\s+\S+\s+)?import\b|#.*|[()\\]/g, '');
  return list.split(',').map((item) => /\bas\s+(\w+)/.exec(item)?.[1] ?? /\w+/.exec(item)?.[0] ?? '');
}

/** Constants, then classes, then functions. */
function asIsortDoes(a: string, b: string): number {
  const rank = (name: string): number => (/^[A-Z_]{2,}\b/.test(name) ? 0 : /^[A-Z]/.test(name) ? 1 : 2);
  return rank(a) - rank(b) || a.localeCompare(b, 'en');
}
