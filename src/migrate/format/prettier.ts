import fs from 'node:fs';
import vm from 'node:vm';
import type { Options } from 'prettier';
import FILES from './prettier-files.json' with { type: 'json' };

let realm: vm.Context | undefined;

const FORMAT = `result = undefined;
prettier.format(text, { ...options, parser: 'babel-ts', plugins: Object.values(prettierPlugins) })
  .then((formatted) => { result = formatted; }, () => {});`;

/**
 * Formats with our own copy of Prettier, never the workspace's. Undefined for a text that it cannot parse.
 * Prettier only returns promises, so it runs in a realm whose promises settle before a script returns.
 */
export function prettify(text: string, options: Options): string | undefined {
  realm ??= load();
  Object.assign(realm, { text, options });
  vm.runInContext(FORMAT, realm);
  const result: unknown = realm['result'];
  return typeof result === 'string' ? result : undefined;
}

/** A build has the files beside it. The sources have them in their package. */
function load(): vm.Context {
  const context = vm.createContext({ URL }, { microtaskMode: 'afterEvaluate' });
  for (const file of FILES) {
    const built = new URL(`prettier/${file}`, import.meta.url);
    const installed = new URL(`../../../node_modules/prettier/${file}`, import.meta.url);
    const found = [built, installed].find((url) => fs.existsSync(url)) ?? built;
    vm.runInContext(fs.readFileSync(found, 'utf8'), context);
  }
  return context;
}
