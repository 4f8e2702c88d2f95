import { describeCheck } from './support';

const on = (body, head = 'job: Job', value = 'job.phase') =>
  `function f(${head}) {\n  switch (${value}) {\n${body}\n  }\n}\n`;
const TWO = "    case 'queued':\n      use(1);\n      break;\n    case 'running':\n      use(2);";
const ALL = "case 'queued': return 1; case 'running': return 2; case 'done': return 3;";
const noArm = (value) =>
  `note: The switch on \`${value}\` has no \`never\` arm, so a new variant would go unnoticed.`;
const NO_DONE = 'The switch on `job.phase` has no case for `done`.';

describeCheck('inexhaustive-switch', {
  reports: {
    'a missing variant': [on(TWO), NO_DONE],
    'a missing variant that ends in a throw': [
      on(`${TWO} break; default: throw new Error('Unknown phase');`),
      NO_DONE,
    ],
    'a missing variant behind a cast to never': [on(`${TWO} break; default: use(job as never);`), NO_DONE],
    'a destructured discriminant': [
      on(TWO, '{ phase }: Job', 'phase'),
      'The switch on `phase` has no case for `done`.',
    ],
    'an optional union': [on(TWO, 'job?: Job', 'job?.phase'), NO_DONE],
    'an enum': [
      `enum Kind { A, B, C }\n${on('case Kind.A: break; case Kind.B: break;', 'x: { kind: Kind.A } | { kind: Kind.B } | { kind: Kind.C }', 'x.kind')}`,
      'The switch on `x.kind` has no case for `C`.',
    ],
    'a set of states': [
      on("case 'idle': case 'busy': use();", 's: SyncStatus', 's'),
      'The switch on `s` has no case for `failed`.',
    ],
    'no arm': [on(ALL), noArm('job.phase')],
    'a default that takes anything': [on(`${ALL} default: return 0;`), noArm('job.phase')],
  },
  silent: {
    'a helper': on(`${ALL} default: return assertNever(job);`),
    'a helper by any name': `declare function fail(x: never): never;\n${on(`${ALL} default: return fail(job);`)}`,
    'an error class': `declare class Oops { constructor(x: never) }\n${on(`${ALL} default: throw new Oops(job);`)}`,
    satisfies: on(`${ALL} default: job satisfies never;`),
    'a variable of type never': on(`${ALL} default: { const left: never = job; return left; }`),
    'an assertion after the switch': `function f(job: Job) { switch (job.phase) { ${ALL} } assertNever(job); }`,
    'a return type that does the work': `function f(job: Job): number { switch (job.phase) { ${ALL} } }`,
    'a default that is meant': on(`${TWO} break; default: use(3);`),
    'a fallback after the switch':
      "function f(job: Job) { switch (job.phase) { case 'queued': return 1; case 'done': return 2; } return 0; }",
    'one variant picked out': on("case 'done': use(job.result);"),
    'a variant that was ruled out': `function f(job: Job): number { if (job.phase === 'done') return 0; switch (job.phase) { case 'queued': return 1; case 'running': return 2; } }`,
    'a default for a missing value': on(`${ALL} default: return 0;`, 'job?: Job', 'job?.phase'),
    'an expected error': on(`${ALL} default:\n// @ts-expect-error\nthrow new Error(job.phase);`),
    'a plain string': on("case 'a': break;", 'text: string', 'text'),
    'literals that are no state': on(
      "case 'left': case 'right': break;",
      "side: 'left' | 'right' | 'top'",
      'side',
    ),
    'a silenced switch':
      "function f(job: Job) {\n// state-matrix-ignore\nswitch (job.phase) { case 'queued': case 'done': use(); } }",
  },
  fixes: {
    'missing cases, with no fall into them': [
      on(TWO),
      {
        'Add the missing cases and a never arm': on(
          `${TWO}\n      break;\n    case 'done':\n      break;\n    default:\n      job satisfies never;`,
        ),
      },
    ],
    'a default, which keeps what it does': [
      on(`    ${ALL}\n    default:\n      return 0;`),
      { 'Add a never arm': on(`    ${ALL}\n    default:\n      job satisfies never;\n      return 0;`) },
    ],
  },
});
