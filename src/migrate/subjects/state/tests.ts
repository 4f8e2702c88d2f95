import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { ABSENT, PRESENT, TRUE } from '../../../model/axis';
import type { Domain } from '../../../subjects/subject';
import { constantOf } from '../../../syntax/nodes';
import { readerOf, tagTest } from '../../rewrites/tag-test';
import type { Code } from '../../text/edits';
import { atLeast, isAndOr, isEquality, isNot, Precedence, type Expression } from '../../text/expressions';
import type { Manner } from '../../text/manner';
import { labelIn, variantOf, type Group, type Row, type RowSet } from './group';
import { fieldIn, isReplaced, type Scene } from './scene';

/** The largest expression around a read that is made of nothing but such reads, logic and booleans. */
export function conditionAround(read: ts.Expression, isRead: (node: ts.Node) => boolean): ts.Expression {
  const isOnReads = (node: ts.Expression): boolean => {
    if (ts.isParenthesizedExpression(node)) return isOnReads(node.expression);
    if (isNot(node)) return isOnReads(node.operand);
    if (!ts.isBinaryExpression(node)) return isRead(node);
    const isOperand = (operand: ts.Expression): boolean =>
      isOnReads(operand) || typeof constantOf(operand)?.value === 'boolean';
    const isLogic = isAndOr(node) || (isEquality(node) && node.operatorToken.getWidth() === '==='.length);
    return isLogic && !/\/[/*]/.test(node.getText()) && isOperand(node.left) && isOperand(node.right);
  };
  const { parent } = read;
  return ts.isExpression(parent) && isOnReads(parent) ? conditionAround(parent, isRead) : read;
}

/** A test of the tag, or else of one field, that some rows pass and the others fail. */
export function testBetween(
  scene: Scene,
  state: Code,
  yes: RowSet,
  no: RowSet,
  manner: Manner,
  except: readonly FieldAxis[] = [],
): Expression | undefined {
  const { layout, group } = scene;
  const [passing = [], failing = []] = [yes, no].map((rows) =>
    layout.members.filter((member) => [...rows].some((row) => variantOf(row, [member]))),
  );
  if (layout.discriminant !== undefined && !passing.some((member) => failing.includes(member))) {
    return tagTest(layout, manner, { read: readerOf(layout, state), yes: passing, no: failing });
  }
  for (const axis of group.axes.filter(
    (one) => !isReplaced(layout, one) && group.canTest(one) && !except.includes(one),
  )) {
    for (const label of labelsToTest(axis)) {
      const holds = [true, false].find(
        (wanted) =>
          [...yes].every((row) => hasLabel(row, axis, label) === wanted) &&
          [...no].every((row) => hasLabel(row, axis, label) !== wanted),
      );
      if (holds !== undefined)
        return labelTest(group, fieldIn(scene, state, axis, manner), { axis, label, holds });
    }
  }
  return undefined;
}

/** `present` stands for any value but `absent`, on every kind of axis. */
export function labelsToTest({ kind, values }: FieldAxis): string[] {
  const own = kind === 'flag' ? [TRUE] : kind === 'tag' ? values.filter((value) => value !== ABSENT) : [];
  return [...(values.includes(ABSENT) ? [PRESENT] : []), ...own];
}

export function hasLabel(row: Row, axis: FieldAxis, label: string): boolean {
  return label === PRESENT ? labelIn(row, axis) !== ABSENT : labelIn(row, axis) === label;
}

export function labelTest(
  group: Group,
  operand: Expression,
  {
    axis,
    label,
    holds,
    domain = axis.source.domain,
  }: { axis: FieldAxis; label: string; holds: boolean; domain?: Domain | undefined },
): Expression {
  const truth = holds
    ? operand
    : { code: ['!', atLeast(Precedence.unary, operand)], precedence: Precedence.unary };
  if (label !== PRESENT)
    return axis.kind === 'flag'
      ? truth
      : compared(operand, holds ? '===' : '!==', group.onlyValue(axis, label) ?? label);
  if (domain.nullable && domain.undefinable)
    return domain.canBeFalsy ? compared(operand, holds ? '!=' : '==', 'null') : truth;
  return compared(operand, holds ? '!==' : '===', domain.nullable ? 'null' : 'undefined');
}

export function compared(left: Expression, operator: string, right: Code): Expression {
  return { code: [atLeast(Precedence.unary, left), ` ${operator} `, right], precedence: Precedence.equality };
}
