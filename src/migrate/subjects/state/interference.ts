import * as ts from 'typescript/ast';
import { isDependency } from '../../../evidence/index/shapes';
import {
  accessedName,
  calleeName,
  constantOf,
  enclosingFunction,
  isAccess,
  isClass,
  isFunction,
  nameText,
  unwrap,
  walk,
} from '../../../syntax/nodes';
import { declarationOf } from '../../../syntax/scopes';
import { NOTIFIES } from './callees';
import { lastOf, type Run } from './change';
import type { Group, Row, RowSet } from './group';
import { outcomesOf, type ReadOf } from './outcomes';
import { someIn, type Quiet } from './quiet';

const DEEPEST_CALL = 3;

/** What other code can do to the state while a function waits, or calls something. */
export class Interference {
  private readonly outcomes = new Map<Run, Map<Row, Row[]>>();
  private readonly reentrant = new Map<ts.Node, boolean>();

  constructor(
    readonly group: Group,
    readonly quiet: Quiet,
    readonly runs: readonly Run[],
    readonly all: RowSet,
  ) {}

  /** A component's variables hold what was rendered, which may not be the state any more. */
  readonly readOf: ReadOf = (node) => {
    const read = this.group.facts.reads.get(node);
    return read && ts.isThisExpression(read.owner) ? read.axis : undefined;
  };

  outcomesOf(run: Run, from: Row): Row[] {
    const known = this.outcomes.get(run) ?? new Map<Row, Row[]>();
    const rows =
      known.get(from) ?? outcomesOf(this.group, run, from, isOwn(run) ? this.readOf : () => undefined);
    this.outcomes.set(run, known.set(from, rows));
    return rows;
  }

  /** The rows that any number of some runs can lead to. */
  reachable(rows: RowSet, canRun: (run: Run) => boolean): RowSet {
    const runs = this.runs.filter(canRun);
    const reached = new Set(rows);
    for (const row of reached) {
      for (const next of runs.flatMap((run) => this.outcomesOf(run, row)))
        if (this.all.has(next)) reached.add(next);
    }
    return reached;
  }

  /** Whether a node that can throw can also let a write run. */
  letsWrite(node: ts.Node, depth = 0): boolean {
    if (ts.isThrowStatement(node)) return false;
    if (isAccess(node)) {
      const own = this.ownCode(node);
      return own.length > 0 ? this.anyLetsWrite(own, depth) : this.quiet.isAccessor(node);
    }
    if (!ts.isCallOrNewExpression(node)) return true;
    const known = this.reentrant.get(node);
    if (known !== undefined) return known;
    const code = this.ownCode(unwrap(node.expression));
    const answer = code.length > 0 ? this.anyLetsWrite(code, depth) : !this.staysInLibrary(node);
    if (depth === 0) this.reentrant.set(node, answer);
    return answer;
  }

  private anyLetsWrite(code: readonly ts.Node[], depth: number): boolean {
    const writes = new Set(this.runs.map((run) => lastOf(run).node));
    return code.some(
      (body) =>
        depth >= DEEPEST_CALL ||
        someIn(
          body,
          (node) => writes.has(node) || (this.quiet.isLoud(node) && this.letsWrite(node, depth + 1)),
        ),
    );
  }

  /** The bodies behind a function of the same file, or behind a member of the class that no subclass can replace. */
  private ownCode(callee: ts.Expression): ts.Node[] {
    const { declaration } = this.group.study.subject;
    const local = ts.isIdentifier(callee) ? declarationOf(callee) : undefined;
    if (local) return ts.isFunctionDeclaration(local) && local.body ? [local.body] : [];
    if (!isAccess(callee) || !isClass(declaration)) return [];
    const named = declaration.members.filter(
      (member) => nameText(ts.getNameOfDeclaration(member)) === accessedName(callee),
    );
    const isFinal =
      ts.isThisExpression(callee.expression) && !this.group.isReplaceable(accessedName(callee) ?? '');
    // An accessor that may be replaced stands for anything, as a class does.
    return named.flatMap((member): ts.Node[] =>
      !isFunction(member) ? [] : isFinal ? [member.body ?? declaration] : [declaration],
    );
  }

  /** A dependency that is given nothing of ours to call is taken not to call back before it returns. */
  private staysInLibrary(call: ts.CallExpression | ts.NewExpression): boolean {
    const { facts } = this.group;
    const checker = facts.checkerAt(call);
    const callee = unwrap(call.expression);
    const name = calleeName(call) ?? '';
    const isLater = /^(then|catch|finally|on|once|addEventListener|addListener)$/.test(name);
    const isData = (argument: ts.Expression): boolean => {
      let holdsCode = false;
      walk(
        argument.parent,
        (node) =>
          void (holdsCode ||=
            node.pos >= argument.pos &&
            node.end <= argument.end &&
            (isFunction(node) || (ts.isThisExpression(node) && !isAccess(node.parent)))),
      );
      return (
        constantOf(argument) !== undefined ||
        (!holdsCode && checker?.getTypeAtLocation(argument).getCallSignatures().length === 0)
      );
    };
    if (!checker || NOTIFIES.test(name) || !(isLater || (call.arguments ?? []).every(isData))) return false;
    const type = checker.getTypeAtLocation(callee);
    if (ts.isIdentifier(callee) && declarationOf(callee)) return false;
    const declared = checker.getResolvedSignature(call).declaration;
    const isAmbient =
      declared !== undefined && (isDependency(declared.path) || declared.path.endsWith('.d.ts'));
    return (
      type.isErrorType() ||
      (isAmbient &&
        (ts.isIdentifier(callee) || isLibraryMember(checker.getSymbolAtLocation(callee)?.declarations)))
    );
  }
}

/** A field of ours that only has a library's function type can hold any function. */
function isLibraryMember(declarations: readonly { readonly path: string }[] | undefined): boolean {
  return declarations?.every(({ path }) => isDependency(path)) === true;
}

export function isOwn({ changes: [{ owner }] }: Run): boolean {
  return !owner || ts.isThisExpression(owner);
}

export function functionOf(run: Run): ts.Node | undefined {
  return enclosingFunction(lastOf(run).node);
}
