import { compilerVersionAt } from './manifest';
import { childOf, folderOf, nameOf } from './paths';
import type { Options, Tsconfig } from './tsconfig';

/** For code that no config covers. */
export const DEFAULT_OPTIONS: Options = {
  strict: true,
  target: 'esnext',
  module: 'preserve',
  moduleResolution: 'bundler',
  jsx: 'preserve',
  allowImportingTsExtensions: true,
  types: ['*'],
  noEmit: true,
};

/** Options that TypeScript 7 no longer takes. A config that has one was written for an older compiler. */
const REMOVED = new Set([
  'baseUrl',
  'charset',
  'downlevelIteration',
  'importsNotUsedAsValues',
  'keyofStringsOnly',
  'noImplicitUseStrict',
  'noStrictGenericChecks',
  'out',
  'outFile',
  'preserveValueImports',
  'suppressExcessPropertyErrors',
  'suppressImplicitAnyIndexErrors',
]);

/** Options that would switch checking off, or only make work. */
const UNWANTED = new Set([
  'noCheck',
  'plugins',
  'traceResolution',
  'generateTrace',
  'incremental',
  'tsBuildInfoFile',
]);

/** Options under which TypeScript 7 sees the code as the project's own compiler does. */
export function translateOptions(config: Tsconfig): Options {
  const { options } = config;
  const kept = Object.entries(options).filter(
    ([key, value]) => value !== undefined && !REMOVED.has(key) && !UNWANTED.has(key),
  );
  const fromBaseUrl = options.baseUrl === undefined ? [] : [childOf(options.baseUrl, '*')];
  const anyName = [...(options.paths?.['*'] ?? []), ...fromBaseUrl];
  return {
    ...(config.missingBases.length > 0 ? DEFAULT_OPTIONS : predatesSix(config) && OLD_DEFAULTS),
    ...(nameOf(config.file).startsWith('jsconfig') && { allowJs: true }),
    ...Object.fromEntries(kept),
    ...(hasOldTarget(options) && { target: 'es2015' }),
    ...(hasOldModules(options) && { module: 'preserve', moduleResolution: 'bundler' }),
    paths: { ...options.paths, ...(anyName.length > 0 && { '*': anyName }) },
  };
}

const OLD_DEFAULTS: Options = { strict: false, types: ['*'], noUncheckedSideEffectImports: false };

function predatesSix({ file, options }: Tsconfig): boolean {
  const version = compilerVersionAt(folderOf(file));
  if (version === undefined || version < 6) return true;
  if (options['ignoreDeprecations'] === '6.0') return false;
  const hasRemoved = [...REMOVED].some((key) => options[key] !== undefined);
  return hasRemoved || hasOldTarget(options) || hasOldModules(options);
}

function hasOldTarget({ target = '' }: Options): boolean {
  return /^es[35]$/i.test(target);
}

function hasOldModules({ module = '', moduleResolution = '' }: Options): boolean {
  return /^(node|node10|classic)$/i.test(moduleResolution) || /^(none|amd|umd|system)$/i.test(module);
}
