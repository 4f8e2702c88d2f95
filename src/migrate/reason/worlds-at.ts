import * as ts from 'typescript/ast';
import { conditionsAt, type Condition } from '../../syntax/conditions';
import { constantInitializer } from '../../syntax/scopes';
import { wordsOf } from '../text/names';
import { Evaluator, type Assumptions } from './evaluator';
import { explore } from './explore';

/**
 * Runs a function in every world that passes the conditions on the way to a node. Only the conditions that
 * share a name with `topics` are looked at. Undefined where there are too many worlds.
 */
export function worldsAt<T>(
  assumptions: Assumptions,
  anchor: ts.Node,
  topics: readonly ts.Node[],
  run: (evaluator: Evaluator) => T,
): T[] | undefined {
  const names = new Set(topics.flatMap((topic) => namesIn(topic, assumptions)));
  const conditions = conditionsAt(anchor, 'file').filter((condition) => {
    const tested = condition.kind === 'test' ? condition.test : condition.value;
    // A function that is only named like an assertion may not throw.
    return (
      !ts.isCallExpression(tested.parent) && namesIn(tested, assumptions).some((name) => names.has(name))
    );
  });
  const onGroup = conditions.filter((one) =>
    assumptions.facts.mentionsGroup(one.kind === 'test' ? one.test : one.value),
  );
  return (
    worldsUnder(assumptions, anchor, conditions, run) ??
    worldsUnder(assumptions, anchor, onGroup, run) ??
    worldsUnder(assumptions, anchor, [], run)
  );
}

export function worldsUnder<T>(
  assumptions: Assumptions,
  anchor: ts.Node,
  conditions: readonly Condition[],
  run: (evaluator: Evaluator) => T,
): T[] | undefined {
  const keys = { ofValues: new Map<ts.Node, string>(), ofOwners: new Map<ts.Node, string>() };
  const inOrder = conditions.toReversed();
  const results = explore((world) => {
    const evaluator = new Evaluator(world, assumptions, anchor, keys);
    if (inOrder.every((condition) => isMet(condition, evaluator))) return [run(evaluator)];
    world.ruleOut();
    return [];
  });
  return results?.flat(1);
}

function isMet(condition: Condition, evaluator: Evaluator): boolean {
  if (condition.kind === 'test') return Boolean(evaluator.valueOf(condition.test)) === condition.holds;
  const value = evaluator.valueOf(condition.value);
  return (
    condition.labels.some((label) => evaluator.equals(value, evaluator.valueOf(label))) === condition.holds
  );
}

function namesIn(node: ts.Node, assumptions: Assumptions): string[] {
  const read = assumptions.facts.reads.get(node);
  if (read?.binding) return namesIn(read.owner, assumptions);
  if (ts.isObjectBindingPattern(node)) {
    const given = ts.isVariableDeclaration(node.parent) ? node.parent.initializer : undefined;
    return [`pattern@${node.pos}`, ...(given ? namesIn(given, assumptions) : [])];
  }
  if (ts.isPropertyAccessExpression(node))
    return ts.isThisExpression(node.expression) ? [node.getText()] : namesIn(node.expression, assumptions);
  if (ts.isIdentifier(node)) {
    const aliased = constantInitializer(node);
    const isShort = aliased && !ts.isCallExpression(aliased) && aliased.getWidth() < 200;
    return node.text === 'undefined' ? [] : [node.text, ...(isShort ? wordsOf(aliased.getText()) : [])];
  }
  const names: string[] = [];
  node.forEachChild((child) => void names.push(...namesIn(child, assumptions)));
  return names;
}
