import { negate, type Branches } from '../../evidence/facts/world';
import type { Place } from '../../model/analysis';
import type { Move } from '../../model/facts';
import { encloses, walk, type Code, type CodeOf } from '../syntax';
import type { Usage } from './assumptions';
import { UNTOUCHED, type Frame, type Run } from './frame';
import type { Reading } from './reading';
import type { Uses } from './uses';

/** Turns what happens in the runs through one routine into moves and assumptions. */
export class Recorder {
  /** Grows with anything that makes one run differ from another for good. */
  changes = 0;

  constructor(
    private readonly reading: Reading,
    private readonly root: Frame,
    /** For a helper whose writes are followed from its callers. */
    private readonly isMuted: boolean,
  ) {}

  /** Does some work whose runs go no further. */
  aside(work: () => void): void {
    const { changes } = this;
    work();
    this.changes = changes;
  }

  /** Something can see the value now. */
  observe(runs: Run[]): Run[] {
    return runs.map((run) => {
      const [first] = run.pending;
      if (!first || run.isPrivate) return run;
      const written = [...new Set(run.pending.map(({ field }) => field))];
      const move: Move = {
        ...this.moveOf(run, first.place, 'result'),
        replaces:
          run.fresh && this.root.uses.routine.role !== 'constructor' && !this.root.owner.includes('#'),
        writtenAt: Object.fromEntries(run.pending.map(({ field, place }) => [field, place])),
        after: run.earlier.length > 0 ? { places: run.earlier, to: run.seen, written } : undefined,
      };
      if (!this.isMuted) this.reading.addMove(move, this.root.uses.isTest);
      this.changes++;
      return { ...run, pending: [], earlier: [...run.earlier, first.place], seen: run.to };
    });
  }

  write(code: Code, frame: Frame): Place {
    this.changes++;
    if (!this.isMuted) this.reading.done.add(code);
    return this.reading.placeOf(frame.uses.unit, code);
  }

  /** The followed value is now one that some code has made. */
  replace(code: Code, built: Run[], { uses }: Frame, isPrivate: boolean): Run[] {
    const place = this.write(code, { ...this.root, uses });
    const labels = uses.made.get(code)?.base && uses.made.get(code)?.args.map(({ label }) => label);
    const runs = built.map((run) => {
      const fields = Object.keys(run.to).filter((field) =>
        labels && run.earlier.length > 0 ? labels.includes(field) : true,
      );
      const before = run.fresh && !labels ? { earlier: [], seen: {} } : undefined;
      return { ...run, ...before, isPrivate, pending: fields.map((field) => ({ field, place })) };
    });
    // Whoever holds a value that is replaced as a whole sees each one.
    return this.observe(runs);
  }

  /** The followed value is now one of which nothing is known. */
  forget(runs: Run[]): Run[] {
    this.changes++;
    return runs.map(({ atoms }) => ({ ...UNTOUCHED, atoms }));
  }

  construction(code: Code, built: Run[], { uses }: Frame): void {
    this.reading.done.add(code);
    const place = this.reading.placeOf(uses.unit, code);
    for (const run of built) {
      // One that copies an earlier value field by field can only follow that one.
      const fresh = run.fresh && Object.keys(run.from).length === 0;
      this.reading.addMove(
        { ...this.moveOf(run, place, uses.made.get(code)?.role ?? 'result'), fresh },
        uses.isTest,
      );
    }
  }

  read(code: Code, usage: Usage, runs: Run[], { uses, caller }: Frame): Run[] {
    const axis = uses.reads.get(code)?.axis;
    if (axis && !caller && !uses.isTest)
      this.reading.assumptions.noteRead(axis, usage, this.reading.placeOf(uses.unit, code), runs);
    return runs;
  }

  condition(
    { test, yes, no }: CodeOf<'if'>,
    arriving: Run[],
    branches: Branches<Run>,
    { uses, caller }: Frame,
  ): void {
    const isAboutFields = [...branches.yes, ...branches.no].some(({ from }) => Object.keys(from).length > 1);
    if (caller || uses.isTest || !isAboutFields) return;
    const { assumptions } = this.reading;
    const place = this.reading.placeOf(uses.unit, test);
    const tested = fieldsTestedAround(test, uses);
    // A routine that goes on to change a field asks for the state that it starts from. Others are meant too.
    for (const [write, { axis }] of uses.writes) if (write.start > test.end) tested.delete(axis.field);
    if (throws(yes)) assumptions.noteThrow(branches, tested, place);
    else if (no && throws(no)) assumptions.noteThrow(negate(branches), tested, place);
    const isRejection = test.kind === 'or' || (test.kind === 'not' && test.value.kind === 'and');
    if (isRejection) assumptions.noteJointCheck(arriving, branches.no, throws(yes), place);
    else if (test.kind === 'and') assumptions.noteJointCheck(arriving, branches.yes, false, place);
  }

  private moveOf({ fresh, from, to, guessed }: Run, place: Place, role: Move['role']): Move {
    const { name, owner } = this.root.uses.routine;
    return { place, actor: name || owner || 'the module', fresh, from, to, guessed, role };
  }
}

/** The fields in a condition, and in those whose first branch holds it. Earlier exits have their own reasons. */
function fieldsTestedAround(test: Code, { routine, reads }: Uses): Set<string> {
  const tests = [test];
  walk(routine.body, (code) => {
    if (code.kind === 'if' && encloses(code.yes, test)) tests.push(code.test);
    if (code.kind === 'block' && encloses(code, test))
      tests.push(
        ...code.body.slice(0, 1).filter((first) => first.kind === 'let' && first.name === '(subject)'),
      );
  });
  return new Set(
    [...reads].filter(([read]) => tests.some((one) => encloses(one, read))).map(([, { axis }]) => axis.field),
  );
}

function throws(code: Code): boolean {
  const last = code.kind === 'block' ? code.body.at(-1) : code;
  return last?.kind === 'exit' ? last.how === 'throw' : last?.kind === 'block' && throws(last);
}
