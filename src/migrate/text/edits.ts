import type { TextEdit } from '../../model/plan';
import { holds, type Range } from './lines';
import { mannerOf } from './manner-of';
import type { Manner } from './manner';

/** Part of the original text, with the edits inside it applied. */
export interface Copy extends Range {
  /** Replaces the start of each later line. */
  readonly reindent?: { readonly from: string; readonly to: string };
}

/** New text, with `\n` for line ends, mixed with parts of the original. */
export type Code = string | Copy | readonly Code[];

export interface Rendered {
  readonly text: string;
  readonly edits: readonly TextEdit[];
  /** Where a new offset comes from: an empty range for copied text, and what was replaced for new text. */
  origin(offset: number): Range;
  /** Every place to which an original character was copied. */
  copies(offset: number): number[];
}

interface Edit extends Range {
  readonly code: Code;
  readonly order: number;
}

interface Segment {
  readonly text: string;
  readonly from: Range;
  readonly isCopy: boolean;
}

/**
 * The edits to one file. They may nest: an edit inside another shows wherever the outer one copies it.
 * Of two edits to the same range, the later is the outer. They must not overlap in part.
 */
export class FileEdits {
  readonly manner: Manner;
  private readonly edits: Edit[] = [];

  constructor(
    readonly text: string,
    manner?: Manner,
  ) {
    this.manner = manner ?? mannerOf(text);
  }

  get isEmpty(): boolean {
    return this.edits.length === 0;
  }

  replace({ start, end }: Range, code: Code): void {
    this.edits.push({ start, end, code, order: this.edits.length });
  }

  /** At the edge of another edit or of a copy, an insertion counts as outside. */
  insert(offset: number, code: Code): void {
    this.replace({ start: offset, end: offset }, code);
  }

  remove(range: Range): void {
    this.replace(range, '');
  }

  /** Some code as it would come out with the edits so far. */
  textOf(code: Code): string {
    return join(this.segmentsOf(code, { start: 0, end: 0 }, this.sorted())).replaceAll('\r\n', '\n');
  }

  render(): Rendered {
    const all = this.sorted();
    const segments: Segment[] = [];
    const edits: TextEdit[] = [];
    let at = 0;
    for (const edit of outermost(all)) {
      const own = this.segmentsOf(edit.code, edit, within(all, edit));
      segments.push(this.original(at, edit.start), ...own);
      const text = join(own);
      if (text !== this.text.slice(edit.start, edit.end))
        edits.push({ start: edit.start, end: edit.end, text });
      at = edit.end;
    }
    segments.push(this.original(at, this.text.length));
    return { text: join(segments), edits, ...offsetMap(segments) };
  }

  private sorted(): Edit[] {
    const isInsertion = (edit: Edit): number => Number(edit.start === edit.end);
    return this.edits.toSorted(
      (a, b) =>
        a.start - b.start ||
        isInsertion(b) - isInsertion(a) ||
        b.end - a.end ||
        (isInsertion(a) ? a.order - b.order : b.order - a.order),
    );
  }

  private segmentsOf(code: Code, from: Range, inner: readonly Edit[]): Segment[] {
    if (typeof code === 'string')
      return [{ text: code.replaceAll('\n', this.manner.lineEnd), from, isCopy: false }];
    if (!('start' in code)) return code.flatMap((piece) => this.segmentsOf(piece, from, inner));
    const segments: Segment[] = [];
    let at = code.start;
    for (const edit of outermost(inner.filter((candidate) => isInside(candidate, code)))) {
      segments.push(this.original(at, edit.start), ...this.segmentsOf(edit.code, edit, within(inner, edit)));
      at = edit.end;
    }
    segments.push(this.original(at, code.end));
    return code.reindent ? reindented(segments, code.reindent) : segments;
  }

  private original(start: number, end: number): Segment {
    return { text: this.text.slice(start, end), from: { start, end }, isCopy: true };
  }
}

function join(segments: readonly Segment[]): string {
  return segments.map(({ text }) => text).join('');
}

function isInside(edit: Edit, range: Range): boolean {
  return edit.start === edit.end ? range.start < edit.start && edit.end < range.end : holds(range, edit);
}

/** An edit may also copy text from outside its own range, with the edits there. */
function within(edits: readonly Edit[], outer: Edit): Edit[] {
  const wraps = (edit: Edit): boolean =>
    holds(edit, outer) &&
    (!holds(outer, edit) || edit.order >= outer.order) &&
    (outer.start < outer.end || edit === outer);
  return edits.filter((edit) => !wraps(edit));
}

function outermost(sorted: readonly Edit[]): Edit[] {
  const outer: Edit[] = [];
  for (const edit of sorted) {
    const last = outer.at(-1);
    if (!last || edit.start >= last.end) outer.push(edit);
    else if (edit.end > last.end && edit.code === '' && last.code === '')
      outer.push({ ...edit, start: last.end });
    else if (edit.end > last.end) throw new Error(`Two edits overlap at offset ${edit.start}.`);
  }
  return outer;
}

function reindented(segments: readonly Segment[], { from, to }: { from: string; to: string }): Segment[] {
  const lines = segments.flatMap(splitLines).filter(({ text }) => text !== '');
  return lines.flatMap((segment, index) => {
    const isLineStart = lines[index - 1]?.text.endsWith('\n') === true;
    if (!isLineStart || /^\r?\n/.test(segment.text) || !segment.text.startsWith(from)) return [segment];
    const start = segment.from.start + (segment.isCopy ? from.length : 0);
    const rest = { ...segment, text: segment.text.slice(from.length), from: { ...segment.from, start } };
    return [{ text: to, from: segment.from, isCopy: false }, rest];
  });
}

function splitLines(segment: Segment): Segment[] {
  let start = segment.from.start;
  return segment.text.split(/(?<=\n)/).map((text) => {
    const from = segment.isCopy ? { start, end: start + text.length } : segment.from;
    start += text.length;
    return { ...segment, text, from };
  });
}

function offsetMap(segments: readonly Segment[]): Pick<Rendered, 'origin' | 'copies'> {
  let end = 0;
  const placed = segments.map((segment) => ({
    ...segment,
    at: (end += segment.text.length) - segment.text.length,
  }));
  return {
    origin(offset) {
      const segment = placed.findLast(({ at }) => at <= offset);
      if (!segment?.isCopy) return segment?.from ?? { start: 0, end: 0 };
      const start = segment.from.start + offset - segment.at;
      return { start, end: start };
    },
    copies: (offset) =>
      placed
        .filter(({ isCopy, from }) => isCopy && from.start <= offset && offset < from.end)
        .map(({ at, from }) => at + offset - from.start),
  };
}
