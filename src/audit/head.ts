import type * as ts from 'typescript/ast';
import type { API } from 'typescript/sync';
import { languageOf } from '../languages/language';
import { parseUnit } from '../languages/parse';
import type { Span } from '../languages/syntax';
import { childOf, isCode } from '../project/paths';
import { gist, lastNameIn, type Anchor } from './cause';
import { declarationsAt } from './edit';
import { pathAfter, type Commit } from './git/history';
import type { Repository } from './git/repository';
import { spansIn } from './languages/change';
import { isProductCode } from './patch';
import type { AuditFinding, Spot } from './report';

export type Whereabouts = Pick<AuditFinding, 'location' | 'atHead' | 'type'>;

/** The product's code in the newest commit. */
export class Head implements Disposable {
  private readonly tree: ReadonlyMap<string, string>;
  private readonly parsed = new Map<string, Disposable & { readonly sourceFile: ts.SourceFile }>();
  private loaded: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly api: API,
    private readonly repository: Repository,
    sha: string,
    private readonly commits: readonly Commit[],
  ) {
    this.tree = repository.tree(sha);
  }

  /** The path that a file from before a commit has now. */
  pathOf(path: string, sha: string): string {
    if (this.tree.has(path)) return path;
    const since = this.commits.slice(0, this.commits.findIndex((commit) => commit.sha === sha) + 1);
    return pathAfter(this.repository, since, path);
  }

  /** The anchor's path is today's. */
  find({ path, line, names, typeDepth, isLoose }: Anchor): Whereabouts {
    const file = childOf(this.repository.root, path);
    const text = this.texts().get(path) ?? '';
    const spotOf = ({ start }: Span): Spot => ({ file, line: text.slice(0, start).split(/\r\n?|\n/).length });
    const spans = this.spansOf(path, names);
    const loose = spans.find(({ start, end }) => isLoose(gist(text.slice(start, end))));
    const [span] = loose ? [loose] : spans;
    const [holder] = typeDepth === undefined ? [] : this.spansOf(path, names.slice(0, typeDepth));
    return {
      location: span ? spotOf(span) : { file, line },
      atHead: loose ? 'present' : span ? 'changed' : 'gone',
      type: holder && { ...spotOf(holder), name: lastNameIn(names[(typeDepth ?? 0) - 1] ?? '') },
    };
  }

  /** How often a word is used in the file that declares it, and in those that name its owner. */
  usesOf(word: string, path: string, owner: string | undefined): number {
    const texts = [...this.texts()].filter(
      ([other, text]) => other === path || (owner !== undefined && countOf(owner, text) > 0),
    );
    return Math.max(0, texts.reduce((sum, [, text]) => sum + countOf(word, text), 0) - 1);
  }

  /** Whether any field or parameter of this name is optional. */
  mayBeOptional(name: string): boolean {
    return this.textsWith(`${name}?:`).length > 0;
  }

  /** Whether a function or class of this name may have an optional parameter. */
  mayHaveOptions(name: string): boolean {
    const word = name.replaceAll('$', '\\$');
    const declared = new RegExp(
      `\\bclass ${word}\\b|(?<![\\w$.])${word}( = (async )?)?(<.*>)?\\([^]{0,600}?\\?:`,
    );
    return this.textsWith(name).some((text) => declared.test(text));
  }

  /** The syntax of the scripts in which a word occurs. */
  sourcesWith(word: string): ts.SourceFile[] {
    return [...this.texts()].flatMap(([path, text]) =>
      isCode(path) && countOf(word, text) > 0 ? [this.parse(path, text)] : [],
    );
  }

  [Symbol.dispose](): void {
    for (const parsed of this.parsed.values()) parsed[Symbol.dispose]();
  }

  private textsWith(part: string): string[] {
    return [...this.texts().values()].filter((text) => text.includes(part));
  }

  private spansOf(path: string, names: readonly string[]): Span[] {
    const text = this.texts().get(path);
    if (text === undefined) return [];
    const language = languageOf(path);
    if (language) return spansIn(parseUnit(language, path, text), names);
    return declarationsAt(this.parse(path, text), names).map((node) => ({
      start: node.getStart(),
      end: node.end,
    }));
  }

  private parse(path: string, text: string): ts.SourceFile {
    const parsed = this.parsed.get(path) ?? this.api.createSourceFile(`/${path}`, text);
    this.parsed.set(path, parsed);
    return parsed.sourceFile;
  }

  private texts(): ReadonlyMap<string, string> {
    if (this.loaded) return this.loaded;
    const files = [...this.tree].filter(([path]) => isProductCode(path));
    this.repository.load(files.map(([, id]) => id));
    return (this.loaded = new Map(files.map(([path, id]) => [path, this.repository.text(id) ?? ''])));
  }
}

function countOf(word: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(word); word !== '' && at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) count++;
  }
  return count;
}
