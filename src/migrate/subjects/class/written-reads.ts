// Before:  this.watcher = new Watcher();
//          this.watcher.start();
// After:   const watcher = new Watcher();
//          this.state = { ...this.state, watcher };
//          watcher.start();
import * as ts from 'typescript/ast';
import { constantOf, contains, enclosingFunction, isAccess, unwrap } from '../../../syntax/nodes';
import { declarationOf, identifiersNamed } from '../../../syntax/scopes';
import { isFixed } from '../../reason/effects';
import { statementsAfter } from '../../text/statements';
import { evaluatedBy, finalChanges, lastOf, type Change, type Run } from '../state/change';
import { isOwn } from '../state/interference';
import { someIn } from '../state/quiet';
import { statementOf } from '../state/runs';
import type { Scene } from '../state/scene';

/** The reads that are sure to get what a run has just written, each with that write. */
export function writtenReads(scene: Scene): Map<ts.Node, Change> {
  return new Map(scene.runs.filter(isOwn).flatMap((run) => readsAfter(scene, run)));
}

/** Whether all the reads of a written value take its constant: one needs it, or a spread does, and none fails with it. */
export function prefersConstant(
  { draft, group, quiet, runs }: Scene,
  written: ReadonlyMap<ts.Node, Change>,
  change: Change,
): boolean {
  const reads = [...written.keys()].filter((node) => written.get(node) === change);
  const hasFailed = (way: string): boolean => reads.some((node) => draft.attempts.hasGivenUp(node, way));
  const run = runs.find(({ changes }) => changes.includes(change));
  const value = evaluatedBy(change);
  const precedesSpread = run && value && finalChanges(run).length < group.axes.length && !quiet.holds(value);
  return (precedesSpread === true || hasFailed('direct')) && !hasFailed('written');
}

function readsAfter({ group, flow }: Scene, run: Run): [ts.Node, Change][] {
  const start = statementOf(lastOf(run));
  const changes = finalChanges(run).filter((change) => run.changes.includes(change) && canBeNamed(change));
  if (!start || changes.length === 0) return [];
  const later = statementsAfter(start);
  return [...group.facts.reads.values()].flatMap(({ node, axis, owner }): [ts.Node, Change][] => {
    const change = changes.find((one) => one.axis === axis);
    const at = later.findIndex((statement) => contains(statement, node));
    if (!change || at < 0 || !isAccess(node) || !ts.isThisExpression(owner)) return [];
    if (enclosingFunction(node) !== enclosingFunction(start) || isHidden(change, later)) return [];
    const loop = ts.findAncestor(
      node,
      (above) =>
        ts.isIterationStatement(above, false) && above.pos >= start.end && above.end <= (later[at]?.end ?? 0),
    );
    const isLooped = loop !== undefined;
    const isDisturbed = later
      .slice(0, at + 1)
      .some((statement) =>
        someIn(statement, (inner) => (isLooped || inner.end <= node.pos) && flow.mayWrite(inner)),
      );
    return isDisturbed ? [] : [[node, change]];
  });
}

function canBeNamed({ given, node, axis }: Change): boolean {
  return (
    axis.kind !== 'flag' && given.kind === 'expression' && given.node !== node && !constantOf(given.node)
  );
}

/** Whether later code declares a name again that the value is spelled with. */
function isHidden({ given }: Change, later: readonly ts.Node[]): boolean {
  if (given.kind !== 'expression' || !isFixed(given.node)) return false;
  const value = unwrap(given.node);
  return (
    !ts.isIdentifier(value) ||
    later.some((statement) =>
      identifiersNamed(statement, value.text).some((name) => declarationOf(name) !== declarationOf(value)),
    )
  );
}
