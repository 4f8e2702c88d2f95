import * as ts from 'typescript/ast';
import { ABSENT, FALSE, PRESENT, restingValue, TRUE } from '../../model/axis';
import { valuesListedIn } from '../../model/comment-rules';
import { isTagName, roleOf } from '../../model/vocabulary';
import { mayBeNullish } from '../../subjects/domain';
import type { Domain, Field, Subject } from '../../subjects/subject';
import { stateHookOf } from '../../subjects/use-state';
import { calleeName, constantOf, isOperator, unwrap, wrapped } from '../../syntax/nodes';
import { commentsOn } from '../../syntax/place';
import type { FieldAxis } from '../study';
import type { FieldPart, Use } from '../use';
import type { Typing } from './typing';

const MOST_VALUES = 40;
/** An optional field with more values than this is a code of some sort: what matters is whether it is there. */
const MOST_OPTIONAL_VALUES = 8;
const MOST_STRINGS = 8;
const EQUALITY = [
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
];

/** The fields with a finite set of values. For a `string` or a `number`, only its uses can show that. */
export function axesOf(subject: Subject, uses: readonly Use[], typing: Typing): FieldAxis[] {
  return subject.fields.flatMap((field) => axisOf(field, usesOfField(field, uses), typing) ?? []);
}

/** Whether the declaration alone makes the field an axis. */
export function isDeclaredAxis({ domain }: Field): boolean {
  if (domain.kind === 'boolean' || domain.kind === 'literals') {
    return domain.literals.length > 1 || mayBeNullish(domain);
  }
  return domain.kind !== 'nothing' && mayBeNullish(domain);
}

/** The values on an axis that a value of some type can take. */
export function valuesFor(axis: FieldAxis, domain: Domain): string[] {
  const values = new Set<string | undefined>(mayBeNullish(domain) ? [restingValue(axis)] : []);
  if (axis.kind === 'presence') {
    for (const { value } of domain.literals) values.add(value === axis.sentinel ? ABSENT : PRESENT);
    if (domain.literals.length === 0 && domain.kind !== 'nothing') {
      values.add(PRESENT);
      if (axis.sentinel === '' && domain.canBeFalsy) values.add(ABSENT);
    }
  } else if (domain.literals.length > 0) {
    for (const { label, value } of domain.literals) {
      values.add(axis.source.domain.literals.find((own) => own.value === value)?.label ?? label);
    }
  } else if (domain.kind !== 'nothing') {
    for (const value of axis.values) if (value !== ABSENT || domain.kind === 'unknown') values.add(value);
  }
  return axis.values.filter((value) => values.has(value));
}

interface FieldUses {
  readonly given: readonly FieldPart['value'][];
  readonly reads: readonly ts.Expression[];
  readonly defaults: readonly ts.Expression[];
}

function usesOfField({ name, declaration }: Field, uses: readonly Use[]): FieldUses {
  const given: FieldPart['value'][] = [];
  const reads: ts.Expression[] = [];
  const defaults =
    ts.isParameterDeclaration(declaration) && declaration.initializer ? [declaration.initializer] : [];
  for (const use of uses) {
    if ('parts' in use) {
      for (const part of use.parts) if (part.kind === 'field' && part.field === name) given.push(part.value);
    } else if (use.field !== name) continue;
    else if (use.kind === 'read') reads.push(use.node);
    else if (use.node.initializer) defaults.push(use.node.initializer);
  }
  return { given, reads, defaults };
}

function axisOf(source: Field, uses: FieldUses, typing: Typing): FieldAxis | undefined {
  const { name: field, domain } = source;
  const orAbsent = mayBeNullish(domain) ? [ABSENT] : [];
  if (domain.kind === 'boolean' && isDeclaredAxis(source)) {
    const third = orAbsent.length > 0 && tellsUndefinedFromFalse(uses) ? [ABSENT] : [];
    return { field, source, kind: 'flag', values: [FALSE, TRUE, ...third] };
  }
  const labels = domain.kind === 'string' ? knownStrings(source, uses, typing) : labelsOf(source);
  const isTag =
    labels.length > 1 &&
    labels.length <= (orAbsent.length > 0 ? MOST_OPTIONAL_VALUES : MOST_VALUES) &&
    !(labels.includes(ABSENT) && orAbsent.length);
  if (isTag) return { field, source, kind: 'tag', values: [...labels, ...orAbsent] };

  const sentinel = sentinelOf(source, uses);
  if (sentinel === undefined && !(isDeclaredAxis(source) && orAbsent.length > 0)) return undefined;
  return { field, source, kind: 'presence', values: [ABSENT, PRESENT], sentinel };
}

/** The checker sorts a union's members its own way, and the table reads better in the author's order. */
function labelsOf({ domain, typeNode }: Field): string[] {
  const labels = [...new Set(domain.literals.map((literal) => literal.label))];
  if (!typeNode || !ts.isTypeReferenceNode(typeNode) || domain.literals.some(({ member }) => member))
    return labels;
  const { text } = typeNode.getSourceFile();
  const alias = text.indexOf(`type ${typeNode.typeName.getText()} =`);
  const position = (label: string): number =>
    Math.max(text.indexOf(`'${label}'`, alias), text.indexOf(`"${label}"`, alias));
  return alias < 0 ? labels : labels.sort((a, b) => position(a) - position(b));
}

function tellsUndefinedFromFalse({ reads, defaults }: FieldUses): boolean {
  const isNotFalse = (value: ts.Expression): boolean => constantOf(value)?.value !== false;
  return (
    defaults.some(isNotFalse) ||
    reads.some((read) => {
      const { parent } = wrapped(read);
      if (ts.isTypeOfExpression(parent)) return true;
      if (ts.isBinaryExpression(parent) && isOperator(parent, ts.SyntaxKind.QuestionQuestionToken)) {
        return parent.left === wrapped(read) && isNotFalse(parent.right);
      }
      const compared = comparedWith(read).map(constantOf);
      return compared.some((constant) => constant && constant.value !== true);
    })
  );
}

/** The values that a read is compared with, by an operator or a `switch`. */
function comparedWith(read: ts.Expression): ts.Expression[] {
  const outer = wrapped(read);
  const { parent } = outer;
  if (ts.isBinaryExpression(parent) && isOperator(parent, ...EQUALITY)) {
    return [parent.left === outer ? parent.right : parent.left];
  }
  if (!ts.isSwitchStatement(parent)) return [];
  return parent.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
}

function knownStrings({ name, declaration }: Field, { given, reads }: FieldUses, typing: Typing): string[] {
  const listed = valuesListedIn(commentsOn(declaration));
  const compared = reads.flatMap(comparedWith);
  if (listed.length === 0 && !isTagName(name) && compared.length === 0) return [];

  const strings = (values: readonly ts.Expression[]): string[] =>
    values.flatMap((value) => typing.domainOf(value).literals.map((literal) => String(literal.value)));
  const written = given.filter((value) => typeof value !== 'string');
  const isCopy = (value: ts.Expression): boolean => reads.includes(unwrap(value));
  const isKnown = (value: ts.Expression): boolean =>
    isCopy(value) || ['literals', 'nothing'].includes(typing.domainOf(value).kind);
  const isClosed = !given.includes('unknown') && written.every(isKnown) && new Set(strings(written)).size > 1;
  if (listed.length === 0 && !isClosed) return [];

  const values = [...new Set([...listed, ...strings(written), ...strings(compared)])];
  const areNames = values.every((value) => /^[\w.:-]{1,32}$/.test(value));
  return areNames && values.length <= Math.max(MOST_STRINGS, listed.length) ? values : [];
}

function sentinelOf(
  { name, domain, declaration }: Field,
  { given, reads }: FieldUses,
): string | number | undefined {
  const sentinel = domain.kind === 'string' ? '' : domain.kind === 'number' ? -1 : undefined;
  const isSentinel = (value: FieldPart['value']): boolean =>
    typeof value !== 'string' && constantOf(value)?.value === sentinel;
  if (sentinel === undefined || !given.some(isSentinel) || given.every(isSentinel)) return undefined;
  if (reads.some((read) => comparedWith(read).some(isSentinel))) return sentinel;
  if (roleOf(name).role === 'error') return sentinel;
  // A field that can hold nothing has no need of a sentinel, so a single `''` in it is data.
  if (mayBeNullish(domain) && given.filter(isSentinel).length === 1 && !startsAs(declaration, sentinel))
    return undefined;
  const isTested = sentinel === '' ? isTestedForTruth : isComparedWithZero;
  const isClearedToIt =
    !ts.isPropertySignatureDeclaration(declaration) && given.filter(isSentinel).length > 1;
  return isClearedToIt || reads.some(isTested) ? sentinel : undefined;
}

function startsAs(declaration: ts.Node, sentinel: string | number): boolean {
  const initial = ts.isPropertyDeclaration(declaration)
    ? declaration.initializer
    : stateHookOf(declaration)?.initial;
  return typeof initial === 'object' && constantOf(initial)?.value === sentinel;
}

function isComparedWithZero(read: ts.Expression): boolean {
  const { parent } = wrapped(read);
  return (
    ts.isBinaryExpression(parent) &&
    isOperator(parent, ts.SyntaxKind.LessThanToken, ts.SyntaxKind.GreaterThanEqualsToken) &&
    constantOf(parent.right)?.value === 0
  );
}

export function isTestedForTruth(read: ts.Expression): boolean {
  const outer = wrapped(read);
  const { parent } = outer;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === outer;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (ts.isCallExpression(parent)) return calleeName(parent) === 'Boolean';
  if (!ts.isBinaryExpression(parent)) return false;
  if (isOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken) && parent.left === outer) return true;
  return (
    isOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken) &&
    isTestedForTruth(parent)
  );
}

export function isTested(read: ts.Expression): boolean {
  return isTestedForTruth(read) || comparedWith(read).length > 0;
}
