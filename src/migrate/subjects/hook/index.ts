// Before:  const [isOpen, setIsOpen] = useState(false);
//          const [target, setTarget] = useState<Address | null>(null);
// After:   const [state, setState] = useState<DialogState>(CLOSED);
//          const { isOpen, target } = state;
import * as ts from 'typescript/ast';
import { conditionsAt } from '../../../syntax/conditions';
import { isFunction } from '../../../syntax/nodes';
import { isAndOr } from '../../text/expressions';
import { runOf } from '../state/change';
import { cleanUpFor } from '../state/clean-up';
import type { Group } from '../state/group';
import { canMeet, type ReadOf } from '../state/outcomes';
import type { Quiet } from '../state/quiet';
import { runsOf } from '../state/runs';
import type { Holder, Refuse, Scene } from '../state/scene';
import { rewriteDeclarations } from './declarations';
import { rewriteDependencies } from './dependencies';
import { findHooks } from './find';
import { homeOf, HookNames, sharedMembers } from './names';
import { Renders } from './renders';
import { checkRoundTrips, roundTripsOf } from './round-trips';
import { taskOf } from './tasks';
import { rewriteRun } from './updates';

const LONG_BLOCK = 10;

/** The related `useState` calls of a component or a hook. Their variables stay, so reads and dependency arrays do too. */
export function hookHolder(group: Group, quiet: Quiet, refuse: Refuse): Holder {
  const hooks = findHooks(group, refuse);
  const { declaration } = group.study.subject;
  const called = runsOf(group, quiet, hooks.calls);
  const renders = new Renders(group);
  const [first, ...others] = hooks.all.map(({ initial }) => initial);
  const initial = first && { ...runOf(first), changes: [first, ...others] as const };
  return {
    runs: [...called, ...hooks.all.flatMap(({ handedOut }) => handedOut ?? [])],
    initial,
    knowledge: { taskOf },
    follow(flow) {
      if (isFunction(declaration) && declaration.body) flow.follow(declaration.body);
    },
    write(scene) {
      const runs = scene.runs.filter(({ changes }) => hooks.calls.includes(changes[0]));
      const trips = roundTripsOf(scene, runs);
      const names = new HookNames(
        scene,
        hooks,
        sharedMembers(scene, trips, renders),
        renders,
        initial && homeOf(scene, initial, renders),
      );
      checkRoundTrips(scene, trips);
      cleanUpReads(scene);
      rewriteDependencies(scene, hooks);
      for (const run of runs) rewriteRun(scene, names, run);
      if (initial) rewriteDeclarations(scene, names, hooks, initial);
    },
  };
}

/** The variables of one render never change, so a test of one holds in the functions inside it too. */
function cleanUpReads(scene: Scene): void {
  const { group, flow } = scene;
  const reads = new Map<ts.Node, string>(
    group.study.uses.flatMap((use) => (use.kind === 'read' ? [[use.node, use.field]] : [])),
  );
  const readOf: ReadOf = (node) => group.facts.axisOf(reads.get(node) ?? '');
  const isOnGroup = (node: ts.Node): boolean =>
    readOf(node) !== undefined || node.forEachChild(isOnGroup) === true;
  for (const node of reads.keys()) {
    const axis = readOf(node);
    if (!axis || axis.kind === 'flag' || !ts.isExpression(node)) continue;
    const conditions = conditionsAt(node, 'file').filter((one) =>
      one.kind === 'test'
        ? isOnGroup(one.test) && !ts.isCallExpression(one.test.parent)
        : isOnGroup(one.value),
    );
    const isTold = conditions.some((one) => hasOtherField(one.kind === 'test' ? one.test : one.value));
    if (isTold && (ts.isNonNullExpression(node.parent) || !holdsIndentation(node)))
      cleanUpFor(
        scene,
        node,
        axis,
        new Set([...flow.all].filter((row) => canMeet(group, conditions, row, readOf))),
      )?.();

    function hasOtherField(test: ts.Node): boolean {
      return (readOf(test) ?? axis) !== axis || test.forEachChild(hasOtherField) === true;
    }
  }
}

/** Whether a read is in a wrapped condition before a long block of JSX, which a formatter would shift if that got shorter. */
function holdsIndentation(read: ts.Node): boolean {
  const slot = ts.findAncestor(read, ts.isJsxExpression)?.expression;
  if (!slot || !ts.isBinaryExpression(slot) || !isAndOr(slot) || read.end > slot.left.end) return false;
  return slot.left.getText().includes('\n') && slot.right.getText().split('\n').length > LONG_BLOCK;
}
