import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { studySelection } from '../../src/engine/select';
import { relatedAxes } from '../../src/model/analysis';
import { RowSpace } from '../../src/model/rows';
import { withProject } from '../support/project';

const SEED = Number(process.env.SEED ?? 20_261);
const REDUCERS = Number(process.env.REDUCERS ?? 150);
const FIELDS = ['status', 'isLoading', 'error', 'data'];

/** Every expression is JavaScript too, so the text that is analysed is the text that runs. */
const condition = fc.constantFrom(
  'state.isLoading',
  '!state.isLoading',
  "state.status === 'idle'",
  "state.status !== 'failed'",
  'state.error',
  'state.data === undefined',
  'state.error !== null && !state.isLoading',
  "state.status === 'done' || state.data",
  'action.ok',
  '!action.ok',
);
const orChoice = (...values: string[]) => {
  const plain = fc.constantFrom(...values);
  const choice = fc.tuple(condition, plain, plain).map(([test, yes, no]) => `(${test}) ? ${yes} : ${no}`);
  return fc.oneof({ arbitrary: plain, weight: 3 }, choice);
};
const values = {
  status: orChoice("'idle'", "'done'", "'failed'", 'state.status'),
  isLoading: orChoice('true', 'false', 'action.ok', '!state.isLoading', '!!state.data'),
  error: orChoice('null', "'no'", 'state.error', 'action.text ?? null'),
  data: orChoice('undefined', '[1]', 'state.data', 'state.data ?? [2]'),
};
const properties = (record: Record<string, string | undefined>) =>
  Object.entries(record)
    .map(([field, value]) => `${field}: ${value}`)
    .join(', ');
const some = fc.record(values, { requiredKeys: [] });
const whole = fc.record(values, { requiredKeys: ['status', 'isLoading', 'error'] });

const result = fc.oneof(
  whole.map((fields) => `return { ${properties(fields)} };`),
  some.map((fields) => `return { ...state, ${properties(fields)} };`),
  some.map((fields) => `return Object.assign({}, state, { ${properties(fields)} });`),
  fc
    .tuple(condition, some)
    .map(([test, fields]) => `return { ...state, ...((${test}) ? { ${properties(fields)} } : {}) };`),
  fc.tuple(some, condition, some).map(([first, test, second]) => {
    const writes = (fields: object) =>
      Object.entries(fields)
        .map(([field, value]) => `next.${field} = ${value};`)
        .join(' ');
    return `const next/*: State*/ = { ...state }; ${writes(first)} if (${test}) { ${writes(second)} } return next;`;
  }),
);
const branch = fc.oneof(
  result,
  fc.tuple(condition, result).map(([test, body]) => `if (${test}) return state; ${body}`),
  fc.tuple(condition, result, result).map(([test, yes, no]) => `if (${test}) { ${yes} } else { ${no} }`),
);
const reducer = fc.array(branch, { minLength: 1, maxLength: 4 }).map(
  (branches) => `
  switch (action.type) {
    ${branches.map((body, at) => `case ${at}: { ${body} }`).join('\n    ')}
    default: return state;
  }`,
);

const INITIAL = "{ status: 'idle', isLoading: false, error: null }";
const moduleOf = (body: string) => `
export interface State { status: 'idle' | 'done' | 'failed'; isLoading: boolean; error: string | null; data?: number[] }
export const initial: State = ${INITIAL};
export function reduce(state: State, action: { type: number; ok: boolean; text?: string }): State {${body.replaceAll('/*: State*/', ': State')}
}`;

/** Every row that some sequence of actions reaches. */
function rowsAtRunTime(body: string) {
  const { reduce, initial } = runInNewContext(`({ reduce(state, action) {${body}}, initial: ${INITIAL} })`);
  const actions = [0, 1, 2, 3].flatMap((type) =>
    [true, false].flatMap((ok) => ['why', undefined].map((text) => ({ type, ok, text }))),
  );
  const presence = (value: unknown) => [value ? 'present' : 'absent'];
  const rows = new Map();
  const queue = [initial];
  for (const state of queue) {
    const row = {
      status: [state.status],
      isLoading: [String(state.isLoading)],
      error: presence(state.error),
      data: presence(state.data),
    };
    if (rows.has(JSON.stringify(row))) continue;
    rows.set(JSON.stringify(row), row);
    queue.push(...actions.map((action) => reduce(state, action)));
  }
  return [...rows.values()];
}

it('reports every row that a generated reducer reaches as valid or as a leak', () => {
  const bodies = fc.sample(reducer, { seed: SEED, numRuns: REDUCERS });
  const files = Object.fromEntries(bodies.map((body, at) => [`${at}.ts`, moduleOf(body)]));
  const outcomes = withProject(files, ({ codebase, path }) =>
    bodies.map((body, at) => {
      const target = { by: 'name', file: path(`${at}.ts`), name: 'State' } as const;
      const { analysis } = studySelection(codebase, { target, fields: FIELDS }, () => {});
      const space = new RowSpace(relatedAxes(analysis));
      const reported = [...analysis.variants, ...analysis.leaks].map(({ when }) => when);
      const missed = rowsAtRunTime(body).filter((row) => !space.covers(reported, [row]));
      return { body, missed, rulesOutSome: space.complement(reported).length > 0 };
    }),
  );
  expect(outcomes.filter(({ missed }) => missed.length > 0).slice(0, 3)).toEqual([]);
  // Calling every row valid would pass the first check.
  expect(outcomes.filter(({ rulesOutSome }) => rulesOutSome).length).toBeGreaterThan(REDUCERS * 0.8);
});
