import { describeCheck } from './support';

const shape = (second) =>
  `export type Shape = { kind: 'circle'; radius: number } | { ${second}; side: number };\n`;
const classes = (modifier) =>
  `class A { ${modifier}kind = 'a'; a = 1 }\nclass B { readonly kind = 'b'; b = 1 }\nexport type Shape = A | B;\n`;
const WIDE = '`kind` is any `string` in this variant, so a test of it cannot narrow `Shape`.';

describeCheck('unsound-discriminant', {
  reports: {
    'a clash': [
      shape("kind: 'circle'"),
      'Two variants of `Shape` have `circle` as their `kind`, so a test of it cannot tell them apart.',
    ],
    'a clash among interfaces': [
      'interface A { ok: true; a: 1 }\ninterface B { ok: true; b: 1 }\ntype R = A | B | { ok: false };',
      'Two variants of `R` have `true` as their `ok`, so a test of it cannot tell them apart.',
    ],
    'a string': [shape('kind: string'), WIDE],
    'a widened class field': [classes(''), WIDE],
  },
  silent: {
    'a sound union': shape("kind: 'square'"),
    'several values for one variant': shape("kind: 'square' | 'box'"),
    'a second discriminant':
      "type T = { type: 'a'; mode: 1; x: 1 } | { type: 'a'; mode: 2; y: 1 } | { type: 'b' };",
    'fields that rule each other out':
      "type T = { type: 'a'; x: string; y?: never } | { type: 'a'; y: string; x?: never };",
    'a subtype':
      "interface A { type: 'a' }\ninterface B extends A { more: 1 }\ntype T = A | B | { type: 'c' };",
    'another field that discriminates': "type T = { id: 1; type: string } | { id: 2; type: 'b' };",
    'a union with no discriminant': 'type T = { type: string; a: 1 } | { type: string; b: 1 };',
    'a template': shape('kind: `x-${string}`'),
    'a member that does not resolve': "import type { X } from 'absent';\nexport type T = X | { kind: 'a' };",
  },
  fixes: {
    'a clash': [shape("kind: 'circle'"), { "Give this variant the kind 'side'": shape("kind: 'side'") }],
    'a class': [classes(''), { 'Make kind readonly': classes('readonly ') }],
  },
});

const WIDE_JOB = "type Load = { phase: 'busy'; data: undefined } | { phase: 'done'; data: string[] };\n";
const withLet = (keyword) =>
  `${WIDE_JOB}function f(load: Load) { ${keyword} { phase, data } = load; if (phase === 'done') use(data!.length); }`;
const REST =
  "function f(job: Job) { const { phase, ...rest } = job; if (phase === 'done') use((rest as Done).result); }";

describeCheck('lost-narrowing', {
  reports: {
    'a rest element': [REST, 'Because of the rest element, a test of `phase` does not narrow `rest`.'],
    'a rest parameter under a switch': [
      "function f({ phase, ...rest }: Job) { switch (phase) { case 'done': return (rest as Done).result; } }",
      'Because of the rest element, a test of `phase` does not narrow `rest`.',
    ],
    let: [withLet('let'), 'Because of `let`, a test of `phase` does not narrow `data`.'],
    'a default on the discriminant': [
      `${WIDE_JOB}function f({ phase = 'busy', data }: Load) { if (phase === 'done') use(data!.length); }`,
      'Because of the default, a test of `phase` does not narrow `data`.',
    ],
    'two destructurings': [
      `${WIDE_JOB}function f(load: Load) { const { data } = load; if (load.phase === 'done') use(data!.length); }`,
      'Because of the destructuring before it, a test of `phase` does not narrow `data`.',
    ],
  },
  silent: {
    const: withLet('const'),
    'a parameter': `${WIDE_JOB}function f({ phase, data }: Load) { if (phase === 'done') use(data.length); }`,
    'a rest that is only passed on':
      "function f({ phase, ...rest }: Job) { if (phase === 'done') use(rest); }",
    'no test': 'function f({ phase, ...rest }: Job) { use(phase, rest as Done); }',
    'a default that does the work': `${WIDE_JOB}function f({ phase, data = [] }: Load) { if (phase === 'done') use(data.length); }`,
    'a destructuring after the test': `${WIDE_JOB}function f(load: Load) { if (load.phase !== 'done') return; const { data } = load; use(data.length); }`,
    'a plain object': "function f({ theme, ...rest }: Settings) { if (theme === 'dark') use(rest.size); }",
  },
  fixes: {
    let: [withLet('let'), { 'Destructure with const': withLet('const') }],
    'a rest element': [
      REST,
      {
        'Read the data from job, which is narrowed':
          "function f(job: Job) { const { phase } = job; if (phase === 'done') use(job.result); }",
      },
    ],
  },
});

const LACKS = 'This write makes `job` the variant `done` without its `result`.';
const door = (modifier) =>
  `type Door = { ${modifier}is: 'open' } | { ${modifier}is: 'locked'; key: string };\n`;

describeCheck('lone-discriminant-write', {
  reports: {
    'a write': ["function f(job: Job) { job.phase = 'done'; }", LACKS],
    'an element access': ["function f(job: Job) { job['phase'] = 'done'; }", LACKS],
    'a cast past a narrowed type': [
      "function f(job: Job) { if (job.phase === 'queued') (job as any).phase = 'done'; }",
      LACKS,
    ],
    'Object.assign': ["function f(job: Job) { Object.assign(job, { phase: 'done' }); }", LACKS],
    'a boolean': [
      'function f(r: { ok: true } | { ok: false; error: string }) { r.ok = false; }',
      'This write makes `r` the variant `false` without its `error`.',
    ],
  },
  silent: {
    'a variant with no data': "function f(job: Job) { job.phase = 'queued'; }",
    'the data written too': "function f(job: Job) { job.phase = 'done'; (job as Done).result = ''; }",
    'the data assigned too': "function f(job: Job) { Object.assign(job, { phase: 'done', result: '' }); }",
    'variants with the same fields':
      "function f(x: { is: 'a'; n: number } | { is: 'b'; n: number }) { x.is = 'b'; }",
    'a flat type': "function f(x: { status: 'a' | 'b'; data?: string }) { x.status = 'b'; }",
    'a whole value': "function f(box: { job: Job }) { box.job = { phase: 'done', result: '' }; }",
  },
  fixes: {
    'a write to a field': [
      `${door('')}function f(house: { door: Door }) { house.door.is = 'locked'; }`,
      {
        'Assign the whole variant (reveals an error)': `${door('')}function f(house: { door: Door }) { house.door = { ...house.door, is: 'locked' }; }`,
        'Make is readonly (reveals an error)': `${door('readonly ')}function f(house: { door: Door }) { house.door.is = 'locked'; }`,
      },
    ],
  },
});
