import path from 'node:path';
import type { Layout } from '../../project/layout';
import { childOf, folderOf, isTypeScript, isWithin } from '../../project/paths';
import { EVERY_NAME, importsIn, wordsIn } from '../../project/reach/imports';
import { substitute } from '../../project/reach/resolver';
import type { Options } from '../../project/tsconfig';
import type { Repository } from '../git/repository';

/** Some files of one commit. Paths are relative to the repository. */
export interface Closure {
  readonly texts: ReadonlyMap<string, string>;
  /** The file for each specifier that is not relative. */
  readonly aliases: ReadonlyMap<string, string>;
}

interface Wish {
  readonly file: string;
  readonly names: readonly string[];
  readonly depth: number;
}

const DEEPEST = 3;
const MOST_FILES = 50;
const ENDINGS = ['.ts', '.tsx', '.d.ts', '.mts', '.cts', '/index.ts', '/index.tsx', '/index.d.ts'];

/**
 * Some files as a commit has them, with the nearest of the files that declare the names they import. Loading
 * each commit's whole project would take minutes.
 */
export function closureOf(
  repository: Repository,
  layout: Layout,
  commit: string,
  roots: readonly string[],
): Closure {
  const tree = repository.tree(commit);
  const texts = new Map<string, string>();
  const aliases = new Map<string, string>();
  const granted = new Set<string>();

  const resolve = (specifier: string, importer: string): string | undefined => {
    const isRelative = specifier.startsWith('.');
    const places = isRelative
      ? [path.posix.join(path.posix.dirname(importer), specifier)]
      : substitute(optionsAt(layout, childOf(repository.root, importer)).paths ?? {}, specifier).map(
          (place) => path.posix.relative(repository.root, place),
        );
    const file = places
      .map((place) => place.replace(/(\.d)?\.[cm]?[jt]sx?$|\/$/, ''))
      .flatMap((stem) => ENDINGS.map((ending) => path.posix.normalize(stem + ending)))
      .find((each) => tree.has(each) && isTypeScript(each));
    if (file !== undefined && !isRelative && !aliases.has(specifier)) aliases.set(specifier, file);
    return file;
  };

  let wishes: Wish[] = roots.map((file) => ({ file, names: [EVERY_NAME], depth: 0 }));
  while (wishes.length > 0) {
    repository.load(wishes.flatMap(({ file }) => tree.get(file) ?? []));
    wishes = wishes.flatMap(({ file, names, depth }): Wish[] => {
      const id = tree.get(file);
      const text = id === undefined ? undefined : repository.text(id);
      if (id === undefined || text === undefined || (texts.size >= MOST_FILES && !texts.has(file))) return [];
      const { exported, passedOn, imports, mentions } = outlineOf(id, text);
      const fresh = names.filter((name) => !granted.has(`${file}\0${name}`));
      const own = fresh.filter((name) => name === EVERY_NAME || exported.has(name));
      const others = fresh.filter((name) => !own.includes(name));
      for (const name of fresh) granted.add(`${file}\0${name}`);
      const wish = (specifier: string, wanted: readonly string[], at: number): Wish[] => {
        const target = wanted.length > 0 && at <= DEEPEST ? resolve(specifier, file) : undefined;
        return target === undefined ? [] : [{ file: target, names: wanted, depth: at }];
      };
      const onward = passedOn.flatMap((specifier) => wish(specifier, others, depth));
      if (own.length > 0 || onward.length > 0) texts.set(file, text);
      const used = own.includes(EVERY_NAME) ? undefined : wordsInTypes(mentions(), own);
      const imported = (own.length > 0 && isTypeScript(file) ? imports : []).flatMap(
        ({ specifier, names: all }) =>
          wish(specifier, used ? all.filter((name) => used.has(name)) : all, depth + 1),
      );
      return [...onward, ...imported];
    });
  }
  return { texts, aliases };
}

/** The options of today's project for a file, which may no longer exist. */
export function optionsAt(layout: Layout, file: string): Options {
  const nearest = (): Options | undefined =>
    layout.projects
      .filter(({ config }) => isWithin(folderOf(config.file), file))
      .sort((a, b) => b.config.file.length - a.config.file.length)[0]?.options;
  return layout.owners.get(file)?.options ?? nearest() ?? {};
}

const EXPORTED =
  /^export (?:(default)|(?:declare |abstract |async |const (?=enum))*(?:type|interface|class|enum|const|let|function\*?|namespace) ([\w$]+)|(?:type )?\{([^}]*)\})/gm;

interface Outline {
  readonly exported: ReadonlySet<string>;
  readonly passedOn: readonly string[];
  readonly imports: ReturnType<typeof importsIn>;
  /** For each declaration, the words in its types. */
  readonly mentions: () => ReadonlyMap<string, readonly string[]>;
}

/** By blob. Most files are the same from one commit to the next. */
const outlines = new Map<string, Outline>();
const MOST_OUTLINES = 5000;

function outlineOf(id: string, text: string): Outline {
  if (outlines.size > MOST_OUTLINES) outlines.clear();
  let mentions: ReadonlyMap<string, readonly string[]> | undefined;
  const outline = outlines.get(id) ?? {
    exported: new Set([...text.matchAll(EXPORTED)].flatMap((match) => wordsIn(match.slice(1).join(' ')))),
    passedOn: [...text.matchAll(/^export (?:type )?\* from ['"]([^'"]+)/gm)].flatMap(
      (match) => match[1] ?? [],
    ),
    imports: importsIn(text),
    mentions: () => (mentions ??= mentionsIn(text)),
  };
  outlines.set(id, outline);
  return outline;
}

function mentionsIn(text: string): Map<string, string[]> {
  const mentions = new Map<string, string[]>();
  for (const statement of text.split(/^(?=(?:export|type|interface|class|const|function|import) )/m)) {
    const [, kind, name = ''] =
      /^[a-z ]*?(type|interface|class|const|function) ([\w$]+)/.exec(statement) ?? [];
    const isType = kind === 'type' || kind === 'interface';
    const typed = isType
      ? statement
      : (statement.match(/(?:: |<|\| |extends )[A-Z][\w$]*/g)?.join(' ') ?? '');
    mentions.set(name, [...new Set([...(mentions.get(name) ?? []), ...wordsIn(typed)])]);
  }
  return mentions;
}

/** The names asked for, which a file may only pass on, and all that their types mention. */
function wordsInTypes(
  mentions: ReadonlyMap<string, readonly string[]>,
  names: readonly string[],
): Set<string> {
  const words = new Set(names);
  for (const word of words) for (const other of mentions.get(word) ?? []) words.add(other);
  return words;
}
