// useEffect(() => {
//   let cancelled = false;
//   load(id).then((user) => { if (!cancelled) setUser(user); });
//   return () => { cancelled = true; };
// }, [id]);
import * as ts from 'typescript/ast';
import { conditionsAt } from '../../../syntax/conditions';
import {
  calleeName,
  constantOf,
  contains,
  enclosingFunction,
  isFunction,
  isOperator,
  soleResult,
  spelling,
  unwrap,
  type FunctionNode,
} from '../../../syntax/nodes';
import { declarationOf, isConstant, referencesTo } from '../../../syntax/scopes';
import { isAssigned } from '../../reason/effects';
import { isAndOr, isNot } from '../../text/expressions';
import { lastOf, type Run } from '../state/change';
import { functionOf } from '../state/interference';
import { isSuspension, someIn } from '../state/quiet';
import { chainOf, type Task } from '../state/task';

/**
 * The one request of an effect whose clean-up cancels it. Where each later write checks for that first, no write of
 * an earlier run of the effect can come between those of this one.
 */
export function taskOf(effect: FunctionNode, allRuns: readonly Run[]): Task | undefined {
  const { body, parent } = effect;
  if (
    !ts.isCallExpression(parent) ||
    !/^use(Layout)?Effect$/.test(calleeName(parent) ?? '') ||
    !body ||
    !ts.isBlock(body)
  )
    return undefined;
  const last = body.statements.at(-1);
  const cleanUp = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const cancelledWhen = cleanUp && isFunction(cleanUp) ? cancellationIn(cleanUp, effect) : undefined;
  if (!last || !cancelledWhen) return undefined;
  const runs = allRuns.filter((run) => contains(effect, lastOf(run).node));
  const later = runs.filter((run) => functionOf(run) !== effect && functionOf(run) !== cleanUp);
  const launch = body.statements
    .flatMap((statement) => launchIn(statement) ?? [])
    .find(({ functions }) => later.every((run) => functions.some((fn) => fn === functionOf(run))));
  const isHandedOn = runs.some((run) => ts.isIdentifier(lastOf(run).node));
  if (!launch || later.length === 0 || isHandedOn) return undefined;
  const isChecked = (run: Run): boolean => {
    const { node } = run.changes[0];
    const fn = enclosingFunction(node);
    const checks = conditionsAt(node).flatMap((one) =>
      one.kind === 'test' && rulesOut(one.test, one.holds, cancelledWhen) ? [one.test] : [],
    );
    const since = Math.max(-1, ...checks.map(({ end }) => end));
    const loop = ts.findAncestor(
      node,
      (above) => ts.isIterationStatement(above, false) && !checks.some((check) => contains(above, check)),
    );
    const waits =
      fn?.body !== undefined &&
      someIn(
        fn.body,
        (inner) => isSuspension(inner) && inner.end > since && inner.pos < (loop ?? lastOf(run).node).end,
      );
    return !waits && (since >= 0 || fn === launch.own);
  };
  const isLast = body.statements.every(
    (statement) =>
      statement === last ||
      statement.end <= launch.call.pos ||
      contains(statement, launch.call) ||
      !someIn(
        statement,
        (node) => ts.isReturnStatement(node) || runs.some((run) => lastOf(run).node === node),
      ),
  );
  return isLast && later.every(isChecked) ? { ...launch, runs: new Set(runs), cancelledWhen } : undefined;
}

function launchIn(statement: ts.Statement): Pick<Task, 'call' | 'own' | 'functions'> | undefined {
  const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const call = expression && (ts.isVoidExpression(expression) ? expression.expression : expression);
  if (!call || !ts.isCallExpression(call)) return undefined;
  const { start, links } = chainOf(call);
  const own = ts.isCallExpression(start) ? calledOnce(start) : undefined;
  const handlers = links.flatMap((link) =>
    link.arguments.flatMap((argument): FunctionNode[] => (isFunction(argument) ? [argument] : [])),
  );
  return { call, own, functions: [...(own ? [own] : []), ...handlers] };
}

function calledOnce(call: ts.CallExpression): FunctionNode | undefined {
  const callee = unwrap(call.expression);
  const local = ts.isIdentifier(callee) ? declarationOf(callee) : undefined;
  const isOnce =
    local && enclosingFunction(local) === enclosingFunction(call) && referencesTo(local).length === 1;
  const fn = isOnce ? (isConstant(local) ? local.initializer : local) : callee;
  return fn && isFunction(fn) && !fn.asteriskToken ? fn : undefined;
}

/** The truth that a test has once the clean-up has run, for the flag that it sets or the controller that it aborts. */
function cancellationIn(cleanUp: FunctionNode, effect: FunctionNode): Task['cancelledWhen'] | undefined {
  const { body } = cleanUp;
  const sole = soleResult(cleanUp);
  const steps = sole
    ? [sole]
    : body && ts.isBlock(body) && !someIn(body, ts.isReturnStatement)
      ? body.statements.filter(ts.isExpressionStatement).map(({ expression }) => expression)
      : [];
  const tests = steps
    .map((step) => unwrap(ts.isVoidExpression(step) ? step.expression : step))
    .flatMap((step) => {
      const isFlag = ts.isBinaryExpression(step) && isOperator(step, ts.SyntaxKind.EqualsToken);
      const name = isFlag
        ? step.left
        : ts.isCallExpression(step) &&
            ts.isPropertyAccessExpression(step.expression) &&
            calleeName(step) === 'abort'
          ? step.expression.expression
          : undefined;
      const local = name && ts.isIdentifier(name) ? declarationOf(name) : undefined;
      const truth = isFlag ? constantOf(step.right)?.value : true;
      if (!name || !local || enclosingFunction(local) !== effect || typeof truth !== 'boolean') return [];
      const isOnlyWrite = referencesTo(local).every((use) => use === name || !isAssigned(use));
      return isOnlyWrite
        ? [{ local, truth, text: isFlag ? name.getText() : `${name.getText()}.signal.aborted` }]
        : [];
    });
  if (tests.length === 0) return undefined;
  return (node) =>
    tests.find(
      ({ local, text }) =>
        spelling(node) === text &&
        someIn(node, (inner) => ts.isIdentifier(inner) && declarationOf(inner) === local),
    )?.truth;
}

function rulesOut(test: ts.Expression, holds: boolean, cancelledWhen: Task['cancelledWhen']): boolean {
  const node = unwrap(test);
  if (isNot(node)) return rulesOut(node.operand, !holds, cancelledWhen);
  if (!ts.isBinaryExpression(node) || !isAndOr(node)) return cancelledWhen(node) === !holds;
  const tellsBoth = isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken) === holds;
  return (
    tellsBoth && (rulesOut(node.left, holds, cancelledWhen) || rulesOut(node.right, holds, cancelledWhen))
  );
}
