import type * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import type { Domain } from '../../../subjects/subject';
import type { FunctionNode } from '../../../syntax/nodes';
import type { Code } from '../../text/edits';

/** What a field is given. */
export type Given =
  | { readonly kind: 'undefined' }
  | { readonly kind: 'expression'; readonly node: ts.Expression }
  /** A variable that the rewrite declares or finds, such as a parameter. */
  | { readonly kind: 'variable'; readonly name: string; readonly domain: Domain }
  /** `setCount((count) => count + 1)`. */
  | { readonly kind: 'updater'; readonly fn: FunctionNode }
  /** New code, made from the field's old value. `uses` is evaluated once, where the write was. */
  | {
      readonly kind: 'computed';
      readonly uses: ts.Expression | undefined;
      /** The type of a constant that holds `uses`, where it needs one. */
      readonly usedType?: string;
      readonly code: (previous: Code, used: Code, indent: string) => Code;
      readonly domain: Domain;
    };

/** One write of one field. */
export interface Change {
  /** The assignment, the setter's call, or the declaration. */
  readonly node: ts.Node;
  readonly axis: FieldAxis;
  readonly given: Given;
  /** The instance that is written. A component has none. */
  readonly owner: ts.Expression | undefined;
}

/** Writes between which nothing can fail or look at the fields, so that they become one. */
export interface Run {
  /** In source order. The new write takes the place of the last. */
  readonly changes: readonly [Change, ...Change[]];
  /** Known values that are sure to be written next, before anything can see the state between. */
  readonly anticipated: readonly Change[];
  /** Whether no other statement stands among the changes. */
  readonly isContiguous: boolean;
  /** Reads in the values that get what an earlier change of the run wrote. */
  readonly forwarded: ReadonlyMap<ts.Node, Change>;
}

export function runOf(change: Change): Run {
  return { changes: [change], anticipated: [], isContiguous: true, forwarded: new Map() };
}

export function lastOf({ changes }: Run): Change {
  return changes.at(-1) ?? changes[0];
}

/** The change that counts for each field, in the order of evaluation. */
export function finalChanges({ changes, anticipated }: Run): Change[] {
  const all = [...changes, ...anticipated];
  return all.filter((change) => all.findLast(({ axis }) => axis === change.axis) === change);
}

/** The code that runs where the write stands. */
export function evaluatedBy({ given }: Change): ts.Expression | undefined {
  return given.kind === 'expression' ? given.node : given.kind === 'computed' ? given.uses : undefined;
}
