import { expect, test } from 'vitest';
import { merge, rename, strike } from '../../webview/logic/edits';
import { layOutGraph } from '../../webview/logic/graph-layout';
import { arrowsOf, machineOf } from '../../webview/logic/machine';
import { matrixOf } from '../../webview/logic/matrix';
import { mermaidOf } from '../../webview/logic/mermaid';
import { transitionFunction } from '../../webview/logic/transition-function';
import { compileErrors, load } from '../support/compile';
import { analysisOf, drafted, request, tag } from './analyses';

function machine(analysis, ...edits) {
  const draft = drafted(analysis, ...edits);
  return machineOf(matrixOf(analysis, draft), draft.struck);
}
const arrows = (own) => arrowsOf(own).map(({ key, actors }) => `${key} ${actors.join()}`);
const deadEnds = ({ states }) => states.filter(({ deadEnd }) => deadEnd).map(({ line }) => line.name);
const noRetry = strike([{ from: 'failed', to: 'loading' }], true);

test('arrows follow renamed and merged variants', () => {
  const own = machine(
    request,
    rename('idle', 'new'),
    merge([request.variants[3].when, request.leaks[0].when]),
  );
  expect(arrows(own)).toEqual([
    '>new initial',
    'new>loading load',
    'failed>loading retry',
    'loading>done receive',
    'loading>failed giveUp,fail',
  ]);
});

test('a function that works from every state gets one arrow', () => {
  const moves = [...['a', 'b', 'c', 'd'].map((from) => [from, 'a', 'reset']), ['b', 'a', 'back']];
  const analysis = analysisOf(
    [tag('step', 'a', 'b', 'c', 'd')],
    { a: 'a', b: 'b', c: 'c', d: 'd' },
    { moves },
  );
  expect(arrows(machine(analysis))).toEqual(['b>a back', '*>a reset']);
});

test('striking out the last way out makes a dead end', () => {
  expect(deadEnds(machine(request))).toEqual(['done', 'stuck']);
  expect(deadEnds(machine(request, noRetry))).toEqual(['done', 'failed', 'stuck']);
});

test('no two boxes of the graph overlap', () => {
  const own = machine(request);
  const states = own.states.map(({ line }) => ({ name: line.name, note: '' }));
  const layout = layOutGraph({ states, arrows: arrowsOf(own) }, 270);
  const boxes = [...layout.states.values(), ...layout.arrows.values()];
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  expect(boxes.map((a) => boxes.filter((b) => overlap(a, b)).length)).toEqual(Array(11).fill(1));
});

test('Mermaid leaves out what is struck', () => {
  expect(mermaidOf(machine(request, noRetry))).toMatchInlineSnapshot(`
    "stateDiagram-v2
      state "idle" as s0
      state "loading" as s1
      state "done (dead end)" as s2
      state "failed (dead end)" as s3
      state "stuck (leak, dead end)" as s4
      [*] --> s0: initial
      s0 --> s1: load
      s1 --> s2: receive
      s1 --> s3: giveUp
      s1 --> s4: fail
      classDef leak stroke:#bf8803,stroke-dasharray:4
      class s4 leak
    "
  `);
});

test("Mermaid keeps a function's name as text", () => {
  const analysis = { ...request, transitions: [{ from: 'idle', to: 'done', actor: 'a;\n<b>: "c"' }] };
  expect(mermaidOf(machine(analysis))).toContain('s0 --> s2: a#59;#10;#60;b#62;#58; #34;c#34;\n');
});

test.each([
  [
    'a tag',
    { field: 'kind', values: new Map([['done', "it's done"]]) },
    (name) => ({ kind: name === 'done' ? "it's done" : name }),
  ],
  ['names alone', undefined, (name) => name],
])('the transition function, by %s, rejects the moves left out', async (_, byTag, state) => {
  const source = transitionFunction(machine(request, noRetry), {
    typeName: 'Request',
    functionName: 'go',
    tag: byTag,
  });
  const call = (from, to) => `go(${JSON.stringify(state(from))}, ${JSON.stringify(state(to))});`;
  const calls = [call('loading', 'done'), call('failed', 'loading'), call('idle', 'done')];
  const errors = compileErrors({
    'go.ts': source,
    'use.ts': ["import { go } from './go';", ...calls].join('\n'),
  });
  expect(errors.map((line) => line.split(',')[0])).toEqual(['use.ts(3', 'use.ts(4']);

  const { go } = await load(source);
  expect(go(state('loading'), state('done'))).toEqual(state('done'));
  expect(() => go(state('failed'), state('loading'))).toThrow('Request cannot go from failed to loading');
});
