import { afterAll, describe, expect, it } from 'vitest';
import { planMigration } from '../../src/migrate/plan';
import { isFault, runCampaign, type Campaign, type Result } from './campaign';
import type { Planner } from './judge';
import { programOf, recipeOf } from './program';
import { describeCase, reduce } from './reduce';
import { SHAPES, TABLES } from './shapes';
import { Workbench } from './workbench';

const workbench = new Workbench();
afterAll(() => workbench.dispose());

async function resultsOf(campaign: Campaign): Promise<Result[]> {
  const results: Result[] = [];
  for await (const result of runCampaign(workbench, campaign)) results.push(result);
  return results;
}

describe('a migrated program does what it did', () => {
  it.each([
    ['object', 30],
    ['class', 8],
    ['hook', 8],
    ['parameters', 8],
  ] as const)('%s, %i programs', { timeout: 600_000 }, async (subject, count) => {
    const results = await resultsOf({ subject, count, seed: 1 });
    expect(results.filter(({ verdict }) => isFault(verdict)).map(describeCase)).toEqual([]);
    // A planner that refused everything would have no faults.
    const migrated = results.filter(({ verdict }) => verdict.trial === 'auto' && verdict.kind === 'same');
    expect(migrated.length).toBeGreaterThanOrEqual(count / 2);
  });
});

describe('the generator', () => {
  it('writes one program for one seed', () => {
    const filesOf = (seed: number) => programOf(recipeOf(seed, 'object')).files;
    expect(filesOf(7)).toEqual(filesOf(7));
    expect(filesOf(7)).not.toEqual(filesOf(8));
  });

  it('has no shape that the compiler always rejects', { timeout: 600_000 }, () => {
    const compiles = (shape: string, seed: number) => {
      const subject = shape in TABLES.calls ? 'parameters' : shape in TABLES.setters ? 'hook' : 'object';
      const recipe = { ...recipeOf(seed, subject), pieces: [{ shape, seed }] };
      return (
        programOf(recipe).entries.some(({ piece }) => piece) &&
        workbench.load(recipe).recipe.pieces.length > 0
      );
    };
    const seeds = Array.from({ length: 60 }, (_, at) => at);
    expect(Object.keys(SHAPES).filter((shape) => !seeds.some((seed) => compiles(shape, seed)))).toEqual([]);
  });
});

/** The real planner, with one fault put into what it writes. */
function faulty(pattern: RegExp, replacement: string): Planner {
  return (...request) => {
    const plan = planMigration(...request);
    if (plan.kind === 'blocked') return plan;
    return {
      ...plan,
      changes: plan.changes.map((change) => ({
        ...change,
        after: change.after.replace(pattern, replacement),
      })),
    };
  };
}

describe('the test fails', () => {
  it.each([
    ['a call that is dropped', 'keep', 'literal with effects', /note\(\d+, /, '(', 'difference'],
    [
      'a falsy value taken for a missing one',
      'keep',
      'careful use, no check',
      / \?\? | \|\| /,
      ' && ',
      'difference',
    ],
    ['a test of the wrong tag', 'tag', 'every field', /status ===/, 'status !==', 'difference'],
    ['a converter that loses a flag', 'boundary', 'literal', /: status ===/, ': status !==', 'difference'],
    [
      'a check that lets nothing through',
      'boundary',
      'literal',
      /\n(\s*const \{.*\} = flat)/,
      '\nif (flat) throw 0;$1',
      'difference',
    ],
    ['an assertion', 'keep', 'literal', /$/, '\nexport const added = [1].at(0)!;', 'escape hatch'],
    ['a cast', 'keep', 'literal', /$/, '\nexport const added = 1 as number;', 'escape hatch'],
    ['any', 'keep', 'literal', /$/, '\nexport let added: any;', 'escape hatch'],
    ['a suppression', 'keep', 'literal', /$/, '\n// @ts-ignore\n', 'escape hatch'],
    ['a type error', 'keep', 'literal', /$/, '\nexport const added: string = 1;', 'compile error'],
  ] as const)('on %s', async (_, trial, shape, pattern, replacement, kind) => {
    const planner = faulty(pattern, replacement);
    const campaign = {
      subject: 'object',
      seed: 1,
      count: 30,
      trials: [trial],
      shapes: [shape],
      planner,
    } as const;
    let found: Result | undefined;
    for await (const result of runCampaign(workbench, campaign)) {
      if (result.verdict.kind !== kind) continue;
      found = result;
      break;
    }
    expect(found?.verdict.kind).toBe(kind);
  });

  it('on a crash, and reduces the program', async () => {
    const planner: Planner = (codebase, study, ...rest) => {
      if (codebase.text(study.subject.file).includes('JSON')) throw new Error('Out of order.');
      return planMigration(codebase, study, ...rest);
    };
    const pieces = ['literal', 'JSON out', 'if'].map((shape) => ({ shape, seed: 1 }));
    const recipe = { ...recipeOf(1, 'object'), traits: ['shared' as const], pieces };
    const reduced = await reduce(
      workbench,
      { recipe, files: {}, verdict: { trial: 'keep', kind: 'crash', detail: '' } },
      planner,
    );
    expect(reduced.verdict.detail).toContain('Out of order.');
    expect(reduced.recipe).toMatchObject({ traits: [], pieces: [{ shape: 'JSON out' }] });
  });
});
