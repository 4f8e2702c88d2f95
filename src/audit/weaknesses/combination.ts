// Asks the engine whether two fields of an old type depend on each other.
import type * as ts from 'typescript/ast';
import { study } from '../../engine/select';
import type { Analysis } from '../../model/analysis';
import { listOfFields } from '../../model/describe';
import { InputError } from '../../model/input-error';
import { subjectsIn } from '../../subjects/find';
import type { Subject } from '../../subjects/subject';
import { contains } from '../../syntax/nodes';
import type { Diagnosis, Scene } from '../diagnosis';
import { gistOf, pathOf } from '../edit';
import type { Past } from '../past/past';
import { code } from '../report';

/** The subject that declares a field. Without a declaration, the `useState` calls around a node. */
export function subjectWith(
  { past }: Scene,
  declaration: ts.Node | undefined,
  node: ts.Node,
): Subject | undefined {
  const source = past.source((declaration ?? node).getSourceFile().fileName);
  return (source ? subjectsIn(source) : []).findLast((subject) =>
    declaration
      ? subject.fields.some((field) => field.declaration === declaration && !field.inherited)
      : subject.kind === 'useState' && contains(subject.declaration, node),
  );
}

/** The group that the matrix puts a field in, before the fix or else after it. */
export function dependentFields(scene: Scene, subject: Subject, field: string): readonly string[] {
  if (!subject.fields.some(({ name }) => name === field)) return [];
  const groupIn = (past: Past): readonly string[] | undefined => {
    const analysis = analysisIn(past, subject);
    const related = analysis?.confident
      ? analysis.axes.filter((axis) => axis.related).map((axis) => axis.field)
      : [];
    return related.includes(field) ? related : undefined;
  };
  const before = groupIn(scene.past);
  if (before) return before;
  using fixed = scene.fixed();
  return groupIn(fixed) ?? [];
}

export function combination(
  subject: Subject,
  field: string,
  other: string,
  invalidState: string,
): Diagnosis | undefined {
  const declaration = subject.fields.find(({ name }) => name === field)?.declaration;
  if (!declaration) return undefined;
  const fields = listOfFields([other, field]);
  const isHook = subject.kind === 'useState';
  return {
    kind: 'invalid-combination',
    name: `${subject.name}.${field}`,
    declaration: isHook ? subject.declaration : declaration,
    isLoose: isHook ? (now) => now.includes(gistOf(declaration)) : undefined,
    matrix: subject.declaration,
    invalidState,
    weakness: `${fields} depend on each other, and ${code(subject.name)} allows every combination of them.`,
    stricterDesign: `Make ${fields} one discriminated union, with a variant for each state that is meant.`,
    benefit: 'A change of state replaces the whole value, so no field is left over from the state before.',
  };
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
