import { expect } from 'vitest';
import { load } from '../support/compile';
import { describeCheck } from './support';

const PARSE_JOB = 'Check the value with a new function, parseJob';
const JOB_TESTS = `{
  if (typeof value !== 'object' || value === null || !('phase' in value)) {
    return false;
  }
  switch (value.phase) {
    case 'done':
      return 'result' in value && typeof value.result === 'string';
    case 'queued':
      return true;
    case 'running':
      return 'progress' in value && typeof value.progress === 'number';
    default:
      return false;
  }
}`;
const JOB_FUNCTIONS = `
function parseJob(value: unknown): Job {
  if (isJob(value)) {
    return value;
  }
  throw new TypeError('The value is not a valid Job.');
}

function isJob(value: unknown): value is Job ${JOB_TESTS}
`;
const VALIDATION = `if (typeof x !== 'object' || x === null || !('phase' in x) || x.phase !== 'done') throw new Error();`;

describeCheck('forged-state', {
  reports: {
    'a literal without its data': [
      "use({ phase: 'done' } as Job);",
      'This cast forges `Job`: the object lacks `result`.',
    ],
    'the old syntax': [
      "use(<Done>{ phase: 'done' });",
      'This cast forges `Done`: the object lacks `result`.',
    ],
    'an empty object': ['use({} as Job);', 'This cast forges `Job`: the object lacks `phase`.'],
    'an unknown discriminant': [
      "use({ phase: 'lost' } as unknown as Job);",
      'This cast forges `Job`: no variant has this `phase`.',
    ],
    'a spread that changes the discriminant': [
      "const f = (job: Job) => ({ ...job, phase: 'done' }) as Job;",
      'This cast forges `Job`: the object lacks `result`.',
    ],
    'a variant that nothing checks': [
      'const f = (job: Job) => (job as Done).result;',
      'This cast claims `Done`, and nothing here checks its `phase`.',
    ],
    'an unknown value': [
      'const f = (x: unknown) => x as Done;',
      'This cast claims `Done`, and nothing here checks its `phase` and `result`.',
    ],
    'half a validation': [
      `function f(x: unknown) { ${VALIDATION} return x as Done; }`,
      'This cast claims `Done`, and nothing here checks its `result`.',
    ],
    'any string as a state': [
      'const f = (text: string) => text as SyncStatus;',
      'This cast claims `SyncStatus`, and nothing here checks the value.',
    ],
  },
  silent: {
    'a literal that is a variant': "use({ phase: 'queued' } as Job);",
    'a full validation': `function f(x: unknown) { ${VALIDATION} if (!('result' in x) || typeof x.result !== 'string') throw new Error(); return x as Done; }`,
    'a validation after the cast':
      "function f(x: unknown) { const d = x as Done; if (d.phase !== 'done' || typeof d.result !== 'string') throw new Error(); return d; }",
    'a validation through a record':
      "function f(x: unknown) { const r = x as Record<string, unknown>; if (r['phase'] !== 'done' || typeof r['result'] !== 'string') throw new Error(); return x as Done; }",
    'a validating function':
      'declare function validateJob(x: unknown): void;\nfunction f(x: unknown) { validateJob(x); return x as Job; }',
    'a listed string':
      "const f = (text: string) => (['idle', 'busy'].includes(text) ? (text as SyncStatus) : undefined);",
    'a cast that serves a test': "const f = (x: unknown) => (x as Job).phase === 'done';",
    'a variant that was checked elsewhere in the function':
      "const f = (jobs: Job[]) => jobs.filter((job) => job.phase === 'done').map((job) => job as Done);",
    'a widening': 'const f = (done: Done) => done as Job;',
    'an object that is filled in':
      "function f() { const d = {} as Done; d.phase = 'done'; d.result = ''; return d; }",
    'a type that is no state': 'use({} as Settings);',
    'a type that does not resolve': "import type { Remote } from 'absent';\nexport const x = {} as Remote;",
    'parsed data, which another check reports': "use(JSON.parse('') as Job);",
    'as const': "use({ phase: 'done' } as const);",
  },
  fixes: {
    'a literal': [
      "use({ phase: 'done' } as Job);\n",
      { 'Use satisfies in place of the cast (reveals an error)': "use({ phase: 'done' } satisfies Job);\n" },
    ],
    'an unknown value': [
      'const f = (x: unknown) => x as Job;\n',
      { [PARSE_JOB]: `const f = (x: unknown) => parseJob(x);\n${JOB_FUNCTIONS}` },
    ],
    'nothing, for a type that cannot be checked': [
      "type Box<T> = { kind: 'some'; value: T } | { kind: 'none' };\nconst f = <T,>(x: unknown) => x as Box<T>;",
      {},
    ],
  },
});

const PARSED = 'Parsed data flows into `Job` without a check.';
const ANY = 'An `any` flows into `Job` without a check.';
const NESTED = `enum Tier { Free = 'free', Paid = 'paid' }
interface Person { name: string; boss?: Person; tier: Tier }
type CartState =
  | { ok: true; owner: Person | null; lines: { sku: string; gift?: boolean }[]; at: [number, number]; 'by-id': Record<string, number> }
  | { ok: false; extra: unknown };
export const read = (text: string): CartState => JSON.parse(text);
`;

describeCheck('unchecked-input', {
  reports: {
    'a cast': ["use(JSON.parse('') as Job);", PARSED],
    'a cast through unknown': ["use(JSON.parse('') as unknown as Job);", PARSED],
    'an annotation': ["const job: Job = JSON.parse('');", PARSED],
    'a return': ['async function f(r: Response): Promise<Job> { return await r.json(); }', PARSED],
    'a returned promise': ['function f(r: Response): Promise<Job> { return r.json(); }', PARSED],
    'a variable and a property': ["const body = JSON.parse(''); setJob(body.job);", PARSED],
    'a destructuring': ["const { job } = JSON.parse(''); setJob(job);", PARSED],
    'a message': ["addEventListener('message', (event) => setJob(event.data));", ANY],
    'a parameter': ['function f(message: any) { setJob(message); }', ANY],
    'a cast to any': ["setJob({ phase: 'done' } as any);", ANY],
    'an assignment': ['let job: Job; function f(x: any) { job = x; }', ANY],
  },
  silent: {
    unknown: "const x: unknown = JSON.parse(''); use(x);",
    'a guard':
      "declare function isJob(x: unknown): x is Job;\nconst x = JSON.parse(''); if (isJob(x)) setJob(x);",
    'a schema': "declare const schema: { parse(x: unknown): Job };\nsetJob(schema.parse(JSON.parse('')));",
    'a check of every field':
      "function f(x: any): Done { if (x.phase !== 'done' || typeof x.result !== 'string') throw new Error(); return x; }",
    'a copy': 'const f = (job: Job): Job => JSON.parse(JSON.stringify(job));',
    'a type that is no state': "const settings: Settings = JSON.parse('');",
    'an import that does not resolve':
      "import { remote } from 'absent';\nimport { setJob } from './types';\nsetJob(remote);",
    'a needless cast': "setJob({ phase: 'queued' } as const as any);",
  },
  fixes: {
    'parsed data': [
      "const job = JSON.parse('') as Job;\n",
      { [PARSE_JOB]: `const job = parseJob(JSON.parse(''));\n${JOB_FUNCTIONS}` },
    ],
    'an any': [
      'const f = (x: any) => setJob(x);\n',
      {
        [`${PARSE_JOB}, and use unknown`]: `const f = (x: unknown) => setJob(parseJob(x));\n${JOB_FUNCTIONS}`,
        [PARSE_JOB]: `const f = (x: any) => setJob(parseJob(x));\n${JOB_FUNCTIONS}`,
      },
    ],
    'a union with no name': [
      "use(JSON.parse('') as Done | { phase: 'lost' });",
      (fixes) =>
        expect(Object.values(fixes)).toEqual([expect.stringContaining("use(parseState(JSON.parse('')));")]),
    ],
    'a promise': [
      'const f = (r: Response): Promise<Job> => r.json();\n',
      { [PARSE_JOB]: `const f = (r: Response): Promise<Job> => r.json().then(parseJob);\n${JOB_FUNCTIONS}` },
    ],
    'a file that lacks the type, in its own manner': [
      'import { setJob } from "./types"\r\nsetJob(JSON.parse(""))\r\n',
      (fixes) => {
        expect(fixes[PARSE_JOB]).toContain(
          '"./types"\r\nimport type { Job } from "./types"\r\nsetJob(parseJob(JSON.parse("")))\r\n',
        );
        expect(fixes[PARSE_JOB]).not.toMatch(/[;']|[^\r]\n/);
      },
    ],
    'nested data, with a function that tells good from bad': [
      NESTED,
      async (fixes) => {
        const { read } = await load(Object.values(fixes)[0]);
        const owner = { name: 'a', tier: 'free', boss: { name: 'b', tier: 'paid' } };
        const good = {
          ok: true,
          owner,
          lines: [{ sku: 'x' }, { sku: 'y', gift: true }],
          at: [1, 2],
          'by-id': { a: 1 },
        };
        for (const value of [good, { ...good, owner: null }, { ok: false, extra: 1 }])
          expect(read(JSON.stringify(value))).toEqual(value);
        const faults = [
          { ok: 1 },
          { owner: { ...owner, boss: {} } },
          { owner: { ...owner, tier: 'gold' } },
          { lines: [{ sku: 1 }] },
          { lines: [{ sku: '', gift: 0 }] },
          { at: [1] },
          { 'by-id': { a: '' } },
        ];
        for (const value of [null, 3, ...faults.map((fault) => ({ ...good, ...fault }))])
          expect(() => read(JSON.stringify(value))).toThrow(TypeError);
      },
    ],
  },
});

const isDone = (test) => `const isDone = (job: Job): job is Done => ${test};\n`;
const passes = (names) => `This guard also passes where \`job.phase\` is ${names}, which \`Done\` rules out.`;

describeCheck('unproven-guard', {
  reports: {
    'the wrong variant': [isDone("job.phase === 'running'"), passes('`running`')],
    'too wide a test': [isDone("job.phase !== 'running'"), passes('`queued`')],
    'no test of the variant': [isDone('job !== null && !!job'), passes('`queued` and `running`')],
    'an object test alone': [
      "function isJob(x: unknown): x is Done { return typeof x === 'object' && x !== null; }",
      'This guard claims `Done`, and never checks `phase` and `result`.',
    ],
    'the discriminant alone': [
      "const is = (x: any): x is Done => x?.phase === 'done';",
      'This guard claims `Done`, and never checks `result`.',
    ],
    'any string as a state': [
      "const is = (x: unknown): x is SyncStatus => typeof x === 'string';",
      'This guard claims `SyncStatus`, and never checks which value it is.',
    ],
  },
  silent: {
    'the right test': isDone("job.phase === 'done'"),
    'the others ruled out': isDone("job.phase !== 'running' && job.phase !== 'queued'"),
    'a test of a field': isDone("'result' in job"),
    'a test that cannot be read': `declare function over(job: Job): boolean;\n${isDone('over(job)')}`,
    'every field': "const is = (x: any): x is Done => x?.phase === 'done' && typeof x.result === 'string';",
    'a guard that hands on':
      'declare const schema: { safeParse(x: unknown): { success: boolean } };\nconst is = (x: unknown): x is Job => schema.safeParse(x).success;',
    'a list of values':
      "const is = (x: unknown): x is SyncStatus => x === 'idle' || x === 'busy' || x === 'failed';",
    'a filter of missing values': 'const is = (job: Job | undefined): job is Job => job !== undefined;',
    'a class':
      "class Live { kind = 'live' as const; id = 0 }\nconst is = (x: unknown): x is Live => x instanceof Live;",
    'a type that is no state': "const is = (x: unknown): x is Settings => typeof x === 'object';",
  },
  fixes: {
    'a wrong test': [
      isDone("job.phase !== 'running'"),
      { 'Test job.phase for the claimed variants': isDone("job.phase === 'done'") },
    ],
    'a missing check': [
      "function isJob(value: unknown): value is Job {\n  return typeof value === 'object';\n}\n",
      { 'Check every field': `function isJob(value: unknown): value is Job ${JOB_TESTS}\n` },
    ],
  },
});
