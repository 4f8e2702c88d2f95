import * as ts from 'typescript/ast';
import { calleeName, isAccess, isFunction, unwrap, type FunctionNode } from '../../../syntax/nodes';
import type { Run } from './change';
import { NO_ROWS, union, type RowSet } from './group';

/** Asynchronous work whose writes happen in their order, with none of an earlier start between them. */
export interface Task {
  readonly runs: ReadonlySet<Run>;
  /** What starts it: the call of a function, with any `then`, `catch` and `finally`. */
  readonly call: ts.CallExpression;
  /** The function that is called, where it is written for this one call. */
  readonly own: FunctionNode | undefined;
  /** That function and the handlers. */
  readonly functions: readonly FunctionNode[];
  /** The truth of an expression that tells that the task is over, once it is. */
  readonly cancelledWhen: (node: ts.Expression) => boolean | undefined;
}

/** The rows in which a function's promise is fulfilled, and those in which it is rejected. */
export interface Ends {
  readonly done: RowSet;
  readonly failed: RowSet;
}

export function chainOf(node: ts.Expression): { start: ts.Expression; links: ts.CallExpression[] } {
  const call = unwrap(node);
  const isLink =
    ts.isCallExpression(call) &&
    isAccess(call.expression) &&
    /^(then|catch|finally)$/.test(calleeName(call) ?? '');
  if (!isLink) return { start: call, links: [] };
  const { start, links } = chainOf(call.expression.expression);
  return { start, links: [...links, call] };
}

/** Takes the rows through a task. `wait` adds what other code can do meanwhile. */
export function followTask(
  { call, own }: Task,
  rows: RowSet,
  run: (fn: FunctionNode, rows: RowSet) => Ends,
  wait: (rows: RowSet) => RowSet,
): void {
  const through = (handler: ts.Expression | undefined, from: RowSet, otherwise: Ends): Ends => {
    if (!handler) return otherwise;
    return isFunction(handler) ? run(handler, wait(from)) : { done: from, failed: from };
  };
  let { done, failed } = own ? run(own, rows) : { done: rows, failed: rows };
  for (const link of chainOf(call).links) {
    const [first, second] = link.arguments;
    const name = calleeName(link);
    const onDone = through(name === 'catch' ? undefined : first, done, { done, failed: NO_ROWS });
    const onFailed = through(name === 'then' ? second : first, failed, { done: NO_ROWS, failed });
    const goesOn = name !== 'finally';
    done = goesOn ? union(onDone.done, onFailed.done) : onDone.done;
    failed = [onDone.failed, onFailed.failed, goesOn ? NO_ROWS : onFailed.done].reduce(union);
  }
}
