import { isComponent, isTypeScript, nameOf } from '../paths';
import type { Edge, ImportGraph } from './import-graph';
import { EVERY_NAME, mentions } from './imports';
import type { Code, ReachIndex } from './reach-index';
import type { Range } from './signature';
import type { Surface } from './surface';
import { exportOf, importOf, memberOf, parseTerm, type Term } from './terms';

/**
 * The files that can see the type declared at an offset. The search goes from signature to signature by the
 * syntax alone, so it loads no project, and it parses only the files that it arrives at.
 */
export function filesThatSee(index: ReachIndex, code: Code, file: string, offset: number): string[] {
  return [...new Search(index, code).run(file, offset)].sort();
}

const SERIALISERS = ['stringify', 'structuredClone', 'postMessage'];

class Search {
  private readonly seeing = new Set<string>();
  /** For each file, the terms whose type may hold the type that is searched for. */
  private readonly carriers = new Map<string, Set<Term>>();
  private readonly queue: [file: string, term: Term][] = [];
  private readonly globals = new Set<string>();
  private seenEverywhere = false;

  constructor(
    private readonly index: ReachIndex,
    private readonly code: Code,
  ) {}

  run(file: string, offset: number): Iterable<string> {
    this.seeing.add(file);
    this.start(file, offset);
    for (const [at, term] of this.queue) {
      this.follow(at, term);
      if (this.seenEverywhere) return this.code.texts.keys();
    }
    if (this.index.hasUntypedCode) this.addUntypedReceivers(this.fieldsAt(file, offset));
    return this.seeing;
  }

  private start(file: string, offset: number): void {
    if (!isTypeScript(file)) this.carry(file, exportOf(EVERY_NAME));
    for (const { term, queries, opaque } of this.surface(file).declarations.filter(holds(offset))) {
      if (opaque.some(holds(offset))) continue;
      this.carry(file, term);
      for (const query of queries) this.carryFromSource(file, query, new Set());
    }
  }

  /** What the declaration may call its fields, or nothing where it takes some from elsewhere. */
  private fieldsAt(file: string, offset: number): string[] {
    const { pos = 0, end = 0 } = this.surface(file).declarations.find(holds(offset)) ?? {};
    const text = this.text(file).slice(pos, end);
    if (!/^[^;]*\b(interface|type)\s/.test(text) || /\b(extends|typeof)\b|&/.test(text)) return [];
    return [...text.matchAll(/([\p{ID_Continue}$]+)['"]?\s*\??\s*:/gu)].map(([, field = '']) => field);
  }

  /** In `type State = typeof initial`, the type starts at the value, wherever that is declared. */
  private carryFromSource(file: string, term: Term, visited: Set<string>): void {
    if (visited.has(file + term)) return;
    visited.add(file + term);
    this.carry(file, term);
    const { flows, passesOn } = this.surface(file);
    const parsed = parseTerm(term);
    const onward = (specifiers: ReadonlySet<string>, name: string): void => {
      for (const { specifier, target } of this.graph.from(file)) {
        if (specifiers.has(specifier) && this.declares(target, name))
          this.carryFromSource(target, exportOf(name), visited);
      }
    };
    if (parsed.kind === 'import') return onward(new Set([parsed.specifier]), parsed.name);
    if (parsed.kind === 'export') onward(passesOn, parsed.name);
    if (parsed.kind === 'declaration') return;
    for (const [from, to] of flows) if (to.includes(term)) this.carryFromSource(file, from, visited);
  }

  private declares(file: string, name: string): boolean {
    const text = this.text(file);
    return isTypeScript(file) && (mentions(text, name) || /\bexport\s*\*/.test(text));
  }

  private carry(file: string, term: Term): void {
    let terms = this.carriers.get(file);
    if (!terms) this.carriers.set(file, (terms = new Set()));
    if (terms.has(term)) return;
    terms.add(term);
    this.seeing.add(file);
    this.queue.push([file, term]);
  }

  private follow(file: string, term: Term): void {
    const parsed = parseTerm(term);
    if (parsed.kind === 'export') return this.followExport(file, parsed.name);
    if (parsed.kind === 'global') return this.followGlobal(parsed.name);
    const { flows, privates } = this.surface(file);
    for (const next of flows.get(term) ?? []) this.carry(file, next);
    if (parsed.kind === 'member' && privates.has(term)) this.followPrivate(file, parsed.name);
  }

  private followExport(file: string, name: string): void {
    for (const edge of this.graph.taking(file, name)) this.arrive(edge, name);
    // Frameworks import a folder's exports into every component without a word.
    if (name === EVERY_NAME) return;
    const used = name === 'default' ? stemOf(file) : name;
    for (const component of this.index.components) {
      if (this.usesWithoutImport(component, used)) this.seeing.add(component);
    }
  }

  private usesWithoutImport(file: string, name: string): boolean {
    return (
      this.index.wordsOf(this.code, file).has(name) &&
      !this.graph.from(file).some(({ names }) => names.includes(name))
    );
  }

  private arrive({ importer, specifier, form }: Edge, name: string): void {
    if (form === 'prefix') return void this.seeing.add(importer);
    if (!isTypeScript(importer)) return this.carry(importer, exportOf(EVERY_NAME));
    if (form === 'type' && name !== EVERY_NAME) {
      const words = this.index.wordsOf(this.code, importer);
      if (!words.has(name) && !words.has('export') && !words.has('declare')) return;
    }
    this.seeing.add(importer);
    const { flows, passesOn } = this.surface(importer);
    if (passesOn.has(specifier) && name !== 'default') this.carry(importer, exportOf(name));
    const terms =
      name === EVERY_NAME
        ? [...flows.keys()].filter((term) => term.startsWith(importOf(specifier, '')))
        : [importOf(specifier, name), importOf(specifier, EVERY_NAME)];
    for (const term of terms) if (flows.has(term)) this.carry(importer, term);
  }

  private followGlobal(name: string): void {
    if (name === EVERY_NAME) this.seenEverywhere = true;
    if (this.seenEverywhere || this.globals.has(name)) return;
    this.globals.add(name);
    for (const file of this.index.filesMentioning(this.code, name)) {
      if (!isTypeScript(file)) this.carry(file, exportOf(EVERY_NAME));
      else for (const term of [name, memberOf(name)]) this.carry(file, term);
    }
  }

  /** A private member leaves its class only by `object['name']`, by a cast, or with the whole object as data. */
  private followPrivate(file: string, name: string): void {
    if (name.startsWith('#')) return;
    for (const user of this.graph.indexing(name)) {
      if (isTypeScript(user)) this.carry(user, memberOf(name));
    }
    for (const { importer } of this.graph.taking(file, EVERY_NAME)) {
      if (this.seeing.has(importer)) continue;
      const text = this.text(importer);
      if (text.includes(`.${name}`) || SERIALISERS.some((word) => text.includes(word)))
        this.seeing.add(importer);
    }
  }

  /**
   * JavaScript and components take values without naming their type. Those that a seeing file uses, however
   * indirectly, see the type if they name one of its fields.
   */
  private addUntypedReceivers(fields: readonly string[]): void {
    const reached = new Set(this.seeing);
    for (const file of reached) {
      for (const { target } of this.graph.from(file)) {
        if (!isTypeScript(target) || this.forwardsUntypedCode(target)) reached.add(target);
      }
      if (!isComponent(file)) continue;
      const markup = this.text(file).replaceAll('-', '').toLowerCase();
      for (const child of this.index.components) {
        if (markup.includes(stemOf(child).replaceAll('-', '').toLowerCase())) reached.add(child);
      }
    }
    for (const file of reached) {
      if (this.seeing.has(file) || isTypeScript(file)) continue;
      const words = this.index.wordsOf(this.code, file);
      if (fields.length === 0 || fields.some((field) => words.has(field))) this.seeing.add(file);
    }
  }

  /** Whether it is a barrel with JavaScript or components behind it. */
  private forwardsUntypedCode(file: string): boolean {
    const edges = this.graph.from(file);
    return (
      /(^|\/)index\.\w+$/.test(file) &&
      edges.some(({ target }) => !isTypeScript(target) || /\/index\.\w+$/.test(target))
    );
  }

  private get graph(): ImportGraph {
    return this.index.graphOf(this.code);
  }

  private surface(file: string): Surface {
    return this.index.surfaceOf(this.code, file);
  }

  private text(file: string): string {
    return this.code.texts.get(file) ?? '';
  }
}

function holds(offset: number): (range: Range) => boolean {
  return ({ pos, end }) => pos <= offset && offset < end;
}

function stemOf(file: string): string {
  return nameOf(file).replace(/\..*/, '');
}
