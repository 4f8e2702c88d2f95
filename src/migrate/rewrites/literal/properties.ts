import * as ts from 'typescript/ast';
import type { Part } from '../../../evidence/use';
import { constantOf, contains, isOperator, unwrap } from '../../../syntax/nodes';
import { expressionOf, type Migration } from '../../migration';
import { isPure } from '../../reason/effects';
import type { Outcome } from '../../reason/outcomes';
import { isOpaque, labelOf } from '../../reason/values';
import { commentsOf } from '../../text/comments';
import type { Code } from '../../text/edits';
import { atom, moved, type Expression } from '../../text/expressions';
import { quoted } from '../../text/manner';
import { isIdentifierName } from '../../text/names';
import type { Property } from '../../text/objects';
import { tagsOf, type Member } from '../../union/layout';
import { headOf, testsOf, type Case, type Decision, type Test } from './decide';

/** A site on its way to be written as cases. */
export interface Writing {
  readonly migration: Migration;
  readonly node: ts.Node;
  readonly decision: Decision;
  readonly outcomes: readonly Outcome[];
  /** The constants that were declared for some expressions. */
  readonly hoisted: ReadonlyMap<ts.Node, string>;
  /** ` as const` where no type is at hand to keep a literal narrow. */
  readonly suffix: string;
}

export function isReplacedPart({ layout }: Migration, part: Part): boolean {
  return part.kind === 'field' && layout.replaced.some(({ field }) => field === part.field);
}

export function isGroupPart({ facts }: Migration, part: Part): boolean {
  return part.kind === 'field' && facts.axisOf(part.field) !== undefined;
}

export function testCode({ migration, hoisted }: Writing, test: Test): Expression {
  const name = hoisted.get(test.operand);
  return test.write(name === undefined ? expressionOf(migration, test.operand) : atom(name));
}

/** Whether a value need not be evaluated, since it is pure or the decision has evaluated it. */
export function isSpent({ migration, decision, hoisted }: Writing, value: ts.Expression): boolean {
  if (isPure(value) || hoisted.has(value)) return true;
  const head = headOf(migration, value);
  const inner = unwrap(value);
  const isRestPure =
    !ts.isConditionalExpression(inner) || (isPure(inner.whenTrue) && isPure(inner.whenFalse));
  return isRestPure && (hoisted.has(head) || testsOf(decision).some(({ operand }) => operand === head));
}

export function tagProperties({ migration, node, suffix }: Writing, member: Member): Property[] {
  const { manner } = migration.draft.editsAt(node);
  return tagsOf(migration.layout, member).map(([field, value]) => ({
    code: () => `${field}: ${quoted(value, manner)}${suffix}`,
  }));
}

/** What a conditional spread comes to in one case: the properties of the literal that it picks, or none. */
export function spreadIn(value: ts.Expression, one: Case): Property[] | undefined {
  const inner = unwrap(value);
  const truthOf = (test: ts.Expression): boolean | undefined => {
    const truths = new Set(
      one.outcomes.map(({ trace }) => (trace.has(test) ? Boolean(trace.get(test)) : undefined)),
    );
    return truths.size === 1 && isPure(test) ? [...truths][0] : undefined;
  };
  if (ts.isObjectLiteralExpression(inner)) {
    return inner.properties.map((property) => ({
      ...commentsOf(property),
      code: (indent) => moved(property, indent),
    }));
  }
  if (ts.isConditionalExpression(inner)) {
    const truth = truthOf(inner.condition);
    return truth === undefined ? undefined : spreadIn(truth ? inner.whenTrue : inner.whenFalse, one);
  }
  const isAnd = ts.isBinaryExpression(inner) && isOperator(inner, ts.SyntaxKind.AmpersandAmpersandToken);
  const truth = isAnd ? truthOf(inner.left) : undefined;
  if (!isAnd || truth === undefined) return undefined;
  return truth ? spreadIn(inner.right, one) : [];
}

/** A part as it is written in one case: with what the case's tests have settled filled in. */
export function propertyIn(writing: Writing, part: Part, { outcomes }: Case): Property {
  const { node, value } = part;
  const comments =
    ts.isObjectLiteralElement(node) && !ts.isJsxAttributes(node.parent) ? commentsOf(node) : {};
  const settled = typeof value === 'string' ? undefined : settledValue(writing, part, value, outcomes);
  const isAsWritten = settled === undefined && ts.isObjectLiteralExpression(node.parent);
  if (isAsWritten) return { ...comments, code: (indent) => moved(node, indent) };
  const valueCode =
    settled ?? ((indent: string): Code => (typeof value === 'string' ? value : moved(value, indent)));
  if (part.kind === 'spread') return { ...comments, code: (indent) => ['...', valueCode(indent)] };
  const { manner } = writing.migration.draft.editsAt(node);
  const key = isIdentifierName(part.field) ? part.field : quoted(part.field, manner);
  const isShorthand = (indent: string): boolean =>
    writing.migration.draft.editsAt(node).textOf(valueCode(indent)) === key;
  return { ...comments, code: (indent) => (isShorthand(indent) ? key : [`${key}: `, valueCode(indent)]) };
}

export function isSettledIn(writing: Writing, part: Part, { outcomes }: Case): boolean {
  return typeof part.value !== 'string' && settledValue(writing, part, part.value, outcomes) !== undefined;
}

function settledValue(
  writing: Writing,
  part: Part,
  value: ts.Expression,
  outcomes: readonly Outcome[],
): Property['code'] | undefined {
  const { migration, hoisted, suffix } = writing;
  const inner = unwrap(value);
  const axis = part.kind === 'field' ? migration.facts.axisOf(part.field) : undefined;
  const valuesAt = (node: ts.Node, some: readonly Outcome[]): Set<unknown> =>
    new Set(some.map(({ trace }) => (trace.has(node) ? trace.get(node) : {})));
  if (ts.isConditionalExpression(inner) && isSpent(writing, inner.condition) && !hoisted.has(value)) {
    const truths = new Set(
      outcomes.map(({ trace }) =>
        trace.has(inner.condition) ? Boolean(trace.get(inner.condition)) : undefined,
      ),
    );
    const branch =
      truths.size > 1 || truths.has(undefined)
        ? undefined
        : truths.has(true)
          ? inner.whenTrue
          : inner.whenFalse;
    if (branch) return settledValue(writing, part, branch, outcomes) ?? ((indent) => moved(branch, indent));
  }
  if (ts.isBinaryExpression(inner) && isOperator(inner, ts.SyntaxKind.BarBarToken) && isPure(inner)) {
    const isTruthyIn = (some: readonly Outcome[]): boolean =>
      some.every(({ trace }) => trace.get(inner.left));
    if (isTruthyIn(outcomes) && !isTruthyIn(writing.outcomes) && hoisted.size === 0)
      return (indent) => moved(inner.left, indent);
  }
  const only = outcomes[0]?.trace.get(inner);
  const isSettled =
    axis && outcomes[0]?.trace.has(inner) && valuesAt(inner, outcomes).size === 1 && !isOpaque(only);
  if (isSettled && isSpent(writing, value)) {
    const label = only === null || only === undefined ? undefined : labelOf(axis, only);
    const literals = migration.outline.group.find(({ field }) => field === axis.field)?.literals;
    const isUnchecked = !migration.inUnion && migration.layout.discriminant === undefined;
    const mayBeMissing =
      only === false &&
      (isUnchecked || migration.facts.isDoubtful(axis.field)) &&
      migration.facts.reads.has(inner);
    const isExact = axis.kind !== 'flag' || (typeof only === 'boolean' && !mayBeMissing);
    const text =
      label === undefined
        ? only === null || only === undefined
          ? String(only)
          : undefined
        : isExact
          ? literals?.find((literal) => literal.value === label)?.text
          : undefined;
    const varies = valuesAt(inner, writing.outcomes).size > 1;
    if (text !== undefined && varies) return () => text + (label === undefined ? '' : suffix);
    if (
      text !== undefined &&
      label !== undefined &&
      suffix &&
      inner === value &&
      (constantOf(inner) || ts.isPropertyAccessExpression(inner))
    ) {
      return (indent) => [moved(value, indent), suffix];
    }
  }
  const [found, name] = [...hoisted].find(([node]) => contains(value, node)) ?? [];
  if (!found || name === undefined) return undefined;
  return () => [
    { start: value.getStart(), end: found.getStart() },
    name,
    { start: found.end, end: value.end },
  ];
}
