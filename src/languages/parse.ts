import type { Place } from '../model/analysis';
import { spanOf, type Adapter, type Found } from './adapters/adapter';
import { go } from './adapters/go';
import { java } from './adapters/java';
import { kotlin } from './adapters/kotlin';
import { copyTree } from './adapters/node';
import { python } from './adapters/python';
import { rust } from './adapters/rust';
import { swift } from './adapters/swift';
import { Unparsable, withTree } from './grammars';
import type { Language } from './language';
import type { Span, Unit } from './syntax';

const ADAPTERS: Readonly<Record<Language, Adapter>> = { python, rust, kotlin, swift, java, go };
const LONGEST_CODE = 160;

/** A file in the neutral syntax. `loadParser` must have finished. */
export function parseUnit(language: Language, file: string, text: string): Unit {
  const adapter = ADAPTERS[language];
  const found: Found = { declarations: [], routines: [], testSpans: [] };
  try {
    const { root, comments, errors } = withTree(language, adapter.prepare?.(text) ?? text, (tree) =>
      copyTree(tree, text),
    );
    adapter.read(root, found);
    found.declarations.sort((a, b) => a.start - b.start);
    return { file, language, text, statements: root.parts.map(spanOf), comments, errors, ...found };
  } catch (error) {
    // Code that is too much for the grammar or the stack counts as unreadable, and costs no other file anything.
    if (!(error instanceof Unparsable || error instanceof RangeError)) throw error;
    return {
      file,
      language,
      text,
      statements: [],
      comments: [],
      errors: [{ start: 0, end: text.length }],
      ...found,
    };
  }
}

const lineStarts = new WeakMap<Unit, number[]>();

export function placeIn(unit: Unit, { start, end }: Span): Place {
  const { file, text } = unit;
  const starts = lineStarts.get(unit) ?? [
    0,
    ...[...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length),
  ];
  lineStarts.set(unit, starts);
  const line = starts.findLastIndex((one) => one <= start);
  const lineStart = starts[line] ?? 0;
  const [code = ''] = text.slice(lineStart, start + LONGEST_CODE).split(/[\r\n]/, 1);
  return {
    file,
    line: line + 1,
    column: start - lineStart + 1,
    start,
    end,
    code: code.trim().slice(0, LONGEST_CODE),
  };
}

/** The comments above a declaration and at the end of its line, and a docstring, without their markers. */
export function commentOn({ text, comments, language }: Unit, span: Span, docstringAt = span.end): string {
  const found: string[] = [];
  let from = span.start;
  for (const { start, end } of comments.filter((comment) => comment.end <= span.start).reverse()) {
    const ownsLine = text.slice(text.lastIndexOf('\n', start - 1) + 1, start).trim() === '';
    if (!ownsLine || !/^[ \t\r]*\n?[ \t]*$/.test(text.slice(end, from))) break;
    found.unshift(text.slice(start, end));
    from = start;
  }
  const beside = comments.find(({ start }) => start >= span.end);
  if (beside && /^[,; \t]*$/.test(text.slice(span.end, beside.start)))
    found.push(text.slice(beside.start, beside.end));
  const docstring =
    language === 'python' && /^\s*("""|''')([^]*?)\1/.exec(text.slice(docstringAt, docstringAt + 4000));
  if (docstring) found.push(docstring[2] ?? '');
  return found
    .map((comment) => comment.replace(/^(\/[/*]+!?|#+:?)|\*\/$|^\s*\*(?!\/)/gm, ''))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();
}
