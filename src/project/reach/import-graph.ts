import type { Layout } from '../layout';
import { EVERY_NAME, importsIn, type Import } from './imports';
import { Resolver } from './resolver';

/** One file's import of another. */
export interface Edge extends Import {
  readonly importer: string;
  readonly target: string;
}

interface Outgoing {
  readonly text: string;
  readonly edges: readonly Edge[];
  readonly keys: ReadonlySet<string>;
}

/** Who imports what from whom. One graph serves every revision of a layout, and rereads only what differs. */
export class ImportGraph {
  private readonly resolver: Resolver;
  private readonly outgoing = new Map<string, Outgoing>();
  private readonly incoming = new Map<string, Map<string, Set<Edge>>>();
  private readonly indexers = new Map<string, Set<string>>();

  constructor(layout: Layout) {
    this.resolver = new Resolver(layout);
  }

  update(texts: ReadonlyMap<string, string>): void {
    for (const [file, text] of texts) {
      const known = this.outgoing.get(file);
      if (known?.text === text) continue;
      const edges = this.edgesIn(file, text);
      const keys = new Set([...text.matchAll(/\[['"`]([\w$]+)['"`]\]/g)].map(([, key = '']) => key));
      for (const edge of known?.edges ?? [])
        for (const name of edge.names) this.takers(edge.target, name).delete(edge);
      for (const edge of edges) for (const name of edge.names) this.takers(edge.target, name).add(edge);
      for (const key of known?.keys ?? []) this.indexers.get(key)?.delete(file);
      for (const key of keys) this.indexers.set(key, (this.indexers.get(key) ?? new Set<string>()).add(file));
      this.outgoing.set(file, { text, edges, keys });
    }
  }

  /** The files that have `['key']` in them. */
  indexing(key: string): Iterable<string> {
    return this.indexers.get(key) ?? [];
  }

  from(importer: string): readonly Edge[] {
    return this.outgoing.get(importer)?.edges ?? [];
  }

  /** The imports that may take an export of a file. */
  taking(target: string, name: string): Edge[] {
    const byName = this.incoming.get(target);
    if (!byName) return [];
    if (name === EVERY_NAME) return [...new Set([...byName.values()].flatMap((edges) => [...edges]))];
    return [...(byName.get(name) ?? []), ...(byName.get(EVERY_NAME) ?? [])];
  }

  private edgesIn(importer: string, text: string): Edge[] {
    return importsIn(text).flatMap(({ specifier, names, form }) => {
      const targets =
        form === 'prefix'
          ? this.resolver.resolvePrefix(specifier, importer)
          : this.resolver.resolve(specifier, importer);
      return targets.map((target) => ({ specifier, names, form, importer, target }));
    });
  }

  private takers(target: string, name: string): Set<Edge> {
    let byName = this.incoming.get(target);
    if (!byName) this.incoming.set(target, (byName = new Map()));
    let edges = byName.get(name);
    if (!edges) byName.set(name, (edges = new Set()));
    return edges;
  }
}
