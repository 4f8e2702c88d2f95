import type { Options } from 'prettier';
import { readDecoded } from '../../project/disk';
import { dependenciesOf, readManifest } from '../../project/manifest';
import { childOf, folderOf, foldersUpFrom } from '../../project/paths';
import type { Manner } from '../text/manner';

const ENDINGS = ['json', 'json5', 'yaml', 'yml', 'toml', 'js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];
const CONFIGS = [
  '.prettierrc',
  ...ENDINGS.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  'biome.json',
  'biome.jsonc',
  '.oxfmtrc.json',
];

/**
 * The settings of a file's formatter, or nothing where its project has none. A config can be code, which is never
 * run: what it spells out is read from its text, and the rest is guessed from the file.
 */
export function formatterSettings(file: string, text: string, manner: Manner): Options | undefined {
  const config = configAt(folderOf(file))?.split(/\boverrides\b/)[0];
  if (config === undefined) return undefined;
  const setting = (key: string): string | undefined =>
    new RegExp(`\\b(?:${key})["']?\\s*[:=]\\s*["']?([\\w-]+)`).exec(config)?.[1];
  const oneOf = <T extends string>(key: string, values: readonly T[]): T | undefined =>
    values.find((value) => value === setting(key));
  const flag = (key: string, guess: boolean): boolean =>
    (oneOf(key, ['true', 'false']) ?? `${guess}`) === 'true';
  const useTabs = manner.indent === '\t';
  const hasBareParameter = /[(,=]\s*\w+ =>/.test(text) && !/\(\w+\) =>/.test(text);
  return {
    filepath: file,
    printWidth: Number(setting('printWidth|lineWidth')) || manner.width,
    tabWidth: useTabs ? Number(setting('tabWidth|indentWidth')) || 2 : manner.indent.length,
    useTabs,
    semi: flag('semi', manner.semicolon !== ''),
    singleQuote: flag('singleQuote', manner.quote === "'"),
    jsxSingleQuote: flag('jsxSingleQuote', false),
    bracketSpacing: flag('bracketSpacing', manner.braceSpace !== ''),
    bracketSameLine: flag('bracketSameLine|jsxBracketSameLine', false),
    quoteProps: oneOf('quoteProps', ['consistent', 'preserve']) ?? 'as-needed',
    arrowParens: oneOf('arrowParens', ['always', 'avoid']) ?? (hasBareParameter ? 'avoid' : 'always'),
    trailingComma: oneOf('trailingCommas?', ['all', 'es5', 'none']) ?? trailingCommaIn(text, manner),
  };
}

/** Whether a file's formatter gives each member of a union its own line, once they do not all fit after the name. */
export function stacksUnions(file: string): boolean {
  for (const folder of foldersUpFrom(folderOf(file))) {
    const own = readManifest(childOf(folder, 'package.json'));
    const version =
      readManifest(childOf(folder, 'node_modules/prettier/package.json'))?.version ??
      (own && dependenciesOf(own)['prettier']);
    if (version !== undefined) return /^\D*([12]\.|3\.[0-8]\b)/.test(version);
  }
  return true;
}

function trailingCommaIn(text: string, manner: Manner): Options['trailingComma'] {
  if (!manner.trailingComma) return 'none';
  return /,\s*\n\s*\)/.test(text) || !/\w\(\r?\n/.test(text) ? 'all' : 'es5';
}

function configAt(start: string): string | undefined {
  let isInstalled = false;
  for (const folder of foldersUpFrom(start)) {
    const read = (name: string): string | undefined => readDecoded(childOf(folder, name))?.text;
    const manifest = read('package.json') ?? '';
    const config =
      CONFIGS.map(read).find((text) => text !== undefined) ?? /"prettier"\s*:\s*\{[^}]*/.exec(manifest)?.[0];
    if (config !== undefined) return config;
    isInstalled ||= /"prettier"\s*:/.test(manifest);
  }
  return isInstalled ? '' : undefined;
}
