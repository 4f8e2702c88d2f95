import * as ts from 'typescript/ast';
import { SymbolFlags, type Checker } from 'typescript/sync';
import { Doubts, isBuilt } from '../../evidence/crossings/doubts';
import type { FieldAxis, Study } from '../../evidence/study';
import type { Part } from '../../evidence/use';
import { ABSENT } from '../../model/axis';
import type { Codebase } from '../../project/codebase';
import { BOOLEAN, domainOfType, mayBeNullish, unite, UNKNOWN } from '../../subjects/domain';
import type { Domain } from '../../subjects/subject';
import { isAccess, nameText, spelling, unwrap } from '../../syntax/nodes';
import { declarationOf } from '../../syntax/scopes';
import { excludesNullish } from '../verify/verifier';
import { absenceTestsIn } from './absence-tests';
import { markGetterReads } from './accessors';
import { isReassigned } from './effects';
import { valuesOf, type Value } from './values';

/** A read of one of the group's fields. */
export interface GroupRead {
  readonly node: ts.Expression;
  readonly axis: FieldAxis;
  /** The expression before the dot, or the pattern that took the field out. */
  readonly owner: ts.Expression | ts.ObjectBindingPattern;
  readonly binding: ts.BindingElement | undefined;
}

/** What stays true of the original code while a plan is drafted. It asks the checker about each node once. */
export class Facts {
  readonly reads = new Map<ts.Node, GroupRead>();
  /** Whether a field of the group is ever assigned, so that a value can change after it was checked. */
  readonly isMutable: boolean;
  private readonly fieldDomains = new Map<ts.Node, ReadonlyMap<string, Domain>>();
  private readonly domains = new Map<ts.Node, Domain>();
  private readonly doubts: Doubts;
  private lyingFlags: ReadonlyMap<ts.Node, string> | undefined;
  private questioned: readonly ts.Expression[] | undefined;
  private readonly questionedIn = new Map<ts.SourceFile, ReadonlySet<string>>();
  private readonly assigned = new Map<string, boolean>();
  private readonly patches = new Map<ts.Node, boolean>();

  constructor(
    readonly codebase: Codebase,
    readonly study: Study,
    /** Whether code that does not know the subject's type may write to its fields. */
    readonly isWrittenUnseen = false,
  ) {
    this.doubts = new Doubts(codebase);
    markGetterReads(codebase, new Set(study.uses.map(({ node }) => node.getSourceFile().fileName)));
    for (const use of study.uses) {
      const axis = use.kind === 'read' || use.kind === 'binding' ? this.axisOf(use.field) : undefined;
      if (axis && use.kind === 'read' && isAccess(use.node)) {
        this.reads.set(use.node, { node: use.node, axis, owner: use.node.expression, binding: undefined });
      } else if (axis && use.kind === 'binding' && ts.isObjectBindingPattern(use.node.parent)) {
        const owner = use.node.parent;
        for (const { node } of use.reads) this.reads.set(node, { node, axis, owner, binding: use.node });
      }
    }
    this.isMutable =
      isWrittenUnseen ||
      study.uses.some(
        (use) =>
          use.kind === 'write' && use.parts.some((part) => part.kind === 'spread' || this.axisOf(part.field)),
      );
  }

  axisOf(field: string): FieldAxis | undefined {
    return this.study.group.find((axis) => axis.field === field);
  }

  checkerAt(node: ts.Node): Checker | undefined {
    return this.codebase.checkerAt(node);
  }

  domainOf(node: ts.Node): Domain {
    const type = this.domains.has(node) ? undefined : this.checkerAt(node)?.getTypeAtLocation(node);
    if (type) this.domains.set(node, this.unsettled(node, domainOfType(type)));
    return this.domains.get(node) ?? UNKNOWN;
  }

  /** The compiler gives `!!found` the type `true` wherever `found` is typed as an object. */
  private unsettled(node: ts.Node, domain: Domain): Domain {
    if (domain.kind !== 'boolean' || domain.literals.length > 1 || !ts.isExpression(node)) return domain;
    const testsData = absenceTestsIn(node).some(({ operand }) => {
      const type = this.checkerAt(operand)?.getTypeAtLocation(operand);
      return type !== undefined && !isBuilt(operand) && domainOfType(type).kind !== 'boolean';
    });
    return testsData ? unite([domain, BOOLEAN]) : domain;
  }

  /** The related fields that a value of any type has. Kept, since every world of a spread asks for them. */
  fieldDomainsOf(node: ts.Node): ReadonlyMap<string, Domain> {
    const known = this.fieldDomains.get(node);
    if (known) return known;
    const checker = this.checkerAt(node);
    const type = checker?.getTypeAtLocation(node).getNonNullableType();
    const found = new Map<string, Domain>();
    for (const { field } of this.study.group) {
      const property = type?.getProperty(field);
      if (checker && property) found.set(field, domainOfType(checker.getTypeOfSymbol(property)));
    }
    this.fieldDomains.set(node, found);
    return found;
  }

  /** Whether a value is a `Partial` of the subject, and so in none of its rows. */
  isPatch(owner: ts.Node): boolean {
    const known = this.patches.get(owner);
    if (known !== undefined) return known;
    const checker = this.checkerAt(owner);
    const type = checker
      ?.getTypeAtLocation(ts.isExpression(owner) ? unwrap(owner) : owner)
      .getNonNullableType();
    const required = this.study.subject.fields.filter(({ optional }) => !optional).map(({ name }) => name);
    const isPatch =
      type !== undefined &&
      (type
        .getProperties()
        .some(({ name, flags }) => required.includes(name) && (flags & SymbolFlags.Optional) !== 0) ||
        type.getAliasSymbol()?.name === 'Partial');
    this.patches.set(owner, isPatch);
    return isPatch;
  }

  /** Whether a value that is typed as there may be missing, as what a lookup gives may be. */
  mayBeMissing(value: ts.Expression): boolean {
    return mayBeNullish(this.domainOf(value)) || this.doubts.mayLie(value);
  }

  /** Whether a value may be `null` or `undefined` against its type. A related field is judged by what it is given. */
  mayBeUnset(value: ts.Expression): boolean {
    return this.reads.has(unwrap(value)) ? this.doubts.mayLie(value) : this.doubts.mayBeUnset(value);
  }

  runtimeDomainOf(node: ts.Expression): Domain {
    const domain = this.domainOf(node);
    return this.isQuestioned(node) ? { ...domain, nullable: true, undefinable: true } : domain;
  }

  /** Whether a related field is made from a test for a value's absence, which its type must then not settle. */
  isQuestioned(node: ts.Expression): boolean {
    const ast = node.getSourceFile();
    const spellings =
      this.questionedIn.get(ast) ??
      new Set(this.questionedValues.filter((one) => one.getSourceFile() === ast).map((one) => spelling(one)));
    this.questionedIn.set(ast, spellings);
    return spellings.size > 0 && spellings.has(spelling(node));
  }

  private get questionedValues(): readonly ts.Expression[] {
    this.questioned ??= this.study.uses
      .flatMap((use) => ('parts' in use ? use.parts : []))
      .flatMap((part) => (part.kind === 'spread' || this.axisOf(part.field) ? part.value : []))
      .flatMap((value) => (typeof value === 'string' ? [] : absenceTestsIn(value)))
      .filter(({ operand, isExact }) => {
        if (isBuilt(operand) || this.reads.has(operand)) return false;
        const own = this.domainOf(operand);
        if (mayBeNullish(own)) return isExact && this.mayBeUnset(operand);
        return isExact || (own.kind !== 'boolean' && !own.canBeFalsy);
      })
      .map(({ operand }) => operand);
    return this.questioned;
  }

  /** Whether a flag that is typed as a boolean is given a value that may be `undefined`. */
  isDoubtful(flag: string): boolean {
    return [...this.doubtfulFlags.values()].includes(flag);
  }

  /** Whether a literal takes a related field from a spread of a lookup, which may have found nothing. */
  spreadsUnfound(parts: readonly Part[], fields: readonly { readonly field: string }[]): boolean {
    const isGiven = ({ field }: { readonly field: string }): boolean =>
      parts.some((part) => part.kind === 'field' && part.field === field);
    const [first, ...others] = parts.flatMap((part) =>
      part.kind === 'spread' && part.of === 'subject' ? part.value : [],
    );
    return (
      first !== undefined &&
      !fields.every(isGiven) &&
      [first, ...others].every((one) => this.doubts.mayBeUnfound(one))
    );
  }

  /** The values given to flags that are typed as booleans and may be `undefined`, each with its flag. */
  get doubtfulFlags(): ReadonlyMap<ts.Node, string> {
    this.lyingFlags ??= new Map(
      this.study.uses
        .flatMap((use) => ('parts' in use ? use.parts : []))
        .flatMap((part): [ts.Node, string][] => {
          if (
            part.kind !== 'field' ||
            typeof part.value === 'string' ||
            this.axisOf(part.field)?.kind !== 'flag'
          )
            return [];
          const isDoubtful =
            /^(boolean|unknown)$/.test(this.domainOf(part.value).kind) && this.mayBeUnset(part.value);
          return isDoubtful ? [[unwrap(part.value), part.field]] : [];
        }),
    );
    return this.lyingFlags;
  }

  /** An optional flag is off both when it is `false` and when it is left out. This is the one that no code gives. */
  unusedRests({ field, values, source }: FieldAxis): Value[] {
    const { uses, subject } = this.study;
    if (!source.domain.undefinable || values.includes(ABSENT)) return [];
    const given = uses.flatMap((use): Value[] => {
      if (!('parts' in use)) return [];
      const isWhole = (part: Part): boolean =>
        part.kind === 'spread' && part.of === 'subject' && !this.lacks(part.value, field);
      const own = use.parts.filter((part) =>
        part.kind === 'spread' ? !isWhole(part) : part.field === field,
      );
      if (own.length === 0) return use.kind === 'write' || use.parts.some(isWhole) ? [] : [undefined];
      return own.flatMap(({ kind, value }): Value[] => {
        if (typeof value === 'string') return value === 'true' ? [] : [false, undefined];
        const domain = this.domainOf(value);
        return kind === 'field' && domain.kind === 'boolean' && this.checksNull(value)
          ? valuesOf(domain, '')
          : [false, undefined];
      });
    });
    const unused = [false, undefined].filter((rest) => !given.includes(rest));
    return unused.length === 1 && !this.isDoubtful(field) && /^(interface|type)$/.test(subject.kind)
      ? unused
      : [];
  }

  /** Whether a value is the rest of a pattern that took a field out of it. */
  lacks(owner: ts.Expression, field: string): boolean {
    // A wrapper's props that `Omit` a flag come from JSX, where the compiler refuses a surplus one.
    const props = ts.isJsxSpreadAttribute(owner.parent)
      ? this.checkerAt(owner)?.getTypeAtLocation(owner)
      : undefined;
    if (props?.isMappedType() && !props.getProperty(field)) return true;
    const local = ts.isIdentifier(owner) ? declarationOf(owner) : undefined;
    if (!local || !ts.isBindingElement(local) || !local.dotDotDotToken || isReassigned(local)) return false;
    const pattern = local.parent;
    return (
      ts.isObjectBindingPattern(pattern) &&
      pattern.elements.some(
        (other) => other !== local && nameText(other.propertyName ?? other.name) === field,
      )
    );
  }

  /** Whether a field that is there cannot be `null` or `undefined` after all, as an `any` or a bare `T` can. */
  isDependable({ source }: FieldAxis): boolean {
    const { domain, typeNode } = source;
    if (domain.kind !== 'mixed') return domain.kind !== 'unknown';
    const checker = typeNode && this.checkerAt(typeNode);
    const type = typeNode && checker?.getTypeFromTypeNode(typeNode);
    const parts = type?.isUnionType() ? type.getTypes() : type ? [type] : [];
    const present = parts.filter((part) => domainOfType(part).kind !== 'nothing');
    return checker !== undefined && present.every((part) => excludesNullish(part, checker));
  }

  /** Goes by the name alone, in every file, so it errs towards yes. A getter counts too. */
  isEverAssigned(property: string): boolean {
    const name = property.replaceAll('$', '\\$');
    const pattern = new RegExp(
      `\\.${name}\\s*(?:[-+*/|&?]{0,2}=(?![=>])|\\+\\+|--)|(?:\\+\\+|--|delete )[\\w.]*\\.${name}\\b|\\bget ${name}\\(|Object\\.assign\\(\\w.*\\b${name}\\b`,
    );
    const { codebase } = this;
    const answer =
      this.assigned.get(property) ??
      [...codebase.files, ...codebase.uncheckedFiles].some((file) => pattern.test(codebase.text(file)));
    this.assigned.set(property, answer);
    return answer;
  }

  checksNull(node: ts.Node): boolean {
    const options = this.codebase.source(node.getSourceFile().fileName)?.options;
    return options !== undefined && (options.strictNullChecks ?? options.strict ?? true);
  }

  readsIn(node: ts.Node): GroupRead[] {
    const read = this.reads.get(node);
    const found = read ? [read] : [];
    node.forEachChild((child) => void found.push(...this.readsIn(child)));
    return found;
  }

  mentionsGroup(node: ts.Node): boolean {
    return this.readsIn(node).length > 0;
  }
}
