// Before:  return { ...state, isLoading: true };
// After:   return { ...state, isLoading: true, error: null };
import * as ts from 'typescript/ast';
import { study } from '../../engine/select';
import { InputError } from '../../model/input-error';
import type { Analysis } from '../../model/analysis';
import { listOfFields } from '../../model/describe';
import { uncapitalised } from '../../migrate/text/names';
import { isTypeScript } from '../../project/paths';
import { subjectsIn } from '../../subjects/find';
import type { Subject } from '../../subjects/subject';
import {
  accessedName,
  calleeName,
  constantOf,
  contains,
  isAccess,
  isOperator,
  nameText,
  spelling,
} from '../../syntax/nodes';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { descendants, gistOf, pathOf, scopeOf, type Edit } from '../edit';
import { rewrite, type Past } from '../past/past';
import type { Trial } from '../past/prove';
import { code } from '../report';
import { declaredBy, fieldOf } from './declared';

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
  if (!isTypeScript(edit.patch.oldPath)) return [];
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
  const subject = first && subjectOf(first, scene);
  const declaration = subject?.fields.find(({ name }) => name === reset.field)?.declaration;
  if (!subject || !declaration) return undefined;
  using fixed = scene.fixed();
  const groups = [scene.past, fixed].flatMap((past) => {
    const analysis = analysisIn(past, subject);
    return analysis?.confident ? analysis.groups : [];
  });
  const companion = companions.find(({ field }) =>
    groups.some((group) => group.includes(field) && group.includes(reset.field)),
  );
  if (!companion) return undefined;
  const fields = listOfFields([companion.field, reset.field]);
  const trial = unionTrial(subject, reset, companion);
  return {
    kind: 'invalid-combination',
    name: `${subject.name}.${reset.field}`,
    declaration: subject.kind === 'useState' ? subject.declaration : declaration,
    isLoose: subject.kind === 'useState' ? (now) => now.includes(gistOf(declaration)) : undefined,
    matrix: subject.declaration,
    invalidState: `${code(companion.field)} becomes ${code(companion.value.getText())} while ${code(reset.field)} keeps its value from the state before.`,
    weakness: `${fields} depend on each other, and ${code(subject.name)} lets each be written alone.`,
    stricterDesign: `Make ${fields} one discriminated union, in which only the states that need ${code(reset.field)} have it.`,
    benefit: 'A change of state replaces the whole value, so there is no reset to forget.',
    trial,
  };
}

function subjectOf({ node, group, owner, field }: Write, { past, checker }: Scene): Subject | undefined {
  const target =
    ts.isExpressionStatement(node) && ts.isBinaryExpression(node.expression)
      ? node.expression.left
      : undefined;
  const declaration = target
    ? declaredBy(target, checker)
    : ts.isObjectLiteralExpression(group)
      ? fieldOf(checker.getContextualType(group)?.getNonNullableType().getProperty(field))
      : undefined;
  const source = past.source((declaration ?? node).getSourceFile().fileName);
  return (source ? subjectsIn(source) : []).findLast((subject) =>
    owner === 'useState'
      ? subject.kind === 'useState' && contains(subject.declaration, scopeOf(node))
      : subject.fields.some((each) => each.declaration === declaration && !each.inherited),
  );
}

function analysisIn(past: Past, { file, kind, declaration }: Subject): Analysis | undefined {
  const source = past.source(file);
  const same =
    source &&
    subjectsIn(source).find(
      (each) => each.kind === kind && pathOf(each.declaration).join() === pathOf(declaration).join(),
    );
  try {
    return same && study(past, same, undefined, () => {}).analysis;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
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
    site: group,
  };
}
