import { linesOf, spaceOf, type Draft, type Line, type Move } from '../../src/extension/shared/draft';
import { claimName, nameForPart, nameForRows } from '../../src/extension/shared/names';
import { counted, isIdentifier, pascalCase } from '../../src/extension/shared/words';
import { suggestedVariants, type Analysis } from '../../src/model/analysis';
import { InputError } from '../../src/model/input-error';
import { valuesIn, type Rows } from '../../src/model/rows';

/** Takes a draft to the next. It throws an `InputError` for what cannot be done. */
export type Edit = (analysis: Analysis, draft: Draft) => Draft;

/** A union with more members than this helps nobody, and would make every tick slow. */
const MOST_NEW_LINES = 64;

/** Ticks or unticks any rows. A line that has only some of them is cut in two. */
export function tick(rows: Rows, ticked: boolean): Edit {
  return (analysis, draft) => {
    const space = spaceOf(analysis);
    const lines = linesOf(analysis, draft);
    const taken = new Set(lines.map(({ name }) => name));
    const changed = lines.flatMap((line): Line[] => {
      if (line.ticked === ticked || !space.overlaps([line.when], rows)) return [line];
      const outside = space.subtract([line.when], rows);
      if (outside.length === 0) return [{ ...line, ticked }];
      return [
        ...outside.map((when) => ({ when, ticked: line.ticked })),
        ...space.subtract([line.when], outside).map((when) => ({ when, ticked })),
      ].map((part) => ({ ...part, name: claimName(nameForPart(space.axes, line, part.when), taken) }));
    });
    const fresh = space.subtract(
      ticked ? rows : [],
      lines.map(({ when }) => when),
    );
    if (fresh.length > MOST_NEW_LINES) {
      throw new InputError(
        `That would add ${counted(fresh.length, 'variant')}. Open the rule and tick single rows.`,
      );
    }
    const added = fresh.map((when) => ({
      name: claimName(nameForRows(space.axes, when), taken),
      when,
      ticked,
    }));
    return withLines(analysis, draft, [...changed, ...added]);
  };
}

export function rename(from: string, to: string): Edit {
  return (analysis, draft) => {
    if (from === to) return draft;
    const lines = linesOf(analysis, draft);
    if (!isIdentifier(to))
      throw new InputError('A name has letters, digits and _ only, and starts with no digit.');
    if ([...lines, ...(draft.shape.nest ?? [])].some(({ name }) => name === to)) {
      throw new InputError(`The name ${to} is taken.`);
    }
    const renamed = (name: string): string => (name === from ? to : name);
    const nest = draft.shape.nest?.map(({ name, variants }) => ({
      name: renamed(name),
      variants: variants.map(renamed),
    }));
    const struck = draft.struck.map((move) => ({ from: renamed(move.from), to: renamed(move.to) }));
    const next = lines.map((line) => ({ ...line, name: renamed(line.name) }));
    return withLines(analysis, { ...draft, shape: { ...draft.shape, nest }, struck }, next);
  };
}

/** Joins rows into the smallest variant that holds them all, which may take in other rows too. */
export function merge(rows: Rows): Edit {
  return (analysis, draft) => {
    const space = spaceOf(analysis);
    const lines = linesOf(analysis, draft);
    const when = space.restrict(space.hull(rows)) ?? {};
    const name =
      lines.find((line) => space.overlaps([line.when], rows))?.name ?? nameForRows(space.axes, when);
    const rest = lines.flatMap((line) =>
      space.subtract([line.when], [when]).map((part) => ({ ...line, when: part })),
    );
    return withLines(analysis, draft, [{ name, when, ticked: true }, ...rest]);
  };
}

/** Cuts a line along its first field that has several values. */
export function split(name: string): Edit {
  return (analysis, draft) => {
    const space = spaceOf(analysis);
    const lines = linesOf(analysis, draft);
    const taken = new Set(lines.map((line) => line.name).filter((other) => other !== name));
    const suggested = suggestedVariants(analysis);
    const next = lines.flatMap((line) => {
      const axis = line.name === name && space.axes.find((one) => valuesIn(line.when, one).length > 1);
      if (!axis) return [line];
      return space.split([line.when], [axis]).map((when) => {
        const known = suggested.find((variant) => space.key(variant.when) === space.key(when));
        return { ...line, when, name: claimName(known?.name ?? nameForPart(space.axes, line, when), taken) };
      });
    });
    return withLines(analysis, draft, next);
  };
}

/** Makes variants the sub-states of a new one. */
export function nest(names: readonly string[]): Edit {
  return (analysis, draft) => {
    const others = (draft.shape.nest ?? [])
      .map((parent) => ({ ...parent, variants: parent.variants.filter((name) => !names.includes(name)) }))
      .filter(({ variants }) => variants.length > 1);
    const taken = new Set([...linesOf(analysis, draft), ...others].map(({ name }) => name));
    const wish = names.length === 2 ? `${names[0]}Or${pascalCase(names[1] ?? '')}` : 'group';
    return reshape({ nest: [...others, { name: claimName(wish, taken), variants: names }] })(analysis, draft);
  };
}

export function reshape(change: Draft['shape']): Edit {
  return (_, draft) => ({ ...draft, shape: { ...draft.shape, ...change } });
}

export function strike(moves: readonly Move[], struck: boolean): Edit {
  return (_, draft) => {
    const others = draft.struck.filter((old) => !moves.some((move) => sameMove(move, old)));
    return {
      ...draft,
      struck: struck ? [...others, ...moves.map(({ from, to }) => ({ from, to }))] : others,
    };
  };
}

export function sameMove(left: Move, right: Move): boolean {
  return left.from === right.from && left.to === right.to;
}

/** Stores only the lines that differ from the suggestion, so that the others keep following the code. */
function withLines(analysis: Analysis, draft: Draft, lines: readonly Line[]): Draft {
  const space = spaceOf(analysis);
  const suggested = new Map(suggestedVariants(analysis).map(({ name, when }) => [name, space.key(when)]));
  return {
    ...draft,
    lines: lines.filter((line) => !line.ticked || suggested.get(line.name) !== space.key(line.when)),
  };
}
