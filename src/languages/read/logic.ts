import { assume, joinBranches, narrow, negate, type Branches, type World } from '../../evidence/facts/world';
import { ABSENT, FALSE, PRESENT, TRUE } from '../../model/axis';
import { calledName, receiverOf, type Code } from '../syntax';
import { depthOf, type Frame, type Framed } from './frame';
import type { FieldAxis } from './subject';
import type { Surveyor } from './survey';
import { SELF, type Uses } from './uses';
import { SEE_THROUGH, type Site, type Typer } from './typer';

/** The values that an expression has in one world. */
export interface Case<W> {
  readonly world: W;
  readonly values: readonly string[];
  readonly isGuess: boolean;
}

const MAY_FIND_NOTHING =
  /OrNull$|^(get|find\w*|first|last|pop|ok|err|take|search|match|takeIf|takeUnless|orElse)$/;
const CAUGHT = /^(e|err|\w*[eE]rror|failure)$/;
const DEEPEST = 4;

/** Works out which way a condition goes, and what a value is on an axis, keeping the ties between them. */
export class Logic {
  constructor(
    private readonly typer: Typer,
    private readonly surveyor: Surveyor,
    private readonly usesOf: (site: Site) => Uses,
  ) {}

  /** `isShared` is for an expression that was reached through a name, and so may be met again. */
  branch<W extends World>(code: Code, world: W, frame: Frame, isShared = false): Branches<W> {
    const each = (worlds: W[], next: Code): Branches<W> =>
      joinBranches(worlds.map((one) => this.branch(next, one, frame, isShared)));
    const axis = this.axisRead(code, frame);
    if (axis) return split(world, axis, axis.kind === 'flag' ? [TRUE] : held(axis));
    switch (code.kind) {
      case 'constant':
        return code.value ? { yes: [world], no: [] } : { yes: [], no: [world] };
      case 'not':
        return negate(each([world], code.value));
      case 'and':
      case 'or': {
        const flip = code.kind === 'and' ? (both: Branches<W>): Branches<W> => both : negate;
        const left = flip(each([world], code.left));
        const right = flip(each(left.yes, code.right));
        return flip({ yes: right.yes, no: [...new Set([...left.no, ...right.no])] });
      }
      case 'bind':
        return this.presence(code.value, world, frame, true);
      case 'equals':
        return (
          this.equality(code.left, code.right, world, frame) ??
          this.equality(code.right, code.left, world, frame) ??
          this.atom(code, world, frame, isShared)
        );
      default: {
        const wrapped = code.kind === 'call' && calledName(code) === 'isEmpty' && receiverOf(code);
        if (wrapped && this.axisRead(wrapped, frame)?.source.holder === 'optional')
          return negate(this.presence(wrapped, world, frame));
        const behind = this.expand(code, frame);
        return behind
          ? this.branch(behind.code, world, behind.frame, true)
          : this.atom(code, world, frame, isShared);
      }
    }
  }

  valueOf<W extends World>(
    code: Code | undefined,
    axis: FieldAxis,
    world: W,
    frame: Frame,
    isShared = false,
  ): Case<W>[] {
    const each = (worlds: W[], next: Code | undefined): Case<W>[] =>
      worlds.flatMap((one) => this.valueOf(next, axis, one, frame, isShared));
    const fixed = (worlds: W[], value: string, isGuess = false): Case<W>[] =>
      worlds.map((one) => ({ world: one, values: [value], isGuess }));
    const unknown = [{ world, values: axis.values, isGuess: true }];
    if (!code) return unknown;
    const spelled = valueSpelled(code, axis);
    if (spelled !== undefined) return fixed([world], spelled);
    const read = this.axisRead(code, frame);
    if (read === axis || (read?.kind === 'presence' && axis.kind === 'presence')) {
      return axis.values.flatMap((value) =>
        fixed(narrow(world, read, [value], true), value, world.guessed.includes(read.field)),
      );
    }
    switch (code.kind) {
      case 'if': {
        const { yes, no } = this.branch(code.test, world, frame, isShared);
        return [...each(yes, code.yes), ...each(no, code.no)];
      }
      case 'block':
        return each([world], code.body.at(-1));
      case 'exit':
        return [];
      case 'await':
        return each([world], code.value);
      case 'some':
      case 'force':
      case 'lend':
        return axis.kind === 'presence' ? fixed([world], PRESENT) : withoutAbsent(each([world], code.value));
      case 'or':
      case 'fallback': {
        if (code.kind === 'or' && axis.kind === 'flag') break;
        const { yes, no } = this.presence(code.left, world, frame, true);
        const kept = axis.kind === 'presence' ? fixed(yes, PRESENT) : withoutAbsent(each(yes, code.left));
        return [...kept, ...each(no, code.right)];
      }
      default:
        break;
    }
    const behind = this.expand(code, frame);
    if (behind) {
      const cases = this.valueOf(behind.code, axis, world, behind.frame, true);
      return this.isUnwrapped(code, frame) ? withoutAbsent(cases) : cases;
    }
    const isSomething = !axis.optional || this.isSomething(code, frame);
    if (
      axis.kind === 'tag' ||
      (axis.kind === 'flag' && !isSomething && !/^(not|and|or|equals)$/.test(code.kind))
    ) {
      return isSomething ? withoutAbsent(unknown) : unknown;
    }
    const { yes, no } =
      axis.kind === 'flag'
        ? this.branch(code, world, frame, isShared)
        : this.presence(code, world, frame, isShared);
    const [on, off] = axis.kind === 'flag' ? [TRUE, FALSE] : [PRESENT, ABSENT];
    if (
      axis.kind === 'presence' &&
      isSomething &&
      yes.length > 0 &&
      (yes[0] === world || !this.isTested(code, frame))
    )
      return fixed([world], PRESENT);
    if (yes.length === 1 && no.length === 1 && yes[0] === no[0])
      return [{ world, values: [off, on], isGuess: true }];
    const isGuess =
      yes.length > 0 &&
      no.length > 0 &&
      [...yes, ...no].some((one) => one.from === world.from && one.to === world.to);
    return [...fixed(yes, on, isGuess), ...fixed(no, off, isGuess)];
  }

  /** The followed value's field that an expression reads. */
  axisRead(code: Code, frame: Frame): FieldAxis | undefined {
    const read = frame.uses.reads.get(code);
    if (read) return read.owner === frame.owner ? read.axis : undefined;
    const inner = code.kind === 'call' && SEE_THROUGH.test(calledName(code)) && receiverOf(code);
    return inner ? this.axisRead(inner, frame) : undefined;
  }

  /** What a name stands for: its argument, its one value, or the body of a getter. */
  expand(code: Code, frame: Frame): Framed | undefined {
    const { uses } = frame;
    const local = this.typer.scopes(uses).locals.get(code);
    if (local)
      return local.isReassigned
        ? undefined
        : (frame.arguments.get(local) ?? (local.value && { code: local.value, frame }));
    const callee = code.kind === 'call' && code.args.length === 0 ? code.callee : code;
    if ((callee.kind !== 'name' && callee.kind !== 'member') || depthOf(frame) >= DEEPEST) return undefined;
    const getter = this.surveyor
      .methodsNamed(callee.name)
      .find(({ routine }) => routine.role === 'function' && routine.parameters.length === 0);
    const body = getter && soleExpression(getter.routine.body);
    const holder =
      body && (callee.kind === 'name' ? SELF : callee.of && this.surveyor.spell(callee.of, uses));
    if (!getter || !body || holder !== frame.owner) return undefined;
    return {
      code: body,
      frame: { uses: this.usesOf(getter), owner: SELF, arguments: new Map(), caller: frame },
    };
  }

  /** Conditions on other things are told apart by their spelling. */
  atomFor(code: Code, { uses }: Frame): string {
    return `${uses.routine.start} ${this.surveyor.spell(code, uses)}`;
  }

  private presence<W extends World>(code: Code, world: W, frame: Frame, isShared = false): Branches<W> {
    const axis = this.axisRead(code, frame);
    if (axis) return split(world, axis, held(axis));
    if (code.kind === 'constant')
      return code.value === null ? { yes: [], no: [world] } : { yes: [world], no: [] };
    if (code.kind === 'some' || code.kind === 'make' || code.kind === 'text') return { yes: [world], no: [] };
    const chained = safeRootOf(code);
    if (chained && this.axisRead(chained, frame))
      return { yes: this.presence(chained, world, frame).yes, no: [world] };
    const behind = this.expand(code, frame);
    return behind
      ? this.presence(behind.code, world, behind.frame, true)
      : this.atom(code, world, frame, isShared);
  }

  private equality<W extends World>(
    code: Code,
    other: Code,
    world: W,
    frame: Frame,
  ): Branches<W> | undefined {
    if (other.kind === 'constant' && other.value === null) return negate(this.presence(code, world, frame));
    const axis = this.axisRead(code, frame);
    const value = axis && axis.kind !== 'presence' ? valueSpelled(other, axis) : undefined;
    if (axis && value !== undefined) return split(world, axis, [value]);
    const chained = safeRootOf(code);
    if (chained && this.axisRead(chained, frame))
      return { yes: this.presence(chained, world, frame).yes, no: [world] };
    const behind = axis ? undefined : this.expand(code, frame);
    if (behind) return this.equality(behind.code, other, world, behind.frame);
    if (other.kind !== 'constant' || axis) return undefined;
    const truth = this.branch(code, world, frame);
    return other.value ? truth : negate(truth);
  }

  private atom<W extends World>(code: Code, world: W, frame: Frame, isShared: boolean): Branches<W> {
    const { unit, routine } = frame.uses;
    const text = unit.text.slice(code.start, code.end);
    const isRepeated = (): boolean =>
      unit.text.slice(routine.body.start, routine.body.end).split(text, 3).length > 2;
    if (code.kind === 'other' || (!isShared && !isRepeated())) return { yes: [world], no: [world] };
    const atom = this.atomFor(code, frame);
    return { yes: assume(world, atom, true), no: assume(world, atom, false) };
  }

  /** Whether the routine itself doubts that a value is there. */
  private isTested(code: Code, { uses: { unit, routine } }: Frame): boolean {
    if (code.kind !== 'name') return false;
    const doubt = new RegExp(
      String.raw`\b${code.name.replace(/\W/g, '.')} (is (not )?None|[!=]= (null|nil))|\b(if|not) ${code.name.replace(/\W/g, '.')}\b(?![.(])`,
    );
    return doubt.test(unit.text.slice(routine.start, routine.end));
  }

  private isUnwrapped(code: Code, { uses }: Frame): boolean {
    const local = this.typer.scopes(uses).locals.get(code);
    return local?.role === 'held' && local.value !== undefined;
  }

  /** Of values without a known type, a call's result and an argument are rarely nothing. A property may be. */
  private isSomething(code: Code, { uses }: Frame): boolean {
    const { language } = uses.unit;
    if (code.kind === 'other') return code.isSomething ?? false;
    if (language === 'rust' || safeRootOf(code)) return false;
    if (code.kind === 'make' || code.kind === 'text' || code.kind === 'lambda') return true;
    const local = this.typer.scopes(uses).locals.get(code);
    if (local?.role === 'given' && !local.from) return false;
    // What a pattern takes out of a value may be optional itself. What a `catch` binds is not.
    if (local?.role === 'held' && !local.value && !local.from && language === 'swift')
      return CAUGHT.test(local.name);
    if (
      local?.role === 'receiver' ||
      local?.role === 'given' ||
      (local?.role === 'held' && language !== 'go')
    )
      return true;
    const type =
      code.kind === 'call' || local?.role === 'parameter' || language !== 'java'
        ? this.typer.typeOf(code, uses)?.text
        : undefined;
    if (type !== undefined && /\?$|^Optional\b|\bNone\b|@Nullable|^error$/.test(type)) return false;
    if (code.kind === 'call')
      return (
        !MAY_FIND_NOTHING.test(calledName(code)) &&
        (language !== 'go' || /^(New|new|Errorf)/.test(calledName(code)))
      );
    if (local) return local.role === 'parameter' || (type !== undefined && language !== 'go');
    const isMessage =
      code.kind === 'member' && (!code.of || /^(message|localizedDescription)$/.test(code.name));
    return isMessage || (type !== undefined && (language === 'kotlin' || language === 'swift'));
  }
}

const held = (axis: FieldAxis): string[] => axis.values.filter((value) => value !== ABSENT);

function split<W extends World>(world: W, axis: FieldAxis, values: readonly string[]): Branches<W> {
  const rest = axis.values.filter((value) => !values.includes(value));
  return { yes: narrow(world, axis, values, true), no: narrow(world, axis, rest, true) };
}

function withoutAbsent<W>(cases: readonly Case<W>[]): Case<W>[] {
  return cases
    .map((one) => ({ ...one, values: one.values.filter((value) => value !== ABSENT) }))
    .filter(({ values }) => values.length > 0);
}

/** The value that a constant, an enum's member or a string names. */
export function valueSpelled(code: Code, axis: FieldAxis): string | undefined {
  if (code.kind === 'some') return axis.kind === 'presence' ? PRESENT : valueSpelled(code.value, axis);
  if (code.kind === 'constant' && code.value !== null && axis.kind === 'presence') return PRESENT;
  const word =
    code.kind === 'constant' ? String(code.value ?? ABSENT) : code.kind === 'text' ? code.value : undefined;
  const name =
    axis.kind === 'tag' && (code.kind === 'member' || code.kind === 'name') ? code.name : undefined;
  const isUsable = code.kind === 'constant' || axis.kind === 'tag';
  return isUsable ? axis.values.find((value) => value === (word ?? name)) : undefined;
}

/** The `a` of `a?.b.c()`. */
function safeRootOf(code: Code): Code | undefined {
  if (code.kind === 'call') return safeRootOf(code.callee);
  if (code.kind !== 'member' || !code.of) return undefined;
  return safeRootOf(code.of) ?? (code.isSafe ? code.of : undefined);
}

/** What a body returns, where it does nothing else. */
export function soleExpression(body: Code): Code | undefined {
  if (body.kind === 'exit') return body.how === 'return' ? body.value : undefined;
  if (body.kind !== 'block') return body.kind === 'assign' ? undefined : body;
  const [only, more] = body.body.filter(({ kind }) => kind !== 'text');
  return only && !more ? soleExpression(only) : undefined;
}
