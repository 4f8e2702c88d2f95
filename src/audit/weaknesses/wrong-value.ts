// Before:  if (order.status === 'canceled') …     user.fullname
// After:   if (order.status === 'cancelled') …    user.fullName
import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { isEquality } from '../../migrate/text/expressions';
import { syntaxOf } from '../../syntax/file-syntax';
import { calleeName, isOperator, nameText, spelling, unwrap } from '../../syntax/nodes';
import { lastNameIn } from '../cause';
import type { Diagnosis, Scene, Suspicion } from '../diagnosis';
import { descendants, type Edit } from '../edit';
import { rewrite } from '../past/past';
import { code } from '../report';
import { declaredBy, fieldAt, isField, nameOf, type Declared } from './declared';
import { uncheckedSource } from './escape-hatches';
import { parameterOf } from './forgotten-field';

const WORD = /^[A-Za-z][\w-]{0,30}$/;
const MOST_VALUES = 12;

/** A fix replaces a word that nothing else uses with one of the words that a `string` really holds. */
export function wrongLiterals(edit: Edit): Suspicion[] {
  return edit.touched.filter(ts.isStringLiteral).flatMap((added): Suspicion[] => {
    const word = slotOf(added);
    const isHere = (node: ts.Node): node is ts.StringLiteral =>
      ts.isStringLiteral(node) && slotOf(node) === word;
    if (word === undefined || !WORD.test(added.text) || edit.hasMore(added, isHere)) return [];
    if (!edit.hasMore(added, (node) => isHere(node) && node.text === added.text)) return [];
    const old = edit.counterpart(added, isHere);
    if (!old || old.text === added.text) return [];
    return [{ added, symptom: 'value', word, diagnose: (scene) => tooBroad(old, added.text, word, scene) }];
  });
}

function tooBroad(
  old: ts.StringLiteral,
  right: string,
  slot: string,
  { checker, head }: Scene,
): Diagnosis | undefined {
  const declaration = declarationFor(old, checker);
  const type = declaration?.type;
  const keyword =
    type &&
    [type, ...(ts.isUnionTypeNode(type) ? type.types : [])].find(
      ({ kind }) => kind === ts.SyntaxKind.StringKeyword,
    );
  if (!declaration || !keyword) return undefined;
  const name = nameOf(declaration);
  const used = head
    .sourcesWith(right)
    .flatMap((ast) => descendants(ast).filter(ts.isStringLiteral))
    .filter((literal) => slotOf(literal) === slot)
    .map(({ text }) => text);
  const values = [...new Set(used)];
  // The right word is known elsewhere, and the wrong one nowhere. Otherwise the fix chose between valid values.
  if (used.filter((text) => text === right).length < 2 || values.includes(old.text)) return undefined;
  if (values.length > MOST_VALUES || !values.every((text) => WORD.test(text))) return undefined;
  const union = values.map((text) => `'${text}'`).join(' | ');
  return {
    kind: 'broad-union',
    name,
    declaration,
    invalidState: `${code(old.getText())} stands for ${code(name)}, which never has that value.`,
    weakness: `${code(name)} is any \`string\`, though the code uses only a few words for it.`,
    stricterDesign: `Declare it as a union of its values, such as ${code(union)}.`,
    benefit: 'A misspelt or outdated value does not compile.',
    trial: {
      change: `${code(name)} as ${code(union)}`,
      rewrites: [rewrite(keyword, union)],
      sites: [old.parent],
    },
  };
}

/** The name of what a literal is compared with, stored in or passed to. */
function slotOf(literal: ts.StringLiteral): string | undefined {
  const { parent } = literal;
  const other = counterOf(literal);
  if (other) return lastNameIn(spelling(other));
  if (ts.isPropertyAssignment(parent) || ts.isJsxAttribute(parent))
    return parent.initializer === literal ? nameText(parent.name) : undefined;
  return ts.isCallExpression(parent) && parent.arguments[0] === literal ? calleeName(parent) : undefined;
}

function counterOf(literal: ts.StringLiteral): ts.Expression | undefined {
  const { parent } = literal;
  if (ts.isCaseClause(parent)) return ts.findAncestor(parent, ts.isSwitchStatement)?.expression;
  if (
    !ts.isBinaryExpression(parent) ||
    !(isEquality(parent) || isOperator(parent, ts.SyntaxKind.EqualsToken))
  )
    return undefined;
  return parent.left === literal ? parent.right : parent.left;
}

function declarationFor(literal: ts.StringLiteral, checker: Checker): Declared | undefined {
  const { parent } = literal;
  const other = counterOf(literal);
  if (other) return declaredBy(other, checker);
  if (ts.isCallExpression(parent)) return parameterOf(parent, 0, checker);
  const holder = parent.parent;
  if (!ts.isObjectLiteralExpression(holder) && !ts.isJsxAttributes(holder)) return undefined;
  const field = fieldAt(holder, slotOf(literal) ?? '', checker);
  return field && isField(field) ? field : undefined;
}

/** A fix reads another property of a value that the compiler does not check. */
export function wrongProperties(edit: Edit): Suspicion[] {
  return edit.touched.filter(ts.isPropertyAccessExpression).flatMap((added): Suspicion[] => {
    const [owner, word] = [spelling(added.expression), added.name.text];
    const isOfOwner = (node: ts.Node): node is ts.PropertyAccessExpression =>
      ts.isPropertyAccessExpression(node) && spelling(node.expression) === owner;
    if (edit.hunkOf(added.name)?.size !== 1 || edit.hasMore(added, isOfOwner)) return [];
    const isDropped = (node: ts.Node): node is ts.PropertyAccessExpression =>
      isOfOwner(node) && !syntaxOf(edit.after).members.get(node.name.text)?.some(isOfOwner);
    const old = edit.counterpart(added, isDropped);
    if (!old || !edit.hasMore(added, (node) => isOfOwner(node) && node.name.text === word)) return [];
    const invalidState = `The code reads ${code(spelling(old))}, and the value has ${code(word)} instead.`;
    return [
      {
        added,
        symptom: 'value',
        word,
        diagnose: ({ checker }) => uncheckedSource(unwrap(old.expression), invalidState, checker),
      },
    ];
  });
}
