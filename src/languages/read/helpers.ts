import { calledName, encloses, receiverOf, type CodeOf, type Routine, type Span } from '../syntax';
import type { Frame } from './frame';
import type { Reading } from './reading';
import { SELF, type Uses } from './uses';
import type { Site } from './typer';

/** Knows which calls lead to writes of the followed value. */
export class Helpers {
  private readonly writers = new Map<Routine, boolean>();

  constructor(private readonly reading: Reading) {}

  /** The routine that a call runs, with its spelling of the value, if it writes to that. */
  calledBy(call: CodeOf<'call'>, frame: Frame): { site: Site; owner: string } | undefined {
    const { uses, owner } = frame;
    const found = uses.calls.get(call)?.owner === owner ? this.methodFor(call) : undefined;
    if (found)
      return this.writes(found) && !isRunning(found.routine, frame)
        ? { site: found, owner: SELF }
        : undefined;

    // The value is a field of the class, and another of its methods writes to it.
    const receiver = receiverOf(call);
    const { surveyor, typer } = this.reading;
    if (!owner.startsWith(`${SELF}.`) || (receiver && surveyor.spell(receiver, uses) !== SELF))
      return undefined;
    const site = typer.definitionOf(call, uses);
    const isWriter =
      site && [...this.reading.usesOf(site).writes.values()].some((write) => write.owner === owner);
    return site && isWriter && !isRunning(site.routine, frame) ? { site, owner } : undefined;
  }

  writesIn(span: Span, { uses, owner }: Frame): boolean {
    const isOwn = ([code, use]: [Span, { readonly owner: string }]): boolean =>
      use.owner === owner && encloses(span, code);
    return (
      [...uses.writes].some(isOwn) ||
      [...uses.calls].some((call) => isOwn(call) && this.leadsToWrite(call[1].name)) ||
      [...uses.made].some(
        ([code, { base }]) =>
          encloses(span, code) && (!base || this.reading.surveyor.spell(base, uses) === owner),
      )
    );
  }

  /** Whether a method is a step of others, and no move of its own: it is private or a setter, and is called. */
  isStep(uses: Uses, all: readonly Uses[]): boolean {
    const { routine, writes } = uses;
    const isSetter = /^set/i.test(routine.name) && routine.parameters.length > 0 && writes.size > 0;
    if (isPlainSetter(uses)) return true;
    if (routine.role !== 'function' || !(routine.isPrivate || isSetter)) return false;
    return all.some(
      (other) =>
        other.routine !== routine &&
        !other.isTest &&
        [...other.calls.values()].some(({ name }) => name === routine.name),
    );
  }

  private methodFor(call: CodeOf<'call'>): Site | undefined {
    const namesakes = this.reading.surveyor
      .methodsNamed(calledName(call))
      .filter(({ routine }) => routine.role === 'function');
    return namesakes.find(({ routine }) => routine.parameters.length === call.args.length) ?? namesakes[0];
  }

  private leadsToWrite(name: string): boolean {
    return this.reading.surveyor.methodsNamed(name).some((site) => this.writes(site));
  }

  private writes(site: Site): boolean {
    if (!this.writers.has(site.routine)) {
      this.writers.set(site.routine, false);
      const { writes, calls } = this.reading.usesOf(site);
      const isWriter =
        [...writes.values()].some(({ owner }) => owner === SELF) ||
        [...calls.values()].some(({ owner, name }) => owner === SELF && this.leadsToWrite(name));
      this.writers.set(site.routine, isWriter);
    }
    return this.writers.get(site.routine) ?? false;
  }
}

/** A setter that only stores its argument says nothing by itself, even where only a framework calls it. */
export function isPlainSetter({ routine: { name, parameters, body }, writes }: Uses): boolean {
  const [only, more] = writes.values();
  const isShort = body.kind !== 'block' || body.body.length <= 2;
  return /^set/i.test(name) && parameters.length === 1 && isShort && !more && only?.value?.kind === 'name';
}

function isRunning(routine: Routine, frame: Frame | undefined): boolean {
  return frame !== undefined && (frame.uses.routine === routine || isRunning(routine, frame.caller));
}
