import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { affectsAnalysis, LANGUAGE_IDS } from '../../src/extension/languages';

test('the extension starts for exactly the supported languages', () => {
  const events = manifest.activationEvents.filter((event) => !event.startsWith('onWebviewPanel:'));
  expect(events.toSorted()).toEqual(LANGUAGE_IDS.map((id) => `onLanguage:${id}`).toSorted());
});

test.each([
  ['/app/a.tsx', true],
  ['/app/tsconfig.json', true],
  ['/app/View.vue', true],
  ['/app/src', true],
  ['/app/build.log', false],
  ['/app/.git/index', false],
  ['/app/.vscode/settings.json', false],
  ['/app/src/settings.json', true],
])('a change to %s matters: %s', (path, matters) => {
  expect(affectsAnalysis(path)).toBe(matters);
});
