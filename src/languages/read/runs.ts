import { assign } from '../../evidence/facts/world';
import { PRESENT, TRUE } from '../../model/axis';
import { childrenOf, encloses, type Code, type CodeOf } from '../syntax';
import type { Usage } from './assumptions';
import { stepCall, stepLambda } from './call-steps';
import { Constructions } from './constructions';
import { bound, contextFor, published, type Context } from './context';
import { stepBlock, stepFork, stepLoop, stepTest, stepTry } from './control-steps';
import { NOBODY, UNTOUCHED, type Frame, type Run } from './frame';
import type { Helpers } from './helpers';
import type { Reading } from './reading';
import { Recorder } from './recorder';
import type { Write } from './uses';
import { SEE_THROUGH } from './typer';

const MOST_STEPS = 20_000;

/** A routine has more ways through it than are worth following. */
export class TooManyWays extends Error {}

/** Follows one value through a routine, and reports each state that something can see. */
export class Runner {
  /** One for each run, at each piece of code. */
  steps = 0;
  readonly constructions: Constructions;
  readonly recorder: Recorder;

  constructor(
    readonly reading: Reading,
    readonly helpers: Helpers,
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
  body(code: Code, runs: Run[], caller: Context, isGiven = false): Run[] {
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

  step(code: Code | undefined, runs: Run[], context: Context, usage: Usage = 'plain'): Run[] {
    if (!code || runs.length === 0) return runs;
    this.steps += runs.length;
    if (this.steps > MOST_STEPS) throw new TooManyWays();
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
        return this.unlessChanged(runs, () => Object.values(stepTest(this, code, runs, context)).flat());
      case 'fallback':
        return this.unlessChanged(runs, () => {
          const { yes, no } = stepTest(
            this,
            { ...code, kind: 'bind', name: '', value: code.left },
            runs,
            context,
          );
          return [...yes, ...this.step(code.right, no, context)];
        });
      case 'if':
        return this.unlessChanged(runs, () =>
          stepFork(this, code, runs, context, (next, taken) => this.step(next, taken, context)),
        );
      case 'block':
        return stepBlock(this, code, runs, context, (last, current, inner) =>
          this.step(last, current, inner),
        );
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
        return stepTry(this, code, runs, context);
      case 'loop':
        return stepLoop(this, code.value, runs, context);
      case 'defer':
        if (!context.deferred.includes(code.value)) context.deferred.push(code.value);
        return runs;
      case 'lambda':
        return stepLambda(this, code, 'callback', runs, context);
      case 'call':
        return stepCall(this, code, runs, context, usage);
      default:
        return inside();
    }
  }

  /** Branches that only read would leave the runs split for nothing. */
  unlessChanged(runs: Run[], work: () => Run[]): Run[] {
    const before = this.recorder.changes;
    const after = work();
    return this.recorder.changes === before ? runs : bound(after);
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
  give(code: Code, runs: Run[], context: Context, isLocal = false): Run[] {
    const { frame } = context;
    if (runs.length === 0 || this.isOwner(code, frame)) return runs;
    if (code.kind === 'if')
      return stepFork(this, code, runs, context, (next, taken) => this.give(next, taken, context, isLocal));
    if (code.kind === 'block')
      return stepBlock(this, code, runs, context, (last, current, inner) =>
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
      return /^get(As\w+)?$/.test(name) ? 'forced' : 'checked';
    return /python|java|go/.test(frame.uses.unit.language) ? 'forced' : 'plain';
  }

  isOwner(code: Code, { uses, owner }: Frame): boolean {
    const isNamed = /^(name|member|let|force|lend|call)$/.test(code.kind);
    return owner !== NOBODY && isNamed && this.reading.surveyor.spell(code, uses) === owner;
  }
}

function isBlank({ isPrivate, pending, to }: Run): boolean {
  const isResting = Object.values(to).every(
    ([value, other]) => !other && value !== TRUE && value !== PRESENT,
  );
  return isPrivate && isResting && pending.every(({ place }) => place === pending[0]?.place);
}
