import * as ts from 'typescript/ast';
import { SymbolFlags } from 'typescript/sync';
import { ABSENT, restingValue } from '../../model/axis';
import { constraintOn, type Cube } from '../../model/rows';
import { domainOfType } from '../../subjects/domain';
import type { Subject } from '../../subjects/subject';
import { conditionsAt } from '../../syntax/conditions';
import { carrier, constantOf, isOperator, returnedFrom, spelling, unwrap } from '../../syntax/nodes';
import { declarationOf } from '../../syntax/scopes';
import { partsOf } from '../index/parts';
import { Shapes } from '../index/shapes';
import type { FieldAxis } from '../study';
import type { Construction, Part, SpreadPart, Use } from '../use';
import { valuesFor } from './axes';
import { Tests, type Scope } from './tests';
import type { Typing } from './typing';
import { Values } from './values';
import { assign, hullOf, limit, narrow, START, type World } from './world';

/** A world that knows whether its value was made whole, or changed from an earlier one. */
export interface Outcome extends World {
  readonly fresh: boolean;
}

const DEEPEST_SPREAD = 5;
/** Each default under a spread doubles the worlds. Past this many, the rest are guessed. */
const MOST_DEFAULTS = 4;

/** Applies the fields and spreads of a construction or a write to worlds. */
export class Parts {
  readonly tests: Tests;
  private readonly values: Values;
  private readonly axes: ReadonlyMap<string, FieldAxis>;
  private readonly shapes: Shapes;
  private readonly changedOwners: ReadonlySet<string>;
  private readonly literals = new Map<ts.Node, Part[]>();

  constructor(
    private readonly subject: Subject,
    axes: readonly FieldAxis[],
    uses: readonly Use[],
    private readonly typing: Typing,
  ) {
    this.axes = new Map(axes.map((axis) => [axis.field, axis]));
    const reads = new Map(uses.filter((use) => use.kind === 'read').map((read) => [read.node, read]));
    this.tests = new Tests(this.axes, reads, typing);
    this.values = new Values(this.tests, typing);
    this.shapes = new Shapes([subject]);
    this.changedOwners = new Set(uses.filter((use) => use.kind === 'write').map((write) => write.owner));
  }

  /** The rows that a construction makes, under the conditions around it. */
  construct({ node, parts, without = [] }: Construction): Outcome[] {
    const conditions = conditionsAt(node);
    const copied = this.copiedOwner(parts);
    const checked = conditions
      .map((condition) =>
        this.tests.ownerReadIn(condition.kind === 'test' ? condition.test : condition.value),
      )
      .find((owner) => owner !== undefined);
    const scope = { owner: this.baseOf(parts, 0) ?? copied ?? checked ?? NOBODY, live: false, depth: 0 };
    const start: Outcome = { ...START, fresh: true };
    const guarded = this.tests.under(conditions, [start], scope);
    const outcomes = this.apply(parts, guarded.length > 0 ? guarded : [start], scope);
    // A copy of some fields, as into a `Pick`, makes no row of its own.
    const isCopy = ({ from, to }: Outcome): boolean =>
      Object.entries(to).every(([field, values]) => constraintOn(from, field)?.join() === values.join());
    if (copied !== undefined && without.length > 0 && outcomes.every(isCopy)) return [];
    return outcomes.map((outcome) => {
      if (!outcome.fresh) return outcome;
      const missing = [...this.axes.values()].filter(
        ({ field }) => !constraintOn(outcome.to, field) && !without.includes(field),
      );
      return missing.reduce(
        (world, axis) => {
          const [nothing] = this.values.of('undefined', axis, world, scope);
          const isEmpty = nothing !== undefined && nothing.values.length > 0;
          return assign(world, axis.field, isEmpty ? nothing.values : axis.values, !isEmpty);
        },
        { ...outcome, fresh: copied === undefined || without.length > 0 },
      );
    });
  }

  apply<W extends Outcome>(parts: readonly Part[], worlds: W[], scope: Scope, depth = 0): W[] {
    return parts.reduce((current, part) => {
      if (part.kind === 'spread') return current.flatMap((world) => this.spread(part, world, scope, depth));
      const axis = this.axes.get(part.field);
      if (!axis) return current;
      const cases = current.flatMap((world) => this.values.ofPart(part, axis, world, scope));
      return limit(cases.map(({ world, values, isGuess }) => assign(world, axis.field, values, isGuess)));
    }, worlds);
  }

  private spread<W extends Outcome>(part: SpreadPart, world: W, scope: Scope, depth: number): W[] {
    const node = unwrap(part.value);
    const each = (worlds: W[], value: ts.Expression): W[] =>
      worlds.flatMap((one) => this.spread({ ...part, value, of: this.spreadOf(value) }, one, scope, depth));
    if (constantOf(node)) return [world];
    if (ts.isConditionalExpression(node)) {
      const { yes, no } = this.tests.branch(node.condition, world, scope);
      return [...each(yes, node.whenTrue), ...each(no, node.whenFalse)];
    }
    if (ts.isBinaryExpression(node) && isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken)) {
      const { yes, no } = this.tests.branch(node.left, world, scope);
      return [...each(yes, node.right), ...no];
    }
    const known = this.partsBehind(node, depth);
    if (known) return this.apply(known, [world], scope, depth + 1);
    // What is spread without a type, as where a library's types are missing, is taken to be an earlier value.
    const isUntyped =
      this.typing.domainOf(part.value).kind === 'unknown' && Object.keys(world.to).length === 0;
    // A patch that starts with the store's own state changes nothing by that.
    if (part.of === 'subject' && !world.fresh && isCurrentState(part)) return [world];
    if (part.of === 'subject') return this.spreadWhole(part.value, world);
    if (isUntyped && !ts.isJsxSpreadAttribute(part.node)) return [{ ...world, guessed: [], fresh: false }];
    // Each literal that is passed as a patch is a write of its own.
    if (part.of === 'partial' && this.changedOwners.has('')) return [world];
    return [this.spreadByType(part.value, world)];
  }

  /** An earlier value overwrites what came before it, but for the fields that it leaves out. */
  private spreadWhole<W extends Outcome>(value: ts.Expression, world: W): W[] {
    const [shape] = this.shapes.of(this.typing.typeOf(value));
    const copied: W = { ...world, to: {}, guessed: [], fresh: false };
    return [...this.axes.values()].reduce(
      (worlds, axis) => {
        const { field, source, values } = axis;
        const resting = restingValue(axis);
        const written = constraintOn(world.to, field);
        const isGuess = written ? world.guessed.includes(field) : !world.fresh;
        const earlier = written ?? (world.fresh && resting ? [resting] : values);
        if (shape?.without.includes(field)) return worlds.map((one) => assign(one, field, earlier, isGuess));
        if (!source.optional || !resting || earlier.join() === resting) return worlds;
        const held = values.filter((one) => one !== resting);
        if (!written || worlds.length > MOST_DEFAULTS)
          return worlds.map((one) => assign(one, field, values, true));
        return worlds.flatMap((one) => [
          ...narrow(one, axis, held, false),
          ...narrow(one, axis, [resting], false).map((empty) => assign(empty, field, earlier, isGuess)),
        ]);
      },
      [copied],
    );
  }

  /** The smallest cube around some others. */
  hullOf(cubes: readonly Cube[]): Cube {
    return hullOf(cubes, [...this.axes.values()]);
  }

  private spreadByType<W extends Outcome>(value: ts.Expression, world: W): W {
    const checker = this.typing.checkerFor(value);
    const types = this.typing.objectsOf(value);
    const [only] = types;
    const isOpaque = !checker || !only || domainOfType(only).kind !== 'object';
    return [...this.axes.values()].reduce((current, axis) => {
      if (isOpaque) return assign(current, axis.field, axis.values, true);
      const properties = types.map((type) => type.getProperties().find(({ name }) => name === axis.field));
      const found = properties.filter((property) => property !== undefined);
      if (found.length === 0) return current;
      const given = found.flatMap((property) =>
        valuesFor(axis, this.typing.domainOfProperty(property, checker)),
      );
      const mayStay = found.length < types.length || found.some(({ flags }) => flags & SymbolFlags.Optional);
      const kept = mayStay
        ? (constraintOn(current.to, axis.field) ?? (current.fresh ? [ABSENT] : axis.values))
        : [];
      const values = axis.values.filter((one) => given.includes(one) || kept.includes(one));
      return assign(current, axis.field, values.length > 0 ? values : axis.values, values.length !== 1);
    }, world);
  }

  /** The parts of the literal that an expression is, or names as a constant that nothing writes to. */
  private partsBehind(node: ts.Expression, depth: number): Part[] | undefined {
    if (depth > DEEPEST_SPREAD) return undefined;
    if (ts.isObjectLiteralExpression(node)) {
      const checker = this.typing.checkerFor(node);
      const parts =
        this.literals.get(node) ??
        (checker && partsOf(node, { subject: this.subject, shapes: this.shapes, checker }));
      if (parts) this.literals.set(node, parts);
      return parts;
    }
    const origin = this.changedOwners.has(spelling(node)) ? undefined : this.typing.originOf(node);
    return origin && this.partsBehind(unwrap(origin), depth + 1);
  }

  private spreadOf(value: ts.Expression): SpreadPart['of'] {
    const [shape] = ts.isObjectLiteralExpression(unwrap(value))
      ? []
      : this.shapes.of(this.typing.typeOf(value));
    return !shape ? 'other' : shape.fit === 'partial' ? 'partial' : 'subject';
  }

  /** The spelling of the earlier value that a construction spreads. */
  private baseOf(parts: readonly Part[], depth: number): string | undefined {
    for (const part of parts.toReversed()) {
      if (part.kind !== 'spread') continue;
      const known = this.partsBehind(unwrap(part.value), depth);
      const base = known
        ? this.baseOf(known, depth + 1)
        : part.of === 'subject'
          ? spelling(part.value)
          : undefined;
      if (base !== undefined) return base;
    }
    return undefined;
  }

  /** The earlier value that a construction copies field by field. */
  private copiedOwner(parts: readonly Part[]): string | undefined {
    for (const part of parts) {
      const value = part.kind === 'field' && typeof part.value !== 'string' ? part.value : undefined;
      const owner = value && this.tests.ownerReadIn(value);
      if (owner !== undefined) return owner;
    }
    return undefined;
  }
}

const NOBODY = '(nobody)';

function isCurrentState({ node, value }: SpreadPart): boolean {
  const literal = node.parent;
  if (!ts.isObjectLiteralExpression(literal) || literal.properties[0] !== node) return false;
  if (/^(get\(\)|.*\.getState\(\)|this\.state)$/.test(spelling(value))) return true;
  const updater = returnedFrom(carrier(literal));
  const isGiven = updater !== undefined && ts.isCallExpression(updater.parent);
  return isGiven && ts.isIdentifier(value) && declarationOf(value) === updater.parameters[0];
}
