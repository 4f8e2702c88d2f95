// Asks the engine whether two fields of an old type depend on each other.
import type * as ts from 'typescript/ast';
import { axesOf, isDeclaredAxis } from '../../evidence/facts/axes';
import { readFacts } from '../../evidence/facts/read-facts';
import { Typing } from '../../evidence/facts/typing';
import { indexUses } from '../../evidence/index/index-uses';
import { relatedAxes } from '../../model/analysis';
import { listOfFields } from '../../model/describe';
import { inferFinding } from '../../model/infer';
import { subjectsIn } from '../../subjects/find';
import type { Subject } from '../../subjects/subject';
import { contains } from '../../syntax/nodes';
import type { Diagnosis, Scene } from '../diagnosis';
import { gistOf } from '../edit';
import { code } from '../report';

/** Of a larger subject, only the fields in the fix are analysed. */
const MOST_FIELDS = 10;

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

/** The fields that the matrix groups with one. Empty where the evidence is too weak for a lens. */
export function dependentFields(
  { past }: Scene,
  whole: Subject,
  field: string,
  others: readonly string[],
): readonly string[] {
  const involved = whole.fields.filter(
    (each) => [field, ...others].includes(each.name) && isDeclaredAxis(each),
  );
  if (involved.length < 2 || !involved.some(({ name }) => name === field)) return [];
  const subject =
    whole.fields.length > MOST_FIELDS ? { ...whole, fields: involved.slice(0, MOST_FIELDS) } : whole;
  const files =
    subject.kind === 'useState' ? [] : past.files.filter((file) => past.text(file).includes(field));
  const fieldNames = new Set(subject.fields.map(({ name }) => name));
  const uses =
    indexUses(past, { subjects: [subject], files, fieldNames, onFile: () => {} }).get(subject) ?? [];
  const typing = new Typing(past);
  const axes = axesOf(subject, uses, typing);
  const analysis =
    axes.length > 1
      ? inferFinding(readFacts(subject, { axes, uses, testUses: [], unseen: [] }, typing))
      : undefined;
  const related = analysis ? relatedAxes(analysis).map((axis) => axis.field) : [];
  return related.includes(field) ? related : [];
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
