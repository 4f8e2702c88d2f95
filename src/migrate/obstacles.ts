import type { Study } from '../evidence/study';
import type { Crossing } from '../evidence/use';
import { suggestedVariants, type Place, type VariantChoice } from '../model/analysis';
import type { Blocker } from '../model/plan';
import { RowSpace } from '../model/rows';
import type { Codebase } from '../project/codebase';
import { placeOf } from '../syntax/place';
import { lineEnd, lineStart } from './text/lines';
import { describeRow } from './union/revisions';

/** Whether the user left the rows as they were suggested. */
export function isSuggested({ group, analysis }: Study, variants: readonly VariantChoice[]): boolean {
  const space = new RowSpace(group);
  return space.covers(
    variants.map(({ when }) => when),
    space.from(suggestedVariants(analysis).map(({ when }) => when)),
  );
}

/** The places that build a row which the user unticked. */
export function untickedBlockers({ group, analysis }: Study, variants: readonly VariantChoice[]): Blocker[] {
  const space = new RowSpace(group);
  const unticked = space.subtract(
    space.from(suggestedVariants(analysis).map(({ when }) => when)),
    variants.map(({ when }) => when),
  );
  return analysis.built.flatMap(({ rows, evidence }) => {
    const [row] = space.intersect(space.from(rows), unticked);
    if (!row) return [];
    const reason = `This builds ${describeRow(group, row)}, which is not ticked.`;
    return [
      {
        place: evidence.place,
        reason,
        remedy: 'Tick that row, or change this code so that it does not build it.',
      },
    ];
  });
}

const CROSSINGS: Record<Crossing['through'], string | undefined> = {
  json: 'is serialised or parsed here',
  any: 'passes through a type here that the compiler does not check',
  cast: 'is cast here',
  structural: 'is used as another type with the same fields here',
  reflection: 'has its fields listed, compared or computed here',
  unchecked: 'can be seen by this file, which the compiler does not check',
  library: 'is handed to or from a dependency here',
  value: undefined,
};

/** Whether a crossing can tell a tagged value from a flat one. */
export function seesFields({ through }: Crossing): boolean {
  return CROSSINGS[through] !== undefined;
}

/** The tag style changes values at run time, which code outside the compiler's sight would notice. */
export function crossingBlockers(
  codebase: Codebase,
  { subject }: Study,
  crossings: readonly Crossing[],
): Blocker[] {
  return crossings.filter(seesFields).map((crossing) => ({
    place: crossing.node ? placeOf(crossing.node) : placeInText(codebase.text(crossing.file), crossing),
    reason: `A value of \`${subject.name}\` ${CROSSINGS[crossing.through]}, and the tag style would change its fields.`,
    remedy:
      'Use the keep style, which leaves values as they are, or the boundary style, which converts them.',
  }));
}

function placeInText(text: string, { file, start, end }: Crossing): Place {
  const first = lineStart(text, start);
  const line = text.slice(0, start).split('\n').length;
  return {
    file,
    line,
    column: start - first + 1,
    start,
    end,
    code: text.slice(first, lineEnd(text, start)).trim(),
  };
}
