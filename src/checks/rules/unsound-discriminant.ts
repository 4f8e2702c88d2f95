// Before:  type Shape = { kind: 'circle'; radius: number } | { kind: 'circle'; side: number };
// After:   type Shape = { kind: 'circle'; radius: number } | { kind: 'side'; side: number };
import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { quoted } from '../../migrate/text/manner';
import { mannerOf } from '../../migrate/text/manner-of';
import { freeName, uncapitalised } from '../../migrate/text/names';
import { isTagName } from '../../model/vocabulary';
import type { Source } from '../../project/codebase';
import { domainOfType } from '../../subjects/domain';
import { syntaxOf } from '../../syntax/file-syntax';
import { constantOf } from '../../syntax/nodes';
import { inserting, replacing, type Hit, type Proposal } from '../check';
import {
  isObject,
  isOptional,
  isOwn,
  literalsOf,
  overlap,
  requiredOf,
  symbolOf,
  typeOfField,
  type Variant,
  propertyOf,
} from '../states';

interface Member extends Variant {
  readonly node: ts.TypeNode;
}

export function unsoundDiscriminant({ ast, checker }: Source): Hit[] {
  return syntaxOf(ast).types.flatMap((alias): Hit[] => {
    if (!ts.isTypeAliasDeclaration(alias) || !ts.isUnionTypeNode(alias.type)) return [];
    const nodes = alias.type.types.filter((node) => !/^(null|undefined)$/.test(node.getText()));
    if (nodes.length < 2 || !nodes.every(mayBeObject)) return [];
    const types = nodes.map((node) => ({ node, type: checker.getTypeFromTypeNode(node) }));
    const [first] = types;
    if (!first || !types.every(({ type }) => isObject(type))) return [];

    const candidates = requiredOf(first.type)
      .filter((name) => types.every(({ type }) => hasRequired(type, name)))
      .map((tag) => ({
        tag,
        members: types.map((each): Member => ({
          ...each,
          tags: literalsOf(typeOfField(each.type, tag, checker)),
        })),
      }));
    const isSound = (members: readonly Member[]): boolean =>
      members.every(
        (one) => one.tags.length > 0 && members.every((other) => one === other || !overlap(one, other)),
      );
    if (candidates.some(({ members }) => isSound(members))) return [];
    const meant = candidates.find(
      ({ tag, members }) =>
        (isTagName(tag) || /^_?(ok|success|tag)$/.test(tag)) &&
        members.some((member) => member.tags.length === 1 || widenedIn(member, tag)),
    );
    return meant
      ? meant.members.flatMap((member) => faultOf(alias, meant.tag, member, meant.members, checker) ?? [])
      : [];
  });
}

function mayBeObject(node: ts.TypeNode): boolean {
  return (
    ts.isTypeLiteralNode(node) ||
    ts.isTypeReferenceNode(node) ||
    ts.isIntersectionTypeNode(node) ||
    ts.isParenthesizedTypeNode(node)
  );
}

function hasRequired(type: Type, name: string): boolean {
  const property = propertyOf(type, name);
  return !!property && !isOptional(property) && isOwn(property);
}

function faultOf(
  alias: ts.TypeAliasDeclaration,
  tag: string,
  member: Member,
  members: readonly Member[],
  checker: Checker,
): Hit | undefined {
  const hit = {
    node: member.node,
    level: 'warning',
    fixes: () => rename(alias, tag, member, members),
  } as const;
  const name = `\`${alias.name.text}\``;
  if (member.tags.length === 0) {
    const type = typeOfField(member.type, tag, checker);
    const kind = type && domainOfType(type).kind;
    const isPlain = type && (kind === 'string' || kind === 'number') && type.isIntrinsicType();
    const message = `\`${tag}\` is any \`${kind}\` in this variant, so a test of it cannot narrow ${name}.`;
    return isPlain ? { ...hit, message } : undefined;
  }
  const twin = members
    .slice(0, members.indexOf(member))
    .find((other) => overlap(member, other) && !canBeToldApart(member.type, other.type, checker));
  const shared = twin && member.tags.find(({ value }) => twin.tags.some((other) => other.value === value));
  return (
    shared && {
      ...hit,
      message: `Two variants of ${name} have \`${shared.label}\` as their \`${tag}\`, so a test of it cannot tell them apart.`,
    }
  );
}

/** By a second discriminant, or by a field that one rules out. A subtype needs no telling apart. */
function canBeToldApart(left: Type, right: Type, checker: Checker): boolean {
  if (checker.isTypeAssignableTo(left, right) || checker.isTypeAssignableTo(right, left)) return true;
  return left.getProperties().some(({ name }) => {
    const [a, b] = [left, right]
      .map((type) => typeOfField(type, name, checker))
      .map((type) => type && domainOfType(type));
    if (!a || !b) return false;
    if (a.kind === 'nothing' || b.kind === 'nothing') return a.kind !== b.kind;
    return (
      a.literals.length > 0 &&
      b.literals.length > 0 &&
      !a.literals.some(({ value }) => b.literals.some((other) => other.value === value))
    );
  });
}

/** A class's `kind = 'circle'`, which is a `string` for want of `readonly`. */
function widenedIn({ type, tags }: Member, tag: string): ts.PropertyDeclaration | undefined {
  const handle = tags.length === 0 ? propertyOf(type, tag)?.declarations[0] : undefined;
  const node = handle?.kind === ts.SyntaxKind.PropertyDeclaration ? handle.resolve() : undefined;
  return node &&
    ts.isPropertyDeclaration(node) &&
    !node.type &&
    node.initializer &&
    constantOf(node.initializer)
    ? node
    : undefined;
}

function rename(
  alias: ts.TypeAliasDeclaration,
  tag: string,
  member: Member,
  members: readonly Member[],
): Proposal[] {
  const ast = alias.getSourceFile();
  const field = propertyOf(member.type, tag)?.declarations[0]?.resolve();
  if (field?.getSourceFile().fileName !== ast.fileName) return [];
  const rest = { revealsErrors: true, changes: alias.name };
  const widened = widenedIn(member, tag);
  if (widened)
    return [
      { ...rest, title: `Make ${tag} readonly`, edits: [inserting(widened.name.getStart(), 'readonly ')] },
    ];
  const others = members.filter((other) => other !== member);
  const isShared = others.some(
    ({ type }) => propertyOf(type, tag)?.declarations[0]?.resolve()?.pos === field.pos,
  );
  const isText = members.every(({ tags }) =>
    tags.every(({ value, member: of }) => typeof value === 'string' && !of),
  );
  if (!ts.isPropertySignatureDeclaration(field) || !field.type || isShared || !isText) return [];
  const ownField = requiredOf(member.type).find((name) =>
    others.every(({ type }) => !propertyOf(type, name)),
  );
  const wish = uncapitalised(symbolOf(member.type)?.name ?? ownField ?? 'other');
  const value = freeName([wish], (name) =>
    others.some(({ tags }) => tags.some((each) => each.value === name)),
  );
  const text = quoted(value, mannerOf(ast.text));
  return [{ ...rest, title: `Give this variant the ${tag} ${text}`, edits: [replacing(field.type, text)] }];
}
