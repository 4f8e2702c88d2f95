import * as ts from 'typescript/ast';
import {
  all,
  SymbolFlags,
  TypeFlags,
  type APIRequestGenerator,
  type Symbol as TypeSymbol,
  type Type,
} from 'typescript/sync';
import type { Field, Subject } from '../../subjects/subject';
import { append, syntaxOf } from '../../syntax/file-syntax';
import { nameText } from '../../syntax/nodes';
import { componentStateOf } from './store-literals';

/** How a type relates to a subject. */
export interface Shape {
  readonly subject: Subject;
  readonly fit: 'whole' | 'derived' | 'partial';
  readonly without: readonly string[];
}

export interface Owner {
  readonly subject: Subject;
  readonly field: Field;
}

export function isDependency(path: string): boolean {
  return /\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(path);
}

export function constituents(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type];
}

/**
 * Ties symbols and types to subjects through the declarations of their fields. Those are the same in every
 * project, and they survive `Partial`, `Omit`, spreads and generics.
 */
export class Shapes {
  private readonly owners = new Map<string, Owner[]>();
  private readonly paths = new Set<string>();
  private readonly byType = new WeakMap<Type, readonly Shape[]>();
  private readonly fetching = new WeakSet<Type>();
  private readonly bySymbol = new WeakMap<TypeSymbol, readonly Owner[]>();

  constructor(subjects: readonly Subject[]) {
    for (const subject of subjects) {
      for (const field of subject.fields) {
        this.paths.add(field.declaration.getSourceFile().path);
        append(this.owners, keyOf(field.declaration), { subject, field });
      }
      // `this.state` has the type of a component's first state, where that has no annotation.
      for (const state of syntaxOf(subject.declaration.getSourceFile()).classes.map(componentStateOf)) {
        for (const property of state?.type.getText() === subject.name ? state.literal.properties : []) {
          const field = subject.fields.find(
            ({ name }) => name === nameText(ts.getNameOfDeclaration(property)),
          );
          if (field) append(this.owners, keyOf(property), { subject, field });
        }
      }
    }
  }

  ownersOf(symbol: TypeSymbol | undefined): readonly Owner[] {
    if (!symbol) return [];
    const owners =
      this.bySymbol.get(symbol) ??
      symbol.declarations.flatMap((handle) => {
        const declaration = this.paths.has(handle.path) ? handle.resolve() : undefined;
        return (declaration && this.owners.get(keyOf(declaration))) ?? [];
      });
    this.bySymbol.set(symbol, owners);
    return owners;
  }

  /** One shape for each subject that a type, or a member of a union, stands for. */
  of(type: Type | undefined): readonly Shape[] {
    if (!type) return [];
    const shapes = this.byType.get(type) ?? this.match(type);
    this.byType.set(type, shapes);
    return shapes;
  }

  /** Asks in batches for what `of` would ask one call at a time. The compiler's client keeps the answers. */
  *fetch(types: readonly (Type | undefined)[]): APIRequestGenerator<void> {
    const wanted = types.flatMap((type) =>
      type && type.flags & TypeFlags.StructuredType && !this.byType.has(type) ? type : [],
    );
    if (wanted.length > 0) yield* all(...wanted.map((type) => this.fetchOnce(type)));
  }

  private *fetchOnce(type: Type): APIRequestGenerator<void> {
    // Another part of the batch has asked already. An empty request waits for one round.
    while (this.fetching.has(type)) yield [];
    this.fetching.add(type);
    try {
      yield* this.fetchOne(type);
    } finally {
      this.fetching.delete(type);
    }
  }

  private *fetchOne(type: Type): APIRequestGenerator<void> {
    if (type.isUnionType()) return yield* this.fetch(yield* type.getTypes.gen());
    if (type.isIntersectionType()) yield* type.getTypes.gen();
    else if (!type.isMappedType()) yield* type.getSymbol.gen();
    if (hasOwnProperties(type)) yield* type.getProperties.gen();
  }

  private match(type: Type): readonly Shape[] {
    if (type.isUnionType()) {
      const bySubject = new Map<Subject, Shape>();
      for (const shape of type.getTypes().flatMap((member) => this.of(member))) {
        // A setter that takes `T | Partial<T>` merges, whichever it is given.
        if (!bySubject.has(shape.subject) || shape.fit === 'partial') bySubject.set(shape.subject, shape);
      }
      return [...bySubject.values()];
    }
    if (type.isTypeParameter()) {
      return this.of(type.getConstraint()).map((shape) =>
        shape.fit === 'whole' ? { ...shape, fit: 'derived' } : shape,
      );
    }
    if (!hasOwnProperties(type)) return [];
    const properties = type.getProperties();
    const matched = new Map<Subject, { field: Field; optional: boolean }[]>();
    for (const property of properties) {
      const optional = (property.flags & SymbolFlags.Optional) !== 0;
      for (const { subject, field } of this.ownersOf(property)) append(matched, subject, { field, optional });
    }
    return [...matched].flatMap(([subject, found]): Shape[] => {
      const hasOwnField = subject.fields.some((field) => !field.inherited);
      if (hasOwnField && found.every(({ field }) => field.inherited)) return [];
      const without = subject.fields
        .filter((field) => !found.some((one) => one.field === field))
        .map((field) => field.name);
      const isPartial =
        found.some(({ field, optional }) => optional && !field.optional) ||
        (type.isMappedType() && type.getAliasSymbol()?.name === 'Partial');
      const added =
        properties.filter((property) => !(property.flags & SymbolFlags.Method)).length - found.length;
      const fit = isPartial ? 'partial' : without.length > 0 || added > 0 ? 'derived' : 'whole';
      return [{ subject, fit, without }];
    });
  }
}

function keyOf(declaration: ts.Node): string {
  return `${declaration.getSourceFile().path}:${declaration.pos}`;
}

/** Listing the properties of every DOM and library type would cost more than all the rest. */
function hasOwnProperties(type: Type): boolean {
  if (type.isIntersectionType()) return type.getTypes().some(hasOwnProperties);
  if (!type.isObjectType()) return false;
  if (type.isMappedType()) return true;
  const declared = type.getSymbol()?.declarations[0];
  return declared !== undefined && !isDependency(declared.path);
}
