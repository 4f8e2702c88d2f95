import * as ts from 'typescript/ast';
import type { Cube } from '../../model/rows';
import { assertedBy, conditionOfClause } from '../../syntax/conditions';
import {
  ancestors,
  calleeName,
  isAccess,
  isClass,
  isFunction,
  isOperator,
  spelling,
  unwrap,
  walk,
  type FunctionNode,
} from '../../syntax/nodes';
import { VARIABLES } from '../index/variable-uses';
import type { FieldPart, Write } from '../use';
import { gistOf } from './gist';
import type { Outcome, Parts } from './parts';
import type { Scope } from './tests';
import { joinBranches, limit, START, type Branches } from './world';

/** A way through a function that writes fields one by one. */
export interface Run extends Outcome {
  /** The writes since something could last see the value. */
  readonly pending: readonly Pick<FieldPart, 'field' | 'node'>[];
  /** The first write of each earlier stretch, and the values after them. */
  readonly earlier: readonly ts.Node[];
  readonly seen: Cube;
  /** A new local value is in no state until it is handed to someone. */
  readonly isPrivate: boolean;
  /** Set once it has gone past the writes of a `finally` block. */
  readonly isOvertaken?: boolean;
  /** Set once the ways through the function were too many to tell apart. Its values then count as guesses. */
  readonly isVague?: boolean;
  /** The run as it was when something last saw the value. */
  readonly last?: Run;
  /** Promise callbacks that run once the function has returned. */
  readonly deferred: readonly ts.CallExpression[];
}

/** What the runs of one value have to know. */
export interface Script {
  readonly owner: string;
  readonly parts: Parts;
  /** By the node whose evaluation makes the write. */
  readonly writes: ReadonlyMap<ts.Node, Write>;
  /** Gives the rows of `const value = { … }`, for a declaration of the owner. */
  readonly declare: (node: ts.VariableDeclaration, runs: Run[]) => Run[] | undefined;
  /** For a very large subject: fewer ways through a function are told apart, and only by checks of its own fields. */
  readonly isCoarse: boolean;
  readonly helperNames: readonly string[];
  /** The function behind a callee, where that writes to the same value. */
  readonly helperFor: (callee: ts.Expression) => FunctionNode | undefined;
  readonly onObserved: (run: Run) => void;
  /** Names, among the observed runs, one that is the last of its call. */
  readonly onEnded: (run: Run) => void;
  readonly onWrite: (write: Write) => void;
}

/** Where the runs go that leave a statement early. */
interface Exits {
  readonly returned: Run[];
  readonly thrown: Run[];
  readonly jumped: Run[];
  /** In a `try` that awaits nothing, any call may be what throws. */
  readonly callsThrow: boolean;
}

type Loop = ts.ForStatement | ts.ForOfStatement | ts.ForInStatement | ts.WhileStatement | ts.DoStatement;

const K = ts.SyntaxKind;
const NOTIFIES = /^(emit|notify|fire|dispatch|publish|broadcast|trigger|on[A-Z])|(listener|callback)s?$/i;
const DEEPEST_CALL = 3;
const MOST_RUNS = 48;
const FEW_RUNS = 12;

export const UNTOUCHED: Run = {
  ...START,
  fresh: false,
  pending: [],
  earlier: [],
  seen: {},
  isPrivate: false,
  deferred: [],
};

/**
 * Follows the writes to one value through a function, and reports each state that something can see:
 * at an `await`, where the value is handed out, and at the end.
 */
export class Runner {
  private readonly scope: Scope;
  private readonly stack: ts.Node[] = [];
  private readonly names: readonly string[];
  private readonly holdsWrite = new Set<ts.Node>();

  constructor(private readonly script: Script) {
    this.names = [script.owner, ...script.helperNames].filter((name) => name !== '');
    this.scope = { owner: script.owner, live: true, depth: 0 };
    for (const node of script.writes.keys()) for (const above of ancestors(node)) this.holdsWrite.add(above);
  }

  run(root: FunctionNode | ts.SourceFile, runs: Run[]): void {
    const exits = newExits(false);
    const ended = ts.isSourceFile(root)
      ? this.block(root.statements, runs, exits)
      : this.call(root, runs, exits);
    const finish = (leaving: Run[]): Run[] =>
      this.observe(leaving).flatMap((run) =>
        run.deferred.length === 0
          ? [run]
          : this.observe(
              run.deferred.flatMap((chain) => this.settle(chain, [{ ...run, deferred: [] }]).flat()),
            ),
      );
    for (const { last } of finish(ended)) if (last) this.script.onEnded(last);
    // A rejection that nobody catches is no way that the author meant the call to end.
    const waiting = new Set(
      exits.thrown.filter(({ pending }) => pending.length === 0).map(({ last }) => last),
    );
    for (const { last } of finish(exits.thrown)) if (last && !waiting.has(last)) this.script.onEnded(last);
  }

  private call(fn: FunctionNode, runs: Run[], caller: Exits): Run[] {
    const { body } = fn;
    if (!body || this.stack.includes(fn) || this.stack.length > DEEPEST_CALL) return runs;
    const exits = { ...newExits(caller.callsThrow), thrown: caller.thrown };
    this.stack.push(fn);
    const ended = ts.isBlock(body)
      ? this.block(body.statements, runs, exits)
      : this.expression(body, runs, exits);
    this.stack.pop();
    return bound([...ended, ...exits.returned]);
  }

  private block(statements: readonly ts.Node[], runs: Run[], exits: Exits): Run[] {
    return statements.reduce((current, node) => this.thin(this.statement(node, current, exits)), runs);
  }

  /** Past some number of ways, it reports each as it stands and goes on from any row. That adds rows and loses none. */
  private thin(all: Run[]): Run[] {
    const most = this.script.isCoarse ? FEW_RUNS : MOST_RUNS;
    const runs = bound(all, most);
    if (runs.length <= most) return runs;
    const seen = this.observe(runs.map((run) => ({ ...run, isPrivate: false, isVague: true })));
    for (const { last } of seen) if (last) this.script.onEnded(last);
    return [
      { ...UNTOUCHED, isVague: true, deferred: [...new Set(runs.flatMap(({ deferred }) => deferred))] },
    ];
  }

  private statement(node: ts.Node | undefined, runs: Run[], exits: Exits): Run[] {
    if (!node || runs.length === 0 || this.isIdle(node, runs, exits)) return runs;
    if (ts.isBlock(node)) return this.block(node.statements, runs, exits);
    if (ts.isLabeledStatement(node)) return this.statement(node.statement, runs, exits);
    if (ts.isIfStatement(node)) {
      const { yes, no } = this.test(node.expression, runs, exits);
      const after = [
        ...this.statement(node.thenStatement, yes, exits),
        ...this.statement(node.elseStatement, no, exits),
      ];
      const entering = [...yes, ...no];
      // Branches that change nothing need not be told apart afterwards.
      const changesNothing =
        !this.holdsWrite.has(node) &&
        after.length === entering.length &&
        after.every((run) => entering.includes(run) && run.pending === runs[0]?.pending);
      return changesNothing && runs.length === 1 ? runs : after;
    }
    if (ts.isSwitchStatement(node)) return this.switch(node, runs, exits);
    if (ts.isTryStatement(node)) return this.try(node, runs, exits);
    if (ts.isIterationStatement(node, false)) return this.loop(node, runs, exits);
    if (ts.isBreakStatement(node) || ts.isContinueStatement(node)) {
      exits.jumped.push(...runs);
      return [];
    }
    const asserted = assertedBy(node);
    if (asserted) return this.test(asserted, runs, exits).yes;
    const after = this.expression(node, runs, exits);
    if (!ts.isReturnStatement(node) && !ts.isThrowStatement(node)) return after;
    (ts.isReturnStatement(node) ? exits.returned : exits.thrown).push(...after);
    return [];
  }

  /** Most statements of a long function neither write, nor leave, nor have anything to show to anyone. */
  private isIdle(node: ts.Node, runs: readonly Run[], exits: Exits): boolean {
    if (this.holdsWrite.has(node) || exits.callsThrow) return false;
    const { interrupts, names } = gistOf(node);
    if (interrupts || this.names.some((name) => names.has(name))) return false;
    if (runs.every(({ pending }) => pending.length === 0)) return true;
    const { owner } = this.script;
    return owner === '' || owner === VARIABLES;
  }

  private test(test: ts.Expression, runs: Run[], exits: Exits): Branches<Run> {
    const ready = this.expression(test, runs, exits);
    const { isCoarse, parts, owner } = this.script;
    if (isCoarse && !parts.tests.mayConcern(test, owner)) return { yes: ready, no: ready };
    return joinBranches(ready.map((run) => parts.tests.branch(test, run, this.scope)));
  }

  private switch(node: ts.SwitchStatement, runs: Run[], outer: Exits): Run[] {
    const exits = { ...outer, jumped: [] };
    const { tests } = this.script.parts;
    const { clauses } = node.caseBlock;
    const ready = this.expression(node.expression, runs, exits);
    const ended = clauses.reduce<Run[]>((falling, clause) => {
      const entering = tests.under(conditionOfClause(clause, false), ready, this.scope);
      return this.block(clause.statements, [...falling, ...entering], exits);
    }, []);
    const labels = clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
    const none = { kind: 'case', value: node.expression, labels, holds: false } as const;
    const unmatched = labels.length < clauses.length ? [] : tests.under([none], ready, this.scope);
    return [...ended, ...exits.jumped, ...unmatched];
  }

  private loop(node: Loop, runs: Run[], outer: Exits): Run[] {
    const exits = { ...outer, jumped: [] };
    const pass = (entering: Run[]): Run[] => {
      // The loop's variables are new each time round, so what was assumed of them no longer holds.
      const ended = this.statement(node.statement, entering, exits);
      return bound(
        [...ended, ...exits.jumped.splice(0)].map((run) =>
          runs.includes(run) ? run : { ...run, atoms: new Map() },
        ),
      );
    };
    const ready = ts.isForOfStatement(node) && node.awaitModifier ? this.pause(runs, exits) : runs;
    const once = pass(ready);
    return [...ready, ...once, ...(this.holdsWrite.has(node) ? pass(once) : [])];
  }

  private try(node: ts.TryStatement, runs: Run[], outer: Exits): Run[] {
    const { tryBlock, catchClause, finallyBlock } = node;
    const leaving = newExits(outer.callsThrow);
    const inner = { ...leaving, thrown: [], callsThrow: !awaitsIn(tryBlock) };
    const tried = this.statement(tryBlock, runs, inner);
    const failed = bound(inner.thrown.length > 0 ? inner.thrown : runs);
    const caught = catchClause ? this.statement(catchClause.block, failed, leaving) : [];
    if (!catchClause) leaving.thrown.push(...failed);
    for (const way of ['returned', 'thrown', 'jumped'] as const) {
      outer[way].push(...this.finally(finallyBlock, leaving[way], outer));
    }
    return this.finally(finallyBlock, [...tried, ...caught], outer);
  }

  private finally(block: ts.Block | undefined, runs: Run[], exits: Exits): Run[] {
    return withOvertaken(runs, this.statement(block, bound(runs), exits));
  }

  private expression(node: ts.Node, runs: Run[], exits: Exits): Run[] {
    if (runs.length === 0 || isFunction(node) || isClass(node) || ts.isTypeNode(node)) return runs;
    if (this.holdsWrite.has(node)) {
      const forked = this.fork(node, runs, exits);
      if (forked) return forked;
    }
    const declared = ts.isVariableDeclaration(node) ? this.script.declare(node, runs) : undefined;
    if (declared) return declared;
    if (ts.isIdentifier(node)) return this.isHandedOut(node) ? this.observe(runs.map(published)) : runs;
    if (ts.isCallExpression(node) && isChain(node) && this.holdsWrite.has(node))
      return this.chain(node, runs, exits);

    let current = runs;
    node.forEachChild((child) => void (current = this.expression(child, current, exits)));
    const write = this.script.writes.get(node);
    if (write) return this.write(write, current);
    if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return this.pause(current, exits);
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return current;

    const helper = this.script.helperFor(node.expression);
    if (helper) return this.call(helper, current, exits);
    if (exits.callsThrow) exits.thrown.push(...current);
    return this.notifies(node) ? this.observe(current) : current;
  }

  /** `a && write()` and `a ? write() : other()`. */
  private fork(node: ts.Node, runs: Run[], exits: Exits): Run[] | undefined {
    if (ts.isConditionalExpression(node)) {
      const { yes, no } = this.test(node.condition, runs, exits);
      return [...this.expression(node.whenTrue, yes, exits), ...this.expression(node.whenFalse, no, exits)];
    }
    const isAnd = isOperator(node, K.AmpersandAmpersandToken);
    if (!ts.isBinaryExpression(node) || !(isAnd || isOperator(node, K.BarBarToken))) return undefined;
    const { yes, no } = this.test(node.left, runs, exits);
    return [...this.expression(node.right, isAnd ? yes : no, exits), ...(isAnd ? no : yes)];
  }

  private write(write: Write, runs: Run[]): Run[] {
    this.script.onWrite(write);
    return runs.flatMap((run) =>
      this.script.parts.apply(write.parts, [run], this.scope).map((next) => {
        const fields = Object.keys(next.to).filter(
          (field) =>
            next.to[field] !== run.to[field] ||
            write.parts.some((part) => 'field' in part && part.field === field),
        );
        return {
          ...next,
          pending: [...run.pending, ...fields.map((field) => ({ field, node: write.node }))],
        };
      }),
    );
  }

  private chain(node: ts.CallExpression, runs: Run[], exits: Exits): Run[] {
    const isWaitedFor = ts.isAwaitExpression(node.parent);
    if (!isWaitedFor) return runs.map((run) => ({ ...run, deferred: [...run.deferred, node] }));
    const [resolved, rejected] = this.settle(node, this.observe(runs));
    exits.thrown.push(...rejected);
    return resolved;
  }

  /** `.then(…).catch(…).finally(…)` as the `try` that it stands for. */
  private settle(node: ts.Expression, runs: Run[]): [resolved: Run[], rejected: Run[]] {
    const call = unwrap(node);
    if (!ts.isCallExpression(call) || !isChain(call) || !isAccess(call.expression)) return [runs, runs];
    const [resolved, rejected] = this.settle(call.expression.expression, runs);
    const failures = newExits(false);
    const through = (handler: ts.Expression | undefined, entering: Run[]): Run[] => {
      const write = handler && this.script.writes.get(handler);
      if (write) return this.write(write, entering);
      const fn = handler && (isFunction(handler) ? handler : this.script.helperFor(handler));
      return fn ? this.call(fn, entering, failures) : entering;
    };
    const [first, second] = call.arguments;
    const name = calleeName(call);
    if (name === 'finally')
      return [
        withOvertaken(resolved, through(first, resolved)),
        withOvertaken(rejected, through(first, rejected)),
      ];
    const onRejected = name === 'catch' ? first : second;
    const passed = name === 'catch' ? resolved : through(first, resolved);
    const recovered = onRejected ? through(onRejected, rejected) : [];
    return [bound([...passed, ...recovered]), bound([...(onRejected ? [] : rejected), ...failures.thrown])];
  }

  private pause(runs: Run[], exits: Exits): Run[] {
    const paused = this.observe(runs);
    exits.thrown.push(...paused);
    return paused;
  }

  private observe(runs: Run[]): Run[] {
    return bound(runs).map((run) => {
      const [first] = run.pending;
      if (!first || run.isPrivate) return run;
      this.script.onObserved(run);
      return { ...run, pending: [], earlier: [...run.earlier, first.node], seen: run.to, last: run };
    });
  }

  private isHandedOut(name: ts.Identifier): boolean {
    const { parent } = name;
    if (name.text !== this.script.owner || isAccess(parent)) return false;
    const isTarget = this.script.writes.has(parent);
    const isUsed = ts.isShorthandPropertyAssignment(parent) || !('name' in parent && parent.name === name);
    const isOnlyTested = ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent);
    return isUsed && !isOnlyTested && !(isTarget && ts.isCallExpression(parent));
  }

  private notifies(call: ts.CallExpression | ts.NewExpression): boolean {
    const { owner } = this.script;
    if (call.arguments?.some((argument) => spelling(argument) === owner)) return true;
    return (
      NOTIFIES.test(calleeName(call) ?? '') &&
      owner.startsWith('this') &&
      spelling(call.expression).startsWith('this.')
    );
  }
}

export function isChain(call: ts.CallExpression): boolean {
  return isAccess(call.expression) && /^(then|catch|finally)$/.test(calleeName(call) ?? '');
}

/** `finally { if (isLatest) setLoading(false) }` leaves the flag on only for a call that another has overtaken. */
function withOvertaken(before: readonly Run[], after: Run[]): Run[] {
  const skips = (run: Run): boolean => before.some(({ pending }) => pending === run.pending);
  return after.every(skips) ? after : after.map((run) => (skips(run) ? { ...run, isOvertaken: true } : run));
}

function published(run: Run): Run {
  return run.isPrivate ? { ...run, isPrivate: false } : run;
}

function newExits(callsThrow: boolean): Exits {
  return { returned: [], thrown: [], jumped: [], callsThrow };
}

function bound(runs: Run[], most?: number): Run[] {
  const identity = (run: Run): string =>
    `${run.pending[0]?.node.pos} ${run.fresh} ${run.deferred.length} ${run.isOvertaken}`;
  return limit([...new Set(runs)], identity, most);
}

function awaitsIn(block: ts.Node): boolean {
  let found = false;
  walk(block, (node) => {
    found ||= ts.isAwaitExpression(node);
    return !found && !isFunction(node);
  });
  return found;
}
