// Before:  if (state.error) showError();
// After:   if (state.error && !state.isLoading) showError();
import * as ts from 'typescript/ast';
import { isOperator, spelling, unwrap } from '../../syntax/nodes';
import { lastNameIn } from '../cause';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { descendants, gistOf, type Edit } from '../edit';
import { code } from '../report';
import { combination, dependentFields, subjectWith } from './combination';
import { declaredBy } from './declared';
import { guardsAt } from './guard';

/** A fix makes a test look at a second field, because the first can hold in a state where it means nothing. */
export function secondTests(edit: Edit): Suspicion[] {
  return edit.touched.filter(ts.isBinaryExpression).flatMap((added) => {
    if (!isOperator(added, ts.SyntaxKind.AmpersandAmpersandToken)) return [];
    const orders = [
      [added.left, added.right],
      [added.right, added.left],
    ] as const;
    return orders.flatMap(([kept, second]): Suspicion[] => {
      const [first, other] = [fieldTestedBy(kept), fieldTestedBy(second)];
      const isLike =
        (test: ts.Node) =>
        (node: ts.Node): boolean =>
          node.kind === test.kind && gistOf(node) === gistOf(test);
      if (!first || !other || ownerOf(first) !== ownerOf(other) || spelling(first) === spelling(other))
        return [];
      const old =
        edit.hasMore(added, isLike(second)) &&
        !edit.hasMore(added, isLike(kept)) &&
        edit.counterpart(kept, isLike(kept));
      const read = old && ts.isExpression(old) && fieldTestedBy(old);
      if (!read) return [];
      const word = lastNameIn(spelling(other));
      return [
        { added, symptom: 'staleness', word, diagnose: (scene) => diagnose(read, word, kept, second, scene) },
      ];
    });
  });
}

function fieldTestedBy(test: ts.Expression): ts.Expression | undefined {
  const inner = unwrap(test);
  if (isOperator(inner, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)) return undefined;
  const guard = [inner, ...descendants(inner)].flatMap(guardsAt).find(({ kind }) => kind !== 'chain');
  if (guard?.kind === 'tag' && ts.isBinaryExpression(guard.node)) return guard.node.left;
  return guard?.kind === 'truth' || guard?.kind === 'presence' ? guard.value : undefined;
}

function ownerOf(read: ts.Expression): string {
  return spelling(read).replace(/[\w$#]+$/, '');
}

function diagnose(
  read: ts.Expression,
  other: string,
  kept: ts.Node,
  second: ts.Node,
  scene: Scene,
): Diagnosis | undefined {
  const field = lastNameIn(spelling(read));
  const subject = subjectWith(scene, declaredBy(read, scene.checker), read);
  if (!subject || !dependentFields(scene, subject, other, [field]).includes(field)) return undefined;
  const state = `${code(kept.getText())} holds while ${code(second.getText())} does not, and the code acts on the first alone.`;
  const diagnosis = combination(subject, other, field, state);
  return diagnosis && { ...diagnosis, isGuard: true };
}
