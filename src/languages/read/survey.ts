import { wordsOf } from '../../model/vocabulary';
import {
  calledName,
  dottedName,
  encloses,
  receiverOf,
  walk,
  type Code,
  type CodeOf,
  type Unit,
} from '../syntax';
import { isPath, membersUsedIn } from './paths';
import type { FieldAxis, Subject } from './subject';
import { hasImplicitSelf, SEE_THROUGH, type Site, type Typer } from './typer';
import { SELF, type Access, type Made, type Uses, type Write } from './uses';

type Certainty = 'sure' | 'unsure' | 'no';

const STORES =
  /^(set\w*|push\w*|add|append|insert|put|send|emit|tryEmit|post\w*|onNext|yield|Ok|new|Mutable\w+|mutableStateOf|State)$/;

const keys = new Map<string, string>();

/** The name of a field, of its getter and of its setter all give the same key. */
export function keyOf(name: string): string {
  const key =
    keys.get(name) ??
    wordsOf(name)
      .join(' ')
      .replace(/^((m|get|set|is) )+/, '')
      .replaceAll(' ', '');
  keys.set(name, key);
  return key;
}

/** Finds the constructions, reads and writes of one subject in a routine. */
export class Surveyor {
  private readonly byName: ReadonlyMap<string, FieldAxis>;
  private readonly byKey: ReadonlyMap<string, FieldAxis>;
  private readonly members: ReadonlySet<string>;
  private readonly namesakes = new Map<string, Site[]>();

  constructor(
    private readonly subject: Subject,
    private readonly typer: Typer,
    /** Its own, from every file. */
    readonly methods: readonly Site[],
  ) {
    const { axes, declaration } = subject;
    for (const site of methods)
      this.namesakes.set(site.routine.name, [...this.methodsNamed(site.routine.name), site]);
    // `_error` is often published as `error`, and Swift spells the storage of `isOn` as `_isOn`.
    const twins = axes.map(
      (axis) => [axis.field.startsWith('_') ? axis.field.slice(1) : `_${axis.field}`, axis] as const,
    );
    this.byName = new Map([...twins, ...axes.map((axis) => [axis.field, axis] as const)]);
    this.byKey = new Map(axes.map((axis) => [keyOf(axis.field), axis]));
    this.members = new Set([
      ...declaration.fields.map(({ name }) => name),
      ...methods.map(({ routine }) => routine.name),
      ...this.byName.keys(),
    ]);
  }

  methodsNamed(name: string): readonly Site[] {
    return this.namesakes.get(name) ?? [];
  }

  survey(site: Site): Uses {
    const { unit, routine } = site;
    const isTest =
      this.typer.library.isTest(unit.file) || unit.testSpans.some((span) => encloses(span, routine));
    const uses: Uses = {
      ...site,
      reads: new Map(),
      writes: new Map(),
      made: new Map(),
      calls: new Map(),
      owners: new Set(),
      isTest,
    };
    const targets = new Set<Code>();
    walk(routine.body, (code, parent) => {
      const made = this.madeBy(code, site);
      if (made) uses.made.set(code, { ...made, role: roleOf(parent, site) });
      if (made?.base && !this.madeBy(made.base, site)) uses.owners.add(this.spell(made.base, site));
      if (code.kind === 'call') targets.add(code.callee);
      const write = this.writeBy(code, site);
      if (write) uses.writes.set(code, write);
      if (code.kind === 'assign') targets.add(code.target);
      const read = write || targets.has(code) ? undefined : this.accessBy(code, site);
      if (read?.isSure) uses.reads.set(code, read);
      const call = code.kind === 'call' && !write && !read ? this.methodCall(code, site) : undefined;
      if (call) uses.calls.set(code, call);
      const owner = write?.owner ?? call?.owner ?? (read?.isSure ? read.owner : undefined);
      if (owner !== undefined) uses.owners.add(owner);
    });
    return uses;
  }

  /** The same text for each way to name one value within a routine. */
  spell(code: Code, site: Site): string {
    const { locals, implicit } = this.typer.scopes(site);
    switch (code.kind) {
      case 'let':
      case 'name': {
        const [local, receiver] = [locals.get(code), implicit.get(code)];
        if (receiver && code.name === 'this') return this.spell(receiver, site);
        if (!local)
          return site.routine.receiver && hasImplicitSelf(site.unit) ? `${SELF}.${code.name}` : code.name;
        if (local.role === 'receiver') return SELF;
        return local.value && !local.isReassigned && isPath(local.value)
          ? this.spell(local.value, site)
          : `${local.name}#${local.start}`;
      }
      case 'member': {
        const before = code.of ? this.spell(code.of, site) : '';
        return SEE_THROUGH.test(code.name) && !this.members.has(code.name) && hasImplicitSelf(site.unit)
          ? before
          : `${before}.${code.name}`;
      }
      case 'force':
      case 'lend':
        return this.spell(code.value, site);
      default: {
        const inner = code.kind === 'call' && isPath(code) ? receiverOf(code) : undefined;
        return inner ? this.spell(inner, site) : site.unit.text.slice(code.start, code.end);
      }
    }
  }

  private accessBy(code: Code, site: Site): Access | undefined {
    if (code.kind === 'call') {
      const axis =
        code.args.length === 0 && !/^set/i.test(calledName(code)) && this.byKey.get(keyOf(calledName(code)));
      return axis && /java|go|rust/.test(site.unit.language)
        ? this.accessOn(code.callee, axis, site)
        : undefined;
    }
    const flow = code.kind === 'member' && code.name === 'value' && code.of && this.fieldBy(code.of, site);
    if (flow && flow.axis.source.holder === 'flow') return flow;
    const field = this.fieldBy(code, site);
    return field?.axis.source.holder === 'flow' ? undefined : field;
  }

  private fieldBy(code: Code, site: Site): Access | undefined {
    const axis = (code.kind === 'name' || code.kind === 'member') && this.byName.get(code.name);
    return axis ? this.accessOn(code, axis, site) : undefined;
  }

  private accessOn(code: Code, axis: FieldAxis, site: Site): Access | undefined {
    const holder = this.holderOf(code, site);
    return holder && { ...holder, axis };
  }

  /** The value of the subject that a name or a member belongs to. */
  private holderOf(code: Code, site: Site): Omit<Access, 'axis'> | undefined {
    const { locals, implicit } = this.typer.scopes(site);
    if (code.kind === 'name' && (locals.has(code) || !hasImplicitSelf(site.unit))) return undefined;
    const of = code.kind === 'member' ? code.of : implicit.get(code);
    const certainty = of ? this.isSubject(of, site) : 'no';
    if (of && certainty === 'sure') return { owner: this.spell(of, site), isSure: true };
    if (code.kind === 'name' && this.isInside(site, code.name)) return { owner: SELF, isSure: true };
    return of && certainty === 'unsure' ? { owner: this.spell(of, site), isSure: false } : undefined;
  }

  /** Whether a bare name is a member of the subject: in it, in a subclass, or in an inner class. */
  private isInside(site: Site, name: string): boolean {
    const { declaration, unit } = this.subject;
    const owner = this.typer.ownerOf(site);
    const declaring = this.typer.fieldOf(owner, name)?.known.declaration ?? declaration;
    const isNested = site.unit === unit && encloses(declaration, site.routine) && unit.language !== 'swift';
    return (
      declaring === declaration &&
      (isNested || this.typer.lineage(owner).some((known) => known.declaration === declaration))
    );
  }

  private isSubject(code: Code, site: Site, labels: readonly string[] = []): Certainty {
    const written = this.typer.typeOf(code, site);
    if (written) {
      return this.typer
        .lineage(this.typer.resolve(written))
        .some(({ declaration }) => declaration === this.subject.declaration)
        ? 'sure'
        : 'no';
    }
    // Nothing declares its type, so the members that the routine uses on it have to tell.
    const used = new Set([...labels, ...(membersUsedIn(site.routine).get(dottedName(code) ?? '') ?? [])]);
    if (![...used].every((name) => this.members.has(name) || this.byKey.has(keyOf(name)))) return 'no';
    if (!this.isNamedIn(site.unit))
      return used.size > 1 || wordsOf([...used].join()).length > 1 ? 'unsure' : 'no';
    return (used.size > 1 || labels.length > 0) && !this.hasRival([...used], site) ? 'sure' : 'unsure';
  }

  private isNamedIn(unit: Unit): boolean {
    const { library } = this.typer;
    return this.subject.declaration.path.split('.').every((name) => library.filesWith(name).has(unit.file));
  }

  /** Whether another type of the file has all these fields too. */
  private hasRival(names: readonly string[], { unit }: Site): boolean {
    return [...unit.declarations, ...this.subject.unit.declarations].some(
      (one) =>
        one !== this.subject.declaration &&
        one.form !== 'class' &&
        names.every((name) => one.fields.some((field) => field.name === name)),
    );
  }

  private writeBy(code: Code, site: Site): Write | undefined {
    if (code.kind === 'assign' || code.kind === 'lend') {
      const access = this.accessBy(code.kind === 'assign' ? code.target : code.value, site);
      // A reference into an optional value changes what is there, not whether it is.
      const isInto =
        code.kind === 'lend' && access?.axis.kind === 'presence' && site.unit.language === 'rust';
      return access && !isInto
        ? { ...access, value: code.kind === 'assign' && access.isSure ? code.value : undefined }
        : undefined;
    }
    if (code.kind !== 'call') return undefined;
    const name = calledName(code);
    const receiver = receiverOf(code);
    const first = code.args[0]?.value;
    const field = receiver && this.fieldBy(receiver, site);
    if (
      field?.axis.source.holder === 'flow' &&
      /^(emit|tryEmit|update\w*|getAndUpdate|compareAndSet)$/.test(name)
    ) {
      return { ...field, value: first?.kind === 'lambda' ? first.body : code.args.at(-1)?.value };
    }
    if (
      field?.axis.optional &&
      site.unit.language === 'rust' &&
      /^(take|replace|insert|get_or_insert\w*)$/.test(name)
    ) {
      return {
        ...field,
        value:
          name === 'take'
            ? { ...code, kind: 'constant', value: null }
            : { ...code, kind: 'some', value: code },
      };
    }
    const isGenerated = /^set[A-Z]/.test(name) && site.unit.language === 'java' && !this.members.has(name);
    const axis = isGenerated && this.byKey.get(keyOf(name));
    const access = axis && this.accessOn(code.callee, axis, site);
    return access ? { ...access, value: access.isSure ? first : undefined } : undefined;
  }

  private methodCall(call: CodeOf<'call'>, site: Site): { owner: string; name: string } | undefined {
    const name = calledName(call);
    const isMethod = this.methodsNamed(name).some(({ routine }) => routine.receiver);
    const holder = isMethod ? this.holderOf(call.callee, site) : undefined;
    return holder?.isSure ? { owner: holder.owner, name } : undefined;
  }

  private madeBy(code: Code, site: Site): Omit<Made, 'role'> | undefined {
    const { declaration } = this.subject;
    const { unit, routine } = site;
    const isOwn = (text: string | undefined): boolean =>
      text !== undefined &&
      this.typer.resolve({ text, unit, owner: routine.owner })?.declaration === declaration;
    if (code.kind === 'call') {
      const receiver = receiverOf(code);
      const isDerived =
        calledName(code) === 'default' && /derive\([^)]*\bDefault\b/.test(declaration.modifiers);
      if (isDerived && receiver && isOwn(dottedName(receiver))) return { args: [], isLiteral: true };
      const name = calledName(code);
      const isNamed = name === declaration.name || name === 'Self' || name === 'cls';
      return isNamed && isOwn(this.typer.madeBy(code, site)?.text)
        ? { args: code.args, isLiteral: false }
        : undefined;
    }
    if (code.kind !== 'make') return undefined;
    const labels = code.args.map(({ label }) => label ?? '');
    if (code.type === 'dict')
      return declaration.form === 'typed-dict' && this.fits(labels, !!code.base, site) ? code : undefined;
    if (code.type === 'super') {
      return this.typer.lineage(this.typer.ownerOf(site))[1]?.declaration === declaration ? code : undefined;
    }
    if (code.type !== undefined) return isOwn(code.type) ? code : undefined;
    if (!code.base) return this.fits(labels, false, site) ? code : undefined;
    const isCopy =
      labels.some((label) => this.byName.has(label)) && this.isSubject(code.base, site, labels) === 'sure';
    return isCopy ? code : undefined;
  }

  /** Whether a literal without a type has the subject's fields. */
  private fits(labels: readonly string[], isPartial: boolean, site: Site): boolean {
    const { fields } = this.subject.declaration;
    const needed = fields.filter(
      (field) => !field.initial && field.presentType === undefined && !field.isNoState,
    );
    return (
      this.isNamedIn(site.unit) &&
      labels.some((label) => this.byName.has(label)) &&
      labels.every((label) => this.members.has(label)) &&
      (isPartial || needed.every(({ name }) => labels.includes(name)))
    );
  }
}

function roleOf(parent: Code | undefined, { routine }: Site): Made['role'] {
  if (parent?.kind === 'call' && !STORES.test(calledName(parent))) return 'argument';
  return routine.role === 'value' && !routine.receiver ? 'constant' : 'result';
}
