// Before:  users.get(email)
// After:   users.get(email.toLowerCase())
import * as ts from 'typescript/ast';
import { isEquality } from '../../migrate/text/expressions';
import { capitalised } from '../../migrate/text/names';
import { domainOfType } from '../../subjects/domain';
import { calleeName, isAccess, spelling, unwrap, wrapped } from '../../syntax/nodes';
import { lastNameIn } from '../cause';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import type { Edit } from '../edit';
import { code } from '../report';
import { declaredBy, nameOf } from './declared';
import { uncheckedSource } from './escape-hatches';
import { mixedUnion } from './mixed-union';
import { isUseOf, roleOf } from './uses';

const METHOD = /^(to(Locale)?(Lower|Upper)Case|trim)$/;
const FUNCTION = /^(normali[sz]e|canonicali[sz]e)\w*$/;
const CONVERSION = /^(Number|String|parseInt|parseFloat)$/;

/** A fix brings a value into the form that its use had taken for granted. */
export function normalisations(edit: Edit): Suspicion[] {
  return edit.touched.filter(ts.isCallExpression).flatMap((added): Suspicion[] => {
    const value = normalisedBy(added);
    if (!value || !(ts.isIdentifier(value) || isAccess(value))) return [];
    const name = spelling(value);
    const isAlike = (node: ts.Node): boolean => {
      const other = ts.isCallExpression(node) && normalisedBy(node);
      return !!other && spelling(other) === name;
    };
    let result: ts.Expression = added;
    while (
      isAccess(result.parent) &&
      ts.isCallExpression(result.parent.parent) &&
      normalisedBy(result.parent.parent)
    )
      result = result.parent.parent;
    const isOld = (node: ts.Node): node is ts.Expression =>
      isUseOf(name)(node) && roleOf(node) === roleOf(result);
    const old = edit.hasMore(added, isAlike) ? edit.counterpart(added, isOld) : undefined;
    if (!old) return [];
    return [
      { added, symptom: 'form', word: lastNameIn(name), diagnose: (scene) => diagnose(old, added, scene) },
    ];
  });
}

function normalisedBy(call: ts.CallExpression): ts.Expression | undefined {
  const name = calleeName(call) ?? '';
  if (METHOD.test(name) && isAccess(call.expression)) return unwrap(call.expression.expression);
  const [first] = call.arguments;
  return first && (FUNCTION.test(name) || CONVERSION.test(name)) ? unwrap(first) : undefined;
}

function diagnose(old: ts.Expression, added: ts.CallExpression, { checker }: Scene): Diagnosis | undefined {
  const value = code(spelling(old));
  const isConversion = CONVERSION.test(calleeName(added) ?? '');
  const outside =
    isConversion && uncheckedSource(old, `${value} is of another type than its use expects.`, checker);
  if (outside) return { ...outside, isGuard: true };
  const declaration = declaredBy(old, checker);
  const { kind } = domainOfType(checker.getTypeAtLocation(old));
  if (isConversion && kind === 'mixed' && declaration?.type) return mixedUnion(declaration, old, added);
  if (
    !declaration?.type ||
    ts.isVariableDeclaration(declaration) ||
    kind !== 'string' ||
    isConversion ||
    !isKey(old)
  )
    return undefined;
  const name = nameOf(declaration);
  return {
    kind: 'compensating-guard',
    name,
    declaration,
    isGuard: true,
    isPartial: true,
    invalidState: `${value} is compared or looked up in a form that is not the normal one.`,
    weakness: `${code(name)} is a plain \`string\`, raw and normalised alike, so each use has to remember ${code(added.getText())}.`,
    stricterDesign: `Normalise it once where it comes in, into a branded type such as ${code(`Normalised${capitalised(lastNameIn(name))}`)}, and compare only those.`,
    benefit: 'A raw value cannot reach a function that expects a normalised one.',
  };
}

/** Where a value is only shown, its form is a matter of taste. */
function isKey(value: ts.Expression): boolean {
  const { parent } = wrapped(value);
  const call = isAccess(parent) && parent.expression === value ? parent.parent : parent;
  const isLookup =
    ts.isCallExpression(call) &&
    /^(get|has|set|add|delete|includes|indexOf|startsWith|endsWith)$/.test(calleeName(call) ?? '');
  return (
    isLookup || isEquality(parent) || ts.isElementAccessExpression(parent) || ts.isSwitchStatement(parent)
  );
}
