import { createPatch } from 'diff';
import { judge, type Planner, type Verdict } from './judge';
import type { Recipe } from './program';
import type { Workbench } from './workbench';

export interface Case {
  recipe: Recipe;
  files: Record<string, string>;
  verdict: Verdict;
}

/** Takes pieces and traits away, one at a time, while the verdict stays of its kind. */
export async function reduce(workbench: Workbench, found: Case, planner?: Planner): Promise<Case> {
  const { trial, kind, shapes } = found.verdict;
  let best = found;
  const attempt = async (change: Partial<Recipe>): Promise<boolean> => {
    const loaded = workbench.load({ ...best.recipe, ...change });
    const verdicts = await judge(loaded, trial === 'analysis' ? [] : [trial], planner);
    const verdict = verdicts.find((one) => one.kind === kind && (!shapes || one.shapes?.includes(shapes[0])));
    if (verdict) best = { recipe: loaded.recipe, files: loaded.program.files, verdict };
    return verdict !== undefined;
  };
  const isPlain = found.recipe.traits.length === 0 || (await attempt({ traits: [] }));
  for (const piece of found.recipe.pieces)
    await attempt({ pieces: best.recipe.pieces.filter((other) => other !== piece) });
  if (!isPlain)
    for (const trait of found.recipe.traits)
      await attempt({ traits: best.recipe.traits.filter((other) => other !== trait) });
  if (best.recipe.config !== 'strict') await attempt({ config: 'strict' });
  return best;
}

export function describeCase({ recipe, files, verdict }: Case): string {
  const { kind, detail, choices, after = files } = verdict;
  const written = Object.keys(files).filter((file) => files[file] !== '');
  const patch = (file: string) =>
    createPatch(file, files[file], after[file], '', '', { context: 0 }).split('\n').slice(4).join('\n');
  return [
    `${kind}: ${recipe.pieces.map(({ shape }) => shape).join(' + ')} (${[recipe.config, ...recipe.traits].join(', ')}) ${JSON.stringify(choices) ?? ''}`,
    detail,
    ...written.map((file) => `-- ${file} --\n${files[file].replaceAll(/\n\s*\n/g, '\n').trimEnd()}`),
    ...written
      .filter((file) => after[file] !== files[file])
      .map((file) => `-- changes to ${file} --\n${patch(file).trimEnd()}`),
  ].join('\n');
}
