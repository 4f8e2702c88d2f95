import type { SourceFile } from 'typescript/ast';
import type { API } from 'typescript/sync';
import type { Layout } from '../layout';
import { isComponent, isJavaScript } from '../paths';
import { ImportGraph } from './import-graph';
import { mentions, wordsIn } from './imports';
import { readSurface, type Surface } from './surface';

/** One revision of the code. */
export interface Code {
  readonly api: API;
  readonly texts: ReadonlyMap<string, string>;
  /** The file's syntax tree, if its project is loaded already. */
  loadedAst(file: string): SourceFile | undefined;
}

interface Facts {
  readonly text: string;
  surface?: Surface;
  words?: ReadonlySet<string>;
}

/** What the search for a type has learnt about each file. It outlives a revision, and forgets only what changes. */
export class ReachIndex {
  private graph: ImportGraph | undefined;
  private texts: Code['texts'] | undefined;

  private readonly mentioning = new Map<string, readonly string[]>();
  readonly components: readonly string[];
  readonly hasUntypedCode: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly facts = new Map<string, Facts>(),
  ) {
    this.components = [...layout.unchecked].filter(isComponent);
    this.hasUntypedCode = layout.unchecked.size > 0 || [...layout.owners.keys()].some(isJavaScript);
  }

  /** Imports may resolve differently there, but what a file says stays true. */
  forLayout(layout: Layout, texts: Code['texts']): ReachIndex {
    return new ReachIndex(layout, new Map([...this.facts].filter(([file]) => texts.has(file))));
  }

  filesMentioning(code: Code, word: string): readonly string[] {
    this.catchUp(code);
    let files = this.mentioning.get(word);
    if (!files) {
      files = [...code.texts].filter(([, text]) => mentions(text, word)).map(([file]) => file);
      this.mentioning.set(word, files);
    }
    return files;
  }

  graphOf(code: Code): ImportGraph {
    this.catchUp(code);
    if (!this.graph) (this.graph = new ImportGraph(this.layout)).update(code.texts);
    return this.graph;
  }

  /** Loads no project. */
  surfaceOf(code: Code, file: string): Surface {
    const facts = this.factsOf(code, file);
    return (facts.surface ??= parseSurface(code, file, facts.text));
  }

  wordsOf(code: Code, file: string): ReadonlySet<string> {
    const facts = this.factsOf(code, file);
    return (facts.words ??= new Set(wordsIn(facts.text)));
  }

  private catchUp({ texts }: Code): void {
    if (this.texts === texts) return;
    this.texts = texts;
    this.mentioning.clear();
    this.graph?.update(texts);
  }

  private factsOf(code: Code, file: string): Facts {
    const text = code.texts.get(file) ?? '';
    let facts = this.facts.get(file);
    if (facts?.text !== text) this.facts.set(file, (facts = { text }));
    return facts;
  }
}

function parseSurface(code: Code, file: string, text: string): Surface {
  const loaded = code.loadedAst(file);
  if (loaded) return readSurface(loaded);
  const parsed = code.api.createSourceFile(file, text);
  try {
    return readSurface(parsed.sourceFile);
  } finally {
    parsed.dispose();
  }
}
