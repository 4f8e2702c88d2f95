// Before:  this.socket = new Socket();
//          this.connected = true;
// After:   this.state = { connected: true, socket: new Socket() };
import * as ts from 'typescript/ast';
import { TypeFlags } from 'typescript/sync';
import { ABSENT } from '../../../model/axis';
import { enclosingFunction } from '../../../syntax/nodes';
import type { Draft } from '../../draft';
import type { Code } from '../../text/edits';
import { atLeast, copied, Precedence, rangeOf, withParentheses } from '../../text/expressions';
import { fits } from '../../text/manner';
import { choiceCode, type Choice, type Spot } from '../../text/objects';
import { finalChanges, lastOf, type Change, type Run } from '../state/change';
import { decide, leavesOf, TOO_MANY_CASES, type Decision } from '../state/decide';
import { forestallingIf, isForestalled } from '../state/forestalled';
import { labelIn } from '../state/group';
import { casesOf, NextState } from '../state/next-state';
import { placeRun } from '../state/place';
import { isConstantChange, statementOf } from '../state/runs';
import { after, fieldIn, lineAt, type Scene } from '../state/scene';
import { build } from '../state/values';
import { writtenBy } from './changes';
import type { ClassNames } from './names';

/**
 * - `spread`: `{ ...this.state, socket }`, where nothing is tagged. It relies on nothing that the flow concludes.
 * - `narrowed`: relies on the compiler to know which states can come here, as the flow does.
 * - `checked`: tests for them.
 * - `spread copy` and `cautious` spread or test a copy, for where the compiler holds on to a narrowing that a call has undone.
 */
type Way = 'spread' | 'narrowed' | 'checked' | 'spread copy' | 'cautious';

export function rewriteRun(
  scene: Scene,
  names: ClassNames,
  run: Run,
  isFirst: boolean,
  forwarded: Run['forwarded'],
): void {
  const { draft, group, layout } = scene;
  const last = lastOf(run);
  const target = writtenBy(last.node);
  if (!target) return;
  const narrowed = decide(group, layout, run, casesOf(scene, run, isFirst ? 'first' : 'reaching'));
  if (
    (isForestalled(scene, run) && forwarded.size === 0) ||
    (narrowed?.kind === 'unchanged' &&
      run.changes.every((change) => statementOf(change) && isConstantChange(change)))
  ) {
    return placeRun(draft, run, new Map(), undefined);
  }
  const isPartial = finalChanges(run).length < group.axes.length;
  const canSpread = layout.discriminant === undefined && isPartial;
  const way = draft.attempts.pick<Way>(
    last.node,
    canSpread
      ? ['spread', 'narrowed', 'checked', 'spread copy', 'cautious']
      : ['narrowed', 'checked', 'cautious'],
    'statement',
  );
  for (const change of run.changes.slice(0, -1)) draft.attempts.share(change.node, last.node);
  const cases = casesOf(scene, run, isFirst ? 'first' : way === 'narrowed' ? 'reaching' : 'all');
  const isSpread = way === 'spread' || way === 'spread copy';
  const decision = isSpread ? undefined : decide(group, layout, run, cases);
  if (!decision && !isSpread) {
    return draft.block(
      last.node,
      TOO_MANY_CASES,
      'Set all the related fields here, or migrate fewer of them.',
    );
  }
  const use = useOf(scene, last);
  if (use === 'elsewhere')
    return draft.block(
      last.node,
      `The value of this assignment to \`${last.axis.field}\` is used.`,
      'Make the assignment a statement of its own.',
    );

  for (const change of run.changes) spellOutOperator(scene, names, change);
  const state = names.stateAt(target);
  const copy =
    way === 'cautious' && isPartial
      ? draft.newVariable(enclosingFunction(target) ?? target.getSourceFile(), ['current'])
      : undefined;
  const setting = {
    current: way === 'spread copy' ? [rangeOf(target.expression), names.snapshotCall()] : (copy ?? state),
    isCautious: way === 'cautious',
    keeps: use === 'returned' ? last : undefined,
  };
  const built = build(scene, { ...run, forwarded }, setting, (materials) => {
    const next = new NextState(scene, run, materials);
    return decision ? next.decided(decision, cases) : next.spread(cases);
  });
  const isGuarded =
    decision !== undefined &&
    changesOneWay(decision) &&
    (statementOf(last) !== undefined || use === 'returned');
  const needsCopy = copy !== undefined && built.usesCurrent;
  const snapshot: Code = needsCopy
    ? [`const ${copy} = `, rangeOf(target.expression), names.snapshotCall()]
    : '';
  placeRun(draft, run, built.hoisted, {
    write: (spot) => [
      needsCopy ? [snapshot, `${spot.edits.manner.semicolon}\n${spot.indent}`] : '',
      isGuarded ? guarded(state, built.choice, spot) : assigned(state, built.choice, spot),
    ],
    isStatement: isGuarded || needsCopy,
    result: use === 'returned' ? built.valueOf(last) : undefined,
    elseOf: isGuarded || needsCopy ? undefined : forestallingIf(scene, run),
  });
}

/** Counts the writes that needed a test or a copy only to satisfy the compiler. */
export function detoursIn({ attempts }: Draft, runs: readonly Run[]): number {
  return runs.filter((run) =>
    ['spread', 'narrowed'].some((way) => attempts.hasGivenUp(lastOf(run).node, way)),
  ).length;
}

export function assigned(target: Code, choice: Choice, spot: Spot): Code {
  const value = choiceCode(choice, after(spot, [target, ' = ']));
  if (choice.kind === 'value' || !spot.edits.textOf(value).includes('\n')) return [target, ' = ', value];
  const deeper = lineAt(spot, spot.indent + spot.edits.manner.indent);
  return [target, ` =\n${deeper.indent}`, choiceCode(choice, deeper)];
}

function changesOneWay(decision: Decision): boolean {
  return decision.kind === 'branch' && decision.no.kind === 'unchanged' && leavesOf(decision.yes).length > 0;
}

function guarded(state: Code, choice: Choice, spot: Spot): Code {
  if (choice.kind === 'value') return assigned(state, choice, spot);
  const { edits, indent } = spot;
  const deeper = lineAt(spot, indent + edits.manner.indent);
  const test = edits.textOf(choice.test.code);
  const head = fits(`${indent}if (${test}) {`, edits.manner)
    ? ['if (', choice.test.code, ') {']
    : [`if (\n${deeper.indent}`, choice.test.code, `\n${indent}) {`];
  return [
    head,
    `\n${deeper.indent}`,
    assigned(state, choice.yes, deeper),
    `${edits.manner.semicolon}\n${indent}}`,
  ];
}

/** Turns `a ??= b` into `a ?? b` and `a++` into `a + 1`: the value that it assigns. */
function spellOutOperator(scene: Scene, names: ClassNames, { node, axis }: Change): void {
  const target = writtenBy(node);
  const edits = scene.draft.editsAt(node);
  const isStep = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  const isCompound = ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  if (!target || !(isStep || isCompound)) return;
  const old = atLeast(Precedence.unary, fieldIn(scene, names.stateAt(target), axis, edits.manner));
  const assertion = ts.isNonNullExpression(target.parent) && !isPresent() ? '!' : '';
  const rest = isStep
    ? ` ${node.operator === ts.SyntaxKind.PlusPlusToken ? '+' : '-'} 1`
    : [` ${node.operatorToken.getText().slice(0, -1)} `, atLeast(Precedence.unary, copied(node.right))];
  edits.replace(rangeOf(node), [old, assertion, rest]);

  function isPresent(): boolean {
    const rows = [...scene.flow.rowsAt(node)];
    return (
      rows.every((row) => labelIn(row, axis) !== ABSENT) && scene.draft.attempts.allows(node, 'assertions')
    );
  }
}

/** What becomes of the value of an assignment. */
function useOf({ group }: Scene, { node }: Change): 'nothing' | 'returned' | 'elsewhere' {
  const { parent } = ts.isExpression(node) ? withParentheses(node) : node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return 'nothing';
  if (!ts.isBinaryExpression(node)) return 'elsewhere';
  if (!ts.isArrowFunction(parent)) return ts.isReturnStatement(parent) ? 'returned' : 'elsewhere';
  const [expected] =
    group.facts.checkerAt(parent)?.getContextualType(parent)?.getNonNullableType().getCallSignatures() ?? [];
  return parent.type?.getText() === 'void' || ((expected?.getReturnType().flags ?? 0) & TypeFlags.Void) !== 0
    ? 'nothing'
    : 'returned';
}
