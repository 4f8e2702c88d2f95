// How runs pass through conditions, blocks, loops and `try`.
import { joinBranches, negate, type Branches } from '../../evidence/facts/world';
import { childrenOf, type Code, type CodeOf } from '../syntax';
import { bound, contextFor, type Context } from './context';
import { UNTOUCHED, type Run } from './frame';
import type { Runner } from './runs';

export function stepTest(runner: Runner, code: Code, runs: Run[], context: Context): Branches<Run> {
  if (code.kind === 'not') return negate(stepTest(runner, code.value, runs, context));
  if (code.kind === 'and' || code.kind === 'or') {
    const flip = code.kind === 'and' ? (both: Branches<Run>): Branches<Run> => both : negate;
    const left = flip(stepTest(runner, code.left, runs, context));
    const right = flip(stepTest(runner, code.right, left.yes, context));
    return flip({ yes: right.yes, no: bound([...left.no, ...right.no]) });
  }
  const operands = code.kind === 'bind' || code.kind === 'equals' ? childrenOf(code) : [code];
  const ready = operands.reduce(
    (current, one) =>
      runner.isOwner(one, context.frame) ? current : runner.step(one, current, context, 'checked'),
    runs,
  );
  return joinBranches(ready.map((run) => runner.reading.logic.branch(code, run, context.frame)));
}

export function stepFork(
  runner: Runner,
  code: CodeOf<'if'>,
  runs: Run[],
  context: Context,
  next: (code: Code, runs: Run[]) => Run[],
): Run[] {
  const { yes, no } = stepTest(runner, code.test, runs, context);
  runner.recorder.condition(code, runs, { yes, no }, context.frame);
  return [...next(code.yes, bound(yes)), ...(code.no ? next(code.no, bound(no)) : no)];
}

export function stepBlock(
  runner: Runner,
  code: CodeOf<'block'>,
  runs: Run[],
  outer: Context,
  finish: (last: Code, runs: Run[], context: Context) => Run[],
): Run[] {
  const context = code.endsBreak ? { ...outer, broken: [] } : outer;
  const ended = code.body.reduce(
    (current, one, index) =>
      bound(
        index === code.body.length - 1 ? finish(one, current, context) : runner.step(one, current, context),
      ),
    runs,
  );
  return code.endsBreak ? [...ended, ...context.broken] : ended;
}

export function stepLoop(runner: Runner, code: Code, runs: Run[], outer: Context): Run[] {
  const context: Context = { ...outer, broken: [], continued: [] };
  // The loop's variables are new each time round, so what was assumed of them no longer holds.
  const once = [...runner.step(code, runs, context), ...context.continued].map((run) => ({
    ...run,
    atoms: UNTOUCHED.atoms,
  }));
  return runner.helpers.writesIn(code, outer.frame) ? bound([...runs, ...once, ...context.broken]) : runs;
}

export function stepTry(
  runner: Runner,
  { body, handlers, cleanup }: CodeOf<'try'>,
  runs: Run[],
  outer: Context,
): Run[] {
  const leaving: Context = {
    ...contextFor(outer.frame),
    deferred: outer.deferred,
    isTried: outer.isTried,
    isGiven: outer.isGiven,
  };
  const inner: Context = { ...leaving, thrown: [], isTried: !hasAwait(body) };
  const tried = runner.step(body, runs, inner);
  const failed = bound(inner.thrown.length > 0 ? inner.thrown : runs);
  const caught = handlers.flatMap((handler) => runner.step(handler, failed, leaving));
  if (handlers.length === 0) leaving.thrown.push(...failed);
  for (const way of ['returned', 'thrown', 'broken', 'continued'] as const) {
    outer[way].push(...runner.step(cleanup, bound(leaving[way]), outer));
  }
  return runner.step(cleanup, bound([...tried, ...caught]), outer);
}

function hasAwait(code: Code): boolean {
  return code.kind === 'await' || (code.kind !== 'lambda' && childrenOf(code).some(hasAwait));
}
