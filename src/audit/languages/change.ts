// One function before and after a fix, in the syntax that the adapters give every language.
import { walk, type Code, type Routine, type Span, type Unit } from '../../languages/syntax';
import { gist, type Anchor, type Wording } from '../cause';
import type { FilePatch } from '../patch';
import type { Symptom } from '../relevance';
import type { WeaknessId } from '../report';

export interface Reading extends Wording {
  readonly kind: WeaknessId;
  readonly about: Named;
  /** In the new file. */
  readonly added: Span;
  readonly symptom: Symptom;
  readonly isGuard?: boolean;
  readonly isPartial?: boolean;
}

/** What a value in the old code was declared as, as far as its own file shows. */
export interface Named extends Pick<Anchor, 'names' | 'typeDepth'> {
  readonly name: string;
  readonly span: Span;
  readonly type?: string;
}

export class Version {
  /** Every piece of the function, outermost first. */
  readonly all: Code[] = [];
  readonly parents = new Map<Code, Code | undefined>();

  /** The pieces that start on a line that the fix added or removed. */
  readonly changed: readonly Code[];

  constructor(
    readonly unit: Unit,
    readonly routine: Routine,
    changedLines: readonly Span[],
  ) {
    walk(routine.body, (code, parent) => {
      this.all.push(code);
      this.parents.set(code, parent);
    });
    this.changed = this.all.filter((code) =>
      changedLines.some(({ start, end }) => start <= code.start && code.start < end),
    );
  }

  text({ start, end }: Span): string {
    return this.unit.text.slice(start, end);
  }

  /** `a.b`, however it is unwrapped. Undefined for anything that is not names. */
  path(code: Code | undefined): string | undefined {
    if (code?.kind === 'force') return this.path(code.value);
    if (code?.kind === 'name') return code.name;
    const before = code?.kind === 'member' && this.path(code.of);
    return before ? [before, code.name].filter(Boolean).join('.') : undefined;
  }

  /** The path, or else the text. */
  spelling(code: Code): string {
    return this.path(code) ?? gist(this.text(code));
  }

  declarationOf(path: string, at: Span): Named {
    const { routine, unit } = this;
    const names = [routine.owner ?? '', routine.name];
    const parameter = routine.parameters.find(({ name }) => name === path);
    if (parameter) return { name: `${routine.name}(${path})`, names, span: at, type: parameter.type };
    const parts = path.split('.');
    const [root = routine.receiver, own] = parts.length > 1 ? parts : [undefined, path];
    const rootType =
      root === routine.receiver ? routine.owner : routine.parameters.find(({ name }) => name === root)?.type;
    const holder =
      parts.length > 2
        ? undefined
        : unit.declarations.find(({ path: type }) => type === rootType?.replace(/[?!]$/, ''));
    const field = holder?.fields.find(({ name }) => name === own);
    if (!holder || !field) return { name: `${path} in ${routine.name}`, names, span: at };
    return {
      name: `${holder.name}.${field.name}`,
      names: [holder.path, field.name],
      typeDepth: 1,
      span: field,
      type: field.type,
    };
  }
}

export interface Change {
  readonly old: Version;
  readonly now: Version;
}

export function changesIn({ hunks }: FilePatch, before: Unit, after: Unit): Change[] {
  const oldLines = spansOf(
    before.text,
    hunks.map(({ oldStart, oldEnd }) => [oldStart, oldEnd]),
  );
  const newLines = spansOf(
    after.text,
    hunks.map(({ newStart, newEnd }) => [newStart, newEnd]),
  );
  const namesakes = (unit: Unit, { name, owner }: Routine): Routine[] =>
    unit.routines.filter((other) => other.name === name && other.owner === owner);
  return after.routines.flatMap((routine) => {
    const old = namesakes(before, routine)[namesakes(after, routine).indexOf(routine)];
    const isSame =
      old && before.text.slice(old.start, old.end) === after.text.slice(routine.start, routine.end);
    return old && !isSame
      ? { old: new Version(before, old, oldLines), now: new Version(after, routine, newLines) }
      : [];
  });
}

function spansOf(text: string, lines: readonly (readonly [number, number])[]): Span[] {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return lines.map(([first, end]) => ({
    start: starts[first] ?? text.length,
    end: starts[end] ?? text.length,
  }));
}

/** Whether more pieces pass a test after the fix than before. Moved code does not. */
export function hasMore({ old, now }: Change, test: (code: Code, version: Version) => boolean): boolean {
  const count = (version: Version): number => version.all.filter((code) => test(code, version)).length;
  return count(now) > count(old);
}

/** Where the names of an anchor are in a file. */
export function spansIn(unit: Unit, [owner, member]: readonly string[]): Span[] {
  const holders = unit.declarations.filter(({ path }) => path === owner);
  if (member === undefined) return holders;
  const routines = unit.routines.filter(
    (routine) => (routine.owner ?? '') === owner && routine.name === member,
  );
  return [...holders.flatMap(({ fields }) => fields.filter(({ name }) => name === member)), ...routines];
}
