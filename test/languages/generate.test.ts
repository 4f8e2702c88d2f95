import { beforeAll, expect, test } from 'vitest';
import { loadParser } from '../../src/languages/grammars';
import { LANGUAGE_IDS } from '../../src/languages/language';
import { parseUnit } from '../../src/languages/parse';
import { generated, SAMPLES } from './samples';

beforeAll(loadParser);

test.each(LANGUAGE_IDS)('the generated %s parses, and is exactly as recorded', async (language) => {
  const files = SAMPLES[language].map((sample) => generated(language, sample));
  for (const { file, text } of files) expect(parseUnit(language, file, text).errors).toEqual([]);
  const all = files.map(({ file, text }) => `==== ${file}\n${text}`).join('\n');
  await expect(all).toMatchFileSnapshot(`samples/${language}.expected`);
});
