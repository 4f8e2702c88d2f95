// Before:  setTarget(null);
//          setIsOpen(false);
// After:   setState(CLOSED);
import * as ts from 'typescript/ast';
import type { Code } from '../../text/edits';
import { fits } from '../../text/manner';
import { choiceCode, type Spot } from '../../text/objects';
import { evaluatedBy, finalChanges, lastOf, type Run } from '../state/change';
import { carriesData, decide, leavesOf, TOO_MANY_CASES, type Case, type Decision } from '../state/decide';
import { forestallingIf, isForestalled } from '../state/forestalled';
import { variantOf } from '../state/group';
import { casesOf, NextState } from '../state/next-state';
import { placeRun } from '../state/place';
import { isConstantChange, statementOf } from '../state/runs';
import { after, isReplaced, lineAt, spotOf, type Scene } from '../state/scene';
import { build, type Built } from '../state/values';
import type { HookNames } from './names';

export function rewriteRun(scene: Scene, names: HookNames, run: Run): void {
  const { draft } = scene;
  const { node, given } = lastOf(run);
  const cases = casesOf(scene, run, 'all');
  const isIdle = decide(scene.group, scene.layout, run, cases)?.kind === 'unchanged';
  if (
    isForestalled(scene, run) ||
    (isIdle && run.changes.every((change) => statementOf(change) && isConstantChange(change)))
  ) {
    return placeRun(draft, run, new Map(), undefined);
  }
  const built = buildUpdate(scene, names, run, cases);
  if (!built) return;
  const updater =
    built.isDeferred && built.choice.kind === 'branch' && isRepeated(scene, run)
      ? names.updaterFor(run, built.choice)
      : undefined;
  const write = (spot: Spot): Code =>
    updater ? `${names.setter}(${updater})` : setterCall(names, built, spot);
  if (given.kind === 'variable') {
    const head = `(${given.name}) => `;
    const spot = spotOf(draft, node);
    const { edits, indent } = spot;
    const deeper = lineAt(spot, indent + edits.manner.indent);
    const inLine = write(after(spot, head));
    const broken = [
      head.trimEnd(),
      `\n${deeper.indent}`,
      write(deeper),
      edits.manner.trailingComma ? ',' : '',
      `\n${indent}`,
    ];
    const isLast = ts.isCallExpression(node.parent) && node.parent.end === node.end + 1;
    draft.replace(node, isLast && edits.textOf(inLine).includes('\n') ? broken : [head, inLine]);
  } else {
    placeRun(draft, run, built.hoisted, { write, isStatement: false, elseOf: forestallingIf(scene, run) });
  }
}

/** Whether another place sets the same constants, so that the two can share a function. */
function isRepeated({ runs }: Scene, run: Run): boolean {
  const keyOf = (one: Run): string | undefined =>
    finalChanges(one).every(isConstantChange)
      ? finalChanges(one)
          .map((change) => `${change.axis.field} ${evaluatedBy(change)?.getText()}`)
          .join()
      : undefined;
  return keyOf(run) !== undefined && runs.some((other) => other !== run && keyOf(other) === keyOf(run));
}

/** Undefined where the run is blocked. */
export function buildUpdate(
  scene: Scene,
  names: HookNames,
  run: Run,
  cases: readonly Case[],
): Built | undefined {
  const { draft, group, layout } = scene;
  const { node } = lastOf(run);
  const decision = decide(group, layout, run, cases);
  const way = draft.attempts.pick(
    node,
    prefersSpread(scene, names, run, cases, decision)
      ? ['spread', 'plain', 'cautious']
      : ['plain', 'cautious'],
    'statement',
  );
  for (const change of run.changes.slice(0, -1)) draft.attempts.share(change.node, node);
  if (!decision && way !== 'spread') {
    draft.block(node, TOO_MANY_CASES, 'Set all the related values here, or migrate fewer of them.');
    return undefined;
  }
  const setting = {
    current: names.current,
    constantFor: names.constantFor,
    constantAt: names.constantAt,
    keepsEqual: names.renders.mustSkip(run),
    isCautious: way === 'cautious',
  };
  return build(scene, run, setting, (materials) => {
    const next = new NextState(scene, run, materials);
    return decision && way !== 'spread' ? next.decided(decision, cases) : next.spread(cases);
  });
}

/** Where a render counts, a spread must not copy a shared constant: React would take the two for different states. */
function prefersSpread(
  scene: Scene,
  names: HookNames,
  run: Run,
  cases: readonly Case[],
  decision: Decision | undefined,
): boolean {
  const { layout } = scene;
  const keepsTag =
    finalChanges(run).every(({ axis }) => !isReplaced(layout, axis)) &&
    cases.every(({ isReal, source, to }) => !isReal || variantOf(to, layout.members) === source);
  if (
    (layout.discriminant !== undefined && !keepsTag) ||
    cases.some(({ source }) => !source) ||
    (decision && leavesOf(decision).length < 2 && !carriesData(scene.group, run, decision))
  )
    return false;
  return (
    names.renders.areSilent ||
    !cases.some(({ isReal, from, to }) => {
      const member = isReal && from !== to ? variantOf(to, layout.members) : undefined;
      return member && names.shared.has(member);
    })
  );
}

export function setterCall(names: HookNames, built: Built, spot: Spot): Code {
  return callWith(`${names.setter}(`, built.usesCurrent ? names.current : '', built, spot);
}

/** A call whose argument is a state, or a function that gives it. */
export function callWith(
  head: string,
  parameter: string,
  { choice, isDeferred, inner }: Built,
  spot: Spot,
): Code {
  const { edits, indent } = spot;
  const { manner } = edits;
  const deeper = lineAt(spot, indent + manner.indent);
  const opening = isDeferred ? `${head}(${parameter}) => ` : head;
  if (inner.length > 0) {
    const lines = [
      ...inner.map((line) => line(deeper.indent)),
      ['return ', choiceCode(choice, after(deeper, 'return '))],
    ];
    return [
      opening,
      '{',
      lines.map((line) => [`\n${deeper.indent}`, line, manner.semicolon]),
      `\n${indent}})`,
    ];
  }
  const code = choiceCode(choice, after(spot, `${opening}${isDeferred ? '  ' : ''} `));
  if (choice.kind === 'value') {
    return isDeferred && edits.textOf(code).startsWith('{')
      ? [opening, '(', code, '))']
      : [opening, code, ')'];
  }
  const wrapped = isDeferred ? ['(', code, ')'] : code;
  if (fits(`${spot.before}${opening}${edits.textOf(wrapped)});`, manner)) return [opening, wrapped, ')'];
  return [
    opening.trimEnd(),
    `\n${deeper.indent}`,
    choiceCode(choice, deeper),
    manner.trailingComma ? ',' : '',
    `\n${indent})`,
  ];
}
