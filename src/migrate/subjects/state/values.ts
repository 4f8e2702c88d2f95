// Before:  this.socket = await open(url);
//          this.connected = true;
// After:   const socket = await open(url);
//          this.state = { ...this.state, connected: true, socket };
import * as ts from 'typescript/ast';
import { ABSENT } from '../../../model/axis';
import {
  constantOf,
  contains,
  enclosingFunction,
  isAccess,
  isFunction,
  soleResult,
  unwrap,
} from '../../../syntax/nodes';
import { declarationOf, referencesTo } from '../../../syntax/scopes';
import { isAssigned, isFixed, isPure, isReassigned } from '../../reason/effects';
import type { Code } from '../../text/edits';
import {
  atom,
  copied,
  inPlaceOf,
  moved,
  Precedence,
  withoutParentheses,
  type Expression,
} from '../../text/expressions';
import { capitalised, isIdentifierName } from '../../text/names';
import type { Choice } from '../../text/objects';
import { listsStatements, statementsAfter } from '../../text/statements';
import { evaluatedBy, lastOf, type Change, type Run } from './change';
import type { Materials } from './next-state';
import { typedLabels } from './outcomes';
import { statementOf } from './runs';
import { fieldIn, type Scene } from './scene';

/** A statement without its end, for a line with some indentation. */
export type Line = (indent: string) => Code;

/** The code of a run's next state, with the constants that it needs. */
export interface Built {
  readonly choice: Choice;
  /** Whether the choice must be made later, in a function that React calls. */
  readonly isDeferred: boolean;
  readonly usesCurrent: boolean;
  /** What stays where each write was, so that it is evaluated when it was. */
  readonly hoisted: ReadonlyMap<Change, Line>;
  /** What goes just before the choice. */
  readonly inner: readonly Line[];
  readonly valueOf: (change: Change) => Code;
}

export interface Setting {
  readonly current: Code;
  readonly constantFor?: Materials['constantFor'];
  readonly constantAt?: Materials['constantAt'];
  readonly keepsEqual?: Materials['keepsEqual'];
  /** Puts every value that is not a literal in a constant with a type, for where the compiler needs that. */
  readonly isCautious: boolean;
  /** A change whose value is needed after the write, too. */
  readonly keeps?: Change | undefined;
}

interface Usage {
  readonly counts: ReadonlyMap<Change, number>;
  readonly tested: ReadonlySet<Change>;
  readonly usesCurrent: boolean;
  readonly isSingle: boolean;
}

/** Writes a choice so that each value is evaluated once, in the order and at the time that it was. */
export function build(
  scene: Scene,
  run: Run,
  setting: Setting,
  choose: (materials: Materials) => Choice,
): Built {
  const usage = usageOf(setting, choose);
  const lazy = run.changes.filter((change) => isLazy(change) && usage.counts.has(change));
  const usesCurrent = usage.usesCurrent || lazy.some(readsPrevious);
  const isDeferred = setting.constantFor !== undefined && (usesCurrent || lazy.length > 0);
  const values = new Values(scene, setting);
  for (const change of toHoist(scene, run, setting, usage, isDeferred)) {
    values.hoist(
      change,
      usage.counts.has(change) || change === setting.keeps || [...run.forwarded.values()].includes(change),
    );
  }
  for (const [read, change] of run.forwarded) scene.draft.replaceExpression(read, values.of(change, ''));
  for (const change of lazy)
    values.prepare(
      change,
      usage.counts.get(change) !== 1 ||
        setting.isCautious ||
        (usage.tested.has(change) && change.axis.kind !== 'flag'),
    );
  const choice = choose({
    ...setting,
    current: () => setting.current,
    valueOf: (change) => (indent) => values.of(change, indent),
  });
  return {
    choice,
    isDeferred,
    usesCurrent,
    hoisted: values.hoisted,
    inner: values.inner,
    valueOf: (change) => values.of(change, '').code,
  };
}

function usageOf(setting: Setting, choose: (materials: Materials) => Choice): Usage {
  const counts = new Map<Change, number>();
  const tested = new Set<Change>();
  let usesCurrent = false;
  const choice = choose({
    ...setting,
    current() {
      usesCurrent = true;
      return '';
    },
    valueOf(change, use) {
      counts.set(change, (counts.get(change) ?? 0) + 1);
      if (use === 'test') tested.add(change);
      return () => atom('');
    },
  });
  return { counts, tested, usesCurrent, isSingle: choice.kind === 'value' };
}

function isLazy({ given }: Change): boolean {
  return given.kind === 'updater' || given.kind === 'computed';
}

function readsPrevious({ given, node }: Change): boolean {
  return given.kind === 'updater'
    ? given.fn.parameters.length > 0 || !soleResult(given.fn)
    : !ts.isVariableDeclaration(node);
}

function toHoist({ quiet }: Scene, run: Run, setting: Setting, usage: Usage, isDeferred: boolean): Change[] {
  const moving = run.changes.flatMap((change) => {
    const value = evaluatedBy(change);
    if (!value || constantOf(value)) return [];
    const isStable =
      isFixed(value) &&
      !isFunction(unwrap(value)) &&
      !(usage.tested.has(change) && change.axis.kind !== 'flag' && !isReference(value));
    return isStable && !setting.isCautious ? [] : [{ change, value, uses: usage.counts.get(change) ?? 0 }];
  });
  const [first] = moving;
  const isDecidedOnce =
    moving.length === 1 &&
    first !== undefined &&
    first.change.axis.kind === 'flag' &&
    !usage.usesCurrent &&
    usage.counts.size === 1;
  const staysInPlace = ({ change, value, uses }: (typeof moving)[number]): boolean => {
    if (change === setting.keeps || !canWait(run, change, value)) return false;
    // Inside a spread, each line of a long value would be indented anew.
    if (usage.usesCurrent && isLongStatement(change, value)) return false;
    if (isPure(value) && moving.every((other) => isPure(other.value))) {
      return isReference(value) || uses <= 1 || (!usage.tested.has(change) && value.getWidth() < 30);
    }
    const isDropped = uses === 0 && isPure(value);
    return (
      isDropped ||
      (uses === 1 && (usage.isSingle || isDecidedOnce) && (!usage.usesCurrent || quiet.holds(value)))
    );
  };
  const canStay =
    !isDeferred &&
    !setting.isCautious &&
    moving.every(staysInPlace) &&
    [...run.forwarded.values()].every((change) => !moving.some((one) => one.change === change));
  return canStay ? [] : moving.map(({ change }) => change);
}

/** Whether only the run's own writes stand between a change and the last of them, or its value is a variable that nothing there sets. */
function canWait(run: Run, change: Change, value: ts.Expression): boolean {
  const statement = statementOf(change);
  if (run.isContiguous || !statement) return true;
  const between = statementsAfter(statement).filter(
    (other) => other.end <= lastOf(run).node.pos && !run.changes.some((one) => statementOf(one) === other),
  );
  const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  const isSetBetween = (use: ts.Identifier): boolean =>
    isAssigned(use) &&
    (enclosingFunction(use) !== enclosingFunction(value) || between.some((other) => contains(other, use)));
  return between.length === 0 || (local !== undefined && !referencesTo(local).some(isSetBetween));
}

function isLongStatement(change: Change, value: ts.Expression): boolean {
  return (
    statementOf(change) !== undefined && value.getText().includes('\n') && !ts.isConditionalExpression(value)
  );
}

function isReference(node: ts.Expression): boolean {
  return (
    ts.isIdentifier(node) ||
    ts.isThisExpression(node) ||
    (ts.isPropertyAccessExpression(node) && isReference(node.expression))
  );
}

class Values {
  readonly hoisted = new Map<Change, Line>();
  readonly inner: Line[] = [];
  private readonly used = new Map<Change, string>();
  private readonly results = new Map<Change, (indent: string) => Expression>();

  constructor(
    private readonly scene: Scene,
    private readonly setting: Setting,
  ) {}

  of(change: Change, indent: string): Expression {
    const { given } = change;
    if (given.kind === 'variable') return atom(given.name);
    return this.results.get(change)?.(indent) ?? this.evaluated(change, indent);
  }

  hoist(change: Change, isNeeded: boolean): void {
    const value = evaluatedBy(change);
    if (!value) return;
    if (!isNeeded) {
      if (!isPure(value))
        this.hoisted.set(change, (indent) => [
          isAccess(value) || ts.isCallExpression(value) || ts.isAwaitExpression(value)
            ? moved(value, indent)
            : ['void (', moved(value, indent), ')'],
        ]);
      return;
    }
    const { given } = change;
    const name = this.nameFor(change, given.kind === 'computed' ? 'get' : 'next');
    const type = given.kind === 'computed' ? given.usedType : this.typeFor(change, value);
    this.used.set(change, name);
    this.hoisted.set(change, (indent) => [
      `const ${name}${type ? `: ${type}` : ''} = `,
      moved(value, indent),
    ]);
  }

  /** Works out a value that depends on the state before. */
  prepare(change: Change, needsName: boolean): void {
    const result = this.resultOf(change);
    if (!needsName) return void this.results.set(change, result);
    const name = this.nameFor(change, 'next');
    const body = change.given.kind === 'updater' ? soleResult(change.given.fn) : undefined;
    const type = body && this.typeFor(change, body);
    this.inner.push((indent) => [`const ${name}${type ? `: ${type}` : ''} = `, result(indent).code]);
    this.results.set(change, () => atom(name));
  }

  private resultOf(change: Change): (indent: string) => Expression {
    const { draft, group } = this.scene;
    const { given, axis, node } = change;
    const previous = fieldIn(this.scene, this.setting.current, axis, draft.editsAt(node).manner);
    if (given.kind === 'computed') {
      return (indent) => ({
        code: given.code(previous.code, this.evaluated(change, indent).code, indent),
        precedence: Precedence.conditional,
      });
    }
    if (given.kind !== 'updater') return (indent) => this.evaluated(change, indent);
    const [parameter] = given.fn.parameters;
    const result = soleResult(given.fn);
    const isPlain =
      !parameter || (ts.isIdentifier(parameter.name) && !parameter.initializer && !isReassigned(parameter));
    if (result && isPlain && !this.setting.isCautious) {
      for (const use of parameter ? referencesTo(parameter) : []) {
        draft.replace(use, [
          ts.isShorthandPropertyAssignment(use.parent) ? `${use.text}: ` : '',
          inPlaceOf(use, previous),
        ]);
      }
      const inner = withoutParentheses(result);
      return (indent) => ({
        code: moved(inner, indent),
        precedence: ts.isIdentifier(inner) ? previous.precedence : copied(inner).precedence,
      });
    }
    const name = this.nameFor(change, 'update');
    const { key } = group.fieldOf(axis);
    const whole = group.typeOf(axis);
    this.hoisted.set(change, (indent) => [
      `const ${name}: (${key}: ${whole}) => ${whole} = `,
      moved(given.fn, indent),
    ]);
    return () => atom([`${name}(`, previous.code, ')']);
  }

  private evaluated(change: Change, indent: string): Expression {
    const value = evaluatedBy(change);
    const name = this.used.get(change);
    if (name !== undefined || !value) return atom(name ?? 'undefined');
    const isRewritten = this.scene.group.facts.mentionsGroup(value) && change.axis.kind === 'flag';
    return {
      code: indent === '' ? copied(value).code : moved(value, indent),
      precedence: isRewritten ? Precedence.or : copied(value).precedence,
    };
  }

  /** A literal takes its type from where it stands, and a constant gives it none. */
  private typeFor(change: Change, value: ts.Expression): string | undefined {
    const inner = withoutParentheses(value);
    const needsContext =
      ts.isArrayLiteralExpression(inner) || ts.isObjectLiteralExpression(inner) || isFunction(inner);
    if (!needsContext && !this.setting.isCautious) return undefined;
    const { presentType, absentTypes, optional } = this.scene.group.fieldOf(change.axis);
    const absent = new Set([
      ...absentTypes.filter((type) => type === 'null' || type === 'undefined'),
      ...(optional ? ['undefined'] : []),
    ]);
    return typedLabels(this.scene.group, change).includes(ABSENT)
      ? [presentType, ...absent].join(' | ')
      : presentType;
  }

  private nameFor({ axis, node, owner }: Change, prefix: string): string {
    const key = this.scene.group.fieldOf(axis).key.replace(/^_+(?=[a-z])/i, '');
    const stem = isIdentifierName(key) ? key : 'value';
    const block = ts.findAncestor(node, (above) => listsStatements(above) || isFunction(above)) ?? node;
    const fn = enclosingFunction(node);
    const prefixed =
      (ts.isVariableDeclaration(node) && prefix === 'next' ? 'initial' : prefix) + capitalised(stem);
    return this.scene.draft.newVariable(
      fn?.body === block ? fn : block,
      owner ? [stem, prefixed] : [prefixed],
    );
  }
}
