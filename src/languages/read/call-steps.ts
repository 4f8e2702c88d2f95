// How runs pass through calls, and through the lambdas that calls are given.
import { assume, joinBranches } from '../../evidence/facts/world';
import { TRUE } from '../../model/axis';
import { roleOf } from '../../model/vocabulary';
import { calledName, receiverOf, type Code, type CodeOf } from '../syntax';
import type { Usage } from './assumptions';
import { mayWork, timingOf, type Timing } from './calls';
import { bound, contextFor, published, type Context } from './context';
import { depthOf, UNTOUCHED, type Frame, type Run } from './frame';
import type { Runner } from './runs';

const DEEPEST_CALL = 3;

export function stepCall(
  runner: Runner,
  code: CodeOf<'call'>,
  runs: Run[],
  context: Context,
  usage: Usage,
): Run[] {
  const { frame } = context;
  const [receiver, name] = [receiverOf(code), calledName(code)];
  const last = code.args.at(-1)?.value;
  if (receiver && last && runner.isOwner(receiver, frame) && !frame.uses.calls.has(code)) {
    if (last.kind === 'lambda' && /^(update|updateAndGet|getAndUpdate)$/.test(name))
      return runner.body(last.body, runs, context, true);
    if (/^(emit|tryEmit|setValue|postValue|send|onNext|set)$/.test(name) && frame.uses.made.has(last))
      return runner.give(last, runs, context);
  }
  const lambdas = code.args.flatMap(({ value }) => (value.kind === 'lambda' ? value : []));
  const values = code.args.flatMap(({ value }) => (value.kind === 'lambda' ? [] : value));
  let current = values.reduce(
    (all, one) => runner.step(one, all, context),
    runner.step(code.callee, runs, context, usage),
  );

  const helper = depthOf(frame) < DEEPEST_CALL ? runner.helpers.calledBy(code, frame) : undefined;
  if (helper) {
    const inner = {
      ...context,
      frame: runner.constructions.frameFor(helper.site, code, frame, helper.owner),
    };
    current = runner.body(helper.site.routine.body, current, inner);
  } else if (lambdas.length === 0 && mayWork(code, frame.uses.unit.language === 'go')) {
    if (current.some((run) => isAtWork(run, code, frame))) current = runner.recorder.observe(current);
    if (context.isTried) context.thrown.push(...current);
  }
  const isSafe = code.callee.kind === 'member' && code.callee.isSafe && receiver;
  return lambdas.reduce((all, one) => {
    if (!isSafe) return stepLambda(runner, one, timingOf(code), all, context);
    return runner.unlessChanged(all, () => {
      const { yes, no } = joinBranches(
        all.map((run) =>
          runner.reading.logic.branch({ ...code, kind: 'bind', name: '', value: receiver }, run, frame),
        ),
      );
      return [...stepLambda(runner, one, timingOf(code), yes, context), ...no];
    });
  }, current);
}

export function stepLambda(
  runner: Runner,
  code: CodeOf<'lambda'>,
  timing: Timing,
  runs: Run[],
  context: Context,
): Run[] {
  const { frame } = context;
  const detached = contextFor(frame);
  if (!runner.helpers.writesIn(code, frame)) {
    const ready =
      timing === 'now' && runs.some((run) => isAtWork(run, code, frame))
        ? runner.recorder.observe(runs)
        : runs;
    runner.recorder.aside(() =>
      runner.body(
        code.body,
        ready.map((run) => ({ ...run, pending: [] })),
        detached,
      ),
    );
    return ready;
  }
  if (timing === 'now') return runner.body(code.body, runs, context);
  if (timing === 'repeatedly') return bound([...runs, ...runner.body(code.body, runs, context)]);
  if (timing === 'success' || timing === 'failure') {
    const outcome = (holds: boolean): Run[] => runs.flatMap((run) => assume(run, 'the outcome', holds));
    return bound([
      ...runner.body(code.body, outcome(timing === 'success'), context),
      ...outcome(timing !== 'success'),
    ]);
  }
  const seen = runner.recorder.observe(frame.owner.includes('#') ? runs.map(published) : runs);
  // A listener that a constructor sets up finds whatever the value has become by then.
  const entering = seen.map((run) =>
    run.isPrivate || (timing === 'callback' && run.fresh) ? UNTOUCHED : run,
  );
  runner.recorder.observe([...runner.body(code.body, bound(entering), detached), ...detached.thrown]);
  return seen;
}

/** Whether a run has raised a flag that the routine lowers after this call. */
function isAtWork({ pending, to }: Run, call: Code, { uses }: Frame): boolean {
  return pending.some(({ field }) => {
    const isRaised = to[field]?.every((value) => value === TRUE || roleOf(value).role === 'progress');
    const isWrittenLater = [...uses.writes].some(
      ([code, { axis }]) => axis.field === field && code.end >= call.end,
    );
    return (
      isRaised &&
      (roleOf(field).role === 'progress' ||
        to[field]?.[0] !== TRUE ||
        (isWrittenLater && roleOf(field).role === 'none'))
    );
  });
}
