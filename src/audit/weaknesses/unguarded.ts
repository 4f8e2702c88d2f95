// Why the compiler let an unguarded use through. Each reason is tried in turn.
import * as ts from 'typescript/ast';
import { isEquality, isNot } from '../../migrate/text/expressions';
import { domainOfType, domainOfTypeNode, mayBeNullish } from '../../subjects/domain';
import { alwaysLeaves } from '../../syntax/conditions';
import { constantOf, isCast, isOperator, spelling, unwrap, wrapped } from '../../syntax/nodes';
import { declarationOf } from '../../syntax/scopes';
import type { Diagnosis, Scene } from '../diagnosis';
import { rewrite } from '../past/past';
import { code } from '../report';
import { declaredBy, isDeclared, isField, nameOf, sourcesOf, type Declared } from './declared';
import { escapeHatch } from './escape-hatches';
import { isForAbsence, type Guard, type Unguarded } from './guard';
import { mixedUnion } from './mixed-union';
import { rejectedByCallee } from './rejected-argument';
import { sentinel } from './sentinel';
import { isDereferenced, useOf } from './uses';

const REASONS = [
  sentinel,
  escapeHatch,
  asserted,
  rejectedByCallee,
  unchecked,
  indexed,
  printed,
  mixed,
  misdeclared,
];

export function diagnoseUnguarded(use: Unguarded, scene: Scene): Diagnosis | undefined {
  for (const reason of REASONS) {
    const diagnosis = reason(use, scene);
    if (diagnosis) return { isGuard: true, ...diagnosis };
  }
  return undefined;
}

/** Plain JavaScript has no declaration to blame, so the guard is all there is to report. */
export function untyped({ guard, value }: Unguarded): Diagnosis | undefined {
  const isCheck = isForAbsence(guard) || (guard.kind === 'shape' && !ts.isCallExpression(guard.node));
  const local = ts.isIdentifier(value) ? declarationOf(value) : undefined;
  const around = ts.findAncestor(guard.node, ts.isStatement);
  const turnsAway =
    around &&
    ts.isIfStatement(around) &&
    alwaysLeaves(around.thenStatement) &&
    local &&
    ts.isParameterDeclaration(local);
  if (!isCheck || !(isDereferenced(value) || turnsAway)) return undefined;
  const declaration = local && isDeclared(local) ? local : value;
  const state = isForAbsence(guard) ? 'absent' : 'of another type';
  return {
    kind: 'compensating-guard',
    name: nameOf(declaration),
    declaration,
    isGuard: true,
    invalidState: `${code(spelling(value))} is ${state} at ${code(useOf(value).getText())}.`,
    weakness: `This is plain JavaScript, so no type says what ${code(spelling(value))} can be. The fix added the guard ${code((isNot(guard.node.parent) ? guard.node.parent : guard.node).getText())}.`,
    stricterDesign: `Give ${code(spelling(value))} a type that says it can be ${state}, in TypeScript or in checked JSDoc.`,
    benefit: 'The compiler then asks for this guard at every use.',
  };
}

/** `order.coupon!.code` */
function asserted({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  const direct = [value.parent, ...sourcesOf(value)].slice(0, 3);
  const assertion = direct.find(
    (node): node is ts.NonNullExpression =>
      ts.isNonNullExpression(node) && (node === value.parent || ts.isIdentifier(value)),
  );
  if (!assertion || !isForAbsence(guard)) return undefined;
  const declared = declaredBy(assertion.expression, checker);
  const isOptional = declared && !ts.isVariableDeclaration(declared);
  const declaration = isOptional ? declared : assertion;
  const text = code(assertion.expression.getText());
  return {
    kind: isOptional ? 'loose-optional' : 'missing-narrowing',
    name: nameOf(declared ?? assertion),
    declaration,
    invalidState: `${text} is absent where the code takes it to be there.`,
    weakness: `${text} can be absent, and ${code(assertion.getText())} told the compiler that it never is.`,
    stricterDesign: isOptional
      ? `Make ${code(nameOf(declared))} required in the states that have it, and leave it out of the others, so that no use needs \`!\`.`
      : `Narrow ${text} with a check, in place of \`!\`.`,
    benefit: 'A use that forgets the absent case does not compile.',
    trial: {
      change: 'the `!` taken away',
      rewrites: [rewrite(assertion, assertion.expression.getText())],
      sites: [useOf(value)],
    },
  };
}

/** An optional value in a project without `strictNullChecks`. */
function unchecked({ guard, value }: Unguarded, { past, checker }: Scene): Diagnosis | undefined {
  const declaration = past.checksNull() || !isForAbsence(guard) ? undefined : declaredBy(value, checker);
  if (!declaration?.type) return undefined;
  const isMarked = /^[^:]*\?\s*:/.test(declaration.getText());
  if (!isMarked && !mayBeNullish(domainOfTypeNode(declaration.type, checker))) return undefined;
  const name = nameOf(declaration);
  return {
    kind: 'loose-optional',
    name,
    declaration,
    invalidState: `${code(spelling(value))} is absent at ${code(useOf(value).getText())}.`,
    weakness: `${code(name)} is optional, and without \`strictNullChecks\` the compiler lets any use ignore that.`,
    stricterDesign: `Turn on \`strictNullChecks\`, or make ${code(name)} required.`,
    benefit: 'A use that forgets the absent case does not compile.',
    trial: { change: '`strictNullChecks` on', options: { strictNullChecks: true }, sites: [useOf(value)] },
  };
}

/** `users[0].name` */
function indexed({ guard, value }: Unguarded, { past, checker }: Scene): Diagnosis | undefined {
  const { parent } = wrapped(value);
  const [, initial] = ts.isIdentifier(value) ? sourcesOf(value) : [];
  const lookup = guard.kind === 'length' ? parent : unwrap(initial ?? value);
  if (!ts.isElementAccessExpression(lookup) || (guard.kind !== 'length' && !isForAbsence(guard)))
    return undefined;
  const element = guard.kind === 'length' ? lookup : value;
  const canBeFalsy =
    guard.kind === 'truth' && domainOfType(checker.getTypeAtLocation(value)).kind !== 'object';
  if (past.checksIndexes() || (canBeFalsy && !isDereferenced(element))) return undefined;
  // A dependency's types are not there, but a test of the length shows that this is an array.
  const isUnresolved =
    guard.kind === 'length' && isDereferenced(element) && checker.getTypeAtLocation(value).isErrorType();
  const declaration = declaredBy(lookup.expression, checker) ?? lookup.expression;
  return {
    kind: 'missing-narrowing',
    name: nameOf(declaration),
    declaration,
    invalidState: `${code(lookup.getText())} finds nothing, and its result is used all the same.`,
    weakness: `The type of ${code(lookup.expression.getText())} promises an element at every index or key.`,
    stricterDesign:
      'Turn on `noUncheckedIndexedAccess`, or look the element up with `.at()` or a `Map`, so that it may be `undefined`.',
    benefit: 'A lookup whose result is not checked does not compile.',
    trial: isUnresolved
      ? undefined
      : {
          change: '`noUncheckedIndexedAccess` on',
          options: { strictNullChecks: true, noUncheckedIndexedAccess: true },
          sites: [useOf(element)],
        },
  };
}

/** `src="${url}"`, which compiles though `url` is optional. */
function printed({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  const { parent } = wrapped(value);
  const isJoined =
    ts.isBinaryExpression(parent) &&
    isOperator(parent, ts.SyntaxKind.PlusToken) &&
    [parent.left, parent.right].some((side) => typeof constantOf(side)?.value === 'string');
  if (!['fallback', 'truth'].includes(guard.kind) || !(isJoined || ts.isTemplateSpan(parent)))
    return undefined;
  if (!mayBeNullish(domainOfType(checker.getTypeAtLocation(value)))) return undefined;
  const declaration = declaredBy(value, checker) ?? value;
  return {
    kind: 'loose-optional',
    name: nameOf(declaration),
    declaration,
    isPartial: true,
    invalidState: `${code(spelling(value))} is absent, and goes into a text as "undefined" or "null".`,
    weakness: `${code(spelling(value))} is optional, and a string takes in any value.`,
    stricterDesign: `Build the text in a function that requires ${code(spelling(value))}, or settle the absent case where the value is made.`,
    benefit: 'The absent case has to be decided before the text is built.',
  };
}

/** A `typeof` was needed for a use that takes any value. */
function mixed({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  const declaration = isKindTest(guard) && !isEquality(useOf(value)) ? declaredBy(value, checker) : undefined;
  const isMixed = declaration?.type && domainOfType(checker.getTypeAtLocation(value)).kind === 'mixed';
  return isMixed ? mixedUnion(declaration, value, guard.node) : undefined;
}

/** The declaration promises a value that does not always come. */
function misdeclared({ guard, value }: Unguarded, { checker }: Scene): Diagnosis | undefined {
  // In `a!.b`, it is `a` that the fix is about.
  const isPlain = isDereferenced(value) && !isCast(value.parent) && !value.getText().includes('!');
  const declaration = isPlain ? declaredBy(value, checker) : undefined;
  if (!declaration?.type || ts.isVariableDeclaration(declaration)) return undefined;
  const domain = domainOfType(checker.getTypeAtLocation(value));
  const testsEmptiness = guard.kind === 'truth' && domain.canBeFalsy;
  if (mayBeNullish(domain) || domain.kind === 'unknown' || testsEmptiness) return undefined;
  if (!isForAbsence(guard)) return isKindTest(guard) ? mistyped(declaration, guard, value) : undefined;
  const name = nameOf(declaration);
  const type = declaration.type.getText();
  return {
    kind: 'compensating-guard',
    name,
    declaration,
    invalidState: `${code(spelling(value))} is absent at ${code(useOf(value).getText())}.`,
    weakness: `${code(name)} is declared as ${code(type)}, so the compiler asks for no check, yet the fix had to add one.`,
    stricterDesign: `Declare it as ${code(`${type} | undefined`)}, or check it once where the ${isField(declaration) ? 'object' : 'value'} is made.`,
    benefit: 'Every other use is checked too, and not only the one that failed.',
    trial: {
      change: `${code(name)} declared as possibly undefined`,
      rewrites: [rewrite(declaration.type, `(${type}) | undefined`)],
      options: { strictNullChecks: true },
      sites: [useOf(value)],
    },
  };
}

function mistyped(declaration: Declared, guard: Guard, value: ts.Expression): Diagnosis | undefined {
  if (!declaration.type || ts.isUnionTypeNode(declaration.type)) return undefined;
  const name = nameOf(declaration);
  return {
    kind: 'compensating-guard',
    name,
    declaration,
    invalidState: `${code(spelling(value))} is of another type than its declared one at ${code(useOf(value).getText())}.`,
    weakness: `${code(name)} is declared as ${code(declaration.type.getText())}, yet the fix had to test ${code(guard.node.getText())}. A cast or an \`any\` on the way lets other values in.`,
    stricterDesign: `Check the value where it is made, in place of that cast, so that ${code(name)} can be trusted.`,
    benefit: 'A wrong value is stopped once, at its source, and no use needs this guard.',
  };
}

function isKindTest({ kind, node }: Guard): boolean {
  return kind === 'shape' && /^(typeof |Array\.isArray)/.test(node.getText());
}
