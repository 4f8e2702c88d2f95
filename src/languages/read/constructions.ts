import { assign, limit } from '../../evidence/facts/world';
import { ABSENT, FALSE } from '../../model/axis';
import { dottedName, receiverOf, type Code } from '../syntax';
import { depthOf, matchArguments, NOBODY, UNTOUCHED, type Frame, type Framed, type Run } from './frame';
import { soleExpression } from './logic';
import type { Reading } from './reading';
import type { Local } from './scopes';
import type { FieldAxis } from './subject';
import { SELF, type Made } from './uses';
import type { Site } from './typer';

const DEEPEST = 4;

/** Works out the rows that a literal, a copy or a constructor makes. */
export class Constructions {
  constructor(
    private readonly reading: Reading,
    /** Runs a constructor's body. */
    private readonly enter: (frame: Frame, runs: Run[]) => Run[],
  ) {}

  /** The runs with the new value in place of the followed one. Undefined where the code is not known to make one. */
  build(code: Code, runs: Run[], frame: Frame): Run[] | undefined {
    const made = frame.uses.made.get(code);
    if (made) return made.isLiteral ? this.literal(made, runs, frame) : this.constructed(made, runs, frame);
    const factory = depthOf(frame) < DEEPEST ? this.reading.typer.definitionOf(code, frame.uses) : undefined;
    const result = factory && !factory.routine.receiver ? soleExpression(factory.routine.body) : undefined;
    return factory && result
      ? this.build(result, runs, this.frameFor(factory, code, frame, NOBODY))
      : undefined;
  }

  /** The value before any constructor has run. */
  initial(run: Run, frame: Frame): Run[] {
    return this.fill(new Map(), [run], frame, true);
  }

  /** A call's frame, with its arguments bound. */
  frameFor(site: Site, call: Pick<Made, 'args'> | Code, caller: Frame, owner: string): Frame {
    const uses = this.reading.usesOf(site);
    const given = 'args' in call ? matchArguments(site.routine.parameters, call.args) : undefined;
    const bound = new Map<Local, Framed>();
    const frame: Frame = { uses, owner, arguments: bound, caller };
    this.reading.typer.scopes(site).parameters.forEach((local, index) => {
      const [code, initial] = [given?.[index], given && site.routine.parameters[index]?.initial];
      if (code) bound.set(local, { code, frame: caller });
      else if (initial) bound.set(local, { code: initial, frame });
    });
    return frame;
  }

  private literal({ args, base }: Made, runs: Run[], frame: Frame): Run[] {
    const { fields } = this.reading.subject.declaration;
    const given = new Map(args.map(({ label, value }, index) => [label ?? fields[index]?.name ?? '', value]));
    const isDefault = base?.kind === 'call' && dottedName(receiverOf(base) ?? base) === 'Default';
    const written = isDefault
      ? this.reading.surveyor.methods.find(({ routine }) => routine.name === 'default')
      : undefined;
    if (!base || (isDefault && !written)) return this.fill(given, runs, frame, true);
    if (this.reading.surveyor.spell(base, frame.uses) === frame.owner)
      return this.fill(given, runs, frame, false);
    const result = written && soleExpression(written.routine.body);
    const started = result
      ? this.build(result, runs, this.frameFor(written, base, frame, NOBODY))
      : this.build(base, runs, frame);
    this.reading.done.add(base);
    const unknown = runs.map((run) => ({ ...UNTOUCHED, atoms: run.atoms }));
    return this.fill(given, started ?? unknown, { ...frame, owner: NOBODY }, false);
  }

  private constructed(made: Made, runs: Run[], frame: Frame): Run[] {
    const { subject, surveyor } = this.reading;
    const { fields, bases } = subject.declaration;
    const takes = ({ routine }: Site): boolean => {
      const given =
        routine.role === 'constructor' &&
        routine !== frame.uses.routine &&
        matchArguments(routine.parameters, made.args);
      return !!given && given.every((value, index) => value ?? routine.parameters[index]?.initial);
    };
    const [written, overload] = surveyor.methods.filter(takes);
    if (written && !overload && depthOf(frame) < DEEPEST) {
      const inner = this.frameFor(written, made, { ...frame, owner: NOBODY }, SELF);
      const started = runs.flatMap((run) =>
        this.initial({ ...UNTOUCHED, atoms: run.atoms, isPrivate: true }, inner),
      );
      return this.enter(inner, started);
    }
    const parameters = fields.filter(({ isParameter }) => isParameter);
    // A Python class takes the fields of its bases first, and keywords for them too.
    const inherits =
      subject.unit.language === 'python' &&
      bases.some((base) => !/Generic|BaseModel|TypedDict|NamedTuple/.test(base));
    const args = inherits
      ? made.args.filter(({ label }) => label === '*' || parameters.some(({ name }) => name === label))
      : made.args;
    const isUnclear =
      written !== undefined || (inherits && made.args.some(({ label }) => label === undefined));
    const values = isUnclear ? undefined : matchArguments(parameters, args);
    const given = values
      ? parameters.flatMap(({ name }, index) => (values[index] ? [[name, values[index]] as const] : []))
      : subject.axes.map(({ field }) => [field, undefined] as const);
    return this.fill(new Map(given), runs, frame, true);
  }

  /** Gives the fields their values all at once, since those may read the old ones. */
  private fill(
    given: ReadonlyMap<string, Code | undefined>,
    runs: Run[],
    frame: Frame,
    isWhole: boolean,
  ): Run[] {
    const { subject, logic } = this.reading;
    const axes = subject.axes.filter(({ field }) => isWhole || given.has(field));
    const home: Frame = { ...frame, owner: NOBODY };
    const filled = runs.flatMap((run) => {
      // `to` holds the new value, so that too many worlds can be joined. The old one waits in `old`.
      let steps: (Run & { readonly old: Run })[] = [{ ...run, to: {}, guessed: [], old: run }];
      for (const axis of axes) {
        steps = limit(
          steps.flatMap((step) => {
            const world = { ...step.old, atoms: step.atoms, from: step.from };
            const initial = axis.source.initial;
            const zero = given.has(axis.field) || initial ? undefined : this.zeroOf(axis);
            if (zero !== undefined) return assign(step, axis.field, [zero], false);
            const cases = given.has(axis.field)
              ? logic.valueOf(given.get(axis.field), axis, world, frame)
              : logic.valueOf(initial, axis, world, home);
            return cases.map(({ world: old, values, isGuess }) =>
              assign({ ...step, atoms: old.atoms, from: old.from, old }, axis.field, values, isGuess),
            );
          }),
        );
      }
      return steps;
    });
    return filled.map(({ old, ...run }) => {
      if (isWhole) return { ...run, fresh: true };
      const guessed = [...old.guessed.filter((field) => !given.has(field)), ...run.guessed];
      return { ...run, to: { ...old.to, ...run.to }, guessed };
    });
  }

  /** What a field holds where nothing gives it a value. */
  private zeroOf({ optional, kind, values, enumeration }: FieldAxis): string | undefined {
    if (optional) return ABSENT;
    if (kind === 'flag') return FALSE;
    if (!enumeration) return undefined;
    const { text, language } = enumeration.unit;
    const zero =
      language === 'go' ? /\b(\w+)\s+(\w+)\s*=\s*(?:iota|0|"")[ \t]*(?:\/\/.*)?$/gm : /#\[default\]\s*(\w+)/g;
    return [...text.matchAll(zero)]
      .map(([, name]) => name)
      .find((name) => name !== undefined && values.includes(name));
  }
}
