import * as ts from 'typescript/ast';
import { ABSENT, PRESENT } from '../../model/axis';
import { mayBeNullish } from '../../subjects/domain';
import type { Condition } from '../../syntax/conditions';
import {
  accessedName,
  calleeName,
  constantOf,
  isAccess,
  isFunction,
  isOperator,
  nameText,
  soleResult,
  spelling,
  unwrap,
} from '../../syntax/nodes';
import { constantInitializer } from '../../syntax/scopes';
import type { FieldAxis } from '../study';
import type { Read } from '../use';
import { valuesFor } from './axes';
import { isRepeated } from './repeats';
import { falsy, truthy } from './truthiness';
import type { Typing } from './typing';
import { sourcesOf } from './sources';
import { assignmentsBefore, type Assignment } from './variables';
import { assume, joinBranches, limit, narrow, negate, type Branches, type World } from './world';

/** Whose reads count, while an expression is followed. */
export interface Scope {
  /** The spelling of the value. Empty accepts any. */
  readonly owner: string;
  /** Whether a read sees the writes so far. One that went into a variable earlier does not. */
  readonly live: boolean;
  /** How many constants and helpers deep it is. */
  readonly depth: number;
  /** Whether every condition becomes an atom, since what it decides is used again. */
  readonly remember?: boolean;
}

const DEEPEST = 4;
const K = ts.SyntaxKind;

/** Splits worlds by the outcome of a condition. */
export class Tests {
  constructor(
    private readonly axes: ReadonlyMap<string, FieldAxis>,
    private readonly reads: ReadonlyMap<ts.Node, Read>,
    private readonly typing: Typing,
  ) {}

  /** The axis that an expression reads from the value in scope. */
  axisRead(expression: ts.Expression, scope: Scope): { axis: FieldAxis; live: boolean } | undefined {
    const inner = unwrap(expression);
    const read = this.reads.get(inner);
    if (!read) {
      const behind = expand(inner, scope);
      return behind && this.axisRead(behind.node, behind.scope);
    }
    const axis = scope.owner === '' || scope.owner === read.owner ? this.axes.get(read.field) : undefined;
    return axis && { axis, live: scope.live && isAccess(inner) };
  }

  /** The value whose axes an expression reads first. */
  ownerReadIn(node: ts.Node): string | undefined {
    const read = this.reads.get(node);
    if (read && this.axes.has(read.field)) return read.owner;
    return isFunction(node) ? undefined : node.forEachChild((child) => this.ownerReadIn(child));
  }

  /** False where a condition surely says nothing of the value: it comes to no read, and asks no helper about it. */
  mayConcern(test: ts.Expression, owner: string): boolean {
    const { leaves, asked } = sourcesOf(test);
    return asked.has(owner) || leaves.some((leaf) => this.reads.has(leaf));
  }

  under<W extends World>(conditions: readonly Condition[], worlds: W[], scope: Scope): W[] {
    return conditions.reduce((current, condition) => {
      const branches = joinBranches(
        current.map((world) =>
          condition.kind === 'test'
            ? this.branch(condition.test, world, scope)
            : this.oneOf(condition.value, condition.labels, world, scope),
        ),
      );
      return limit(condition.holds ? branches.yes : branches.no);
    }, worlds);
  }

  branch<W extends World>(test: ts.Expression, world: W, scope: Scope): Branches<W> {
    const node = unwrap(test);
    const constant = constantOf(node);
    if (constant) return constant.value ? { yes: [world], no: [] } : { yes: [], no: [world] };
    if (ts.isPrefixUnaryExpression(node) && node.operator === K.ExclamationToken) {
      return negate(this.branch(node.operand, world, scope));
    }
    if (ts.isBinaryExpression(node)) return this.binary(node, world, scope);
    const read = this.axisRead(node, scope);
    if (read) {
      const { axis, live } = read;
      return { yes: narrow(world, axis, truthy(axis), live), no: narrow(world, axis, falsy(axis), live) };
    }
    const assigned = this.isWorthFollowing(node, scope) && this.assignedValues(node, world, scope);
    if (assigned)
      return joinBranches(
        assigned.map((one) =>
          typeof one.value === 'string'
            ? this.implied(one.value, one.world)
            : this.branch(one.value, one.world, one.scope),
        ),
      );
    const behind = expand(node, scope) ?? this.helperResult(node, scope);
    const choice = this.choice(node, world, scope, (arm, one, inner) => this.branch(arm, one, inner));
    if (choice) return choice;
    if (behind && isLogic(behind.node)) return this.branch(behind.node, world, behind.scope);
    const called = ts.isCallExpression(node) ? this.call(node, world, scope) : undefined;
    return called ?? this.opaque(node, spelling(node), world, scope);
  }

  /** The value that a local `let` has in each way through the branches that set it. */
  assignedValues<W extends World>(
    node: ts.Expression,
    world: W,
    outer: Scope,
  ): { world: W; value: Assignment['value']; scope: Scope }[] | undefined {
    const assignments = outer.depth < DEEPEST ? assignmentsBefore(node) : undefined;
    const scope = { ...outer, live: false, remember: true, depth: outer.depth + 2 };
    let open = [world];
    return assignments?.toReversed().flatMap(({ value, conditions, atoms }) => {
      const steps = [
        ...atoms.map(
          ([atom, holds]) =>
            (worlds: W[], is: boolean) =>
              worlds.flatMap((one) => assume(one, atom, holds === is)),
        ),
        ...conditions
          .toReversed()
          .map(
            (condition) => (worlds: W[], is: boolean) =>
              this.under([{ ...condition, holds: condition.holds === is }], worlds, scope),
          ),
      ];
      let made = open;
      open = steps.flatMap((step) => {
        const skipped = step(made, false);
        made = step(made, true);
        return skipped;
      });
      return made.map((one) => ({ world: one, value, scope }));
    });
  }

  /** A long function checks many variables that have nothing to do with the value. Each stays one atom. */
  private isWorthFollowing(variable: ts.Expression, scope: Scope): boolean {
    return !scope.live || (ts.isIdentifier(unwrap(variable)) && this.mayConcern(variable, scope.owner));
  }

  private implied<W extends World>(value: 'true' | 'undefined' | 'unknown', world: W): Branches<W> {
    return { yes: value === 'undefined' ? [] : [world], no: value === 'true' ? [] : [world] };
  }

  /** `yes` holds the worlds where the value is `null` or `undefined`. */
  nullish<W extends World>(value: ts.Expression, world: W, scope: Scope): Branches<W> {
    const read = this.axisRead(value, scope);
    if (read) {
      const { axis, live } = read;
      const isFolded = axis.sentinel !== undefined || !axis.values.includes(ABSENT);
      const empty = axis.values.includes(ABSENT) ? [ABSENT] : axis.kind === 'flag' ? falsy(axis) : [];
      const others = axis.values.filter((one) => isFolded || one !== ABSENT);
      return { yes: narrow(world, axis, empty, live), no: narrow(world, axis, others, live) };
    }
    const assigned = this.isWorthFollowing(value, scope) && this.assignedValues(value, world, scope);
    if (assigned) {
      return joinBranches(
        assigned.map(({ world: one, value: given, scope: inner }) =>
          typeof given === 'string'
            ? negate(this.implied(given, one))
            : this.nullishByType(given, one, inner),
        ),
      );
    }
    const choice = this.choice(value, world, scope, (arm, one, inner) => this.nullishByType(arm, one, inner));
    if (choice) return choice;
    const { kind } = this.typing.domainOf(value);
    // Elsewhere, being there and being truthy are near enough the same to be one atom.
    const isOwnAtom = kind === 'number' || kind === 'boolean';
    return negate(this.opaque(value, `${isOwnAtom ? 'defined ' : ''}${spelling(value)}`, world, scope));
  }

  private nullishByType<W extends World>(value: ts.Expression, world: W, scope: Scope): Branches<W> {
    const domain = this.typing.domainOf(value);
    if (domain.kind === 'nothing') return { yes: [world], no: [] };
    return mayBeNullish(domain) ? this.nullish(value, world, scope) : { yes: [], no: [world] };
  }

  /** Asks about each arm of the constant in `const next = hasMore ? page : null`. */
  private choice<W extends World>(
    name: ts.Expression,
    world: W,
    scope: Scope,
    ask: (arm: ts.Expression, world: W, scope: Scope) => Branches<W>,
  ): Branches<W> | undefined {
    const behind = scope.live ? undefined : expand(unwrap(name), scope);
    const node = behind && unwrap(behind.node);
    if (!behind || !node || !ts.isConditionalExpression(node)) return undefined;
    const { yes, no } = this.branch(node.condition, world, behind.scope);
    return bounded(
      joinBranches([
        ...yes.map((one) => ask(node.whenTrue, one, behind.scope)),
        ...no.map((one) => ask(node.whenFalse, one, behind.scope)),
      ]),
    );
  }

  private binary<W extends World>(node: ts.BinaryExpression, world: W, scope: Scope): Branches<W> {
    const { left, right, operatorToken } = node;
    const then = (worlds: W[]): Branches<W> =>
      joinBranches(worlds.map((one) => this.branch(right, one, scope)));
    switch (operatorToken.kind) {
      case K.AmpersandAmpersandToken: {
        const first = this.branch(left, world, scope);
        return bounded(joinBranches([{ yes: [], no: first.no }, then(first.yes)]));
      }
      case K.BarBarToken: {
        const first = this.branch(left, world, scope);
        return bounded(joinBranches([{ yes: first.yes, no: [] }, then(first.no)]));
      }
      case K.QuestionQuestionToken: {
        const first = this.nullish(left, world, scope);
        return joinBranches([then(first.yes), ...first.no.map((one) => this.branch(left, one, scope))]);
      }
      case K.EqualsEqualsEqualsToken:
      case K.EqualsEqualsToken:
        return this.equal(left, right, world, scope);
      case K.ExclamationEqualsEqualsToken:
      case K.ExclamationEqualsToken:
        return negate(this.equal(left, right, world, scope));
      case K.InstanceOfKeyword:
        return this.opaque(left, spelling(node), world, scope);
      default:
        return this.ordered(node, world, scope) ?? this.opaque(node, spelling(node), world, scope);
    }
  }

  /** `index >= 0` against a sentinel, and `list.length > 0`. */
  private ordered<W extends World>(
    node: ts.BinaryExpression,
    world: W,
    scope: Scope,
  ): Branches<W> | undefined {
    const bound = constantOf(node.right)?.value;
    const isAbove = isOperator(node, K.GreaterThanToken);
    if (accessedName(unwrap(node.left)) === 'length' && isAbove && bound === 0) {
      return this.branch(node.left, world, scope);
    }
    const read = this.axisRead(node.left, scope);
    if (read?.axis.sentinel !== -1) return undefined;
    const { axis, live } = read;
    const held = { yes: narrow(world, axis, [PRESENT], live), no: narrow(world, axis, [ABSENT], live) };
    if (isAbove ? bound === -1 : isOperator(node, K.GreaterThanEqualsToken) && bound === 0) return held;
    return isOperator(node, K.LessThanToken) && bound === 0 ? negate(held) : undefined;
  }

  private equal<W extends World>(a: ts.Expression, b: ts.Expression, world: W, scope: Scope): Branches<W> {
    const [value, other] = constantOf(a) || this.axisRead(b, scope) ? [b, a] : [a, b];
    const constant = constantOf(other);
    const inner = unwrap(value);
    if (constant && (constant.value ?? undefined) === undefined) return this.nullish(value, world, scope);
    if (ts.isTypeOfExpression(inner)) {
      if (constant?.value === 'undefined') return this.nullish(inner.expression, world, scope);
      if (this.axisRead(inner.expression, scope)) return negate(this.nullish(inner.expression, world, scope));
    }
    const read = this.axisRead(value, scope);
    if (!read) {
      if (constant?.value === true) return this.branch(value, world, scope);
      const isEmpty =
        constant?.value === false || (constant?.value === 0 && accessedName(inner) === 'length');
      if (isEmpty) return negate(this.branch(value, world, scope));
      const isEnum = !constant && ts.isPropertyAccessExpression(unwrap(other));
      const label = constant ? constant.value : isEnum && this.typing.domainOf(other).literals[0]?.label;
      if (label === false) return this.opaque(value, equalityAtom(value, spelling(other)), world, scope);
      return (
        this.settledBy(value, String(label), world) ??
        this.opaque(value, equalityAtom(value, String(label)), world, scope)
      );
    }
    const { axis, live } = read;
    const domain = this.typing.domainOf(other);
    const same = valuesFor(axis, domain);
    const isExact = domain.literals.length === 1 && !same.includes(PRESENT);
    const rest = axis.values.filter((one) => !isExact || !same.includes(one));
    return { yes: narrow(world, axis, same, live), no: narrow(world, axis, rest, live) };
  }

  /** A value equals one label at most, and at least one where its type lists them all. */
  private settledBy<W extends World>(value: ts.Expression, label: string, world: W): Branches<W> | undefined {
    const prefix = equalityAtom(value, '');
    const others = [...world.atoms].filter(([atom]) => atom.startsWith(prefix) && atom !== prefix + label);
    if (others.length === 0) return undefined;
    if (others.some(([, holds]) => holds)) return { yes: [], no: [world] };
    const domain = this.typing.domainOf(value);
    const isLast =
      domain.kind === 'literals' &&
      !mayBeNullish(domain) &&
      domain.literals.every((one) => one.label === label || world.atoms.get(prefix + one.label) === false);
    return isLast ? { yes: assume(world, prefix + label, true), no: [] } : undefined;
  }

  private oneOf<W extends World>(
    value: ts.Expression,
    labels: readonly ts.Expression[],
    world: W,
    scope: Scope,
  ): Branches<W> {
    const isTrue = constantOf(value)?.value === true;
    return labels.reduce<Branches<W>>(
      ({ yes, no }, label) => {
        const next = no.map((one) =>
          isTrue ? this.branch(label, one, scope) : this.equal(value, label, one, scope),
        );
        return bounded(joinBranches([{ yes, no: [] }, ...next]));
      },
      { yes: [], no: [world] },
    );
  }

  private call<W extends World>(node: ts.CallExpression, world: W, scope: Scope): Branches<W> | undefined {
    const [argument] = node.arguments;
    const callee = unwrap(node.expression);
    if (!argument) return undefined;
    if (calleeName(node) === 'Boolean') return this.branch(argument, world, scope);
    if (calleeName(node) === 'isArray') return this.opaque(argument, spelling(node), world, scope);
    if (calleeName(node) !== 'includes' || !isAccess(callee) || !this.axisRead(argument, scope))
      return undefined;
    const list = unwrap(constantInitializer(callee.expression) ?? callee.expression);
    return ts.isArrayLiteralExpression(list) ? this.oneOf(argument, list.elements, world, scope) : undefined;
  }

  /** The body of a small helper that is asked about the value: `isReady(state)`, `this.isOpen()`, a getter. */
  private helperResult(node: ts.Expression, scope: Scope): { node: ts.Expression; scope: Scope } | undefined {
    const call = ts.isCallExpression(node) ? node : undefined;
    const callee = unwrap(call?.expression ?? node);
    const isOwn = isAccess(callee) && spelling(callee.expression) === scope.owner;
    const position = call?.arguments.findIndex((argument) => spelling(argument) === scope.owner) ?? -1;
    const fn = scope.depth < DEEPEST && (isOwn || position >= 0) ? this.typing.functionOf(callee) : undefined;
    const result = fn && (call || ts.isGetAccessorDeclaration(fn)) ? soleResult(fn) : undefined;
    const parameter = fn?.parameters[position]?.name;
    const owner = isOwn ? 'this' : (nameText(parameter) ?? `{${parameter?.pos}}`);
    return result && { node: result, scope: { ...scope, owner, depth: scope.depth + 1 } };
  }

  /** A condition that only its spelling identifies. Where it holds, whatever it looked into was there. */
  private opaque<W extends World>(node: ts.Expression, atom: string, world: W, scope: Scope): Branches<W> {
    const branches =
      scope.remember || isRepeated(node)
        ? { yes: assume(world, atom, true), no: assume(world, atom, false) }
        : { yes: [world], no: [world] };
    for (let inner = unwrap(node); ; inner = unwrap(inner.expression)) {
      const read = this.axisRead(inner, scope);
      if (read?.axis.kind === 'presence') {
        return {
          ...branches,
          yes: branches.yes.flatMap((one) => narrow(one, read.axis, [PRESENT], read.live)),
        };
      }
      if (!isAccess(inner) && !ts.isCallExpression(inner)) return branches;
    }
  }
}

export function equalityAtom(value: ts.Expression, label: string): string {
  return `${spelling(value)} is ${label}`;
}

/** What a local constant stands for. */
export function expand(node: ts.Expression, scope: Scope): { node: ts.Expression; scope: Scope } | undefined {
  const initializer = scope.depth < DEEPEST ? constantInitializer(node) : undefined;
  return (
    initializer && {
      node: initializer,
      scope: { ...scope, live: false, depth: scope.depth + 1, remember: scope.remember || isRepeated(node) },
    }
  );
}

/** Whether an expression is made of others in a way that can be followed. */
export function isLogic(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return (
    ts.isBinaryExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    ts.isIdentifier(node) ||
    isAccess(node) ||
    constantOf(node) !== undefined ||
    (ts.isCallExpression(node) &&
      (calleeName(node) === 'Boolean' || /^(is|has|can)[A-Z]/.test(calleeName(node) ?? '')))
  );
}

function bounded<W extends World>({ yes, no }: Branches<W>): Branches<W> {
  return { yes: limit([...new Set(yes)]), no: limit([...new Set(no)]) };
}
