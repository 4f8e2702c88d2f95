// Before:  if (this.connected) this.socket!.write(text);
// After:   if (this.state.status === 'connected') this.state.socket.write(text);
import * as ts from 'typescript/ast';
import { append } from '../../../syntax/file-syntax';
import { contains, enclosingFunction, isAccess } from '../../../syntax/nodes';
import type { Draft } from '../../draft';
import { isPure } from '../../reason/effects';
import type { GroupRead } from '../../reason/facts';
import { isNot, Precedence } from '../../text/expressions';
import { lastOf, type Change } from '../state/change';
import { cleanUpFor } from '../state/clean-up';
import type { Group, RowSet } from '../state/group';
import { canMeet, type ReadOf } from '../state/outcomes';
import { fieldIn, isReplaced, type Scene } from '../state/scene';
import { conditionAround, testBetween } from '../state/tests';
import type { ClassNames } from './names';
import { needsReceiver } from './receiver';
import { prefersConstant, writtenReads } from './written-reads';

const MOST_RETRIES = 4;

type Way = 'direct' | 'written' | 'getter';
type Read = GroupRead & { readonly node: ts.AccessExpression };

/**
 * A field that has a getter is read as before, but in a function that gains from narrowing or writes the state.
 * Any other field gets a getter only where the compiler cannot follow. Returns the reads that are left to the
 * writes before them, whose constants they take.
 */
export function rewriteReads(scene: Scene, names: ClassNames): Map<ts.Node, Change> {
  const { group, runs, draft, flow } = scene;
  const forwarded = new Set(runs.flatMap((run) => [...run.forwarded.keys()]));
  for (const use of group.study.uses) {
    const axis = use.kind === 'binding' ? group.facts.axisOf(use.field) : undefined;
    if (axis) names.getters.add(axis);
  }
  const byFunction = new Map<ts.Node, Read[]>();
  for (const read of group.facts.reads.values()) {
    const { node } = read;
    if (isAccess(node) && !forwarded.has(node)) append(byFunction, scopeOf(node), { ...read, node });
  }
  const planned = new Set(names.getters);
  const written = writtenReads(scene);
  const left = new Map<ts.Node, Change>();
  for (const [fn, reads] of byFunction) {
    const isInside = (read: Read): boolean => !planned.has(read.axis) || seesState(scene, names, read);
    const cleanUps = reads
      .filter((read) => isInside(read) && !needsReceiver(scene, read))
      .flatMap(({ node, axis }) => cleanUpFor(scene, node, axis, flow.rowsAt(node)) ?? []);
    const writes = runs.map(lastOf).filter(({ node }) => scopeOf(node) === fn);
    // A check narrows a getter or the state, and not both. So where mixing them fails, all reads take the getter.
    const mayBeDirect =
      draft.attempts.pick(reads[0]?.node.expression ?? fn, ['as needed', 'getters'], 'distant') ===
      'as needed';
    const done = new Set<ts.Node>();
    for (const read of reads) {
      const { node, axis } = read;
      const isWritten = writes.some((write) => write.owner?.getText() === node.expression.getText());
      const isWanted = !planned.has(axis) || isWritten || (cleanUps.length > 0 && isInside(read));
      const change = written.get(node);
      const ways: [Way, ...Way[]] =
        isWanted && mayBeDirect && !needsReceiver(scene, read) ? ['direct', 'getter'] : ['getter'];
      if (change && !needsReceiver(scene, read)) {
        const fallback = planned.has(axis) ? 1 : ways.indexOf('getter');
        ways.splice(prefersConstant(scene, written, change) ? 0 : fallback, 0, 'written');
      }
      const way = draft.attempts.pick(node, ways, 'statement');
      if (way === 'written' && change) left.set(node, change);
      else if (!done.has(node) && !(way === 'direct' && rewriteRead(scene, names, read, done)))
        names.getters.add(axis);
    }
    if (cleanUps.length > 0) inlineGuards(scene, names, fn);
    for (const cleanUp of cleanUps) cleanUp();
  }
  return left;
}

/** A getter is tried before a clean-up is given up, so a draft can end with both where it needed only the second. */
export function withFewerGetters(
  { facts }: Group,
  draft: Draft,
  redraft: () => Draft,
  problemsOf: (draft: Draft) => readonly unknown[] | undefined,
): Draft {
  const { attempts } = draft;
  const givenUp = new Map<ts.Node, { node: ts.Node; way: string }[]>();
  for (const { node } of facts.reads.values()) {
    const ways = isAccess(node)
      ? [
          { node, way: 'direct' },
          { node: node.expression, way: 'as needed' },
        ]
      : [];
    for (const one of ways) if (attempts.hasGivenUp(one.node, one.way)) append(givenUp, scopeOf(node), one);
  }
  let best = draft;
  for (const ways of [...givenUp.values()].slice(0, MOST_RETRIES)) {
    for (const { node, way } of ways) attempts.retry(node, way);
    const plainer = redraft();
    if (plainer.blockers.length === 0 && problemsOf(plainer)?.length === 0) best = plainer;
    else for (const { node, way } of ways) attempts.giveUp(node, way);
  }
  return best;
}

function scopeOf(node: ts.Node): ts.Node {
  return enclosingFunction(node) ?? node.getSourceFile();
}

function seesState({ group }: Scene, names: ClassNames, { node }: Read): boolean {
  return (
    contains(group.study.subject.declaration, node) ||
    (ts.isThisExpression(node.expression) && names.visibility !== 'private')
  );
}

/** `done` collects the reads that were rewritten as a part of one condition. */
function rewriteRead(scene: Scene, names: ClassNames, { node, axis }: Read, done: Set<ts.Node>): boolean {
  const { draft, layout, flow, group } = scene;
  const edits = draft.editsAt(node);
  if (!isReplaced(layout, axis)) {
    draft.replace(node, fieldIn(scene, names.stateAt(node), axis, edits.manner).code);
    return true;
  }
  if (ts.isOptionalChain(node)) return false;
  const readOf: ReadOf = (other) => {
    const read = group.facts.reads.get(other);
    const isSame =
      other === node ||
      (isPure(node) && isAccess(other) && read?.owner.getText() === node.expression.getText());
    return read && isSame && isReplaced(layout, read.axis) ? read.axis : undefined;
  };
  const condition = conditionAround(node, (other) => readOf(other) !== undefined);
  const split = (rows: RowSet): RowSet[] =>
    [true, false].map(
      (holds) =>
        new Set(
          [...rows].filter((row) => canMeet(group, [{ kind: 'test', test: condition, holds }], row, readOf)),
        ),
    );
  const [first = { node }] = group.facts.readsIn(condition);
  const near = split(flow.rowsAt(first.node));
  const [yes = flow.all, no = flow.all] = near.every(({ size }) => size > 0) ? near : split(flow.all);
  const test = testBetween(scene, names.stateAt(node), yes, no, edits.manner);
  if (!test) return false;
  const isShort = edits.textOf(test.code).split(/&&|\|\|/).length <= 2;
  if (!isShort || !(test.precedence === Precedence.equality || isPure(node))) return false;
  draft.replaceExpression(condition, test);
  for (const read of group.facts.readsIn(condition)) done.add(read.node);
  return true;
}

/** The compiler does not look into a getter such as `isConnected`, so the test that it makes takes its place. */
function inlineGuards(scene: Scene, names: ClassNames, fn: ts.Node): void {
  const { draft, flow } = scene;
  for (const [guard, { yes, no }] of flow.guards) {
    if (scopeOf(guard) !== fn) continue;
    const target = isNot(guard.parent) ? guard.parent : guard;
    const [passing, failing] = target === guard ? [yes, no] : [no, yes];
    const test = testBetween(scene, `this.${names.field}`, passing, failing, draft.editsAt(guard).manner);
    if (test) draft.replaceExpression(target, test);
  }
}
