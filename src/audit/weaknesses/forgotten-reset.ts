// Before:  return { ...state, isLoading: true };
// After:   return { ...state, isLoading: true, error: null };
import * as ts from 'typescript/ast';
import { uncapitalised } from '../../migrate/text/names';
import type { Subject } from '../../subjects/subject';
import {
  accessedName,
  calleeName,
  constantOf,
  isAccess,
  isOperator,
  nameText,
  spelling,
} from '../../syntax/nodes';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { descendants, gistOf, type Edit } from '../edit';
import { rewrite } from '../past/past';
import type { Trial } from '../past/prove';
import { code } from '../report';
import { combination, dependentFields, subjectWith } from './combination';
import { declaredBy, fieldAt } from './declared';

/** A property in a literal, an assignment to a field, or a call of a `useState` setter. */
interface Write {
  readonly node: ts.Node;
  /** The literal or the block that holds the writes which are made together. */
  readonly group: ts.Node;
  readonly owner: string;
  readonly field: string;
  readonly value: ts.Expression;
}

/** A fix resets a field beside a write to another, and the matrix agrees that the two depend on each other. */
export function forgottenResets(edit: Edit): Suspicion[] {
  return edit.touched.flatMap((node): Suspicion[] => {
    const reset = writeAt(node);
    const constant = reset && constantOf(reset.value);
    if (!reset || !constant || constant.value) return [];
    const isAlike = (other: Write | undefined, { owner, field }: Write): boolean =>
      other?.owner === owner && other.field === field;
    if (!edit.hasMore(node, (each) => isAlike(writeAt(each), reset))) return [];
    const companions = writesIn(reset.group).flatMap((companion) => {
      if (companion.owner !== reset.owner || companion.field === reset.field) return [];
      const old = edit.counterpart(companion.node, (each) => gistOf(each) === gistOf(companion.node));
      const write = old && writeAt(old);
      const isNew = edit.hasMore(node, (each) => gistOf(each) === gistOf(companion.node));
      return write && !isNew && !writesIn(write.group).some((other) => isAlike(other, reset)) ? [write] : [];
    });
    if (companions.length === 0) return [];
    return [
      {
        added: node,
        symptom: 'staleness',
        word: reset.field,
        diagnose: (scene) => diagnose(reset, companions, scene),
      },
    ];
  });
}

function writeAt(node: ts.Node): Write | undefined {
  if (ts.isPropertyAssignment(node)) {
    return {
      node,
      group: node.parent,
      owner: '{}',
      field: nameText(node.name) ?? '',
      value: node.initializer,
    };
  }
  if (!ts.isExpressionStatement(node)) return undefined;
  const { expression, parent: group } = node;
  if (
    ts.isBinaryExpression(expression) &&
    isOperator(expression, ts.SyntaxKind.EqualsToken) &&
    isAccess(expression.left)
  ) {
    const { left, right } = expression;
    return { node, group, owner: spelling(left.expression), field: accessedName(left) ?? '', value: right };
  }
  if (!ts.isCallExpression(expression) || !ts.isIdentifier(expression.expression)) return undefined;
  const [, name] = /^set([A-Z].*)/.exec(calleeName(expression) ?? '') ?? [];
  const [value] = expression.arguments;
  return name && value ? { node, group, owner: 'useState', field: uncapitalised(name), value } : undefined;
}

function writesIn(group: ts.Node): Write[] {
  return descendants(group).flatMap((node) => (node.parent === group && writeAt(node)) || []);
}

function diagnose(reset: Write, companions: readonly Write[], scene: Scene): Diagnosis | undefined {
  const [first] = companions;
  const declaration = first && declarationOf(first, scene);
  const subject =
    first && (declaration || first.owner === 'useState') && subjectWith(scene, declaration, first.node);
  if (!subject) return undefined;
  const group = dependentFields(
    scene,
    subject,
    reset.field,
    companions.map(({ field }) => field),
  );
  const companion = companions.find(({ field }) => group.includes(field));
  if (!companion) return undefined;
  const state = `${code(companion.field)} becomes ${code(companion.value.getText())} while ${code(reset.field)} keeps its value from the state before.`;
  const diagnosis = combination(subject, reset.field, companion.field, state);
  return diagnosis && { ...diagnosis, trial: unionTrial(subject, reset, companion) };
}

function declarationOf({ node, group, field }: Write, { checker }: Scene): ts.Node | undefined {
  if (ts.isObjectLiteralExpression(group)) return fieldAt(group, field, checker);
  const isAssignment = ts.isExpressionStatement(node) && ts.isBinaryExpression(node.expression);
  return isAssignment ? declaredBy(node.expression.left, checker) : undefined;
}

/** The compiler lets one field of a union be written alone, so only a whole object can be tried. */
function unionTrial({ name }: Subject, reset: Write, { group, field, value }: Write): Trial | undefined {
  if (
    !ts.isObjectLiteralExpression(group) ||
    !constantOf(value) ||
    !group.properties.some(ts.isSpreadAssignment)
  )
    return undefined;
  const none =
    constantOf(reset.value)?.value === undefined
      ? `${reset.field}?: undefined`
      : `${reset.field}: ${reset.value.getText()}`;
  const variant = `{ ${field}: ${value.getText()}; ${none} }`;
  return {
    change: `the variant ${code(variant)} of ${code(name)}`,
    rewrites: [rewrite(group, `(${group.getText()} satisfies ${variant} & Record<string, unknown>)`)],
    options: { strictNullChecks: true },
    sites: [group],
  };
}
