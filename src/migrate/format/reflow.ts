// Before:  const label =
//            job.output ?? describeMissingOutput(job.id, job.owner);
// After:   const label = job.output;
import type { Options } from 'prettier';
import * as ts from 'typescript/ast';
import type { FileChange, TextEdit } from '../../model/plan';
import { isClass } from '../../syntax/nodes';
import { FileEdits } from '../text/edits';
import { holds, indentAt, lineEnd, lineStart, startsLine, type Range } from '../text/lines';
import { mannerOf } from '../text/manner-of';
import { listsStatements } from '../text/statements';
import { prettify } from './prettier';
import { formatterSettings, stacksUnions } from './settings';

/** Whole lines that hold some neighbouring statements, or members of a class. */
interface Unit extends Range {
  readonly isInClass: boolean;
}

/** These comments hold for one line, so the lines must stay as they are. */
const LINE_DIRECTIVE = /@ts-(ignore|expect-error)|-disable-line/;

/**
 * Lays out the edited statements as the project's formatter would. A statement with an untouched line
 * that the formatter would change is left alone, so nothing moves but what the edit moved.
 */
export function reflow(change: FileChange, ast: ts.SourceFile): FileChange {
  const { file, before, edits } = change;
  const manner = mannerOf(before);
  const options = formatterSettings(file, before, manner);
  if (!options) return change;
  const result = new FileEdits(before, manner);
  const write = (edit: TextEdit): void => result.replace(edit, edit.text.replaceAll('\r\n', '\n'));
  const units = joined(edits.flatMap((edit) => unitOfNewLines(ast, edit) ?? unitAround(ast, edit) ?? []));
  const unitOf = (edit: TextEdit): Unit | undefined => units.find((unit) => holds(unit, edit));
  for (const edit of edits) if (!unitOf(edit)) write(edit);
  for (const unit of units) {
    const own = edits.filter((edit) => unitOf(edit) === unit);
    const whole = reflowed(before, unit, own, options);
    for (const edit of whole ? [whole] : own) write(edit);
  }
  const rendered = result.render();
  return { ...change, after: rendered.text, edits: rendered.edits };
}

/** Declarations that are put between two top-level statements stand alone, whatever their neighbours hold. */
function unitOfNewLines(ast: ts.SourceFile, { start, end, text }: TextEdit): Unit | undefined {
  const isBetween = ast.statements.every((one) => start <= one.getStart() || one.end <= start);
  const isWholeLines = start === end && start === lineStart(ast.text, start) && text.endsWith('\n');
  const declares = /^(export )?(type|interface|function|const) /m.test(text);
  return isBetween && isWholeLines && declares ? { start, end, isInClass: false } : undefined;
}

function unitAround(parent: ts.Node, edit: Range): Unit | undefined {
  const { text } = parent.getSourceFile();
  const touched: ts.Node[] = [];
  parent.forEachChild((child) => {
    if (child.getStart() <= edit.end && edit.start <= child.end && child.getWidth() > 0) touched.push(child);
  });
  const [first, last] = [touched[0], touched.at(-1)];
  if (!first || !last) return undefined;
  const isInside = first.getStart() < edit.start && edit.end < first.end;
  const inner = isInside || !listsStatements(parent) ? unitAround(first, edit) : undefined;
  if (inner && holds({ start: parent.pos, end: parent.end }, inner)) return inner;
  const isInClass = isClass(parent) && touched.every(ts.isClassElement);
  const isListed = isInClass || (listsStatements(parent) && touched.every(ts.isStatement));
  const start = Math.min(first.getStart(), edit.start);
  const end = Math.max(last.end, edit.end);
  const endsLine = startsLine(text, end) || /^\s*(\/\/.*)?$/.test(text.slice(end, lineEnd(text, end)));
  if (!isListed || !startsLine(text, start) || !endsLine) return undefined;
  return { start: lineStart(text, start), end: startsLine(text, end) ? end : lineEnd(text, end), isInClass };
}

function joined(units: readonly Unit[]): Unit[] {
  const all: Unit[] = [];
  for (const unit of units.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = all.at(-1);
    if (last && unit.start < last.end) all.splice(-1, 1, { ...last, end: Math.max(last.end, unit.end) });
    else all.push(unit);
  }
  return all;
}

function reflowed(
  text: string,
  unit: Unit,
  edits: readonly TextEdit[],
  options: Options,
): TextEdit | undefined {
  const before = text.slice(unit.start, unit.end);
  const after = edits.reduceRight(
    (rest, { start, end, text: inserted }) =>
      rest.slice(0, start - unit.start) + inserted + rest.slice(end - unit.start),
    before,
  );
  const lineAbove = text.slice(lineStart(text, Math.max(0, unit.start - 1)), unit.start);
  if (LINE_DIRECTIVE.test(lineAbove + before) || lineAbove.includes('-ignore')) return undefined;
  const indent = indentAt(text, unit.start + before.length - before.trimStart().length);
  const depth = indent.length / (options.useTabs ? 1 : (options.tabWidth ?? 2));
  const layOut = (code: string): string | undefined => {
    const formatted = formattedAt(depth, unit.isInClass, code.trim(), options);
    const isType = /^\s*(export |declare )*(type|interface) /.test(code);
    const stacked =
      formatted && stacksUnions(options.filepath ?? '') ? withUnionsStacked(formatted, isType) : formatted;
    const isSameCode =
      stacked === formatted || formattedAt(depth, unit.isInClass, stacked ?? '', options) === formatted;
    const best = isSameCode ? stacked : formatted;
    return best && code.replace(/\S([^]*\S)?/, () => best).replaceAll('\r\n', '\n');
  };
  const formatted = Number.isInteger(depth) ? layOut(after) : undefined;
  if (!formatted || formatted === after.replaceAll('\r\n', '\n')) return undefined;
  const expected = new Set(layOut(before)?.split('\n'));
  const left = new Set(after.split(/\r?\n/));
  const movesOtherLines = before
    .split(/\r?\n/)
    .some((line) => line !== '' && left.has(line) && !expected.has(line));
  return movesOtherLines ? undefined : { ...unit, text: formatted };
}

/** Blocks around the code give it its own indentation, and leave the lines of its templates alone. */
function formattedAt(depth: number, isInClass: boolean, code: string, options: Options): string | undefined {
  const heads = Array.from({ length: depth }, (_, at): string => {
    if (isInClass && at === depth - 1) return 'class A {';
    return at === 0 ? 'async function* f() {' : at === 1 ? 'for (;;) {' : '{';
  });
  const lines = prettify([...heads, code, ...heads.map(() => '}')].join('\n'), options)
    ?.trimEnd()
    .split('\n');
  return lines
    ?.slice(depth, lines.length - depth)
    .join('\n')
    .trim();
}

/** Our Prettier puts a union on the next line where it fits there. Older ones give each member a line. */
function withUnionsStacked(code: string, isType: boolean): string {
  // Among other code, only objects after an intersection are certain to be types.
  const unions = isType ? /(?<=[:=]\n|& \(\n)([ \t]+)([^|\s/].*)/g : /(?<=& \(\n)([ \t]+)(\{.*)/g;
  return code.replaceAll(unions, (line, indent: string, union: string) => {
    let depth = 0;
    const stacked = union.replaceAll(/'[^']*'|"[^"]*"|`[^`]*`|\/\/.*|=>|[<({[\]})>]| \| /g, (token) => {
      if (token.length === 1) depth += '<({['.includes(token) ? 1 : -1;
      return token === ' | ' && depth === 0 ? `\n${indent}| ` : token;
    });
    return stacked === union || depth !== 0 || / => | extends /.test(union.replaceAll(/\{.*\}/g, ''))
      ? line
      : `${indent}| ${stacked}`;
  });
}
