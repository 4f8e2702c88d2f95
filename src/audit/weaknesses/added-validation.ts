// Before:  return JSON.parse(text) as Order;
// After:   return orderSchema.parse(JSON.parse(text));
import * as ts from 'typescript/ast';
import { isParsed } from '../../checks/parsed';
import { isCheckingCall, spellingsOf } from '../../checks/validation';
import { spelling, unwrap } from '../../syntax/nodes';
import type { Suspicion } from '../diagnosis';
import { descendants, scopeOf, type Edit } from '../edit';
import { externalShape } from './escape-hatches';

/** A fix hands parsed data to a function that checks it. */
export function addedValidations(edit: Edit): Suspicion[] {
  return edit.touched.flatMap((added): Suspicion[] => {
    const parsed = validatedBy(added);
    const isNew =
      parsed &&
      edit.hasMore(added, (node) => validatedBy(node) !== undefined) &&
      !edit.hasMore(added, isParsed);
    const old = isNew ? edit.counterpart(parsed, isParsed) : undefined;
    if (!old) return [];
    const invalidState = 'Data of another shape than the declared one gets in.';
    return [
      {
        added,
        symptom: 'value',
        word: '',
        lines: 3,
        diagnose: () => externalShape(old, [], scopeOf(old), invalidState),
      },
    ];
  });
}

function validatedBy(node: ts.Node): ts.CallExpression | undefined {
  const [argument] = ts.isCallExpression(node) && isCheckingCall(node) ? node.arguments : [];
  if (!argument) return undefined;
  const inner = unwrap(argument);
  const name = spelling(ts.isAwaitExpression(inner) ? inner.expression : inner);
  return descendants(scopeOf(node))
    .filter(isParsed)
    .find((parsed) => spellingsOf(parsed).includes(name));
}
