import type { Node } from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';

const typesByChecker = new WeakMap<Checker, Map<Node, Type | undefined>>();

/** The type of an expression or a type node. The checker is asked once. */
export function typeAt(checker: Checker, node: Node): Type {
  const known = knownTo(checker);
  const type = known.get(node) ?? checker.getTypeAtLocation(node);
  known.set(node, type);
  return type;
}

/** Asks in one call for what `typeAt` will be asked. */
export function fetchTypesAt(checker: Checker, nodes: readonly Node[]): void {
  const known = knownTo(checker);
  const missing = nodes.filter((node) => !known.has(node));
  const types = missing.length > 0 ? checker.getTypeAtLocation(missing) : [];
  missing.forEach((node, at) => known.set(node, types[at]));
}

function knownTo(checker: Checker): Map<Node, Type | undefined> {
  const known = typesByChecker.get(checker) ?? new Map<Node, Type | undefined>();
  typesByChecker.set(checker, known);
  return known;
}
