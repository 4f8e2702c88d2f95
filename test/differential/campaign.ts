import { FAULTS, judge, type Planner, type Verdict } from './judge';
import { recipeOf } from './program';
import type { Case } from './reduce';
import { SHAPES } from './shapes';
import { SUBJECTS, TRIALS, type SubjectName, type Trial } from './subjects';
import type { Workbench } from './workbench';

export interface Campaign {
  /** Programs have the seeds from this one up, so any of them can be run again alone. */
  seed: number;
  count: number;
  subject: SubjectName;
  trials?: readonly Trial[];
  shapes?: readonly string[];
  planner?: Planner;
}

export interface Result extends Case {
  seed: number;
}

export async function* runCampaign(workbench: Workbench, campaign: Campaign): AsyncGenerator<Result> {
  const { count, subject, trials = SUBJECTS[subject].trials, shapes, planner } = campaign;
  for (let seed = campaign.seed; seed < campaign.seed + count; seed++) {
    const loaded = workbench.load(recipeOf(seed, subject, shapes));
    for (const verdict of await judge(loaded, trials, planner)) {
      yield { seed, recipe: loaded.recipe, files: loaded.program.files, verdict };
    }
  }
}

export function isFault({ kind }: Verdict): boolean {
  return FAULTS.some((fault) => fault === kind);
}

/** Whether a program's values leave the compiler's sight, so that the tag style has to refuse it. */
export function crosses({ recipe }: Case): boolean {
  return recipe.pieces.some(({ shape }) => SHAPES[shape].crosses);
}

/** A Markdown table with a row for each trial. */
export function summaryOf(results: readonly Result[]): string {
  const refused = (among: Result[]) => {
    const count = among.filter(({ verdict }) => verdict.kind === 'refused').length;
    return `${count} of ${among.length} (${((100 * count) / (among.length || 1)).toFixed(1)}%)`;
  };
  const rows = TRIALS.flatMap((trial) => {
    const own = results.filter(({ verdict }) => verdict.trial === trial);
    const counts = ['same', ...FAULTS].map(
      (kind) => own.filter(({ verdict }) => verdict.kind === kind).length,
    );
    return own.length > 0
      ? [[trial, ...counts, refused(own), refused(own.filter((result) => !crosses(result)))]]
      : [];
  });
  const head = ['style', 'same', ...FAULTS, 'refused', 'refused where no value crosses'];
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
