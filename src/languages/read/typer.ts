import { folderOf, nameOf } from '../../project/paths';
import { splitOutside } from '../brackets';
import {
  calledName,
  dottedName,
  receiverOf,
  type Code,
  type CodeOf,
  type Field,
  type Routine,
  type Unit,
} from '../syntax';
import type { Known, Library } from './library';
import { scopesOf, type Scopes } from './scopes';

/** A routine in its file. */
export interface Site {
  readonly unit: Unit;
  readonly routine: Routine;
}

/** A type as it is written, and where. */
export interface Written {
  readonly text: string;
  readonly unit: Unit;
  readonly owner?: string;
}

/** A value in one of these counts as what it holds: only a field's name is ever looked up in it. */
const CONTAINERS =
  /^(Option(al)?|Box|A?[Rr]c|Mutex|RwLock|(Ref)?Cell|Result|Pin|(Mutable)?(State|Shared)?Flow|(Mutable)?(LiveData|State|List|Set|Map)|Binding|Vec(Deque)?|Array(List)?|(Hash|BTree)(Map|Set)|list|dict|Dict|Sequence|Iterable|Collection|AtomicReference|Final)$/;
/** These give the value that they are called on, or one that it holds. */
export const SEE_THROUGH =
  /^(value|wrappedValue|as_(ref|mut|deref|deref_mut)|lock|read|write|borrow(_mut)?|clone|cloned|asStateFlow|collectAsState(WithLifecycle)?)$/;
const GIVES_A_PART = /^(\[\]|get(_mut)?|first|last|iter(_mut)?|values(_mut)?|find|filter|getValue|pop)$/;
const DEEPEST = 8;

/** Works out types from declarations alone. Where they do not tell, it gives nothing. */
export class Typer {
  private readonly resolved = new Map<string, Known | undefined>();
  private readonly types = new Map<Code, Written | undefined>();
  private readonly methods = new Map<Known['declaration'], Site[]>();

  constructor(readonly library: Library) {}

  scopes({ routine, unit }: Site): Scopes {
    return scopesOf(routine, unit.language);
  }

  /** The user's own type that a written one is, or holds. */
  resolve(written: Written | undefined): Known | undefined {
    if (!written) return undefined;
    const key = `${written.unit.file} ${written.owner} ${written.text}`;
    if (!this.resolved.has(key)) this.resolved.set(key, this.lookUp(written));
    return this.resolved.get(key);
  }

  ownerOf({ unit, routine }: Site): Known | undefined {
    return routine.owner === undefined ? undefined : this.resolve({ text: routine.owner, unit });
  }

  /** A type, then those that it inherits from. */
  lineage(known: Known | undefined, depth = 0): Known[] {
    if (!known || depth > DEEPEST) return [];
    const { declaration, unit } = known;
    const bases = declaration.bases.map((text) => this.resolve({ text, unit, owner: declaration.path }));
    return [
      known,
      ...bases.flatMap((base) => (base?.declaration === declaration ? [] : this.lineage(base, depth + 1))),
    ];
  }

  methodsOf({ declaration, unit }: Known): Site[] {
    const found =
      this.methods.get(declaration) ??
      unit.routines.filter(({ owner }) => owner === declaration.path).map((routine) => ({ unit, routine }));
    this.methods.set(declaration, found);
    return found;
  }

  typeOf(code: Code, site: Site, depth = 0): Written | undefined {
    if (!this.types.has(code) && depth < DEEPEST) this.types.set(code, this.work(code, site, depth + 1));
    return this.types.get(code);
  }

  /** The type that a call makes, where what it calls is a type's name. */
  madeBy(call: CodeOf<'call'>, { unit, routine }: Site): Written | undefined {
    const text = dottedName(call.callee)?.replace(/^cls$/, 'Self');
    const isType =
      text !== undefined && /(^|\.)_?[A-Z]\w*$/.test(text) && /python|kotlin|swift/.test(unit.language);
    return isType ? { text, unit, owner: routine.owner } : undefined;
  }

  /** The function or the constant that a call or a name refers to, among those of its type or its file. */
  definitionOf(code: Code, site: Site, depth = 0): Site | undefined {
    const callee = code.kind === 'call' ? code.callee : code;
    if ((callee.kind !== 'name' && callee.kind !== 'member') || this.scopes(site).locals.has(callee))
      return undefined;
    const { unit } = site;
    const arity = code.kind === 'call' ? code.args.length : 0;
    const holder =
      callee.kind === 'name' ? this.ownerOf(site) : callee.of && this.holderOf(callee.of, site, depth);
    const members = this.lineage(holder).flatMap((known) => this.methodsOf(known));
    const free =
      callee.kind === 'name'
        ? unit.routines.filter(({ owner }) => !owner).map((routine) => ({ unit, routine }))
        : [];
    const namesakes = [...members, ...free].filter(
      ({ routine }) => routine.name === callee.name && routine.parameters.length >= arity,
    );
    return namesakes.find(({ routine }) => routine.parameters.length === arity) ?? namesakes[0];
  }

  /** The type of a value, or the type that a name names. */
  holderOf(code: Code, site: Site, depth = 0): Known | undefined {
    const text = dottedName(code);
    const named =
      text && /(^|\.)[A-Z]\w*$/.test(text) ? { text, unit: site.unit, owner: site.routine.owner } : undefined;
    return this.resolve(this.typeOf(code, site, depth) ?? named);
  }

  fieldOf(holder: Known | undefined, name: string): { field: Field; known: Known } | undefined {
    for (const known of this.lineage(holder)) {
      const field = known.declaration.fields.find((one) => one.name === name);
      if (field) return { field, known };
    }
    return undefined;
  }

  private work(code: Code, site: Site, depth: number): Written | undefined {
    const here = (text: string | undefined): Written | undefined =>
      text ? { text, unit: site.unit, owner: site.routine.owner } : undefined;
    const of = (inner: Code | undefined): Written | undefined => inner && this.typeOf(inner, site, depth);
    switch (code.kind) {
      case 'name': {
        const { locals, implicit } = this.scopes(site);
        const [local, receiver] = [locals.get(code), implicit.get(code)];
        if (receiver && code.name === 'this') return of(receiver);
        if (local) return here(local.type) ?? of(local.value) ?? of(local.from);
        const inner = receiver && this.memberType(this.resolve(of(receiver)), code.name, depth);
        return (
          inner ??
          (hasImplicitSelf(site.unit) ? this.memberType(this.ownerOf(site), code.name, depth) : undefined)
        );
      }
      case 'member': {
        const outer = of(code.of);
        const isWrapper = SEE_THROUGH.test(code.name) && !this.fieldOf(this.resolve(outer), code.name);
        return isWrapper ? outer : this.memberType(this.resolve(outer), code.name, depth);
      }
      case 'call': {
        const name = calledName(code);
        if (/^(Mutable(StateFlow|LiveData)|mutableStateOf)$/.test(name)) return of(code.args[0]?.value);
        const found = this.definitionOf(code, site, depth);
        const result = found?.routine.result;
        if (found && result) return { text: result, unit: found.unit, owner: found.routine.owner };
        const receiver = receiverOf(code);
        if (receiver && /^(new|default)$/.test(name))
          return (
            of(
              code.args[0]?.value && CONTAINERS.test(dottedName(receiver) ?? '')
                ? code.args[0].value
                : undefined,
            ) ?? here(dottedName(receiver))
          );
        return (
          this.madeBy(code, site) ??
          (SEE_THROUGH.test(name) || GIVES_A_PART.test(name) || /^(apply|also)$/.test(name)
            ? of(receiver)
            : undefined)
        );
      }
      case 'make':
        return code.type === 'dict' ? of(code.base) : (here(code.type) ?? of(code.base));
      case 'force':
      case 'some':
      case 'lend':
      case 'await':
        return of(code.value);
      case 'fallback':
        return of(code.left) ?? of(code.right);
      default:
        return undefined;
    }
  }

  private memberType(holder: Known | undefined, name: string, depth: number): Written | undefined {
    const found = this.fieldOf(holder, name);
    if (found?.field.type)
      return { text: found.field.type, unit: found.known.unit, owner: found.known.declaration.path };
    const site = this.lineage(holder)
      .flatMap((known) => this.methodsOf(known))
      .find(({ routine }) => routine.name === name);
    if (site?.routine.result)
      return { text: site.routine.result, unit: site.unit, owner: site.routine.owner };
    return site?.routine.role === 'value' ? this.typeOf(site.routine.body, site, depth) : undefined;
  }

  private lookUp({ text, unit, owner }: Written): Known | undefined {
    const path = coreOf(text)
      .replace(/^(Self|this)$/, owner ?? '')
      .split('.');
    const [name = '', qualifier] = [path.at(-1), path.at(-2)];
    const candidates = [...this.library.declaring(name)]
      .filter((file) => this.library.isTest(unit.file) || !this.library.isTest(file))
      .flatMap((file) => {
        const home = file === unit.file ? unit : this.library.unit(file);
        return (
          home?.declarations
            .filter((one) => one.name === name)
            .map((declaration) => ({ declaration, unit: home })) ?? []
        );
      });
    const ranked = candidates
      .map((known) => ({ known, rank: closeness(known, unit, owner ?? '', qualifier) }))
      .filter(({ rank }) => rank > 0)
      .sort((a, b) => b.rank - a.rank);
    return ranked[0]?.rank === ranked[1]?.rank ? undefined : ranked[0]?.known;
  }
}

export function hasImplicitSelf({ language }: Unit): boolean {
  return language === 'kotlin' || language === 'swift' || language === 'java';
}

/** The name at the heart of a type: `a.Job` in `&mut Option<Box<a::Job>>`. */
export function coreOf(type: string): string {
  const plain = type
    .replace(/@\w+|&'\w+|\b(mut|dyn|some|any|inout)\s|^map\[.*?\]|["'&*?!]|\[\]|\|\s*None\b/g, '')
    .replaceAll('::', '.')
    .trim();
  const [, name = '', inside] = /^([\w.]*)\s*(?:[<[]([^]*)[>\]])?$/.exec(plain) ?? [];
  if (!inside || (name !== '' && !CONTAINERS.test(name.replace(/.*\./, '')))) return name;
  const parts = splitOutside(inside, name === '' ? ':' : ',');
  return coreOf((name.endsWith('Result') ? parts[0] : parts.at(-1)) ?? '');
}

/** How surely a name in a file means a declaration. Imports are not followed, only looked at. */
function closeness(
  { declaration, unit: home }: Known,
  unit: Unit,
  owner: string,
  qualifier: string | undefined,
): number {
  const outer = declaration.path.split('.').slice(0, -1);
  const [folder, stem] = [nameOf(folderOf(home.file)), nameOf(home.file).replace(/\.\w+$/, '')];
  const isNeighbour = folderOf(home.file) === folderOf(unit.file);
  if (qualifier !== undefined && !/^(crate|super|self)$/.test(qualifier)) {
    if (outer.length > 0) return outer.at(-1) === qualifier ? (home === unit ? 3 : isNeighbour ? 2 : 1) : 0;
    return qualifier === stem || qualifier === folder ? (isNeighbour && unit.language !== 'go' ? 2 : 1) : 0;
  }
  if (home === unit && outer.length === 0) return 10;
  if (outer.length > 0) {
    if (`${owner}.`.startsWith(`${outer.join('.')}.`)) return (home === unit ? 20 : 10) + outer.length;
    return unit.text.includes(`.${declaration.path}`) ? 5 : 0;
  }
  if (unit.language === 'go') return isNeighbour ? 1 : 0;
  const imported = new RegExp(
    String.raw`^\s*(?:pub )?(?:import|from|use) (?:[^;\n]|(?<=[,({])\r?\n)*?\b${declaration.name}\b`,
    'm',
  ).exec(unit.text)?.[0];
  if (imported === undefined) return isNeighbour ? 2 : 1;
  const words = new Set(imported.match(/\w+/g));
  const isOwn = unit.language === 'rust' && /\b(crate|super)\b/.test(imported);
  const hasModule = unit.language === 'python' || unit.language === 'rust';
  return (hasModule && words.has(stem) ? 4 : 0) + (words.has(folder) ? 3 : 0) + (isOwn ? 1 : 0);
}
