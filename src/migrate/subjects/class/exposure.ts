import * as ts from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { crossingByName } from '../../../evidence/crossings/callees';
import { TypeSearch } from '../../../evidence/crossings/type-search';
import { FileKinds } from '../../../evidence/file-kinds';
import { isDependencyOfHook } from '../../../evidence/index/variable-uses';
import { syntaxOf } from '../../../syntax/file-syntax';
import {
  accessedName,
  calleeName,
  carrier,
  contains,
  isAccess,
  isOperator,
  nameText,
  spelling,
  unwrap,
  walk,
} from '../../../syntax/nodes';
import { referencesTo } from '../../../syntax/scopes';
import { isEquality, isTestedOnly } from '../../text/expressions';
import { wordsOf } from '../../text/names';
import type { Group } from '../state/group';
import type { Refuse } from '../state/scene';
import { givenToHelpers, hasRest, ownParametersOf } from './handed-on';
import { isInstance } from './instances';
import { visibilityOf } from './names';

const REMEDY = 'Give this place a plain object with the fields that it needs, then migrate again.';
const BY_KEY = /^Object\.(defineProperty|getOwnPropertyDescriptor|hasOwn)$/;
const PRINTERS = /^console\.|^(util\.)?inspect$|(\blog|logger)\.(log|trace|debug|info|warn|error)$/i;
const COPIERS = /^(structuredClone|Object\.assign|(_\.)?(clone|cloneDeep|pick|omit|merge|mapValues))$/;

/** Refuses the places that list, copy or store an instance's own properties, which a getter is not one of. */
export function checkExposure(group: Group, owner: ts.ClassLikeDeclaration, refuse: Refuse): void {
  const { study, crossings, axes } = group;
  if (axes.every(({ field }) => field.startsWith('#'))) return;
  const isPublic = axes.some((axis) => visibilityOf(axis) === 'public');
  const kinds = new FileKinds(group.codebase);
  const hasToJson = owner.members.some((member) => nameText(ts.getNameOfDeclaration(member)) === 'toJSON');
  const report = (node: ts.Node, what: string): void =>
    refuse(
      node,
      `An instance of \`${study.subject.name}\` ${what} here, and the related fields would move into one.`,
      REMEDY,
    );
  const writtenOutside = study.uses.some(
    (use) =>
      use.kind === 'write' &&
      use.owner !== 'this' &&
      use.parts.some((part) => part.kind === 'field' && group.facts.axisOf(part.field)),
  );
  for (const { direction, through, node } of crossings) {
    if (direction !== 'out' || !node) continue;
    if (through === 'json' && !hasToJson && (isPublic || isSerialisedHere(group, node)))
      report(node, 'is serialised');
    if (
      (through === 'any' || (through === 'library' && isPrinted(node))) &&
      !kinds.isTest(node.getSourceFile().fileName) &&
      !hasToJson &&
      showsInstance(group, node) &&
      isLookedInto(group, node)
    )
      report(node, 'goes to code that can list or print its fields');
    if (through === 'reflection' && seesFields(group, node))
      report(node, 'has its fields listed or compared');
  }
  const files = new Set(
    [owner, ...[...study.uses, ...crossings].flatMap(({ node }) => node ?? [])].map((node) =>
      node.getSourceFile(),
    ),
  );
  for (const file of group.codebase.filesThatSee(study.subject.file, study.subject.nameNode.getStart())) {
    const ast = group.codebase.text(file).includes(`new ${study.subject.name}`)
      ? group.codebase.source(file)?.ast
      : undefined;
    if (ast) files.add(ast);
  }
  for (const ast of files) {
    if (writtenOutside) checkCasts(group, ast, refuse);
    for (const node of isPublic ? givenToHelpers(group, ast) : [])
      report(node, 'goes to a function that sets or copies its fields');
    // A test spreads a mock for its methods, and cannot name a private field of the copy.
    const copied = isPublic || !kinds.isTest(ast.fileName) ? copiedIn(ast) : [];
    const types = copied.length > 0 ? (group.facts.checkerAt(ast)?.getTypeAtLocation(copied) ?? []) : [];
    for (const [at, node] of copied.entries()) if (isInstance(group, types[at])) report(node, 'is copied');
  }
}

/** Whether a value is an instance, or is printed or built here with one inside. */
function showsInstance(group: Group, node: ts.Node): boolean {
  const [type, checker] = [typeAt(group, node), group.facts.checkerAt(node)];
  if (isInstance(group, type)) return true;
  const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  if (!checker || type?.getCallSignatures().length !== 0 || !(isLiteral || isPrinted(node))) return false;
  return new TypeSearch((inner) => isInstance(group, inner)).holds(type, checker);
}

function holderOf(node: ts.Node): ts.Node {
  return (ts.isExpression(node) ? carrier(node) : node).parent;
}

function isPrinted(node: ts.Node): boolean {
  const holder = holderOf(node);
  return ts.isCallExpression(holder) && PRINTERS.test(spelling(holder.expression));
}

function typeAt({ facts }: Group, node: ts.Node): Type | undefined {
  return facts.checkerAt(node)?.getTypeAtLocation(node);
}

/** `{} as Order` has no state for outside code to write. */
function checkCasts(group: Group, ast: ts.SourceFile, refuse: Refuse): void {
  const { name } = group.study.subject;
  for (const cast of syntaxOf(ast).casts.filter(({ type }) => type.getText().includes(name))) {
    const value = unwrap(cast);
    const isMade =
      ts.isObjectLiteralExpression(value) ||
      (ts.isCallExpression(value) && /^(parse|create|json)$/.test(calleeName(value) ?? ''));
    if (isMade && isInstance(group, typeAt(group, cast))) {
      refuse(
        cast,
        `This is taken for an instance of \`${name}\` without being one, so it would have no state for outside code to write.`,
        `Create it with \`new ${name}\`, then migrate again.`,
      );
    }
  }
}

/** Whether a value that has lost its type is printed, or kept by code that does more than call and test it. */
function isLookedInto(group: Group, node: ts.Node): boolean {
  const holder = holderOf(node);
  if (isDependencyOfHook(node)) return false;
  if (!ts.isCallOrNewExpression(holder))
    return /\bstringify\(|\bObject\.(keys|entries|values)\(/.test(node.getSourceFile().text);
  if (isPrinted(node)) return true;
  const parameters = ownParametersOf(group, holder);
  const at = holder.arguments?.findIndex((argument) => contains(argument, node)) ?? 0;
  const parameter = parameters[at] ?? parameters.at(-1);
  const isHarmless = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    isEquality(parent) ||
    isOperator(parent, ts.SyntaxKind.InstanceOfKeyword);
  return (
    parameter !== undefined && !referencesTo(parameter).every((use) => isHarmless(use) || isTestedOnly(use))
  );
}

/** Generic code that is only given something which holds a service does not write out its private fields. */
function isSerialisedHere(group: Group, node: ts.Node): boolean {
  const holder = holderOf(node);
  return (
    isInstance(group, typeAt(group, node)) ||
    !ts.isCallOrNewExpression(holder) ||
    crossingByName(holder) === 'json'
  );
}

function seesFields(group: Group, node: ts.Node): boolean {
  if (ts.isElementAccessExpression(node) && isInstance(group, typeAt(group, node.expression))) return true;
  const holder = holderOf(node);
  if (ts.isCallExpression(holder) && /^(expect|assert)\b/.test(spelling(holder.expression)))
    return isCompared(group, holder, node);
  if (!isInstance(group, typeAt(group, node))) return false;
  const named = keyAskedBy(holder);
  const key = named && !ts.isIdentifier(named) ? nameText(named) : undefined;
  return key === undefined || group.facts.axisOf(key) !== undefined;
}

/** The one property that `in`, or a function such as `Object.defineProperty`, is about. */
function keyAskedBy(node: ts.Node): ts.Node | undefined {
  if (ts.isBinaryExpression(node)) return isOperator(node, ts.SyntaxKind.InKeyword) ? node.left : undefined;
  return ts.isCallExpression(node) && BY_KEY.test(spelling(node.expression)) ? node.arguments[1] : undefined;
}

/** Two instances compare as before. A snapshot does not, nor a comparison with an object that names a field. */
function isCompared(group: Group, call: ts.CallExpression, value: ts.Node): boolean {
  let chain: ts.Node = call;
  while (isAccess(chain.parent)) chain = chain.parent;
  const matcher = accessedName(chain) ?? calleeName(call) ?? '';
  if (/Snapshot/.test(matcher)) return isInstance(group, typeAt(group, value));
  const compared = ts.isCallExpression(chain.parent) && chain !== call ? chain.parent : call;
  const words = wordsOf(
    compared.arguments
      .filter((argument) => argument !== value)
      .map((argument) => argument.getText())
      .join(),
  );
  const readsGetters = /^(toMatchObject|toHaveProperty)$/.test(matcher);
  const isNamed = group.axes.some(
    (axis) => words.has(axis.field) && !(readsGetters && visibilityOf(axis) === 'public'),
  );
  return isNamed && !/^to(Be|Throw)/.test(matcher);
}

function copiedIn(ast: ts.SourceFile): ts.Expression[] {
  const found: ts.Expression[] = [];
  walk(ast, (node) => {
    if (ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node)) found.push(unwrap(node.expression));
    if (ts.isVariableDeclaration(node) && hasRest(node.name) && node.initializer)
      found.push(unwrap(node.initializer));
  });
  const calls = [...syntaxOf(ast).calls.values()]
    .flat()
    .filter((call) => COPIERS.test(spelling(call.expression)));
  // The target of `Object.assign` is written, and the index knows that.
  return [
    ...found,
    ...calls.flatMap((call) =>
      [...(call.arguments ?? [])].slice(calleeName(call) === 'assign' ? 1 : 0).map(unwrap),
    ),
  ];
}
