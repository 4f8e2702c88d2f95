// `this.onStop()` gives the function the instance as its `this`. `this.state.onStop()` would give it the state.
import * as ts from 'typescript/ast';
import { isFunction, walk, wrapped } from '../../../syntax/nodes';
import type { GroupRead } from '../../reason/facts';
import { evaluatedBy } from '../state/change';
import type { Scene } from '../state/scene';

/** Whether a read calls a field whose function may use `this`, so that it must stay a call on the instance. */
export function needsReceiver({ group, runs }: Scene, { node, axis }: GroupRead): boolean {
  const callee = wrapped(node);
  if (!ts.isCallExpression(callee.parent) || callee.parent.expression !== callee) return false;
  const { declaration } = axis.source;
  const values = runs
    .flatMap(({ changes }) => changes.filter((change) => change.axis === axis))
    .flatMap((change) => evaluatedBy(change) ?? []);
  return [declaration, ...values].some((value) => {
    const type = group.facts.checkerAt(value)?.getTypeAtLocation(value).getNonNullableType();
    const initializer = ts.isPropertyDeclaration(value) ? value.initializer : value;
    const signatures = (type?.isUnionType() ? type.getTypes() : type ? [type] : []).flatMap((part) =>
      part.getCallSignatures().flatMap((signature) => signature.declaration?.resolve() ?? []),
    );
    // An unbound method of the same class, or a function that is written in place.
    return [...signatures, ...(initializer && isFunction(initializer) ? [initializer] : [])].some(usesThis);
  });
}

function usesThis(fn: ts.Node): boolean {
  let found = false;
  if (!ts.isArrowFunction(fn))
    walk(
      fn,
      (node) => void (found ||= ts.isThisExpression(node) || (ts.isIdentifier(node) && node.text === 'this')),
    );
  return found;
}
