import type { Code } from '../text/edits';
import { atom, joined, Precedence, type Expression } from '../text/expressions';
import { quoted, type Manner } from '../text/manner';
import { tagsOf, tagText, type Layout, type Member } from '../union/layout';

export interface TagTest {
  /** The code that reads an added field from the value under test. */
  readonly read: (field: string) => Code;
  readonly yes: readonly Member[];
  readonly no: readonly Member[];
  /** The result where there is no value at all, if that can happen. */
  readonly whenMissing?: boolean | undefined;
  /** Reads the field once, and keeps the compiler from narrowing. */
  readonly asList?: boolean;
}

/** The shortest test of the discriminant that is true for some members and false for others. */
export function tagTest(
  layout: Layout,
  manner: Manner,
  { read, yes, no, whenMissing, asList }: TagTest,
): Expression {
  const [positive, negative] = [marksOf(layout, yes, no), marksOf(layout, no, yes)];
  const isNegative =
    whenMissing ?? (negative.length > 0 && (negative.length < positive.length || positive.length === 0));
  const marks = isNegative ? negative : positive;
  if (marks.length === 0) return atom(String(isNegative));
  const [first] = marks;
  if (asList && first && marks.every(([field]) => field === first[0])) {
    const list = marks.map(([, value]) => tagText(layout, value, manner)).join(', ');
    const fallback =
      whenMissing === undefined && first[0] === layout.discriminant ? '' : ` ?? ${quoted('', manner)}`;
    return {
      code: [isNegative ? '!' : '', `[${list}].includes(`, read(first[0]), fallback, ')'],
      precedence: Precedence.unary,
    };
  }
  const comparisons = marks.map(([field, value]) => ({
    code: [read(field), isNegative ? ' !== ' : ' === ', tagText(layout, value, manner)],
    precedence: Precedence.equality,
  }));
  return joined(isNegative ? '&&' : '||', comparisons);
}

/** What follows a value to reach a field of the union. */
export function pathTo(layout: Layout, field: string): string[] {
  if (layout.bare) return layout.wrapper === undefined ? [] : [layout.wrapper];
  return layout.wrapper === undefined ? [field] : [layout.wrapper, field];
}

export function readerOf(layout: Layout, owner: Code, dot = '.'): TagTest['read'] {
  return (field) => {
    const path = pathTo(layout, field);
    return path.length === 0 ? owner : [owner, dot, path.join('.')];
  };
}

/** A nested member goes by its parent's tag where none of its siblings is to be told apart. */
function marksOf(layout: Layout, members: readonly Member[], others: readonly Member[]): [string, string][] {
  const marks = members.flatMap((member) => {
    const isAmongSiblings =
      member.parent !== undefined && others.some(({ parent }) => parent === member.parent);
    return tagsOf(layout, member).slice(isAmongSiblings ? 1 : 0, isAmongSiblings ? 2 : 1);
  });
  return [...new Map(marks.map((mark) => [mark.join(), mark])).values()];
}
