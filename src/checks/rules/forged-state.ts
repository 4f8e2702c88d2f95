// Before:  const job = { phase: 'done' } as Job;
// After:   const job = { phase: 'done' } satisfies Job;
import * as ts from 'typescript/ast';
import { TypeFlags, type Checker, type Type } from 'typescript/sync';
import { withoutParentheses } from '../../migrate/text/expressions';
import type { Source } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import {
  accessedName,
  isAccess,
  isCast,
  isFunction,
  nameText,
  spelling,
  unwrap,
  walk,
  wrapped,
} from '../../syntax/nodes';
import { replacing, type Hit } from '../check';
import { parseFix } from '../parse-fix';
import {
  nameOfType,
  hasTag,
  isObject,
  isStateType,
  listed,
  literalsOf,
  membersOf,
  requiredOf,
  typeOfField,
  unionOf,
  propertyOf,
} from '../states';
import { isCheckingCall, isTested, outermostScope, spellingsOf, untestedFields } from '../validation';
import { isUnchecked } from './unchecked-input';

type Cast = ts.AsExpression | ts.TypeAssertion;

export function forgedState(source: Source): Hit[] {
  const { ast, checker } = source;
  return syntaxOf(ast)
    .casts.filter(isCandidate)
    .flatMap((cast): Hit[] => {
      const target = checker.getTypeFromTypeNode(cast.type);
      const value = unwrap(cast.expression);
      if (!isStateType(target, checker) || isUnchecked(value)) return [];
      const given = checker.getTypeAtLocation(value);
      const isVague = (given.flags & (TypeFlags.Any | TypeFlags.Never)) !== 0;
      if (isVague || checker.isTypeAssignableTo(given.getNonNullableType(), target)) return [];
      const name = nameOfType(target, checker);
      const hit = { node: cast, level: 'warning' } as const;
      if (ts.isObjectLiteralExpression(value)) {
        const fault = faultIn(cast, given, target, checker);
        const edits = [replacing(cast, `${value.getText()} satisfies ${cast.type.getText()}`)];
        const fixes = [{ title: 'Use satisfies in place of the cast', edits, revealsErrors: true }];
        return fault && !isFilledIn(cast)
          ? [{ ...hit, message: `This cast forges ${name}: ${fault}.`, fixes: () => fixes }]
          : [];
      }
      const fault = unprovenClaim(cast, given, target, checker);
      const fixes: Hit['fixes'] = () =>
        parseFix(source, cast, target, (parse) => `${parse}(${value.getText()})`);
      return fault ? [{ ...hit, message: `This cast claims ${name}, and ${fault}.`, fixes }] : [];
    });
}

/** A cast in a type guard, or one that only serves to test a field, is part of a check. */
function isCandidate(cast: Cast): boolean {
  const isNamed = ts.isTypeReferenceNode(cast.type)
    ? cast.type.getText() !== 'const'
    : ts.isUnionTypeNode(cast.type);
  const outer = wrapped(cast);
  if (!isNamed || withoutParentheses(outer) !== cast) return false;
  if (isAccess(outer.parent) && isTested(outer.parent)) return false;
  if (ts.isCallExpression(outer.parent) && isCheckingCall(outer.parent)) return false;
  return !ts.findAncestor(
    cast,
    (node) => isFunction(node) && !!node.type && ts.isTypePredicateNode(node.type),
  );
}

/** What keeps a literal from being any variant. */
function faultIn(cast: Cast, given: Type, target: Type, checker: Checker): string | undefined {
  const union = unionOf(target, checker);
  const value = unwrap(cast.expression);
  const written = (ts.isObjectLiteralExpression(value) ? [...value.properties] : [])
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => nameText(name) === union?.tag)?.initializer;
  const faults = membersOf(given).map((built) => {
    const tags = literalsOf(
      written ? checker.getTypeAtLocation(written) : union && typeOfField(built, union.tag, checker),
    );
    const meant =
      union && tags.length > 0
        ? union.variants
            .filter((variant) => tags.some(({ value }) => hasTag(variant, value)))
            .map(({ type }) => type)
        : membersOf(target).filter(isObject);
    if (meant.length === 0) return `no variant has this \`${union?.tag}\``;
    const [fewest = []] = meant
      .map((variant) => requiredOf(variant).filter((name) => !propertyOf(built, name)))
      .sort((a, b) => a.length - b.length);
    return fewest.length > 0 ? `the object lacks ${listed(fewest)}` : undefined;
  });
  // Of a spread union, code that tests the discriminant may know which member it has.
  const isBlind = written !== undefined && !!union && !looksAt(outermostScope(cast), union.tag);
  return isBlind || !faults.includes(undefined) ? faults.find((fault) => fault !== undefined) : undefined;
}

/** `const job = {} as Job; job.id = …`, an accumulator, or a context's placeholder. */
function isFilledIn(cast: Cast): boolean {
  const { parent } = wrapped(cast);
  if (ts.isCallExpression(parent)) return /(reduce|createContext|assign)$/.test(spelling(parent.expression));
  const [, variable] = spellingsOf(cast);
  const writes =
    variable === undefined
      ? undefined
      : new RegExp(`\\b${variable.replaceAll('$', '\\$')}(\\.\\w+|\\[.*\\]) = `);
  return writes?.test(outermostScope(cast).getText()) ?? false;
}

function unprovenClaim(cast: Cast, given: Type, target: Type, checker: Checker): string | undefined {
  const value = unwrap(cast.expression);
  const scope = outermostScope(cast);
  const union = unionOf(given, checker);
  if (union) {
    const others = union.variants.filter(({ type }) => !checker.isTypeAssignableTo(type, target));
    const isDowncast = others.length < union.variants.length;
    // What a call returns depends on its arguments, which the caller knows.
    if (!isDowncast || !(ts.isIdentifier(value) || isAccess(value)) || looksAt(scope, union.tag))
      return undefined;
    return `nothing here checks its \`${union.tag}\``;
  }
  const isShapeless = membersOf(given).every(
    (member) =>
      (member.flags & (TypeFlags.Unknown | TypeFlags.NonPrimitive | TypeFlags.String | TypeFlags.Number)) !==
        0 ||
      ((member.isObjectType() || member.isIntersectionType()) &&
        !member.getProperties().some(({ declarations }) => declarations.length > 0)),
  );
  const isForced = isCast(withoutParentheses(cast.expression));
  if (!isShapeless && !(isForced && faultIn(cast, given, target, checker))) return undefined;
  const untested = untestedFields(scope, [spelling(value), ...spellingsOf(cast)], target, checker);
  return untested && `nothing here checks ${untested.length > 0 ? `its ${listed(untested)}` : 'the value'}`;
}

/** Whether a scope tests a discriminant at all. It may do so under another name, or through a guard. */
function looksAt(scope: ts.Node, tag: string): boolean {
  let looks = false;
  walk(scope, (node) => {
    looks ||= ts.isCallExpression(node)
      ? isCheckingCall(node)
      : ts.isIdentifier(node)
        ? node.text === tag && !ts.isPropertyAssignment(node.parent)
        : accessedName(node) === tag || node.kind === ts.SyntaxKind.InKeyword;
    return !looks;
  });
  return looks;
}
