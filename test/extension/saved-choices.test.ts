import { expect, test } from 'vitest';
import { SavedChoices } from '../../src/extension/saved-choices';
import { EMPTY_DRAFT } from '../../src/extension/shared/draft';
import { parseFromView } from '../../src/extension/shared/protocol';

const draft = {
  lines: [{ name: 'open', when: { constructor: ['true'] }, ticked: false }],
  shape: {
    style: 'tag',
    discriminant: 'kind',
    variantTypes: 'named',
    shared: 'base',
    literalUnion: true,
    nest: [{ name: 'a', variants: ['b'] }],
    guards: true,
    zod: true,
  },
  struck: [{ from: 'a', to: 'b' }],
};

function saved(stored = new Map()) {
  const update = async (key, value) => void stored.set(key, JSON.parse(JSON.stringify(value)));
  return new SavedChoices({ get: (key) => stored.get(key), update });
}

test('every choice comes back in the next window', () => {
  const stored = new Map();
  saved(stored).setDraft('key', draft);
  expect(saved(stored).draft('key')).toEqual(draft);
});

test.each([
  ['another version', { version: 2, value: draft }],
  ['a damaged draft', { version: 1, value: { ...draft, lines: 3 } }],
  ['no record', 'text'],
])('%s gives the suggestion', (_, value) => {
  expect(saved(new Map([['draft key', value]])).draft('key')).toEqual(EMPTY_DRAFT);
});

test('the view can run only its own commands', () => {
  expect(parseFromView({ type: 'command', command: 'preview' })).toBeDefined();
  expect(parseFromView({ type: 'command', command: 'workbench.action.quit' })).toBeUndefined();
  expect(parseFromView(null)).toBeUndefined();
});
