import * as ts from 'typescript/ast';
import { crossingsOf } from '../evidence/crossings';
import type { FieldAxis, Study } from '../evidence/study';
import { ABSENT } from '../model/axis';
import type { Codebase } from '../project/codebase';
import type { Field, Literal } from '../subjects/subject';
import { declarationParts, isReadonlyWrapper } from './declaration-parts';
import { seesFields } from './obstacles';
import type { GroupField, LiteralText, MemberText, Outline } from './outline';
import { outlineByKind } from './subjects/outline';
import { commentsOf } from './text/comments';
import { dedented } from './text/lines';
import { quoted, type Manner } from './text/manner';
import { mannerOf } from './text/manner-of';
import { capitalised, isIdentifierName, wordsOf } from './text/names';
import { neighbouringExports } from './union/neighbours';
import { keysBesideSpreads } from './union/spread-keys';
import { isFromZod } from './zod/schema';
import { withSchemaTypes } from './zod/schema-types';

export function outlineOf(codebase: Codebase, study: Study): Outline {
  const { subject, group } = study;
  const text = codebase.text(subject.file);
  const manner = mannerOf(text);
  const { named, members, bases, merged, isWritten } = declarationParts(subject);
  const isGrouped = (node: ts.Node): boolean => group.some(({ source }) => source.declaration === node);
  const others = subject.fields.filter((field) => !isGrouped(field.declaration));
  const isDerived =
    !isWritten &&
    named !== undefined &&
    ts.isTypeAliasDeclaration(named) &&
    group.some(({ source }) => source.inherited);
  const inferred =
    subject.kind === 'type' && !isDerived
      ? others.map((field) => inferredMember(codebase, field, manner))
      : [];
  const shared = isWritten ? members.filter((member) => !isGrouped(member)).map(memberText) : inferred;
  const positionOf = ({ declaration }: Field): number =>
    members.filter((member) => !isGrouped(member) && member.end <= declaration.pos).length;
  const isReadonly =
    isWritten && named !== undefined && ts.isTypeAliasDeclaration(named) && isReadonlyWrapper(named.type);
  const stem = capitalised(subject.name.replaceAll(/[^\p{ID_Continue}$]/gu, ''));
  const suffix = subject.kind === 'parameters' ? 'Mode' : 'State';
  const lastCharacter = members[0]?.getText().at(-1) ?? manner.semicolon;
  const isMultiline = subject.declaration.getText().includes('\n');
  const outline = withSchemaTypes(codebase, subject, {
    name: named?.name.text ?? (isWritten ? stem : stem + suffix),
    form: named ? (ts.isInterfaceDeclaration(named) ? 'interface' : 'alias') : isWritten ? 'inline' : 'alias',
    modifiers: [...(named?.modifiers ?? [])]
      .filter(({ kind }) => kind !== ts.SyntaxKind.DefaultKeyword)
      .map((modifier) => `${modifier.getText()} `)
      .join(''),
    typeParameters: [...(named?.typeParameters ?? [])].map((node) => ({
      name: node.name.text,
      text: textOf(node),
    })),
    bases: (isDerived ? [named.type] : bases).map(textOf),
    isReadonly,
    group: group
      .map((axis) => ({ ...groupField(codebase, axis, manner), position: positionOf(axis.source) }))
      .map((field) => ({ ...field, readonly: field.readonly || isReadonly })),
    shared,
    needsBase: merged.length > 0 || members.some(mentionsThis),
    separator:
      lastCharacter === ',' ? ',' : isMultiline ? (lastCharacter === ';' ? ';' : '') : manner.semicolon,
    manner,
    takenNames: [...wordsOf(text), ...neighbouringExports(codebase, subject)].filter(
      (word) => word.includes(stem) || /^(is|to|from|parse)[A-Z]/.test(word),
    ),
    takenFields: [
      ...subject.fields.map(({ name }) => name),
      ...keysBesideSpreads(codebase, study),
      ...members
        .filter((member) => ts.isMethodSignatureDeclaration(member))
        .map(({ name }) => name.getText()),
    ],
    canReuseTag: subject.kind === 'interface' || subject.kind === 'type',
    crosses: crossingsOf(codebase, study).some(seesFields),
    fromZod: isFromZod(subject),
  });
  return outlineByKind(codebase, study, outline);
}

function textOf(node: ts.Node): string {
  return dedented(node.getSourceFile().text, { start: node.getStart(), end: node.end });
}

function mentionsThis(node: ts.Node): boolean {
  return ts.isThisTypeNode(node) || node.forEachChild(mentionsThis) === true;
}

function memberText(member: ts.Node): MemberText {
  const trivia = member.getSourceFile().text.slice(member.pos, member.getStart());
  return {
    text: textOf(member).replace(/[;,]$/, ''),
    ...commentsOf(member),
    afterBlankLine: /^[^\n]*\n[ \t\r]*\n/.test(trivia),
  };
}

function inferredMember(codebase: Codebase, field: Field, manner: Manner): MemberText {
  const text = `${keyOf(field, manner)}${field.optional ? '?' : ''}: ${typeOf(codebase, field)}`;
  return { text, above: [], beside: '', afterBlankLine: false };
}

function keyOf({ name }: Field, manner: Manner): string {
  return isIdentifierName(name) ? name : quoted(name, manner);
}

function groupField(codebase: Codebase, axis: FieldAxis, manner: Manner): GroupField {
  const { source, sentinel } = axis;
  const { declaration, domain } = source;
  const type = typeOf(codebase, source);
  const options = codebase.source(declaration.getSourceFile().fileName)?.options;
  const isExact = options?.exactOptionalPropertyTypes === true;
  const saysUndefined = source.optional ? isExact && /\bundefined\b/.test(type) : domain.undefinable;
  const isOwn = ts.isPropertySignatureDeclaration(declaration) && !source.inherited;
  return {
    field: axis.field,
    kind: axis.kind,
    values: axis.values,
    ...(isOwn ? commentsOf(declaration) : { above: [], beside: '' }),
    key: keyOf(source, manner),
    readonly: declaration.getModifiers()?.some(({ kind }) => kind === ts.SyntaxKind.ReadonlyKeyword) ?? false,
    optional: source.optional,
    inherited: source.inherited,
    isLoose: (options?.strictNullChecks ?? options?.strict) === false,
    type,
    presentType: presentTypeOf(source, type),
    absentTypes: [
      ...(sentinel === undefined
        ? []
        : [typeof sentinel === 'string' ? quoted(sentinel, manner) : `${sentinel}`]),
      ...(domain.nullable ? ['null'] : []),
      ...(saysUndefined ? ['undefined'] : []),
    ],
    literals: axis.values
      .filter((value) => axis.kind !== 'presence' && value !== ABSENT)
      .map((value) => literalOf(axis, value, manner)),
  };
}

function literalOf(axis: FieldAxis, value: string, manner: Manner): LiteralText {
  const first = axis.source.domain.literals.find(({ label }) => label === value);
  const textFor = (literal: Literal | undefined): string => literalText(axis, value, literal, manner);
  return { value, text: textFor(first), ...(first?.synonyms && { synonyms: first.synonyms.map(textFor) }) };
}

function literalText(
  { kind, source }: FieldAxis,
  label: string,
  literal: Literal | undefined,
  manner: Manner,
): string {
  if (literal?.member) {
    const { enumName, name } = literal.member;
    return isIdentifierName(name) ? `${enumName}.${name}` : `(typeof ${enumName})[${quoted(name, manner)}]`;
  }
  const isText = literal
    ? typeof literal.value === 'string'
    : kind === 'tag' && source.domain.kind !== 'number';
  return isText ? quoted(label, manner) : label;
}

function typeOf(codebase: Codebase, { typeNode, declaration }: Field): string {
  if (typeNode) return textOf(typeNode);
  const checker = codebase.checkerAt(declaration);
  if (!checker) return 'unknown';
  const noTruncation = 1;
  const type = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(declaration));
  return checker.typeToString(type, declaration, noTruncation);
}

function presentTypeOf({ typeNode, domain, optional }: Field, type: string): string {
  const isNullish = (text: string): boolean => text === 'null' || text === 'undefined';
  if (!typeNode) return type.replaceAll(/ \| (null|undefined)(?=( \| \w+)?$)/g, '');
  const parts = ts.isUnionTypeNode(typeNode) ? [...typeNode.types].map(textOf) : [type];
  const present = parts.filter((part) => !isNullish(part)).join(' | ');
  const isHidden =
    (domain.nullable && !parts.includes('null')) ||
    (domain.undefinable && !optional && !parts.includes('undefined'));
  return isHidden && domain.kind !== 'unknown' ? `NonNullable<${present}>` : present;
}
