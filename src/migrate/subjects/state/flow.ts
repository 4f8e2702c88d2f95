import * as ts from 'typescript/ast';
import { conditionOfClause } from '../../../syntax/conditions';
import { isAccess, isClass, isFunction, isOperator, unwrap } from '../../../syntax/nodes';
import { isNot } from '../../text/expressions';
import { lastOf, type Run } from './change';
import type { Group, Row, RowSet } from './group';
import { canMeet, outcomesOf, type ReadOf } from './outcomes';
import { someIn, type Quiet } from './quiet';

const NO_ROWS: RowSet = new Set();

/**
 * The rows that the state can be in at each write and read. It is sound: any function can start in any row of the
 * union, and after a call or an `await` any other write may have run.
 */
export class Flow {
  /** The places that test the state through a getter, with the rows that pass and fail. */
  readonly guards = new Map<ts.Expression, { readonly yes: RowSet; readonly no: RowSet }>();
  /** What such a getter tests. */
  guardOf: (node: ts.Node) => ts.Expression | undefined = () => undefined;
  /** Only for a component's state or `this`. Elsewhere any row is possible. */
  private readonly seen = new Map<ts.Node, Set<Row>>();
  private readonly byLast: ReadonlyMap<ts.Node, Run>;
  private readonly outcomes = new Map<Run, Map<Row, Row[]>>();
  /** Collect the rows in which control leaves the enclosing `try` blocks early. */
  private exits: { readonly rows: Set<Row>; readonly anywhere: boolean }[] = [];
  /** In a constructor, until `this` is handed out, no other code can reach the instance. */
  private isPrivate = false;

  constructor(
    private readonly group: Group,
    private readonly quiet: Quiet,
    private readonly runs: readonly Run[],
    readonly all: RowSet,
  ) {
    this.byLast = new Map(runs.map((run) => [lastOf(run).node, run]));
  }

  /** A component's variables hold what was rendered, which may not be the state any more. */
  readonly readOf: ReadOf = (node) => {
    const read = this.group.facts.reads.get(node);
    return read && ts.isThisExpression(read.owner) ? read.axis : undefined;
  };

  /** Follows a function's body. `firstRows` makes it the constructor. */
  follow(body: ts.Node, firstRows?: RowSet): void {
    this.isPrivate = firstRows !== undefined;
    this.visit(body, firstRows ?? this.all);
  }

  rowsAt(node: ts.Node): RowSet {
    return this.seen.get(node) ?? this.all;
  }

  rowsBefore(run: Run): RowSet {
    return this.rowsAt(lastOf(run).node);
  }

  outcomesOf(run: Run, from: Row): Row[] {
    const known = this.outcomes.get(run) ?? new Map<Row, Row[]>();
    const rows =
      known.get(from) ?? outcomesOf(this.group, run, from, isOwn(run) ? this.readOf : () => undefined);
    this.outcomes.set(run, known.set(from, rows));
    return rows;
  }

  private visit(node: ts.Node, rows: RowSet): RowSet {
    for (const exit of this.exits) if (exit.anywhere && ts.isStatement(node)) addTo(exit.rows, rows);
    if (ts.isThisExpression(node) && !this.isFieldOwner(node)) this.isPrivate = false;
    if (isClass(node)) return this.disturbed(rows);
    if (isFunction(node)) return this.closure(node, rows);
    if (ts.isTryStatement(node)) return this.tried(node, rows);
    if (ts.isIfStatement(node) || ts.isConditionalExpression(node)) {
      const [test, yes, no] = ts.isIfStatement(node)
        ? [node.expression, node.thenStatement, node.elseStatement]
        : [node.condition, node.whenTrue, node.whenFalse];
      const [whenTrue, whenFalse] = this.tested(test, rows);
      return union(this.visit(yes, whenTrue), no ? this.visit(no, whenFalse) : whenFalse);
    }
    if (
      ts.isBinaryExpression(node) &&
      isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)
    ) {
      return union(...this.tested(node, rows));
    }
    if (ts.isSwitchStatement(node) && this.readOf(unwrap(node.expression))) return this.switched(node, rows);
    if (isIrregular(node)) return this.irregular(node, rows);

    let after = rows;
    node.forEachChild((child) => void (after = this.visit(child, after)));
    const run = this.byLast.get(node);
    if (run || this.readOf(node)) this.record(node, run && !isOwn(run) ? this.all : after);
    if (run && isOwn(run)) return new Set([...after].flatMap((row) => this.outcomesOf(run, row)));
    if (run) return this.disturbed(after);
    if (this.quiet.isLoud(node)) after = this.leaving(this.isPrivate ? after : this.disturbed(after));
    const isJump = ts.isReturnStatement(node) || ts.isBreakStatement(node) || ts.isContinueStatement(node);
    if (isJump) this.leaving(after);
    return isJump || ts.isThrowStatement(node) ? NO_ROWS : after;
  }

  /** The rows in which a test passes, and those in which it fails. */
  private tested(test: ts.Expression, rows: RowSet): [RowSet, RowSet] {
    const node = unwrap(test);
    if (isNot(node)) {
      const [yes, no] = this.tested(node.operand, rows);
      return [no, yes];
    }
    if (
      ts.isBinaryExpression(node) &&
      isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)
    ) {
      const [yes, no] = this.tested(node.left, rows);
      const isAnd = isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken);
      const [thenYes, thenNo] = this.tested(node.right, isAnd ? yes : no);
      return isAnd ? [thenYes, union(no, thenNo)] : [union(yes, thenYes), thenNo];
    }
    const guarded = this.guardOf(node);
    if (guarded) {
      const [yes, no] = this.split(guarded, this.all);
      if (yes.size + no.size === this.all.size) this.guards.set(node, { yes, no });
      return this.split(guarded, rows);
    }
    const after = this.visit(node, rows);
    const tellsRows = someIn(node, (inner) => this.readOf(inner) !== undefined) && !this.changesRows(node);
    return tellsRows ? this.split(node, after) : [after, after];
  }

  private split(test: ts.Expression, rows: RowSet): [RowSet, RowSet] {
    const meeting = (holds: boolean): RowSet =>
      new Set(
        [...rows].filter((row) => canMeet(this.group, [{ kind: 'test', test, holds }], row, this.readOf)),
      );
    return [meeting(true), meeting(false)];
  }

  /** Parts that run any number of times, or that a jump can leave. Each starts in any row that the whole can reach. */
  private irregular(node: ts.Node, rows: RowSet): RowSet {
    if (
      someIn(node, (inner) => isFunction(inner) || (ts.isThisExpression(inner) && !this.isFieldOwner(inner)))
    )
      this.isPrivate = false;
    const writes = someIn(node, (inner) => this.byLast.has(inner));
    const reachable =
      writes || (!this.isPrivate && !this.quiet.holds(node)) ? this.disturbed(rows, writes) : rows;
    const parts = ts.isSwitchStatement(node)
      ? [node.expression, ...node.caseBlock.clauses]
      : childrenOf(node);
    const ends = parts.map((part) => this.visit(part, reachable));
    if (this.quiet.isLoud(node)) this.leaving(reachable);
    return ends.reduce(union, reachable);
  }

  /** A `switch` on a field. What follows it can be in any row that a clause can lead to. */
  private switched({ expression, caseBlock }: ts.SwitchStatement, rows: RowSet): RowSet {
    const before = this.visit(expression, rows);
    const { exits } = this;
    const left = new Set(before);
    this.exits = [...exits, { rows: left, anywhere: false }];
    let falling = NO_ROWS;
    for (const clause of caseBlock.clauses) {
      const entering = [...before].filter((row) =>
        canMeet(this.group, conditionOfClause(clause, false), row, this.readOf),
      );
      falling = this.visit(clause, union(falling, new Set(entering)));
    }
    this.exits = exits;
    return union(left, falling);
  }

  private tried({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, rows: RowSet): RowSet {
    const [inTry, inCatch] = [new Set<Row>(), new Set<Row>()];
    const outer = this.exits;
    this.exits = [...outer, { rows: inTry, anywhere: true }];
    let after = this.visit(tryBlock, rows);
    this.exits = [...outer, { rows: inCatch, anywhere: false }];
    if (catchClause) after = union(after, this.visit(catchClause, inTry));
    this.exits = outer;
    if (!finallyBlock) return after;
    const jumps =
      !catchClause ||
      someIn(
        tryBlock,
        (node) => ts.isReturnStatement(node) || ts.isBreakStatement(node) || ts.isContinueStatement(node),
      );
    this.leaving(this.visit(finallyBlock, jumps ? union(inTry, inCatch) : inCatch));
    return this.visit(finallyBlock, after);
  }

  /** An arrow function runs at some time after it is made, for the same instance. */
  private closure(fn: ts.FunctionLikeDeclaration, rows: RowSet): RowSet {
    const { exits } = this;
    const isInComponent = this.group.study.subject.kind === 'useState';
    const isPrivate = this.isPrivate && !/\bthis\b/.test(fn.getText());
    this.exits = [];
    this.isPrivate = false;
    if (fn.body && (isInComponent || ts.isArrowFunction(fn)))
      this.visit(fn.body, isInComponent ? this.all : this.disturbed(rows, true));
    this.exits = exits;
    this.isPrivate = isPrivate;
    return rows;
  }

  /** The rows that any writes can lead to. Those of a constructor do not run again. */
  private disturbed(rows: RowSet, withConstructor = false): RowSet {
    const runs = this.runs.filter(
      (run) =>
        withConstructor ||
        !ts.isConstructorDeclaration(ts.findAncestor(lastOf(run).node, isFunction) ?? lastOf(run).node) ||
        !isOwn(run),
    );
    const reached = new Set(rows);
    for (const row of reached) {
      for (const next of runs.flatMap((run) => this.outcomesOf(run, row)))
        if (this.all.has(next)) reached.add(next);
    }
    return reached;
  }

  private changesRows(node: ts.Node): boolean {
    return !this.quiet.holds(node) || someIn(node, (inner) => this.byLast.has(inner));
  }

  private isFieldOwner(node: ts.Node): boolean {
    const { parent } = node;
    return (
      isAccess(parent) &&
      !this.quiet.isLoud(parent) &&
      !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent) &&
      this.group.study.subject.fields.some(
        ({ name }) => parent.getText().endsWith(`.${name}`) || parent.getText().includes(`'${name}'`),
      )
    );
  }

  private leaving(rows: RowSet): RowSet {
    for (const exit of this.exits) addTo(exit.rows, rows);
    return rows;
  }

  private record(node: ts.Node, rows: RowSet): void {
    this.seen.set(node, addTo(this.seen.get(node) ?? new Set(), rows));
  }
}

function isOwn({ changes: [{ owner }] }: Run): boolean {
  return !owner || ts.isThisExpression(owner);
}

function isIrregular(node: ts.Node): boolean {
  const isLazy =
    isOperator(node, ts.SyntaxKind.QuestionQuestionToken) ||
    (ts.isCallExpression(node) &&
      ts.isOptionalChain(node) &&
      node.arguments.some((argument) =>
        someIn(argument, (inner) => ts.isCallExpression(inner) || ts.isBinaryExpression(inner)),
      ));
  return (
    isLazy ||
    ts.isIterationStatement(node, false) ||
    ts.isSwitchStatement(node) ||
    ts.isLabeledStatement(node)
  );
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

function union(left: RowSet, right: RowSet): RowSet {
  return new Set([...left, ...right]);
}

function addTo(target: Set<Row>, rows: RowSet): Set<Row> {
  for (const row of rows) target.add(row);
  return target;
}
