// Before:  state = { isOpen: false, anchor: null as Element | null };
// After:   state: State = { isOpen: false, anchor: null };
import * as ts from 'typescript/ast';
import { constantOf, isCast, isClass } from '../../../syntax/nodes';
import type { Migration } from '../../migration';
import { rangeOf } from '../../text/expressions';

/** A class component's `state` takes its type from its first value, which would no longer be one of the union. */
export function annotateComponentStates({ draft, facts }: Migration): void {
  for (const use of facts.study.uses) {
    const property = use.node.parent;
    if (
      use.kind !== 'construction' ||
      !ts.isPropertyDeclaration(property) ||
      property.type ||
      !isClass(property.parent)
    )
      continue;
    const type = property.parent.heritageClauses?.[0]?.types[0]?.typeArguments?.[1];
    if (!type || property.name.getText() !== 'state') continue;
    draft.editsAt(property).insert(property.name.end, `: ${type.getText()}`);
    draft.countSite(use.node);
    for (const part of use.parts) {
      const value =
        part.kind === 'field' && facts.axisOf(part.field) && typeof part.value !== 'string'
          ? part.value
          : undefined;
      if (value && isCast(value) && constantOf(value)) draft.replace(value, rangeOf(value.expression));
    }
  }
}
