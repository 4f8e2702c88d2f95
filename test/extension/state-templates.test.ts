import { expect, test } from 'vitest';
import { parseStates, parseTypeName, stateTypeText, TEMPLATES } from '../../src/extension/state-templates';
import { compileErrors } from '../support/compile';

const write = (name, states, indent) =>
  stateTypeText(parseTypeName(name), parseStates(states, 'status'), 'status', indent);

test('states with their data', () => {
  expect(write('Job<T = string>', 'new; run(done: (a: T, b: T) => void, by?: Map<T, ",">)'))
    .toMatchInlineSnapshot(`
    "export type Job<T = string> =
      | { status: 'new' }
      | { status: 'run'; done: (a: T, b: T) => void; by?: Map<T, ","> };

    export function describeJob<T = string>(state: Job<T>): string {
      switch (state.status) {
        case 'new':
          return 'new';
        case 'run':
          return 'run';
        default:
          throw new Error(\`Unknown state: \${JSON.stringify(state satisfies never)}\`);
      }
    }
    "
  `);
});

test("it follows the file's indentation", () => {
  expect(write('A', 'a, b', '\t')).toContain("\n\t\tcase 'a':\n");
});

test('every template compiles, and stops compiling when a state is added', () => {
  const files = Object.fromEntries(
    TEMPLATES.map(({ name, states }, index) => [`${index}.ts`, write(name, states)]),
  );
  const grown = files['0.ts'].replace('=\n', "=\n  | { status: 'new' }\n");
  expect(compileErrors({ ...files, 'grown.ts': grown })).toEqual([
    expect.stringMatching(/^grown\.ts.*never/),
  ]);
});

test.each([
  ['', 'a, b', /Write a type name/],
  ['two words', 'a, b', /Write a type name/],
  ['string', 'a, b', /reserved/],
  ['A', 'a', /at least two/],
  ['A', 'a, a', /"a" is there twice/],
  ['A', 'a, b(x: 1, x: 2)', /"x" is there twice/],
  ['A', 'a, b(x)', /needs a name and a type/],
  ['A', 'a, b(status: 1)', /discriminant/],
  ['A', 'a, b(x: Array<1)', /closes nothing/],
  ['A', 'a, b(x: 1', /"\)" is missing/],
  ['A', "a, it's", /is no state/],
])('%s with %s is refused', (name, states, message) => {
  expect(() => write(name, states)).toThrow(message);
});
