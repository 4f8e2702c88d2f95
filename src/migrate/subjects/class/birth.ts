import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import {
  ancestors,
  constantOf,
  contains,
  enclosingFunction,
  isAccess,
  accessedName,
  walk,
} from '../../../syntax/nodes';
import { isPure, isReassigned } from '../../reason/effects';
import { evaluatedBy, lastOf, runOf, type Change, type Given, type Run } from '../state/change';
import type { Group } from '../state/group';
import { someIn } from '../state/quiet';
import { isConstantChange } from '../state/runs';
import type { Refuse } from '../state/scene';

/** How an instance gets its first state. */
export interface Birth {
  /** Undefined where a field has no first value until the constructor gives it one. */
  readonly initial: Run | undefined;
  readonly runs: readonly Run[];
  /** Without `initial`: the constructor's writes that make the first state. */
  readonly firstWrites: ReadonlySet<Change>;
  /** Whether no other code has the instance when the constructor's body starts. */
  readonly isPrivate: boolean;
}

export function birthOf(
  group: Group,
  owner: ts.ClassLikeDeclaration,
  runs: readonly Run[],
  refuse: Refuse,
): Birth {
  const declared = group.axes
    .toSorted((a, b) => Number(isParameter(b)) - Number(isParameter(a)))
    .flatMap((axis): Change[] => {
      const given = firstValueOf(axis);
      return given ? [{ node: axis.source.declaration, axis, given, owner: undefined }] : [];
    });
  const eager = [...owner.members]
    .filter(ts.isPropertyDeclaration)
    .flatMap(({ initializer }) => initializer ?? []);
  const isPrivate =
    !owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
    !eager.some((value) => handsOutThis(group, value));
  const isLate = declared.length < group.axes.length || group.axes.some(isParameter);
  const computed = declared.filter(
    (change) => change.given.kind === 'expression' && !constantOf(change.given.node),
  );
  const last = computed.at(-1)?.node;
  const early = eager.find((value) => (isLate || (last && value.end <= last.end)) && mayRead(group, value));
  if (early)
    refuse(
      early,
      'This first value may use the related fields before their one state would exist.',
      'Compute it in the constructor instead.',
    );
  const moved = computed.find(
    (change) => (isLate || change.node !== last) && !isPure(evaluatedBy(change) ?? change.node),
  );
  if (moved && (isLate || !areNeighbours(owner, computed))) {
    refuse(
      moved.node,
      `The first value of \`${moved.axis.field}\` would be computed later than it is now.`,
      'Declare the related fields next to each other, or set them all in the constructor.',
    );
  }
  const [first, ...others] = declared;
  if (first && declared.length === group.axes.length) {
    return {
      initial: { ...runOf(first), changes: [first, ...others] },
      runs,
      firstWrites: new Set(),
      isPrivate,
    };
  }

  for (const { field, source } of group.axes) {
    if (ts.isParameterDeclaration(source.declaration) && isReassigned(source.declaration))
      refuse(
        source.declaration,
        `The parameter \`${field}\` is assigned in the constructor, before the first state would read it.`,
        'Keep the new value in a constant of its own, then migrate again.',
      );
  }
  const body = [...owner.members].filter(ts.isConstructorDeclaration).find((one) => one.body)?.body;
  const own = runs.filter(
    (run) =>
      body &&
      enclosingFunction(lastOf(run).node) === body.parent &&
      ts.isThisExpression(lastOf(run).owner ?? body),
  );
  const births = own.filter((run) => !own.some((other) => canPrecede(lastOf(other).node, lastOf(run).node)));
  const lacking = (run: Run | undefined): FieldAxis | undefined =>
    group.axes.find((axis) => ![...declared, ...(run?.changes ?? [])].some((change) => change.axis === axis));
  for (const run of births.length > 0 ? births : [undefined]) {
    const axis = lacking(run);
    const isUsedBefore =
      run &&
      body?.statements.some(
        (statement) => statement.end <= run.changes[0].node.pos && mayRead(group, statement),
      );
    if (
      !axis &&
      !isUsedBefore &&
      declared.every((change) => isConstantChange(change) || change.given.kind === 'variable')
    )
      continue;
    const field = (axis ?? lacking(undefined))?.field;
    refuse(
      run ? lastOf(run).node : owner,
      `\`${field}\` has no value at first, so the instance would be in no state until here.`,
      'Give it a first value, or set all the related fields together at the start of the constructor.',
    );
  }
  const completed = (run: Run): Run => ({
    ...run,
    anticipated: declared.filter(({ axis }) => !run.changes.some((change) => change.axis === axis)),
  });
  return {
    initial: undefined,
    runs: runs.map((run) => (births.includes(run) ? completed(run) : run)),
    firstWrites: new Set(births.map(lastOf)),
    isPrivate,
  };
}

export function isParameter({ source }: FieldAxis): boolean {
  return ts.isParameterDeclaration(source.declaration);
}

function firstValueOf({ source: { declaration, domain, name } }: FieldAxis): Given | undefined {
  if (ts.isParameterDeclaration(declaration)) return { kind: 'variable', name, domain };
  if (ts.isPropertyDeclaration(declaration) && declaration.initializer)
    return { kind: 'expression', node: declaration.initializer };
  return domain.undefinable ? { kind: 'undefined' } : undefined;
}

function areNeighbours(owner: ts.ClassLikeDeclaration, changes: readonly Change[]): boolean {
  const [from, to] = [changes[0]?.node.pos ?? 0, changes.at(-1)?.node.pos ?? 0];
  return owner.members.every(
    (member) =>
      member.pos <= from || member.pos >= to || changes.some(({ node }) => node === member) || isPure(member),
  );
}

/** Whether some code, run now, can get at the fields: it names one, calls a method, or passes `this` on. */
function mayRead(group: Group, code: ts.Node): boolean {
  return someIn(code, (node) => ts.isThisExpression(node) && !isPlainField(group, node, true));
}

function handsOutThis(group: Group, value: ts.Expression): boolean {
  let found = ts.isThisExpression(value);
  if (!ts.isArrowFunction(value))
    walk(value, (node) => void (found ||= ts.isThisExpression(node) && !isPlainField(group, node, false)));
  return found;
}

function isPlainField({ study, facts }: Group, { parent }: ts.Node, outsideGroup: boolean): boolean {
  const name = (isAccess(parent) ? accessedName(parent) : undefined) ?? '';
  const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  const isBound = ts.isPropertyAccessExpression(parent.parent) && parent.parent.name.text === 'bind';
  const isWritten =
    ts.isBinaryExpression(parent.parent) &&
    parent.parent.left === parent &&
    parent.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (outsideGroup && facts.axisOf(name)) return false;
  return (
    isWritten ||
    (isBound && outsideGroup) ||
    (!isCalled && study.subject.fields.some((field) => field.name === name))
  );
}

function canPrecede(first: ts.Node, second: ts.Node): boolean {
  const isOtherBranch = [...ancestors(first)].some(
    (above) =>
      !ts.isSourceFile(above) &&
      ts.isIfStatement(above.parent) &&
      !contains(above, second) &&
      contains(above.parent, second),
  );
  return first.end <= second.pos && !isOtherBranch;
}
