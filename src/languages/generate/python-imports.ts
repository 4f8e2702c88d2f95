import type { TextEdit } from '../../model/plan';
import { lineEnd } from '../../migrate/text/lines';
import type { Span, Unit } from '../syntax';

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
  const lines: string[] = [];
  for (const [module, names] of [...wanted].sort(([a], [b]) => a.localeCompare(b))) {
    if (names.has('') && !bound.has(module)) lines.push(`import ${module}`);
    const missing = [...names].filter((name) => name !== '' && !bound.has(name));
    if (missing.length === 0) continue;
    const head = `from ${module} import `;
    const own = imports.find(
      ({ code }) => code.startsWith(head) && /^[\w, ]+$/.test(code.slice(head.length)),
    );
    const all = [...(own?.code.slice(head.length).split(/\s*,\s*/) ?? []), ...missing].sort(asIsortDoes);
    if (own) edits.push({ start: own.start, end: own.end, text: head + all.join(', ') });
    else lines.push(head + all.join(', '));
  }
  if (lines.length === 0) return edits;

  // The standard library's go first, after `__future__` and the docstring.
  const first = imports.find(({ code }) => !code.startsWith('from __future__'));
  const standard = imports.findLast(({ code }) =>
    /^(import|from) (abc|asyncio|collections|dataclasses|datetime|enum|functools|json|logging|os|pathlib|re|sys|time|typing)\b/.test(
      code,
    ),
  );
  const opening = earlier
    .filter(({ code }, at) => code.startsWith('from __future__') || (at === 0 && /^[ru]?["']/.test(code)))
    .at(-1);
  const after = standard ?? (first ? undefined : opening);
  if (after) {
    const end = lineEnd(text, after.end);
    return [...edits, { start: end, end, text: `${standard ? '\n' : '\n\n'}${lines.join('\n')}` }];
  }
  const start = first?.start ?? /^(?:#(?:!|.*coding[:=]).*\r?\n)*/.exec(text)?.[0].length ?? 0;
  return [{ start, end: start, text: `${lines.join('\n')}\n\n${first ? '' : '\n'}` }, ...edits];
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
