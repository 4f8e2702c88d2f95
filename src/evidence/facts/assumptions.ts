import * as ts from 'typescript/ast';
import { ABSENT, PRESENT, restingValue, TRUE } from '../../model/axis';
import { describeCube } from '../../model/describe';
import type { Facts, Rule, RuleKind } from '../../model/facts';
import { constraintOn, RowSpace, type Cube } from '../../model/rows';
import { mayBeNullish } from '../../subjects/domain';
import { assertedBy, conditionsAt, type Condition } from '../../syntax/conditions';
import { append } from '../../syntax/file-syntax';
import { ancestors, isAccess, isOperator, unwrap, wrapped } from '../../syntax/nodes';
import { placeOf } from '../../syntax/place';
import { isDependencyOfHook } from '../index/variable-uses';
import type { FieldAxis } from '../study';
import type { Read } from '../use';
import { isTested } from './axes';
import type { Tests } from './tests';
import type { Typing } from './typing';
import { hullOf, START } from './world';

const K = ts.SyntaxKind;
const MOST_CUBES = 32;

/** Reads what the code takes for granted from the way it reads the fields. */
export class AssumptionReader {
  readonly rules: Rule[] = [];
  readonly smells: Facts['smells'][number][] = [];
  private readonly space: RowSpace;
  private readonly rowsByCondition = new Map<string, readonly Cube[]>();
  private readonly seenTests = new Set<ts.Node>();

  constructor(
    private readonly axes: readonly FieldAxis[],
    private readonly tests: Tests,
    private readonly typing: Typing,
  ) {
    this.space = new RowSpace(axes);
  }

  read(reads: readonly Read[]): this {
    const byField = new Map<string, Read[]>();
    for (const read of reads) if (!isDependencyOfHook(read.node)) append(byField, read.field, read);
    for (const axis of this.axes) {
      const own = byField.get(axis.field) ?? [];
      const guards = own.map((read) => this.rowsWhere(conditionsAt(read.node, 'file'), read));
      own.forEach((read, at) => this.readOne(read, axis, guards[at] ?? {}));
      this.readOnlyUnderCheck(axis, own, guards);
    }
    return this;
  }

  private readOne(read: Read, axis: FieldAxis, guard: Cube): void {
    this.readCondition(read);
    const others = without(guard, axis.field);
    const isUnchecked = axis.values.includes(ABSENT) && constraintOn(guard, axis.field) === undefined;
    if (!isUnchecked || Object.keys(others).length === 0) return;
    const missing = { ...others, [axis.field]: [ABSENT] };
    const where = describeCube(others, this.axes);
    // That an option such as `disabled` is off is the usual case, and no reason to count on a field.
    const isUsual = this.axes.every(
      ({ field, kind, source }) =>
        !constraintOn(others, field) ||
        (kind === 'flag' && source.optional && !constraintOn(others, field)?.includes(TRUE)),
    );
    // Where the compiler checks for nothing, a plain use takes as much for granted as a `!`.
    const isLenient = !this.typing.isStrict(read.node) && !isUsual;
    if (isTakenForGranted(read.node, isLenient, this.typing) && axis.sentinel === undefined) {
      this.add('assertion', [missing], read.node, `\`${axis.field}\` is used without a check where ${where}`);
    } else if (axis.kind === 'presence' && isChecked(read.node) && this.isAfterTag(others)) {
      this.add('recheck', [missing], read.node, `\`${axis.field}\` is checked again where ${where}`);
    }
  }

  private isAfterTag(guard: Cube): boolean {
    return this.axes.some(
      ({ field, kind }) => kind !== 'presence' && constraintOn(guard, field)?.length === 1,
    );
  }

  /** Looks once at each whole condition that reads a field. */
  private readCondition(read: Read): void {
    const test = wholeCondition(read.node);
    if (this.seenTests.has(test)) return;
    this.seenTests.add(test);
    const statement = wrapped(test).parent;
    const throwsIf = ts.isIfStatement(statement) && throws(statement.thenStatement);
    if (throwsIf || assertedBy(statement) === wrapped(test)) this.readThrow(test, throwsIf, read);

    const node = unwrap(test);
    const isAnd = isOperator(node, K.AmpersandAmpersandToken);
    if (!isAnd && !isOperator(node, K.BarBarToken)) return;
    const rows = this.rowsWhere([{ kind: 'test', test, holds: isAnd }], read);
    const tested = this.axes.filter(({ field }) => constraintOn(rows, field)?.length === 1);
    const held = tested.filter(
      (axis) => axis.kind !== 'tag' && constraintOn(rows, axis.field)?.[0] !== restingValue(axis),
    );
    const flags = tested.filter((axis) => axis.kind === 'flag');
    if (flags.length > 1 && flags.some((flag) => !held.includes(flag))) {
      const text = `A condition tells a state by ${describeCube(only(rows, flags), this.axes)}`;
      this.smells.push({
        id: 'flag-conjunction',
        text,
        place: placeOf(test),
        fields: flags.map(({ field }) => field),
      });
    }
    const present = held.filter((axis) => axis.kind === 'presence');
    const kind = throwsIf && !isAnd ? 'joint-throw' : 'joint-check';
    present.forEach((a, at) => {
      for (const b of present.slice(at + 1)) {
        const apart = [
          { [a.field]: [PRESENT], [b.field]: [ABSENT] },
          { [a.field]: [ABSENT], [b.field]: [PRESENT] },
        ];
        this.add(kind, apart, test, `\`${a.field}\` and \`${b.field}\` are only accepted together`);
      }
    });
  }

  private readThrow(test: ts.Expression, holds: boolean, read: Read): void {
    const scope = { owner: read.owner, live: false, depth: 0 };
    // In `if (!a) throw; if (!b) throw`, each is needed whatever the other is.
    const before = conditionsAt(test).filter((condition) => !isPastThrow(condition));
    const arriving = this.tests.under(before, [START], scope);
    const failing = this.tests
      .under([{ kind: 'test', test, holds }], arriving, scope)
      .map((world) => world.from);
    const passing = this.tests
      .under([{ kind: 'test', test, holds: !holds }], arriving, scope)
      .map((world) => world.from);
    // A throw on any of several things states what a function needs, and where something else has a say,
    // the rows themselves are not what is rejected.
    const isOneCombination = !isDisjunction(test, holds);
    for (const rows of isOneCombination ? failing : []) {
      // `if (a) return; if (b) throw` handles `b`. It rejects a combination only where the check finds something missing.
      const isRejection =
        Object.keys(this.rowsWhere([{ kind: 'test', test, holds }], read)).length > 1 ||
        Object.values(rows).some((values) => values.join() === ABSENT);
      if (!isRejection || Object.keys(rows).length < 2 || this.space.overlaps([rows], passing)) continue;
      this.add('throw', [rows], test, `The code throws where ${describeCube(rows, this.axes)}`);
    }
  }

  private readOnlyUnderCheck(axis: FieldAxis, reads: readonly Read[], guards: readonly Cube[]): void {
    const [first] = reads;
    const resting = restingValue(axis);
    if (!first || resting === undefined) return;
    const shared = hullOf(guards, this.axes);
    const held = axis.values.filter((value) => value !== resting);
    for (const other of this.axes) {
      const allowed = constraintOn(shared, other.field) ?? other.values;
      const outside = other.values.filter((value) => !allowed.includes(value));
      if (other === axis || outside.length === 0) continue;
      const text = `\`${axis.field}\` is only read where ${describeCube({ [other.field]: allowed }, this.axes)}`;
      this.add('guarded-read', [{ [other.field]: outside, [axis.field]: held }], first.node, text);
    }
  }

  /** The smallest cube around the rows in which the conditions can hold. */
  private rowsWhere(conditions: readonly Condition[], { owner }: Read): Cube {
    const relevant = conditions.filter(
      (condition) => condition.kind === 'case' || this.tests.mayConcern(condition.test, owner),
    );
    const cubes = relevant.reduce<readonly Cube[]>(
      (rows, condition) => {
        const both = this.space.intersect(rows, this.rowsIf(condition, owner));
        return both.length > MOST_CUBES ? [hullOf(both, this.axes)] : both;
      },
      [{}],
    );
    return hullOf(cubes, this.axes);
  }

  /** Many reads lie under the same conditions. */
  private rowsIf(condition: Condition, owner: string): readonly Cube[] {
    const node = condition.kind === 'test' ? condition.test : (condition.labels[0] ?? condition.value);
    const key = `${node.getSourceFile().fileName} ${node.pos} ${node.end} ${condition.holds} ${owner} ${condition.kind === 'case' ? condition.labels.length : ''}`;
    const known = this.rowsByCondition.get(key);
    if (known) return known;
    const cubes = this.tests
      .under([condition], [START], { owner, live: false, depth: 0 })
      .map(({ from }) => from);
    const rows = cubes.some((cube) => Object.keys(cube).length === 0) ? [{}] : cubes;
    this.rowsByCondition.set(key, rows);
    return rows;
  }

  private add(kind: RuleKind, forbids: Cube[], node: ts.Node, text: string): void {
    const fields = [...new Set(forbids.flatMap((cube) => Object.keys(cube)))];
    this.rules.push({ kind, fields, forbids, evidence: { kind: 'assumption', text, place: placeOf(node) } });
  }
}

function without(cube: Cube, field: string): Cube {
  return Object.fromEntries(Object.entries(cube).filter(([other]) => other !== field));
}

function only(cube: Cube, axes: readonly FieldAxis[]): Cube {
  return Object.fromEntries(
    Object.entries(cube).filter(([field]) => axes.some((axis) => axis.field === field)),
  );
}

/** `value!`, a cast that drops `undefined`, or a plain use of it in a project that is not strict. */
function isTakenForGranted(read: ts.Expression, isLenient: boolean, typing: Typing): boolean {
  const outer = wrapped(read);
  for (let node: ts.Node = read; node !== outer; node = node.parent) {
    const { parent } = node;
    if (ts.isNonNullExpression(parent)) return true;
    if (
      ts.isAsExpression(parent) &&
      !/\b(undefined|null|any|unknown|const)\b/.test(parent.type.getText()) &&
      !mayBeNullish(typing.domainOf(parent))
    )
      return true;
  }
  const { parent } = outer;
  return (
    isLenient &&
    (isAccess(parent) || ts.isCallExpression(parent)) &&
    parent.expression === outer &&
    !parent.questionDotToken
  );
}

function isChecked(read: ts.Expression): boolean {
  const outer = wrapped(read);
  const { parent } = outer;
  if (isAccess(parent)) return parent.expression === outer && parent.questionDotToken !== undefined;
  if (
    ts.isBinaryExpression(parent) &&
    isOperator(parent, K.QuestionQuestionToken, K.BarBarToken) &&
    parent.left === outer
  ) {
    return true;
  }
  return isTested(read) || (ts.isBinaryExpression(parent) && isOperator(parent, K.AmpersandAmpersandToken));
}

function wholeCondition(read: ts.Expression): ts.Expression {
  let whole = read;
  for (const above of ancestors(read)) {
    const joins =
      ts.isParenthesizedExpression(above) ||
      ts.isPrefixUnaryExpression(above) ||
      ts.isTypeOfExpression(above);
    const isAssigned = isOperator(above, K.EqualsToken);
    if (joins || (ts.isBinaryExpression(above) && !isAssigned)) whole = above;
    else break;
  }
  return whole;
}

function isDisjunction(test: ts.Expression, holds: boolean): boolean {
  const node = unwrap(test);
  if (ts.isPrefixUnaryExpression(node)) return isDisjunction(node.operand, !holds);
  return isOperator(node, holds ? K.BarBarToken : K.AmpersandAmpersandToken);
}

function throws(statement: ts.Statement): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return last !== undefined && ts.isThrowStatement(last);
}

function isPastThrow(condition: Condition): boolean {
  const statement = condition.kind === 'test' && !condition.holds ? condition.test.parent : undefined;
  return statement !== undefined && ts.isIfStatement(statement) && throws(statement.thenStatement);
}
