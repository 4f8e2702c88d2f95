// Before:  if (readOnly && append) throw new Error('cannot append');
//          if (readOnly) return 'r';
// After:   if (mode === 'readOnly') return 'r';
import * as ts from 'typescript/ast';
import { isDependencyOfHook } from '../../../evidence/index/variable-uses';
import type { FieldAxis } from '../../../evidence/study';
import { TRUE } from '../../../model/axis';
import { assertedBy, conditionsAt, type Condition } from '../../../syntax/conditions';
import { constantOf, contains, enclosingFunction } from '../../../syntax/nodes';
import { referencesTo } from '../../../syntax/scopes';
import type { Draft } from '../../draft';
import { tagTest } from '../../rewrites/tag-test';
import { atom, inPlaceOf } from '../../text/expressions';
import { indentAt } from '../../text/lines';
import { removeWithComments } from '../../text/lists';
import type { Layout, Member } from '../../union/layout';
import { withoutTest } from '../state/clean-up';
import { labelIn, type Group, type Row } from '../state/group';
import { canMeet, type ReadOf } from '../state/outcomes';
import { someIn } from '../state/quiet';
import { conditionAround } from '../state/tests';

/** The conditions on the flags, in one function. */
export class Conditions {
  readonly reads: ReadonlyMap<ts.Node, FieldAxis>;
  /** The largest expressions that depend on nothing but the flags. */
  readonly all: readonly ts.Expression[];
  readonly readOf: ReadOf = (node) => this.reads.get(node);

  constructor(
    private readonly group: Group,
    parameters: ReadonlyMap<FieldAxis, ts.ParameterDeclaration>,
  ) {
    const reads = [...parameters].flatMap(([axis, parameter]) =>
      referencesTo(parameter).map((node) => [node, axis] as const),
    );
    this.reads = new Map(reads);
    this.all = [...new Set(reads.map(([node]) => conditionAround(node, (other) => this.reads.has(other))))];
  }

  reaches(row: Row, node: ts.Node): boolean {
    const guards = conditionsAt(node, 'file').filter(
      (one) => one.kind === 'test' && someIn(one.test, (inner) => this.reads.has(inner)),
    );
    return canMeet(this.group, guards, row, this.readOf);
  }

  /** Whether the function does the same in two rows. The first condition to differ would be reached in both. */
  treatsAlike(one: Row, other: Row): boolean {
    return this.all.every(
      (test) =>
        this.holds(test, one) === this.holds(test, other) ||
        !this.reaches(one, test) ||
        !this.reaches(other, test),
    );
  }

  /** `skipped` are the places that are rewritten as a whole. */
  rewrite(
    draft: Draft,
    layout: Layout,
    rowOf: (member: Member) => Row,
    name: string,
    skipped: ReadonlySet<ts.Node>,
  ): void {
    const kept = this.keepInHooks(draft, layout, rowOf, name);
    for (const test of this.all.filter((one) => !skipped.has(one) && !kept.includes(one))) {
      const reaching = layout.members.filter((member) => this.reaches(rowOf(member), test));
      const passing = layout.members.filter((member) => this.holds(test, rowOf(member)));
      const isSettled = passing.length === 0 || passing.length === layout.members.length;
      const { parent } = test;
      const among =
        reaching.some((member) => passing.includes(member)) &&
        reaching.some((member) => !passing.includes(member))
          ? reaching
          : layout.members;
      const isDead = reaching.length > 0 && !reaching.some((member) => passing.includes(member));
      const way = draft.attempts.pick(test, ['compare', 'list'], 'statement');
      const [yes, no] = [
        among.filter((member) => passing.includes(member)),
        among.filter((member) => !passing.includes(member)),
      ];
      const expression = isDead
        ? atom('false')
        : tagTest(layout, draft.editsAt(test).manner, { read: () => name, yes, no, asList: way === 'list' });
      if (ts.isShorthandPropertyAssignment(parent))
        draft.replace(parent, [`${test.getText()}: `, inPlaceOf(test, expression)]);
      else draft.replaceExpression(test, expression);
      if (isSettled || isDead) dropBranch(draft, test, !isDead && passing.length > 0);
    }
  }

  /** A dependency array takes variables, so the flags that such a hook uses stay, derived from the mode. */
  private keepInHooks(
    draft: Draft,
    layout: Layout,
    rowOf: (member: Member) => Row,
    name: string,
  ): ts.Expression[] {
    const hooks = [...this.reads.keys()].filter(isDependencyOfHook).map(({ parent }) => parent.parent);
    const kept = this.all.filter((test) => hooks.some((hook) => contains(hook, test)));
    const body = hooks[0] && enclosingFunction(hooks[0])?.body;
    const first =
      body && ts.isBlock(body) && hooks.every((hook) => contains(body, hook))
        ? body.statements[0]
        : undefined;
    if (!first) return [];
    const edits = draft.editsAt(first);
    const flags = [...this.reads].filter(([read]) => kept.some((test) => contains(test, read)));
    for (const [flag, axis] of new Map(flags.map(([read, axis]) => [read.getText(), axis]))) {
      const yes = layout.members.filter((member) => labelIn(rowOf(member), axis) === TRUE);
      const no = layout.members.filter((member) => !yes.includes(member));
      const { code } = tagTest(layout, edits.manner, { read: () => name, yes, no });
      const indent = indentAt(edits.text, first.getStart());
      edits.insert(first.pos, [`\n${indent}const ${flag} = `, code, edits.manner.semicolon]);
    }
    return kept;
  }

  private holds(test: ts.Expression, row: Row): boolean {
    const condition: Condition = { kind: 'test', test, holds: true };
    return canMeet(this.group, [condition], row, this.readOf);
  }
}

function dropBranch(draft: Draft, test: ts.Expression, truth: boolean): void {
  const statement = test.parent.parent;
  const isAssertion = truth && assertedBy(statement) === test && ts.isCallExpression(test.parent);
  if (isAssertion && test.parent.arguments.every((argument) => argument === test || constantOf(argument))) {
    removeWithComments(draft.editsAt(test), statement);
    draft.count('guards');
  } else withoutTest(draft, test, truth)?.();
}

export function onlyThrows({ thenStatement, elseStatement }: ts.IfStatement): boolean {
  const [first] = ts.isBlock(thenStatement) ? thenStatement.statements : [thenStatement];
  return !elseStatement && first !== undefined && ts.isThrowStatement(first);
}
