import * as ts from 'typescript/ast';
import type { Place } from '../../model/analysis';
import type { Move } from '../../model/facts';
import type { Cube } from '../../model/rows';
import type { Subject } from '../../subjects/subject';
import { append } from '../../syntax/file-syntax';
import {
  accessedName,
  calleeName,
  carrier,
  enclosingFunction,
  hasModifier,
  isAccess,
  isClass,
  isFunction,
  nameText,
  returnedFrom,
  spelling,
  unwrap,
  wrapped,
  type FunctionNode,
} from '../../syntax/nodes';
import { actorOf, functionName, placeOf } from '../../syntax/place';
import { declarationOf, identifiersNamed, referencesTo } from '../../syntax/scopes';
import { isDependencyOfHook } from '../index/variable-uses';
import type { Construction, Use, Write } from '../use';
import { instancesOf, madeFromPatch } from './instances';
import type { Outcome, Parts } from './parts';
import { isChain, Runner, UNTOUCHED, type Run } from './runs';
import { conditionsOfHandler, isForNewValue, rootOf, runsOnMount, type Root } from './timing';
import type { Typing } from './typing';
import { START } from './world';

/** Where more functions than this write to one value, each is run alone, and not again from each caller. */
const MOST_FOLLOWED = 30;
const WIDE = 20;

type Timing = Pick<Move, 'atStart' | 'offeredIn' | 'isForNewValue'>;

/** Turns the constructions and writes among some uses into moves between rows. */
export class MoveReader {
  private readonly moves: Move[] = [];
  private readonly places = new Map<ts.Node, Place>();
  private readonly standalone = new Map<ts.Node, Construction>();

  constructor(
    private readonly subject: Subject,
    private readonly parts: Parts,
    private readonly typing: Typing,
    private readonly fields: ReadonlySet<string>,
  ) {}

  read(uses: readonly Use[]): Move[] {
    const writesByValue = new Map<string, Write[]>();
    const factories = uses
      .filter((use) => use.kind === 'construction')
      .filter(({ parts }) => parts.some((part) => part.kind === 'spread' && part.of === 'partial'));
    for (const use of uses) {
      const whole = use.kind === 'write' ? madeFromPatch(use, factories, this.typing) : undefined;
      const isNew = whole && this.parts.construct(whole).every(({ fresh }) => fresh);
      const made = use.kind === 'construction' ? use : isNew && whole;
      if (made) this.standalone.set(use.node, made);
      if (
        made ||
        use.kind !== 'write' ||
        use.parts.every((part) => 'field' in part && !this.fields.has(part.field))
      )
        continue;
      append(writesByValue, `${use.node.getSourceFile().fileName} ${use.owner}`, use);
    }
    const all = new Map(this.standalone);
    for (const writes of writesByValue.values()) this.readWrites(writes, all);
    const made = [...this.standalone.values()]
      .flatMap(instancesOf)
      .flatMap((use) =>
        this.parts.construct(use).map((outcome) => this.moveOf(outcome, use.node, roleOf(use.node))),
      );
    const distinct = new Map<string, Move>();
    for (const move of [...made, ...this.moves]) {
      const { place, from, to, after, atStart, offeredIn, isOvertaken } = move;
      const key = JSON.stringify([
        place.file,
        place.start,
        from,
        to,
        after?.to,
        after?.written,
        atStart,
        offeredIn,
        isOvertaken,
        move.isForNewValue,
      ]);
      if (distinct.get(key)?.isMidway ?? !distinct.has(key)) distinct.set(key, move);
    }
    return [...distinct.values()];
  }

  private readWrites(writes: readonly Write[], constructions: ReadonlyMap<ts.Node, Construction>): void {
    const owner = writes[0]?.owner ?? '';
    const byEvent = new Map(writes.map((write) => [eventOf(write), write]));
    const writers = new Set([...byEvent.keys()].map(rootOf));
    const isBusy = writers.size > MOST_FOLLOWED;
    const writerNames = new Set(
      [...(isBusy ? [] : writers)].flatMap((fn) => (isFunction(fn) && nameText(functionName(fn))) || []),
    );
    const helperFor = (callee: ts.Expression): FunctionNode | undefined => {
      const inner = unwrap(callee);
      const isOwnMethod = isAccess(inner) && spelling(inner.expression) === 'this';
      const name = ts.isIdentifier(inner) ? inner.text : isOwnMethod ? accessedName(inner) : undefined;
      const fn =
        isFunction(inner) || (name && writerNames.has(name)) ? this.typing.functionOf(inner) : undefined;
      return fn && writers.has(fn) ? fn : undefined;
    };

    const done = new Set<Write>();
    const observed = new Map<Run, Move>();
    const ended = new Set<Run>();
    let timing: Timing = {};
    const runner = new Runner({
      owner,
      parts: this.parts,
      writes: byEvent,
      isCoarse: isBusy || this.fields.size > WIDE,
      helperNames: [...writerNames],
      helperFor,
      onWrite: (write) => void done.add(write),
      onObserved: (run) => void observed.set(run, { ...this.moveOfRun(run), ...timing }),
      onEnded: (run) => {
        if (!run.isOvertaken) ended.add(run);
      },
      declare: (node, runs) => {
        const made = node.initializer && constructions.get(unwrap(node.initializer));
        const isWrittenHere = made && nameText(node.name) === owner && writers.has(rootOf(node));
        return isWrittenHere && enclosingFunction(node) ? this.begin(made, runs, true) : undefined;
      },
    });

    for (const root of entriesFor(writers, helperFor)) {
      const isOwnConstructor = ts.isConstructorDeclaration(root) && root.parent === this.subject.declaration;
      const initial = isOwnConstructor && owner === 'this' ? constructions.get(root.parent) : undefined;
      for (timing of this.timingsOf(root, owner))
        runner.run(root, initial ? this.begin(initial, [UNTOUCHED], false) : [UNTOUCHED]);
    }
    for (const [run, move] of observed)
      this.moves.push({ ...move, isMidway: !ended.has(run) && !move.fresh });
    // A write that no run came to, as under a check that only another caller can make true, still happens.
    for (const { node, parts } of writes.filter((write) => !done.has(write))) {
      const outcomes = this.parts.apply(parts, [UNTOUCHED], { owner, live: false, depth: 0 });
      const offeredIn = ts.isIdentifier(node) ? this.offeredIn([node], owner) : undefined;
      for (const run of outcomes)
        this.moves.push({
          ...this.moveOf({ ...run, guessed: Object.keys(run.to) }, node, 'result'),
          offeredIn,
        });
    }
  }

  /** A function that is both called on mount and offered as a handler runs in two ways. */
  private timingsOf(root: Root, owner: string): Timing[] {
    const mentions = isFunction(root) ? this.mentionsOf(root) : [];
    const isCalledOnMount = (use: ts.Node): boolean => {
      const callee = isAccess(use.parent) ? use.parent : use;
      const call = callee.parent;
      return ts.isCallExpression(call) && call.expression === callee && runsOnMount(rootOf(call));
    };
    const later = mentions.filter((use) => !isCalledOnMount(use));
    const offeredIn = this.offeredIn(later, owner);
    const onMount = mentions.filter(isCalledOnMount).map((use) => ({ atStart: use.end }));
    if (offeredIn) return [...onMount, { offeredIn, isForNewValue: isForNewValue(root, owner) }];
    return [{ atStart: runsOnMount(root) ? root.end : undefined, isForNewValue: isForNewValue(root, owner) }];
  }

  /** A handler that is only on show or enabled in some states only runs from those. */
  private offeredIn(mentions: readonly ts.Node[], owner: string): Cube | undefined {
    const offers = mentions.map(conditionsOfHandler);
    if (!offers.every((conditions) => conditions !== undefined)) return undefined;
    const scope = { owner, live: false, depth: 0 };
    const worlds = offers.flatMap((conditions) => this.parts.tests.under(conditions, [START], scope));
    return worlds.length > 0 ? this.parts.hullOf(worlds.map(({ from }) => from)) : undefined;
  }

  /** The uses of a component's handler, which is a local function or a member of its class. */
  private mentionsOf(handler: FunctionNode): ts.Node[] {
    const name = functionName(handler);
    const holder = name?.parent.parent;
    if (name && holder && isClass(holder)) {
      return identifiersNamed(holder, nameText(name) ?? '').filter((use) => use !== name);
    }
    if (this.subject.kind !== 'useState') return [];
    const local = name && ts.isIdentifier(name) ? declarationOf(name) : undefined;
    return local ? referencesTo(local).filter((use) => !isDependencyOfHook(use)) : [handler];
  }

  /** A construction that the writes after it complete is no state of its own. */
  private begin(made: Construction, runs: readonly Run[], isPrivate: boolean): Run[] {
    this.standalone.delete(made.node);
    const atoms = runs.length === 1 ? runs[0]?.atoms : undefined;
    const outcomes = instancesOf(made).flatMap((instance) => this.parts.construct(instance));
    return outcomes.map((outcome) => {
      const pending = Object.keys(outcome.to).map((field) => ({ field, node: made.node }));
      return {
        ...UNTOUCHED,
        ...outcome,
        atoms: new Map([...(atoms ?? []), ...outcome.atoms]),
        pending,
        isPrivate,
      };
    });
  }

  private moveOfRun(run: Run): Move {
    const written = [...new Set(run.pending.map(({ field }) => field))];
    const node = run.pending[0]?.node ?? this.subject.nameNode;
    const places = run.earlier.map((node) => this.placeFor(node));
    return {
      ...this.moveOf(run, node, isGivenToFactory(node) ? 'argument' : 'result'),
      guessed: run.isVague ? Object.keys(run.to) : run.guessed,
      isOvertaken: run.isOvertaken,
      writtenAt: Object.fromEntries(run.pending.map(({ field, node }) => [field, this.placeFor(node)])),
      after: places.length > 0 ? { places, to: run.seen, written } : undefined,
    };
  }

  private moveOf({ fresh, from, to, guessed }: Outcome, node: ts.Node, role: Move['role']): Move {
    const actor = node === this.subject.declaration ? this.subject.name : actorOf(node);
    const replaces = fresh && (Object.keys(from).length > 0 || isNextState(node, this.subject));
    const isCallback =
      enclosingFunction(rootOf(node)) !== undefined || ts.findAncestor(node, isClass) !== undefined;
    return { place: this.placeFor(node), isCallback, actor, fresh, replaces, from, to, guessed, role };
  }

  private placeFor(node: ts.Node): Place {
    const shown = node === this.subject.declaration ? (this.subject.fields[0]?.declaration ?? node) : node;
    const place = this.places.get(node) ?? placeOf(ts.isJsxAttributes(shown) ? shown.parent : shown);
    this.places.set(node, place);
    return place;
  }
}

/** A patch that an updater returns is written when the setter is called. */
function eventOf({ node }: Write): ts.Node {
  const updater = ts.isObjectLiteralExpression(node) ? wrapped(node).parent : undefined;
  const isGiven = updater && ts.isArrowFunction(updater) && ts.isCallExpression(updater.parent);
  return isGiven && !isChain(updater.parent) ? updater.parent : node;
}

/** The functions where runs start: a helper that is only ever called from others is followed from there. */
function entriesFor(
  writers: ReadonlySet<Root>,
  helperFor: (callee: ts.Expression) => FunctionNode | undefined,
): Set<Root> {
  const entries = new Set<Root>();
  for (const writer of writers) {
    const callers = isFunction(writer) ? callersOf(writer, helperFor) : undefined;
    const isFollowed =
      callers?.some((caller) => caller !== writer) &&
      callers.every((caller) => writers.has(caller) || !isPromiseCallback(caller));
    for (const entry of isFollowed && callers ? callers : [writer]) {
      let outermost = entry;
      while (isPromiseCallback(outermost)) outermost = rootOf(outermost);
      if (!writers.has(outermost) || outermost === writer) entries.add(outermost);
    }
  }
  return entries;
}

function isPromiseCallback(root: Root): boolean {
  return isFunction(root) && ts.isCallExpression(root.parent) && isChain(root.parent);
}

/** Undefined where the function can be called from elsewhere. */
function callersOf(
  fn: FunctionNode,
  helperFor: (callee: ts.Expression) => FunctionNode | undefined,
): Root[] | undefined {
  const call = wrapped(fn as ts.Node as ts.Expression).parent;
  if (ts.isCallExpression(call) && unwrap(call.expression) === fn) return [rootOf(call)];
  const name = functionName(fn);
  const text = nameText(name);
  if (!name || !text) return undefined;
  const holder = name.parent;
  const isPrivateMember = text.startsWith('#') || hasModifier(holder, ts.SyntaxKind.PrivateKeyword);
  const isLocal =
    (ts.isVariableDeclaration(holder) || ts.isFunctionDeclaration(holder)) && enclosingFunction(holder);
  if (!isPrivateMember && !isLocal) return undefined;
  const callers = identifiersNamed(isLocal || holder.parent, text)
    .filter((use) => use !== name && !isDependencyOfHook(use))
    .map((use) => {
      const callee = isAccess(use.parent) && use.parent.expression !== use ? use.parent : use;
      const isCalled = ts.isCallExpression(callee.parent) && callee.parent.expression === callee;
      return isCalled && helperFor(callee) === fn ? rootOf(use) : undefined;
    });
  return callers.every((caller) => caller !== undefined) ? callers : undefined;
}

/** Whether a new value goes to a setter, is assigned, or is returned by a function that was given the old one. */
function isNextState(node: ts.Node, { name }: Subject): boolean {
  if (!ts.isObjectLiteralExpression(node)) return false;
  const value = carrier(node);
  const { parent } = value;
  if (ts.isCallExpression(parent)) return /^set([A-Z]|$)/.test(calleeName(parent) ?? '');
  if (ts.isBinaryExpression(parent)) return parent.right === value;
  const [first] = returnedFrom(value)?.parameters ?? [];
  return (
    first !== undefined && (first.type?.getText().split('<')[0] === name || nameText(first.name) === 'state')
  );
}

/** A `Partial` that a factory lays over its defaults is an input, and changes no earlier value. */
function isGivenToFactory(node: ts.Node): boolean {
  const call = ts.isObjectLiteralExpression(node) ? carrier(node).parent : undefined;
  if (!call || ts.isNewExpression(call)) return call !== undefined;
  return ts.isCallExpression(call) && /^(make|create|build|define|new)([A-Z]|$)/.test(calleeName(call) ?? '');
}

const STORES =
  /^(set[A-Z]?\w*|push|unshift|add|resolve|next|useState|useReducer|useRef|ref|signal|writable)$/;

function roleOf(node: ts.Node): Move['role'] {
  if (!ts.isObjectLiteralExpression(node)) {
    const isPassed = ts.isJsxAttributes(node) || ts.isIdentifier(node) || isAccess(node);
    return isPassed || (ts.isCallExpression(node) && calleeName(node) !== 'assign') ? 'argument' : 'result';
  }
  let value = carrier(node);
  for (;;) {
    const holder = ts.isPropertyAssignment(value.parent) ? value.parent.parent : value.parent;
    if (!ts.isArrayLiteralExpression(holder) && !ts.isObjectLiteralExpression(holder)) break;
    value = carrier(holder);
  }
  const { parent } = value;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    return STORES.test(calleeName(parent) ?? '') ? 'result' : 'argument';
  }
  if (ts.isJsxExpression(parent) || ts.isParameterDeclaration(parent)) return 'argument';
  return returnedFrom(value) || enclosingFunction(value) ? 'result' : 'constant';
}
