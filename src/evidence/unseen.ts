import type { Evidence, Place } from '../model/analysis';
import type { Codebase } from '../project/codebase';
import type { Crossing } from './use';

const MOST_SHOWN = 10;

const SOURCES: Partial<Record<Crossing['through'], string>> = {
  json: 'Values come from parsed data here',
  any: 'Values come from `any` here',
  cast: 'Another type is cast to this one here',
  structural: 'Values come from a similar type here',
  unchecked: 'Code that no compiler checks uses these fields',
  library: 'Values come from a dependency here',
};

/** Tells the user where rows may come from that the analysis cannot see. */
export function unseenSources(codebase: Codebase, crossings: readonly Crossing[]): Evidence[] {
  return crossings
    .flatMap((crossing): Evidence[] => {
      const source = crossing.direction === 'in' ? SOURCES[crossing.through] : undefined;
      if (!source) return [];
      return [
        {
          kind: 'unseen',
          text: `${source}, so they can be in any row`,
          place: placeOfCrossing(codebase, crossing),
        },
      ];
    })
    .slice(0, MOST_SHOWN);
}

export function placeOfCrossing(codebase: Codebase, { file, start, end }: Crossing): Place {
  const text = codebase.text(file);
  const before = text.slice(0, start).split('\n');
  const lineStart = start - (before.at(-1)?.length ?? 0);
  const [code = ''] = text.slice(lineStart, start + 160).split(/[\r\n]/, 1);
  return { file, line: before.length, column: start - lineStart + 1, start, end, code: code.trim() };
}
