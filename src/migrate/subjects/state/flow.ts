import * as ts from 'typescript/ast';
import { conditionOfClause } from '../../../syntax/conditions';
import { isAccess, isClass, isFunction, isOperator, unwrap, type FunctionNode } from '../../../syntax/nodes';
import { isAndOr, isNot } from '../../text/expressions';
import { lastOf, type Run } from './change';
import { NO_ROWS, union, type Group, type Row, type RowSet } from './group';
import { functionOf, isOwn, type Interference } from './interference';
import { canMeet, type ReadOf } from './outcomes';
import { isJump, someIn, type Quiet } from './quiet';
import { chainOf, followTask, type Ends, type Task } from './task';

/** What a class or a component knows of its own code. */
export interface Knowledge {
  /** The test that a getter makes. */
  readonly guardOf?: (node: ts.Node) => ts.Expression | undefined;
  readonly taskOf?: (fn: FunctionNode, runs: readonly Run[]) => Task | undefined;
}

/** Where the flow is in the function that it follows. */
interface Frame {
  /** Collect the rows in which control leaves the enclosing blocks early. */
  exits: { readonly rows: Set<Row>; readonly when: 'anywhere' | 'leaving' | 'failing' | 'jumping' }[];
  /** In a constructor, until `this` is handed out, no other code can reach the instance. */
  isPrivate: boolean;
  /** The runs that no other call can make while this one is under way. */
  readonly apart?: ReadonlySet<Run> | undefined;
  /** Collects the rows in which other code can run meanwhile. */
  readonly waiting?: Set<Row>;
  readonly task?: Task | undefined;
  /** The rows that are left once the function's own promise has been stored, as it is before any `await` ends. */
  readonly resuming?: RowSet | undefined;
}

/**
 * The rows that the state can be in at each write and read. Any function can start in any row of the union, and
 * after an `await`, or a call that can come back to this code, any other write may have run.
 */
export class Flow {
  /** The places that test the state through a getter, with the rows that pass and fail. */
  readonly guards = new Map<ts.Expression, { readonly yes: RowSet; readonly no: RowSet }>();
  readonly all: RowSet;
  /** Only for a component's state or `this`. Elsewhere any row is possible. */
  private readonly seen = new Map<ts.Node, Set<Row>>();
  private readonly byLast: ReadonlyMap<ts.Node, Run>;
  private readonly group: Group;
  private readonly quiet: Quiet;
  private readonly readOf: ReadOf;
  private frame: Frame = { exits: [], isPrivate: false };

  constructor(
    private readonly others: Interference,
    private readonly knowledge: Knowledge,
    /** The writes that are taken to run in any row, whatever leads to them. */
    private readonly unbound: ReadonlySet<ts.Node> = new Set(),
  ) {
    ({ all: this.all, group: this.group, quiet: this.quiet, readOf: this.readOf } = others);
    this.byLast = new Map(others.runs.map((run) => [lastOf(run).node, run]));
  }

  /** Follows a function's body. `firstRows` makes it the constructor. */
  follow(body: ts.Node, firstRows?: RowSet): void {
    const own = new Set(this.others.runs.filter((run) => isOwn(run) && functionOf(run) === body.parent));
    const apart = !firstRows && own.size > 0 && this.shutsOutOthers(body, own) ? own : undefined;
    this.within({ exits: [], isPrivate: firstRows !== undefined, apart }, body, firstRows ?? this.all);
  }

  rowsAt(node: ts.Node): RowSet {
    return this.seen.get(node) ?? this.all;
  }

  rowsBefore(run: Run): RowSet {
    const { node } = lastOf(run);
    return this.unbound.has(node) ? this.all : this.rowsAt(node);
  }

  outcomesOf(run: Run, from: Row): Row[] {
    return this.others.outcomesOf(run, from);
  }

  /** Whether a node alone, its parts aside, is a write or can let one run. */
  mayWrite(node: ts.Node): boolean {
    return (
      this.others.runs.some(({ changes }) => changes.some((change) => change.node === node)) ||
      (this.quiet.isLoud(node) && this.others.letsWrite(node))
    );
  }

  /** Whether a second call writes nothing while the first is under way, as after `if (this.isRunning) return`. */
  private shutsOutOthers(body: ts.Node, apart: ReadonlySet<Run>): boolean {
    const waiting = new Set<Row>();
    new Flow(this.others, this.knowledge).within(
      { exits: [], isPrivate: false, apart, waiting },
      body,
      this.all,
    );
    const second = new Flow(this.others, this.knowledge);
    second.within({ exits: [], isPrivate: false, apart }, body, waiting);
    return [...apart].every((run) => second.rowsBefore(run).size === 0);
  }

  private within(frame: Frame, body: ts.Node, rows: RowSet): RowSet {
    const outer = this.frame;
    this.frame = frame;
    const after = this.visit(body, rows);
    this.frame = outer;
    return after;
  }

  private visit(node: ts.Node, rows: RowSet): RowSet {
    for (const exit of this.frame.exits)
      if (exit.when === 'anywhere' && ts.isStatement(node)) addTo(exit.rows, rows);
    if (ts.isThisExpression(node) && !this.isFieldOwner(node)) this.frame.isPrivate = false;
    if (isClass(node)) return this.disturbed(rows);
    if (isFunction(node)) return this.closure(node, rows);
    if (node === this.frame.task?.call) return this.launched(this.frame.task, rows);
    if (ts.isTryStatement(node)) return this.tried(node, rows);
    if (ts.isIfStatement(node) || ts.isConditionalExpression(node)) {
      const [test, yes, no] = ts.isIfStatement(node)
        ? [node.expression, node.thenStatement, node.elseStatement]
        : [node.condition, node.whenTrue, node.whenFalse];
      const [whenTrue, whenFalse] = this.tested(test, rows);
      return union(this.visit(yes, whenTrue), no ? this.visit(no, whenFalse) : whenFalse);
    }
    if (ts.isBinaryExpression(node) && isAndOr(node)) {
      return union(...this.tested(node, rows));
    }
    if (ts.isSwitchStatement(node) && this.readOf(unwrap(node.expression))) return this.switched(node, rows);
    if (isIrregular(node)) return this.irregular(node, rows);

    let after = rows;
    node.forEachChild((child) => void (after = this.visit(child, after)));
    // A setter that is handed on runs at some other time, and so in any row.
    const run = ts.isIdentifier(node) || ts.isBindingElement(node) ? undefined : this.byLast.get(node);
    if (run || this.readOf(node)) this.record(node, run && !isOwn(run) ? this.all : after);
    if (run && isOwn(run)) return new Set([...after].flatMap((row) => this.outcomesOf(run, row)));
    if (run) return this.disturbed(after);
    if (this.quiet.isLoud(node)) {
      const { isPrivate, resuming } = this.frame;
      if (!isPrivate && this.others.letsWrite(node)) after = this.disturbed(after);
      if (resuming && ts.isAwaitExpression(node))
        after = new Set([...after].filter((row) => resuming.has(row)));
      this.leaving(after, 'failing');
    }
    if (isJump(node)) this.leaving(after, 'jumping');
    return isJump(node) || ts.isThrowStatement(node) ? NO_ROWS : after;
  }

  /** The rows in which a test passes, and those in which it fails. */
  private tested(test: ts.Expression, rows: RowSet): [RowSet, RowSet] {
    const node = unwrap(test);
    if (isNot(node)) {
      const [yes, no] = this.tested(node.operand, rows);
      return [no, yes];
    }
    if (ts.isBinaryExpression(node) && isAndOr(node)) {
      const [yes, no] = this.tested(node.left, rows);
      const isAnd = isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken);
      const [thenYes, thenNo] = this.tested(node.right, isAnd ? yes : no);
      return isAnd ? [thenYes, union(no, thenNo)] : [union(yes, thenYes), thenNo];
    }
    // A task that is over writes nothing more.
    const whenCancelled = this.frame.task?.cancelledWhen(node);
    if (whenCancelled !== undefined) return whenCancelled ? [NO_ROWS, rows] : [rows, NO_ROWS];
    const guarded = this.knowledge.guardOf?.(node);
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
      this.frame.isPrivate = false;
    const writes = someIn(node, (inner) => this.byLast.has(inner));
    const letsWrite =
      !this.frame.isPrivate &&
      someIn(node, (inner) => this.quiet.isLoud(inner) && this.others.letsWrite(inner));
    const reachable = writes
      ? this.others.reachable(rows, () => true)
      : letsWrite
        ? this.disturbed(rows)
        : rows;
    const parts = ts.isSwitchStatement(node)
      ? [node.expression, ...node.caseBlock.clauses]
      : childrenOf(node);
    const ends = parts.map((part) => this.visit(part, reachable));
    if (this.quiet.isLoud(node)) this.leaving(reachable, 'failing');
    return ends.reduce(union, reachable);
  }

  /** A `switch` on a field. What follows it can be in any row that a clause can lead to. */
  private switched({ expression, caseBlock }: ts.SwitchStatement, rows: RowSet): RowSet {
    const before = this.visit(expression, rows);
    const { exits } = this.frame;
    const left = new Set(before);
    this.frame.exits = [...exits, { rows: left, when: 'jumping' }];
    let falling = NO_ROWS;
    for (const clause of caseBlock.clauses) {
      const entering = [...before].filter((row) =>
        canMeet(this.group, conditionOfClause(clause, false), row, this.readOf),
      );
      falling = this.visit(clause, union(falling, new Set(entering)));
    }
    this.frame.exits = exits;
    return union(left, falling);
  }

  private tried({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, rows: RowSet): RowSet {
    const [inTry, inCatch] = [new Set<Row>(), new Set<Row>()];
    const outer = this.frame.exits;
    this.frame.exits = [...outer, { rows: inTry, when: 'anywhere' }];
    let after = this.visit(tryBlock, rows);
    this.frame.exits = [...outer, { rows: inCatch, when: 'leaving' }];
    if (catchClause) after = union(after, this.visit(catchClause, inTry));
    this.frame.exits = outer;
    if (!finallyBlock) return after;
    const early = this.visit(
      finallyBlock,
      !catchClause || someIn(tryBlock, isJump) ? union(inTry, inCatch) : inCatch,
    );
    this.leaving(this.leaving(early, 'failing'), 'jumping');
    return this.visit(finallyBlock, after);
  }

  /** An arrow function runs at some time after it is made, for the same instance. */
  private closure(fn: FunctionNode, rows: RowSet): RowSet {
    const isInComponent = this.group.study.subject.kind === 'useState';
    if (/\bthis\b/.test(fn.getText())) this.frame.isPrivate = false;
    if (!fn.body || !(isInComponent || ts.isArrowFunction(fn)) || this.frame.task?.functions.includes(fn))
      return rows;
    const task = this.knowledge.taskOf?.(fn, this.others.runs);
    const start = isInComponent ? this.all : this.others.reachable(rows, () => true);
    const resuming = this.afterStoring(fn, start);
    this.within({ exits: [], isPrivate: false, task, apart: task?.runs, resuming }, fn.body, start);
    return rows;
  }

  /** For `this.ready = (async () => { … })()`: the rows that can follow that write. */
  private afterStoring(fn: FunctionNode, rows: RowSet): RowSet | undefined {
    const run = this.others.runs.find((one) => {
      const { given, node } = lastOf(one);
      const call = given.kind === 'expression' && given.node !== node ? unwrap(given.node) : undefined;
      return isOwn(one) && call && ts.isCallExpression(call) && unwrap(call.expression) === fn;
    });
    const stored = run && new Set([...rows].flatMap((row) => this.outcomesOf(run, row)));
    return stored && this.others.reachable(stored, () => true);
  }

  private launched(task: Task, rows: RowSet): RowSet {
    const run = ({ body }: FunctionNode, from: RowSet): Ends => {
      const [returned, failed] = [new Set<Row>(), new Set<Row>()];
      const exits: Frame['exits'] = [
        { rows: returned, when: 'jumping' },
        { rows: failed, when: 'failing' },
      ];
      const done = union(body ? this.within({ ...this.frame, exits }, body, from) : from, returned);
      const givesPromise =
        body !== undefined &&
        someIn(body, (node) => ts.isReturnStatement(node) && node.expression !== undefined);
      return { done, failed: givesPromise ? union(done, failed) : failed };
    };
    const started = childrenOf(chainOf(task.call).start).reduce(
      (sofar, child) => this.visit(child, sofar),
      rows,
    );
    followTask(task, task.own ? started : this.disturbed(started), run, (from) => this.disturbed(from));
    return this.others.reachable(rows, () => true);
  }

  /** The rows that other code can lead to. A constructor does not run again. */
  private disturbed(rows: RowSet): RowSet {
    const { apart, waiting } = this.frame;
    const isBirth = (run: Run): boolean => isOwn(run) && functionOf(run)?.kind === ts.SyntaxKind.Constructor;
    const reached = this.others.reachable(rows, (run) => !apart?.has(run) && !isBirth(run));
    if (waiting) addTo(waiting, reached);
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

  private leaving(rows: RowSet, how: 'failing' | 'jumping'): RowSet {
    for (const { rows: left, when } of this.frame.exits)
      if (when === how || when === 'leaving' || when === 'anywhere') addTo(left, rows);
    return rows;
  }

  private record(node: ts.Node, rows: RowSet): void {
    this.seen.set(node, addTo(this.seen.get(node) ?? new Set(), rows));
  }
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

function addTo(target: Set<Row>, rows: RowSet): Set<Row> {
  for (const row of rows) target.add(row);
  return target;
}
