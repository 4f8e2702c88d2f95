import { indentAt, lineEnd, lineStart, startsLine } from '../../migrate/text/lines';
import type { TextEdit } from '../../model/plan';
import type { Known } from '../read/library';
import { encloses } from '../syntax';
import { textOf } from './generate';
import { paragraphs, type Generated, type Lines } from './printing';
import { importEdits, insertion } from './python-imports';
import type { Sketch } from './sketch';

/** Where new code goes. It only adds text, in the file's own indentation and line ends. */
export function editsFor(
  known: Known,
  sketch: Sketch,
  { sum, conversions, inside, imports }: Generated,
): TextEdit[] {
  const { declaration, unit } = known;
  const { text, language } = unit;
  const gap = language === 'python' ? 2 : 1;
  const members = paragraphs([inside === 'both' ? sum : [], inside ? conversions : []]);
  const following = paragraphs([inside === 'both' ? [] : sum, inside ? [] : conversions], gap);
  const written = (lines: Lines, margin: string): string =>
    textOf(lines, sketch).replaceAll(/^(?=.)/gm, margin);

  const edits = imports ? importEdits(unit, declaration, imports) : [];
  const margin = indentAt(text, declaration.nameSpan.start);
  if (members.length > 0) {
    const { body } = declaration;
    const added = written(members, margin + sketch.indent);
    const end = endOfCode(text, (body ?? declaration).end);
    if (!body) edits.push(insertion(end, ` {\n${added}\n${margin}}`));
    else if (!startsLine(text, end - 1)) edits.push(insertion(end - 1, `\n${added}\n${margin}`));
    else
      edits.push(
        insertion(
          lineStart(text, end - 1),
          `${/(\{|\n)[ \t]*\r?\n[ \t]*$/.test(text.slice(body.start, end - 1)) ? '' : '\n'}${added}\n`,
        ),
      );
  }
  if (following.length > 0) {
    // Rust's items stay in their module. The other languages' go to the top level.
    const outer =
      language === 'rust'
        ? declaration
        : (unit.statements.find((span) => encloses(span, declaration.nameSpan)) ?? declaration);
    const end = endOfCode(text, outer.end);
    const isLineDone = /^\s*;?\s*((\/\/|#).*)?$/.test(text.slice(end, lineEnd(text, end)));
    const added = `${'\n'.repeat(gap + 1)}${written(following, language === 'rust' ? margin : '')}`;
    edits.push(isLineDone ? insertion(lineEnd(text, end), added) : insertion(end, `${added}\n`));
  }
  const newline = /\r?\n/.exec(text)?.[0] ?? '\n';
  return edits
    .map((edit) => ({ ...edit, text: edit.text.replaceAll('\n', newline) }))
    .sort((a, b) => a.start - b.start);
}

function endOfCode(text: string, end: number): number {
  return text.slice(0, end).trimEnd().length;
}
