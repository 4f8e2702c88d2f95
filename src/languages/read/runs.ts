import { assign, assume, joinBranches, limit, negate, type Branches } from '../../evidence/facts/world';
import { PRESENT, TRUE } from '../../model/axis';
import { roleOf } from '../../model/vocabulary';
import { calledName, childrenOf, encloses, receiverOf, type Code, type CodeOf } from '../syntax';
import type { Usage } from './assumptions';
import { mayWork, timingOf, type Timing } from './calls';
import { Constructions } from './constructions';
import { depthOf, NOBODY, UNTOUCHED, type Frame, type Run } from './frame';
import type { Helpers } from './helpers';
import type { Reading } from './reading';
import { Recorder } from './recorder';
import type { Write } from './survey';
import { SEE_THROUGH } from './typer';

/** Where a run is, and where it goes when it leaves early. */
interface Context {
  readonly frame: Frame;
  readonly returned: Run[];
  readonly thrown: Run[];
  readonly broken: Run[];
  readonly continued: Run[];
  readonly deferred: Code[];
  readonly isTried?: boolean;
  /** What is returned here becomes the followed value. */
  readonly isGiven?: boolean;
}

const DEEPEST_CALL = 3;

/** Follows one value through a routine, and reports each state that something can see. */
export class Runner {
  readonly constructions: Constructions;
  private readonly recorder: Recorder;

  constructor(
    private readonly reading: Reading,
    private readonly helpers: Helpers,
    private readonly root: Frame,
    isMuted: boolean,
  ) {
    this.recorder = new Recorder(reading, root, isMuted);
    this.constructions = new Constructions(reading, (frame, runs) =>
      this.body(frame.uses.routine.body, runs, contextFor(frame)),
    );
  }

  run(runs: Run[]): void {
    const { routine } = this.root.uses;
    const context = contextFor(this.root);
    const ended = this.body(routine.body, runs, context);
    this.recorder.observe([...ended.map(published), ...context.thrown]);
  }

  /** The body of a function or a lambda. Only what it throws goes further. */
  private body(code: Code, runs: Run[], caller: Context, isGiven = false): Run[] {
    const context = { ...contextFor(caller.frame), isTried: caller.isTried, isGiven };
    const ended = isGiven ? this.give(code, runs, context) : this.step(code, runs, context);
    const leave = (leaving: Run[]): Run[] =>
      context.deferred.reduceRight(
        (current, deferred) => this.step(deferred, current, contextFor(caller.frame)),
        bound(leaving),
      );
    caller.thrown.push(...leave(context.thrown));
    return leave([...ended, ...context.returned]);
  }

  private step(code: Code | undefined, runs: Run[], context: Context, usage: Usage = 'plain'): Run[] {
    if (!code || runs.length === 0) return runs;
    const { frame } = context;
    const { uses, owner } = frame;
    const inside = (): Run[] =>
      childrenOf(code).reduce((current, child) => bound(this.step(child, current, context)), runs);
    const write = uses.writes.get(code);
    if (write?.owner === owner) {
      const operands =
        code.kind === 'assign'
          ? [code.value]
          : code.kind === 'call'
            ? code.args.map(({ value }) => value)
            : [];
      return this.write(
        code,
        write,
        operands.reduce(
          (current, one) => this.step(one.kind === 'lambda' ? one.body : one, current, context),
          runs,
        ),
        frame,
      );
    }
    if (uses.reads.get(code)?.owner === owner) return this.recorder.read(code, usage, runs, frame);
    if (uses.made.has(code)) return this.standalone(code, inside(), context);
    switch (code.kind) {
      case 'name':
        return this.isOwner(code, frame) && owner.includes('#')
          ? this.recorder.observe(runs.map(published))
          : runs;
      case 'member':
        return code.of && this.isOwner(code.of, frame)
          ? runs
          : this.step(code.of, runs, context, this.usageBelow(code, usage, frame));
      case 'force':
        return this.step(code.value, runs, context, 'forced');
      case 'lend':
        // An empty value that is lent at once is there for a decoder to fill in.
        return this.isOwner(code.value, frame) && runs.every(isBlank) ? this.recorder.forget(runs) : inside();
      case 'not':
      case 'and':
      case 'or':
      case 'bind':
      case 'equals':
        return this.unlessChanged(runs, () => Object.values(this.test(code, runs, context)).flat());
      case 'fallback':
        return this.unlessChanged(runs, () => {
          const { yes, no } = this.test({ ...code, kind: 'bind', name: '', value: code.left }, runs, context);
          return [...yes, ...this.step(code.right, no, context)];
        });
      case 'if':
        return this.unlessChanged(runs, () =>
          this.fork(code, runs, context, (next, taken) => this.step(next, taken, context)),
        );
      case 'block':
        return this.block(code, runs, context, (last, current, inner) => this.step(last, current, inner));
      case 'let':
      case 'assign':
        return this.assignment(code, runs, context);
      case 'await': {
        const paused = this.recorder.observe(this.step(code.value, runs, { ...context, isTried: false }));
        context.thrown.push(...paused);
        return paused;
      }
      case 'exit': {
        const leaving =
          code.value && context.isGiven && code.how === 'return'
            ? this.give(code.value, runs, context)
            : inside();
        const ways = {
          return: context.returned,
          throw: context.thrown,
          break: context.broken,
          continue: context.continued,
          never: new Array<Run>(),
        };
        ways[code.how].push(...leaving);
        if (code.how !== 'never') this.recorder.changes++;
        return [];
      }
      case 'try':
        return this.try(code, runs, context);
      case 'loop':
        return this.loop(code.value, runs, context);
      case 'defer':
        if (!context.deferred.includes(code.value)) context.deferred.push(code.value);
        return runs;
      case 'lambda':
        return this.lambda(code, 'callback', runs, context);
      case 'call':
        return this.call(code, runs, context, usage);
      default:
        return inside();
    }
  }

  /** Branches that only read would leave the runs split for nothing. */
  private unlessChanged(runs: Run[], work: () => Run[]): Run[] {
    const before = this.recorder.changes;
    const after = work();
    return this.recorder.changes === before ? runs : bound(after);
  }

  private test(code: Code, runs: Run[], context: Context): Branches<Run> {
    if (code.kind === 'not') return negate(this.test(code.value, runs, context));
    if (code.kind === 'and' || code.kind === 'or') {
      const flip = code.kind === 'and' ? (both: Branches<Run>): Branches<Run> => both : negate;
      const left = flip(this.test(code.left, runs, context));
      const right = flip(this.test(code.right, left.yes, context));
      return flip({ yes: right.yes, no: bound([...left.no, ...right.no]) });
    }
    const operands = code.kind === 'bind' || code.kind === 'equals' ? childrenOf(code) : [code];
    const ready = operands.reduce(
      (current, one) =>
        this.isOwner(one, context.frame) ? current : this.step(one, current, context, 'checked'),
      runs,
    );
    return joinBranches(ready.map((run) => this.reading.logic.branch(code, run, context.frame)));
  }

  private fork(
    code: CodeOf<'if'>,
    runs: Run[],
    context: Context,
    next: (code: Code, runs: Run[]) => Run[],
  ): Run[] {
    const { yes, no } = this.test(code.test, runs, context);
    this.recorder.condition(code, runs, { yes, no }, context.frame);
    return [...next(code.yes, bound(yes)), ...(code.no ? next(code.no, bound(no)) : no)];
  }

  private block(
    code: CodeOf<'block'>,
    runs: Run[],
    outer: Context,
    finish: (last: Code, runs: Run[], context: Context) => Run[],
  ): Run[] {
    const context = code.endsBreak ? { ...outer, broken: [] } : outer;
    const ended = code.body.reduce(
      (current, one, index) =>
        bound(
          index === code.body.length - 1 ? finish(one, current, context) : this.step(one, current, context),
        ),
      runs,
    );
    return code.endsBreak ? [...ended, ...context.broken] : ended;
  }

  private loop(code: Code, runs: Run[], outer: Context): Run[] {
    const context: Context = { ...outer, broken: [], continued: [] };
    // The loop's variables are new each time round, so what was assumed of them no longer holds.
    const once = [...this.step(code, runs, context), ...context.continued].map((run) => ({
      ...run,
      atoms: UNTOUCHED.atoms,
    }));
    return this.helpers.writesIn(code, outer.frame) ? bound([...runs, ...once, ...context.broken]) : runs;
  }

  private try({ body, handlers, cleanup }: CodeOf<'try'>, runs: Run[], outer: Context): Run[] {
    const leaving: Context = {
      ...contextFor(outer.frame),
      deferred: outer.deferred,
      isTried: outer.isTried,
      isGiven: outer.isGiven,
    };
    const inner: Context = { ...leaving, thrown: [], isTried: !hasAwait(body) };
    const tried = this.step(body, runs, inner);
    const failed = bound(inner.thrown.length > 0 ? inner.thrown : runs);
    const caught = handlers.flatMap((handler) => this.step(handler, failed, leaving));
    if (handlers.length === 0) leaving.thrown.push(...failed);
    for (const way of ['returned', 'thrown', 'broken', 'continued'] as const) {
      outer[way].push(...this.step(cleanup, bound(leaving[way]), outer));
    }
    return this.step(cleanup, bound([...tried, ...caught]), outer);
  }

  private call(code: CodeOf<'call'>, runs: Run[], context: Context, usage: Usage): Run[] {
    const { frame } = context;
    const [receiver, name] = [receiverOf(code), calledName(code)];
    const last = code.args.at(-1)?.value;
    if (receiver && last && this.isOwner(receiver, frame) && !frame.uses.calls.has(code)) {
      if (last.kind === 'lambda' && /^(update|updateAndGet|getAndUpdate)$/.test(name))
        return this.body(last.body, runs, context, true);
      if (/^(emit|tryEmit|setValue|postValue|send|onNext|set)$/.test(name) && frame.uses.made.has(last))
        return this.give(last, runs, context);
    }
    const lambdas = code.args.flatMap(({ value }) => (value.kind === 'lambda' ? value : []));
    const values = code.args.flatMap(({ value }) => (value.kind === 'lambda' ? [] : value));
    let current = values.reduce(
      (all, one) => this.step(one, all, context),
      this.step(code.callee, runs, context, usage),
    );

    const helper = depthOf(frame) < DEEPEST_CALL ? this.helpers.calledBy(code, frame) : undefined;
    if (helper) {
      const inner = {
        ...context,
        frame: this.constructions.frameFor(helper.site, code, frame, helper.owner),
      };
      current = this.body(helper.site.routine.body, current, inner);
    } else if (lambdas.length === 0 && mayWork(code, frame.uses.unit.language === 'go')) {
      if (current.some((run) => this.isAtWork(run, code, frame))) current = this.recorder.observe(current);
      if (context.isTried) context.thrown.push(...current);
    }
    const isSafe = code.callee.kind === 'member' && code.callee.isSafe && receiver;
    return lambdas.reduce((all, one) => {
      if (!isSafe) return this.lambda(one, timingOf(code), all, context);
      return this.unlessChanged(all, () => {
        const { yes, no } = joinBranches(
          all.map((run) =>
            this.reading.logic.branch({ ...code, kind: 'bind', name: '', value: receiver }, run, frame),
          ),
        );
        return [...this.lambda(one, timingOf(code), yes, context), ...no];
      });
    }, current);
  }

  /** Whether a run has raised a flag that the routine lowers after this call. */
  private isAtWork({ pending, to }: Run, call: Code, { uses }: Frame): boolean {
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

  private lambda(code: CodeOf<'lambda'>, timing: Timing, runs: Run[], context: Context): Run[] {
    const { frame } = context;
    const detached = contextFor(frame);
    if (!this.helpers.writesIn(code, frame)) {
      const ready =
        timing === 'now' && runs.some((run) => this.isAtWork(run, code, frame))
          ? this.recorder.observe(runs)
          : runs;
      this.recorder.aside(() =>
        this.body(
          code.body,
          ready.map((run) => ({ ...run, pending: [] })),
          detached,
        ),
      );
      return ready;
    }
    if (timing === 'now') return this.body(code.body, runs, context);
    if (timing === 'repeatedly') return bound([...runs, ...this.body(code.body, runs, context)]);
    if (timing === 'success' || timing === 'failure') {
      const outcome = (holds: boolean): Run[] => runs.flatMap((run) => assume(run, 'the outcome', holds));
      return bound([
        ...this.body(code.body, outcome(timing === 'success'), context),
        ...outcome(timing !== 'success'),
      ]);
    }
    const seen = this.recorder.observe(frame.owner.includes('#') ? runs.map(published) : runs);
    // A listener that a constructor sets up finds whatever the value has become by then.
    const entering = seen.map((run) =>
      run.isPrivate || (timing === 'callback' && run.fresh) ? UNTOUCHED : run,
    );
    this.recorder.observe([...this.body(code.body, bound(entering), detached), ...detached.thrown]);
    return seen;
  }

  private assignment(code: CodeOf<'let' | 'assign'>, runs: Run[], context: Context): Run[] {
    const { frame } = context;
    const target = code.kind === 'assign' ? code.target : code;
    const isAlias = code.value !== undefined && this.isOwner(code.value, frame);
    if (isAlias) return runs;
    if (code.value && this.isOwner(target, frame)) {
      const isLocal = /^\w+#\d+$/.test(frame.owner);
      const before =
        isLocal && code.kind === 'let'
          ? this.recorder.observe(runs).map(({ atoms }) => ({ ...UNTOUCHED, atoms }))
          : runs;
      return this.give(
        code.value,
        before,
        context,
        isLocal && !frame.uses.unit.text.startsWith('*', code.start),
      );
    }
    const after = this.step(
      target.kind === 'member' ? target : undefined,
      this.step(code.value, runs, context),
      context,
    );
    const stale = this.reading.logic.atomFor(target, frame);
    return after.map((run) => {
      const kept = [...run.atoms].filter(([atom]) => !atom.startsWith(stale));
      if (kept.length === run.atoms.size) return run;
      this.recorder.changes++;
      return { ...run, atoms: new Map(kept) };
    });
  }

  /** Makes the value of some code the followed one. */
  private give(code: Code, runs: Run[], context: Context, isLocal = false): Run[] {
    const { frame } = context;
    if (runs.length === 0 || this.isOwner(code, frame)) return runs;
    if (code.kind === 'if')
      return this.fork(code, runs, context, (next, taken) => this.give(next, taken, context, isLocal));
    if (code.kind === 'block')
      return this.block(code, runs, context, (last, current, inner) =>
        this.give(last, current, inner, isLocal),
      );
    if (code.kind === 'some') return this.give(code.value, runs, context, isLocal);
    const isMade = frame.uses.made.has(code);
    const ready = this.recorder.observe(
      (isMade ? childrenOf(code) : [code]).reduce(
        (current, one) => this.operand(one, current, context),
        runs,
      ),
    );
    const built = this.constructions.build(code, ready, frame);
    return built ? this.recorder.replace(code, built, frame, isLocal) : this.recorder.forget(ready);
  }

  /** A copy does not hand out the value that it starts from. */
  private operand(code: Code, runs: Run[], context: Context): Run[] {
    return this.isOwner(code, context.frame) ? runs : this.step(code, runs, context);
  }

  private standalone(code: Code, runs: Run[], { frame }: Context): Run[] {
    const isDelegation = code.kind === 'make' && code.type === 'this';
    if (isDelegation && frame.owner !== NOBODY) {
      const built = this.constructions.build(code, runs, frame) ?? [];
      return this.recorder.replace(code, built, frame, true);
    }
    if (!isDelegation && !frame.caller && this.belongsHere(code, frame)) {
      this.recorder.construction(code, this.constructions.build(code, runs, frame) ?? [], frame);
    }
    return runs;
  }

  /** A construction that starts from a value, or reads one, is worked out while that value is followed. */
  private belongsHere(code: Code, frame: Frame): boolean {
    const { uses, owner } = frame;
    if (owner === NOBODY) return !this.reading.done.has(code);
    const base = uses.made.get(code)?.base;
    return base
      ? this.isOwner(base, frame)
      : [...uses.reads].some(([read, access]) => access.owner === owner && encloses(code, read));
  }

  private write(code: Code, { axis, value }: Write, runs: Run[], frame: Frame): Run[] {
    const place = this.recorder.write(code, frame);
    const cases = runs.flatMap((run) => this.reading.logic.valueOf(value, axis, run, frame));
    return bound(
      cases.map(({ world, values, isGuess }) => ({
        ...assign(world, axis.field, values, isGuess),
        pending: [...world.pending, { field: axis.field, place }],
      })),
    );
  }

  /** How the value before a `.` is used. Python, Java and Go crash on nothing there; the others do not compile. */
  private usageBelow({ name, isSafe, of }: CodeOf<'member'>, usage: Usage, frame: Frame): Usage {
    if (SEE_THROUGH.test(name) && frame.uses.unit.language === 'rust') return usage;
    if (isSafe) return 'checked';
    if (of && this.reading.logic.axisRead(of, frame)?.source.holder === 'optional')
      return name === 'get' ? 'forced' : 'checked';
    return /python|java|go/.test(frame.uses.unit.language) ? 'forced' : 'plain';
  }

  private isOwner(code: Code, { uses, owner }: Frame): boolean {
    const isNamed = /^(name|member|let|force|lend|call)$/.test(code.kind);
    return owner !== NOBODY && isNamed && this.reading.surveyor.spell(code, uses) === owner;
  }
}

function contextFor(frame: Frame): Context {
  return { frame, returned: [], thrown: [], broken: [], continued: [], deferred: [] };
}

function published(run: Run): Run {
  return run.isPrivate ? { ...run, isPrivate: false } : run;
}

function isBlank({ isPrivate, pending, to }: Run): boolean {
  const isResting = Object.values(to).every(
    ([value, other]) => !other && value !== TRUE && value !== PRESENT,
  );
  return isPrivate && isResting && pending.every(({ place }) => place === pending[0]?.place);
}

function bound(runs: Run[]): Run[] {
  return runs.length < 2
    ? runs
    : limit([...new Set(runs)], (run) => `${run.pending[0]?.place.start} ${run.fresh}`);
}

function hasAwait(code: Code): boolean {
  return code.kind === 'await' || (code.kind !== 'lambda' && childrenOf(code).some(hasAwait));
}
