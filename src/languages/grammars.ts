import fs from 'node:fs';
import v8 from 'node:v8';
import vm from 'node:vm';
import type * as TreeSitter from 'web-tree-sitter';
import FILES from './grammar-files.json' with { type: 'json' };
import type { Language } from './language';

export type SyntaxNode = TreeSitter.Node;

/** Many times what a parse takes, so that a busy machine loses no file. */
const LEAST_MS = 5000;
const MS_PER_CHARACTER = 0.05;

export class Unparsable extends Error {}

let timed: { script: vm.Script; context: vm.Context } | undefined;
let loading: Promise<void> | undefined;
let failure: unknown;
let runtime: typeof TreeSitter | undefined;
const parsers = new Map<Language, TreeSitter.Parser>();

/** The work met a file that needs the parser. Await `loadParser`, and do the work again. */
export class ParserNeeded extends Error {}

/**
 * Starts tree-sitter, which cannot be done synchronously. Each grammar then loads with its first file.
 * Where it cannot start, `requireParser` says why.
 */
export function loadParser(): Promise<void> {
  loading ??= start().catch((error: unknown) => void (failure = error));
  return loading;
}

async function start(): Promise<void> {
  const loaded = await import('web-tree-sitter');
  // Optimising Swift's huge lexer costs V8 more than it ever saves, and holds up the exit for seconds.
  v8.setFlagsFromString('--liftoff-only');
  await loaded.Parser.init({ wasmBinary: bytesOf('runtime') });
  runtime = loaded;
}

export function requireParser(): typeof TreeSitter {
  if (runtime) return runtime;
  throw failure ?? new ParserNeeded('loadParser must finish before a file is parsed.');
}

/** Does some synchronous work, and starts the parser only if that work turns out to need it. */
export async function withParser<T>(work: () => T): Promise<T> {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ParserNeeded)) throw error;
    await loadParser();
    return work();
  }
}

/** Parses a text, after `loadParser`. Nodes are good only during `use`. Their offsets are UTF-16. */
export function withTree<T>(language: Language, text: string, use: (root: SyntaxNode) => T): T {
  const tree = parseInTime(language, text);
  if (!tree) throw new Unparsable(`The ${language} grammar did not finish.`);
  try {
    return use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

/** A grammar's own scanner can loop for ever on code that it does not know, and only V8 can stop that. */
function parseInTime(language: Language, text: string): TreeSitter.Tree | null {
  const parser = parserFor(language);
  const timeout = LEAST_MS + Math.ceil(text.length * MS_PER_CHARACTER);
  timed ??= { script: new vm.Script('parse()'), context: vm.createContext() };
  timed.context['parse'] = () => parser.parse(text);
  try {
    return timed.script.runInContext(timed.context, { timeout }) as TreeSitter.Tree | null;
  } catch {
    // It was stopped in the middle of its work, so it is not used again.
    parsers.delete(language);
    return null;
  }
}

function parserFor(language: Language): TreeSitter.Parser {
  const treeSitter = requireParser();
  let parser = parsers.get(language);
  if (!parser) {
    parser = new treeSitter.Parser();
    parser.setLanguage(treeSitter.Language.loadSync(new WebAssembly.Module(bytesOf(language))));
    parsers.set(language, parser);
  }
  return parser;
}

/** A build has the files beside it. The sources have them in their packages. */
function bytesOf(name: keyof typeof FILES): Uint8Array<ArrayBuffer> {
  const built = new URL(`grammars/${name}.wasm`, import.meta.url);
  const installed = new URL(`../../node_modules/${FILES[name]}`, import.meta.url);
  return fs.readFileSync(fs.existsSync(built) || !fs.existsSync(installed) ? built : installed);
}
