// Before:  if (this.connected) this.socket!.write(text);
// After:   if (this.state.status === 'connected') this.state.socket.write(text);
import * as ts from 'typescript/ast';
import { contains, enclosingFunction, isAccess } from '../../../syntax/nodes';
import { isPure } from '../../reason/effects';
import type { GroupRead } from '../../reason/facts';
import { readerOf } from '../../rewrites/tag-test';
import { isNot, Precedence } from '../../text/expressions';
import { lastOf } from '../state/change';
import { cleanUpRead } from '../state/clean-up';
import { variantOf } from '../state/group';
import { fieldIn, flagTest, isReplaced, type Scene } from '../state/scene';
import type { ClassNames } from './names';

/** Code that can see the state reads it. Other code, and code that the compiler cannot follow, goes through a getter. */
export function rewriteReads(scene: Scene, names: ClassNames): void {
  const { group, runs, draft } = scene;
  const forwarded = new Set(runs.flatMap((run) => [...run.forwarded.keys()]));
  for (const use of group.study.uses) {
    const axis = use.kind === 'binding' ? group.facts.axisOf(use.field) : undefined;
    if (axis) names.getters.add(axis);
  }
  for (const read of group.facts.reads.values()) {
    const { node, axis } = read;
    if (!isAccess(node) || forwarded.has(node)) continue;
    const isDirect =
      seesState(scene, names, read, node) &&
      draft.attempts.pick(node, ['direct', 'getter'], 'statement') === 'direct' &&
      rewriteRead(scene, names, read, node);
    if (!isDirect) names.getters.add(axis);
  }
}

function seesState(
  { group, runs }: Scene,
  names: ClassNames,
  { axis }: GroupRead,
  node: ts.AccessExpression,
): boolean {
  if (!names.getters.has(axis) || contains(group.study.subject.declaration, node)) return true;
  if (ts.isThisExpression(node.expression)) return names.visibility !== 'private';
  // After an assignment the compiler knows the field's value, and it would not know the getter's.
  const fn = enclosingFunction(node) ?? node.getSourceFile();
  return runs.some(
    (run) =>
      lastOf(run).owner?.getText() === node.expression.getText() &&
      contains(fn, lastOf(run).node) &&
      lastOf(run).node.end <= node.pos,
  );
}

function rewriteRead(
  scene: Scene,
  names: ClassNames,
  { axis }: GroupRead,
  node: ts.AccessExpression,
): boolean {
  const { draft, layout, flow } = scene;
  const { manner } = draft.editsAt(node);
  const rows = flow.rowsAt(node);
  if (!isReplaced(layout, axis)) {
    draft.replace(node, fieldIn(scene, names.stateAt(node), axis, manner).code);
    if (rows.size < flow.all.size) cleanUpRead(scene, node, axis, rows);
    return true;
  }
  const target = isNot(node.parent) ? node.parent : node;
  const among = layout.members.filter((member) =>
    [...rows].some((row) => variantOf(row, layout.members) === member),
  );
  const test = flagTest(layout, readerOf(layout, names.stateAt(node)), axis, manner, {
    holds: target === node,
    among,
  });
  const isOneComparison = test.precedence === Precedence.equality;
  const isShort =
    draft
      .editsAt(node)
      .textOf(test.code)
      .split(/&&|\|\|/).length <= 2;
  if (ts.isOptionalChain(node) || !isShort || !(isOneComparison || isPure(node))) return false;
  draft.replaceExpression(target, test);
  return true;
}
