import { ObjectFlags, SymbolFlags, type Checker, type Type } from 'typescript/sync';
import { isDependency } from '../index/shapes';
import { typeArgumentsOf } from '../index/symbols';

/** How many objects deep a value is still followed. Arrays, maps and promises do not count. */
const DEEPEST = 3;
const LONGEST_PATH = 8;

/** Finds out whether a type is, or has somewhere inside it, a type that passes a test. */
export class TypeSearch {
  /** The depth to which a type was searched in vain, or `true`. */
  private readonly known = new WeakMap<Type, number | true>();

  constructor(
    private readonly matches: (type: Type) => boolean,
    /** An object with methods is rarely data that travels whole, and a service object reaches everything. */
    private readonly intoClasses = false,
  ) {}

  /** A function holds what it takes and returns. */
  holds(type: Type | undefined, checker: Checker): boolean {
    if (!type) return false;
    if (this.search(type, checker, DEEPEST, 0)) return true;
    const callable = type.isUnionType() ? type.getNonNullableType() : type;
    const signatures = callable.isObjectType() ? callable.getCallSignatures() : [];
    return signatures.some((signature) => {
      const parameters = signature.getParameters();
      const parts = [
        signature.getReturnType(),
        ...(parameters.length > 0 ? checker.getTypeOfSymbol(parameters) : []),
      ];
      return parts.some((part) => this.search(part, checker, DEEPEST - 1, 0));
    });
  }

  private search(type: Type, checker: Checker, depth: number, path: number): boolean {
    const known = this.known.get(type) ?? -1;
    if (known === true || known >= depth || path > LONGEST_PATH) return known === true;
    this.known.set(type, depth);
    const found =
      this.matches(type) ||
      this.wrappedIn(type, checker).some((inner) => this.search(inner, checker, depth, path + 1)) ||
      (depth > 0 &&
        this.propertiesOf(type, checker).some((inner) => this.search(inner, checker, depth - 1, path + 1)));
    if (found) this.known.set(type, true);
    return found;
  }

  private wrappedIn(type: Type, checker: Checker): readonly Type[] {
    if (type.isUnionType() || type.isIntersectionType()) return type.getTypes();
    if (type.isTypeParameter())
      return [checker.getBaseConstraintOfType(type)].filter((bound) => bound !== undefined);
    return type.isObjectType() ? typeArgumentsOf(type, checker) : [];
  }

  private propertiesOf(type: Type, checker: Checker): readonly Type[] {
    if (!type.isObjectType()) return [];
    const symbol = type.getSymbol();
    const declared = symbol?.declarations[0];
    // The root state of a Redux store is inferred from its reducers, and has no declaration.
    const isInferred = type.isMappedType() || (type.objectFlags & ObjectFlags.ReverseMapped) !== 0;
    if (!isInferred && (!declared || isDependency(declared.path))) return [];
    if (symbol && symbol.flags & (SymbolFlags.Module | (this.intoClasses ? 0 : SymbolFlags.Class))) return [];
    const data = type.getProperties().filter((property) => !(property.flags & SymbolFlags.Method));
    const indexed = type.getIndexInfos().map((info) => info.valueType);
    return [...(data.length > 0 ? checker.getTypeOfSymbol(data) : []), ...indexed];
  }
}
