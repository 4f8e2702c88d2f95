import { describe, expect, it } from 'vitest';
import { scan } from '../../src/engine/scan';
import { studySelection } from '../../src/engine/select';
import { openProject, type Files } from '../support/project';

const JOB = `export interface Job { status: 'queued' | 'done'; output?: string; urgent: boolean }
export const queue = (urgent: boolean): Job => ({ status: 'queued', urgent });
export const finish = (job: Job, output: string): Job => ({ ...job, status: 'done', output });
`;
const quietly = () => {};

/** Analyses what the `|` in main.ts points at. */
function analyseAt(main: string, more: Files = {}, fields?: string[]) {
  const { codebase, path } = openProject({ 'job.ts': JOB, 'main.ts': main.replace('|', ''), ...more });
  const target = { by: 'offset', file: path('main.ts'), offset: main.indexOf('|') } as const;
  return studySelection(codebase, { target, fields }, quietly).analysis;
}

describe('what the cursor means', () => {
  it.each([
    ['a reference', "import type { Job } from './job'; let job: J|ob;"],
    ['the end of a value’s name', "import { queue } from './job'; const job| = queue(true);"],
    ['a field of a value', "import { queue } from './job'; queue(true).sta|tus;"],
    ['a list of values', "import { queue } from './job'; const jo|bs = [queue(true)];"],
  ])('finds the type from %s', (_, main) => {
    expect(analyseAt(main).name).toBe('Job');
  });

  it.each([
    ['const cou|nt = 1;', 'There is nothing to analyse here.'],
    ["type Si|de = 'a' | 'b';", 'Side is a union already'],
    ['interface No|te { text: string; pinned: boolean }', 'Note has only one field, `pinned`,'],
    ['interface Br|oken { a: boolean; b: }', 'main.ts has a syntax error on line 1'],
  ])('says why %j has nothing to analyse', (main, message) => {
    expect(() => analyseAt(main)).toThrow(message);
  });

  it('names the fields that there are, where one is unknown', () => {
    expect(() =>
      analyseAt("import type { Job } from './job'; let job: J|ob;", {}, ['status', 'size']),
    ).toThrow(
      'Job has no flag, literal union or optional field called `size`. It has `status`, `output` and `urgent`.',
    );
  });
});

describe('a report', () => {
  const reference = "import type { Job } from './job'; export let job: J|ob;";

  it('leaves a free field out of the counts, and records the transitions', () => {
    const { axes, total, invalid, transitions } = analyseAt(reference);
    expect(axes.filter(({ related }) => !related).map(({ field }) => field)).toEqual(['urgent']);
    expect([total, invalid]).toEqual(['4', '2']);
    expect(transitions.map(({ from, to, actor, place }) => [from, to, actor, place.line])).toEqual([
      [undefined, 'queued', 'queue', 2],
      ['queued', 'done', 'finish', 3],
    ]);
  });

  it('keeps a row that only a test builds, without calling it valid', () => {
    const fixture =
      "import type { Job } from './job'; export const job: Job = { status: 'done', urgent: true };";
    const { invalid, tolerated } = analyseAt(reference, { 'job.test.ts': fixture });
    expect(invalid).toBe('2');
    expect(tolerated.map(({ when }) => when)).toEqual([{ status: ['done'], output: ['absent'] }]);
  });

  it('says where values come from code that cannot be seen', () => {
    const { unseen } = analyseAt(
      "import type { Job } from './job';\nexport const read = (text: string): J|ob => JSON.parse(text);",
    );
    expect(unseen.map(({ text, place }) => [text, place.line])).toEqual([
      ['Values come from parsed data here, so they can be in any row', 2],
    ]);
  });
});

it('ranks leaks first, then guards that would go, then uses', () => {
  const result = (name: string, more: string) => `export interface ${name} { ok: boolean; error?: string }
    export const make = (error: string): ${name} => (error ? { ok: false, error } : { ok: true });
    ${more}`;
  const { codebase } = openProject({
    'a.ts': result('Plain', ''),
    'b.ts': result('Used', 'export const both = (a: Used, b: Used) => [a.ok, b.ok];'),
    'c.ts': result('Guarded', 'export const why = (a: Guarded) => (a.ok ? 0 : a.error!.length);'),
    'd.ts': result('Leaky', 'export const pass = (a: Leaky): Leaky => ({ ...a, ok: true });'),
  });
  const { findings } = scan(codebase, codebase.files, quietly);
  expect(findings.map(({ name }) => name)).toEqual(['Leaky', 'Guarded', 'Used', 'Plain']);
});
