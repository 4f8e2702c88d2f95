import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../evidence/study';
import { valuesIn } from '../../model/rows';
import { BOOLEAN, mayBeNullish, UNDEFINED, unite } from '../../subjects/domain';
import type { Domain } from '../../subjects/subject';
import {
  accessedName,
  constantOf,
  contains,
  isAccess,
  isOperator,
  spelling,
  unwrap,
} from '../../syntax/nodes';
import { constantInitializer, declarationOf } from '../../syntax/scopes';
import { isAndOr, isEquality, isNot } from '../text/expressions';
import type { Layout, Member } from '../union/layout';
import { isFixed, isPure, isQuietBetween, isReassigned } from './effects';
import type { World } from './explore';
import type { Facts, GroupRead } from './facts';
import { isNullish, isOpaque, valuesOf, valuesOfField, type Value } from './values';

/** What may be assumed of a value of the subject. */
export interface Assumptions {
  readonly facts: Facts;
  readonly layout: Layout;
  /** Whether every value is known to be in one of the union's rows. A tag tells the flags in any case. */
  readonly inUnion: boolean;
  /** The data that can be missing all the same, since it is given a value whose type may lie. */
  readonly doubted?: ReadonlySet<string>;
}

/** The keys of the expressions around one anchor, kept from world to world. */
export interface Keys {
  readonly ofValues: Map<ts.Node, string>;
  readonly ofOwners: Map<ts.Node, string>;
}

type Owner = GroupRead['owner'];

/**
 * Gives expressions their values in one world, as they are when the anchor runs. It is sound: what it cannot
 * tell is left to the world, and two spellings are one unknown only where nothing can change it in between.
 */
export class Evaluator {
  /** The value of each expression that was evaluated. */
  readonly trace = new Map<ts.Node, Value>();
  /** Whether some value of the subject is outside the union in this world. */
  isStray = false;
  private readonly facts: Facts;

  constructor(
    readonly world: World,
    private readonly assumptions: Assumptions,
    private readonly anchor: ts.Node,
    private readonly keys: Keys,
  ) {
    this.facts = assumptions.facts;
  }

  valueOf(expression: ts.Expression): Value {
    const inner = unwrap(expression);
    const value = this.compute(inner);
    this.trace.set(inner, value).set(expression, value);
    return value;
  }

  /** Undefined for a value that can be in any row. */
  memberOf(owner: Owner): Member | undefined {
    const { layout, inUnion } = this.assumptions;
    if (this.facts.isPatch(owner)) return undefined;
    const mayStray = !inUnion && layout.discriminant === undefined;
    const options = (): (Member | undefined)[] => [...layout.members, ...(mayStray ? [undefined] : [])];
    const member = this.world.choose(`member ${this.ownerKey(owner)}`, options, undefined);
    this.isStray ||= member === undefined;
    return member;
  }

  hasSettled(owner: Owner, axis: FieldAxis): boolean {
    return this.world.has(`${this.ownerKey(owner)}#${axis.field}`);
  }

  fieldOf(owner: Owner, axis: FieldAxis): Value {
    const { layout, inUnion } = this.assumptions;
    const member = this.memberOf(owner);
    const isTold =
      inUnion ||
      layout.discriminant === undefined ||
      layout.replaced.some(({ field }) => field === axis.field);
    const key = `${this.ownerKey(owner)}#${axis.field}`;
    const options = (): Value[] =>
      member && isTold
        ? this.valuesInMember(member, axis, key)
        : [
            ...new Set([
              ...valuesOf(axis.source.domain, key),
              ...(this.facts.isPatch(owner) ? [undefined] : []),
            ]),
          ];
    return this.world.choose(key, options, undefined);
  }

  /** Whether a read finds no object at all: `a?.b` without an `a`, or a pattern over `a ?? {}`. */
  isMissing({ node, owner, axis, binding }: GroupRead): boolean {
    if (!ts.isObjectBindingPattern(owner)) {
      if (!ts.isOptionalChain(node)) return false;
      // A `?.` after something that is typed as always there says that the type may be wrong.
      const isDoubted = !mayBeNullish(this.facts.domainOf(owner));
      return (
        isNullish(this.valueOf(owner)) ||
        (isDoubted && this.world.chooseBoolean(`missing ${this.ownerKey(owner)}`))
      );
    }
    const { parent } = owner;
    const given = ts.isVariableDeclaration(parent) ? parent.initializer : undefined;
    const fallback = given ? /(\?\?|\|\|)\s*\{\s*\}/.test(given.getText()) : false;
    const isLooser =
      binding?.name !== undefined &&
      !axis.source.domain.undefinable &&
      this.facts.domainOf(binding.name).undefinable;
    return (fallback || isLooser) && this.world.chooseBoolean(`missing ${this.ownerKey(owner)}`);
  }

  /** An unknown with the given values, which goes by an expression's spelling and a suffix. */
  unknown(node: ts.Expression, suffix: string, domain: Domain): Value {
    const key = this.keyOf(node) + suffix;
    return this.world.choose(key, () => valuesOf(domain, key), undefined);
  }

  equals(left: Value, right: Value): boolean {
    if (!isOpaque(left)) return isOpaque(right) ? this.equals(right, left) : left === right;
    if (!right) return false;
    if (isOpaque(right)) return this.world.chooseBoolean(`equal ${[left.key, right.key].sort().join(' ')}`);
    const slot = `constant ${left.key}`;
    if (this.world.has(slot)) return this.world.choose<Value>(slot, () => [], undefined) === right;
    const isEqual = this.world.chooseBoolean(`${slot} ${typeof right} ${right}`);
    if (isEqual) this.world.choose(slot, () => [right], undefined);
    return isEqual;
  }

  private valuesInMember(member: Member, axis: FieldAxis, key: string): Value[] {
    const { layout, doubted } = this.assumptions;
    const values = valuesOfField(axis, valuesIn(member.when, axis), key);
    if (doubted?.has(axis.field)) return [...new Set([...values, undefined, null])];
    if (!layout.replaced.some(({ field }) => field === axis.field)) return values;
    const unused = this.facts.unusedRests(axis);
    const mayBeMissing = values.includes(false) && this.facts.isDoubtful(axis.field);
    return [
      ...new Set([
        ...values.filter((value) => !unused.includes(value)),
        ...(mayBeMissing ? [undefined] : []),
      ]),
    ];
  }

  private compute(node: ts.Expression): Value {
    const constant = constantOf(node);
    if (constant && isPure(node)) return constant.value;
    const read = this.facts.reads.get(node);
    if (read) return this.read(read);
    if (isNot(node)) return !this.valueOf(node.operand);
    if (ts.isConditionalExpression(node))
      return this.valueOf(this.valueOf(node.condition) ? node.whenTrue : node.whenFalse);
    if (ts.isBinaryExpression(node)) return this.binary(node);
    if (ts.isTypeOfExpression(node)) return this.typeOf(node);
    if (ts.isCallExpression(node) && node.expression.getText() === 'Boolean' && node.arguments[0]) {
      return Boolean(this.valueOf(node.arguments[0]));
    }
    const aliased = constantInitializer(node);
    return aliased && this.isWorthFollowing(node, unwrap(aliased))
      ? this.narrowed(node, this.valueOf(aliased))
      : this.leaf(node);
  }

  private typeOf(node: ts.TypeOfExpression): Value {
    const kind = this.facts.reads.get(unwrap(node.expression))?.axis.source.domain.kind;
    if (kind !== 'string' && kind !== 'number') return this.leaf(node);
    const value = this.valueOf(node.expression);
    return isOpaque(value) ? kind : typeof value;
  }

  private isWorthFollowing(name: ts.Expression, node: ts.Expression): boolean {
    const isTest =
      isNot(node) ||
      isEquality(node) ||
      isAndOr(node) ||
      (ts.isBinaryExpression(node) && ts.isRelationalOperator(node.operatorToken.kind));
    const isEarlier =
      node.end <= this.anchor.getStart() && node.getSourceFile() === this.anchor.getSourceFile();
    const isAlias =
      ts.isIdentifier(node) && isFixed(node) && this.isPlainBoolean(name) && this.isPlainBoolean(node);
    return isEarlier && (isTest || isAlias || ts.isConditionalExpression(node) || this.facts.reads.has(node));
  }

  private read(read: GroupRead): Value {
    const { binding, node } = read;
    if (binding && isReassigned(binding)) return this.leaf(node);
    const value = this.isMissing(read) ? undefined : this.fieldOf(read.owner, read.axis);
    return value === undefined && binding?.initializer ? this.valueOf(binding.initializer) : value;
  }

  private leaf(node: ts.Expression): Value {
    if (ts.isOptionalChain(node) && (isAccess(node) || ts.isCallExpression(node)) && isPure(node)) {
      if (isNullish(this.valueOf(node.expression))) return undefined;
    }
    const domain = this.facts.runtimeDomainOf(node);
    if (this.isDoubtfulFlag(node)) return this.unknown(node, '', unite([BOOLEAN, UNDEFINED]));
    // The compiler keeps a narrowing across a call that undoes it.
    const wide =
      domain.kind === 'boolean' && !isFixed(node) && isPure(node) ? unite([domain, BOOLEAN]) : domain;
    const value = this.unknown(node, '', wide);
    if (Number.isNaN(value) && /^(length|size)$/.test(accessedName(node) ?? '')) this.world.ruleOut();
    return this.narrowed(node, value);
  }

  private isPlainBoolean(node: ts.Expression): boolean {
    return this.facts.domainOf(node).kind === 'boolean' && !this.isDoubtfulFlag(node);
  }

  private isDoubtfulFlag(node: ts.Expression): boolean {
    return [...this.facts.doubtfulFlags.keys()].some(
      (given) => given.getSourceFile() === node.getSourceFile() && given.getText() === node.getText(),
    );
  }

  private narrowed(node: ts.Expression, value: Value): Value {
    const { kind, nullable, undefinable } = this.facts.runtimeDomainOf(node);
    const isOpen = kind === 'unknown' || kind === 'mixed';
    const isExcluded = !isOpen && !nullable && !undefinable && this.facts.checksNull(node);
    if (isNullish(value) && isExcluded && isFixed(node)) this.world.ruleOut();
    return value;
  }

  private binary(node: ts.BinaryExpression): Value {
    const { left, right, operatorToken } = node;
    if (isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken))
      return this.valueOf(left) && this.valueOf(right);
    if (isOperator(node, ts.SyntaxKind.BarBarToken)) return this.valueOf(left) || this.valueOf(right);
    if (isOperator(node, ts.SyntaxKind.QuestionQuestionToken))
      return this.valueOf(left) ?? this.valueOf(right);
    const operator = operatorToken.getText();
    if (isEquality(node)) {
      const [a, b] = [this.valueOf(left), this.valueOf(right)];
      const isLoose = operator.length === 2;
      if (isLoose && (isNullish(a) || isNullish(b)))
        return (isNullish(a) && isNullish(b)) === (operator === '==');
      const isCoerced = isLoose && this.facts.domainOf(left).kind !== this.facts.domainOf(right).kind;
      return isCoerced ? this.leaf(node) : this.equals(a, b) === operator.startsWith('=');
    }
    const comparison = `${operator} ${constantOf(right)?.value}`;
    if (/\.(length|size)$/.test(spelling(left)) && /^(> 0|>= 1|< 1|<= 0)$/.test(comparison)) {
      const count = this.valueOf(left);
      if (!isNullish(count)) return Boolean(count) === operator.startsWith('>');
    }
    return this.leaf(node);
  }

  private ownerKey(owner: Owner): string {
    if (!ts.isObjectBindingPattern(owner)) return this.keyOf(owner, this.facts.isMutable);
    const given = ts.isVariableDeclaration(owner.parent) ? owner.parent.initializer : undefined;
    return given ? this.keyOf(given, this.facts.isMutable) : `pattern@${owner.pos}`;
  }

  /** Within one literal, a property that no code assigns has one value, whatever is called in between. */
  private isSteadyInLiteral(node: ts.Expression): boolean {
    if (!ts.isPropertyAccessExpression(node)) return isFixed(node);
    const isInside = ts.isObjectLiteralExpression(this.anchor) && contains(this.anchor, node);
    return isInside && this.isSteadyInLiteral(node.expression) && !this.facts.isEverAssigned(node.name.text);
  }

  /** Equal for two expressions only if they have the same value. */
  private keyOf(expression: ts.Expression, hasChangingFields = false): string {
    const node = unwrap(expression);
    const cache = hasChangingFields ? this.keys.ofOwners : this.keys.ofValues;
    const known = cache.get(node);
    if (known !== undefined) return known;
    const isSame =
      isPure(node) &&
      ((!hasChangingFields && (isFixed(node) || this.isSteadyInLiteral(node))) ||
        isQuietBetween(node, this.anchor));
    const key = isSame ? `${spellingOf(node)} ${declarationsIn(node).join()}` : `@${node.pos}-${node.end}`;
    cache.set(node, key);
    return key;
  }
}

/** `spelling` drops white space, also inside strings. */
function spellingOf(node: ts.Expression): string {
  return /['"`]/.test(node.getText()) ? node.getText() : spelling(node);
}

/** Tells a name from one that shadows it. */
function declarationsIn(node: ts.Node): number[] {
  if (ts.isIdentifier(node)) return [declarationOf(node)?.pos ?? -1];
  if (ts.isPropertyAccessExpression(node)) return declarationsIn(node.expression);
  const found: number[] = [];
  node.forEachChild((child) => void found.push(...declarationsIn(child)));
  return found;
}
