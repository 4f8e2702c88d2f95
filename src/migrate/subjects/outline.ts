import * as ts from 'typescript/ast';
import type { FieldAxis, Study } from '../../evidence/study';
import { wordsOf as partsOf } from '../../model/vocabulary';
import type { Codebase } from '../../project/codebase';
import { stateHookOf } from '../../subjects/use-state';
import { ancestors, hasModifier, isClass, isFunction } from '../../syntax/nodes';
import type { GroupField, Outline } from '../outline';
import { commentsOf } from '../text/comments';
import { capitalised, freeName, wordsOf } from '../text/names';
import { ownCommentsOf } from './comments';
import { isProps } from './props/obstacles';

const FILLER = /^(is|has|was|last|current|next|id|at|state|status)$/;
const SHOWING = /^(is|are|should|show|shows|showing|shown|open|opened|visible|displayed)$/;

/** What the kind of a subject adds to its outline. The union of a class or a function holds the related fields alone. */
export function outlineByKind(codebase: Codebase, study: Study, outline: Outline): Outline {
  const { subject } = study;
  if (subject.kind === 'interface' || subject.kind === 'type')
    return isProps(study) ? propsOutline(codebase, study, outline) : outline;
  const group = outline.group.map((field) => {
    const axis = study.group.find((one) => one.field === field.field);
    return axis ? heldField(codebase, axis, field) : field;
  });
  const taken = wordsOf(codebase.text(subject.file));
  const stem = stemOf(study);
  const wishes =
    subject.kind === 'parameters'
      ? ([`${stem}Mode`, `${stem}Kind`] as const)
      : ([`${stem}State`, `${stem}Phase`, `${stem}Status`] as const);
  const name = freeName(wishes, (wish) => taken.has(wish));
  return {
    ...outline,
    name,
    modifiers: subject.kind === 'parameters' && isExported(subject.declaration) ? 'export ' : '',
    typeParameters: typeParametersFor(subject.declaration, group),
    group,
    separator: outline.manner.semicolon,
    takenNames: [...taken].filter((word) => word.includes(stem) || /^is[A-Z]/.test(word)),
    takenFields: group.map(({ key }) => key),
    crosses: false,
  };
}

/** The new prop must not clash with one that a library's type brings. */
function propsOutline(codebase: Codebase, { subject }: Study, outline: Outline): Outline {
  const source = codebase.source(subject.file);
  const inherited =
    source?.checker
      .getTypeAtLocation(subject.nameNode)
      .getProperties()
      .map(({ name }) => name) ?? [];
  const isExact = source?.options.exactOptionalPropertyTypes === true;
  return {
    ...outline,
    props: { isExact },
    takenFields: [...new Set([...outline.takenFields, ...inherited])],
  };
}

/** `isDeleteDialogOpen` gives `DeleteDialog`, where the component has other state too. */
function stemOf({ subject, group }: Study): string {
  const own = capitalised(subject.name.replace(/^use(?=[A-Z])/, '').replaceAll(/[^\p{ID_Continue}$]/gu, ''));
  if (subject.kind === 'class') return topicOf(subject, group) ?? own.replace(/(?<=.)State$/, '');
  if (
    subject.kind !== 'useState' ||
    (subject.fields.length === group.length && !/^(Component|Default|App)$/.test(own))
  )
    return own.replace(/(?<=.)State$/, '');
  const [first = [], ...others] = group.map(({ field }) =>
    partsOf(field).filter((word) => !SHOWING.test(word)),
  );
  const common = first.filter((word) => others.every((words) => words.includes(word)));
  const shown = group
    .map(({ field }) => partsOf(field))
    .find((words) => words.some((word) => word !== 'is' && SHOWING.test(word)));
  const words = shown?.filter((word) => !SHOWING.test(word)) ?? [];
  return (words.length > 0 ? words : common).map(capitalised).join('') || own.replace(/(?<=.)State$/, '');
}

/** What the fields' names share, where they are the lesser part of a class: `Token` for `cachedToken` and `tokenExpiry`. */
export function topicOf({ fields }: Study['subject'], group: Study['group']): string | undefined {
  const [first = [], ...others] = group.map(({ field }) => partsOf(field));
  const common = first.filter((word) => !FILLER.test(word) && others.every((words) => words.includes(word)));
  return fields.length > 2 * group.length && common.length > 0 ? common.map(capitalised).join('') : undefined;
}

function heldField(codebase: Codebase, { source }: FieldAxis, field: GroupField): GroupField {
  const { declaration, domain, typeNode } = source;
  const own = codebase.source(declaration.getSourceFile().fileName);
  const value = stateHookOf(declaration)?.value.name;
  const noTruncation = 1;
  const inferred =
    value && !typeNode
      ? own?.checker.typeToString(own.checker.getTypeAtLocation(value), declaration, noTruncation)
      : undefined;
  const type = inferred ?? field.type;
  const plain = inferred?.replaceAll(/ \| (null|undefined)(?=( \| \w+)?$)/g, '') ?? field.presentType;
  const present =
    domain.undefinable &&
    !source.optional &&
    typeNode &&
    !/\bundefined\b/.test(type) &&
    !mayHideNullish(typeNode, codebase)
      ? plain.replace(/^NonNullable<(.*)>$/s, '$1')
      : plain;
  const isExact = own?.options.exactOptionalPropertyTypes === true;
  const isHidden =
    ts.isPropertyDeclaration(declaration) &&
    (field.field.startsWith('#') ||
      hasModifier(declaration, ts.SyntaxKind.PrivateKeyword) ||
      hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword));
  return {
    ...field,
    ...(isHidden ? commentsOf(declaration) : value ? ownCommentsOf(declaration.parent.parent) : {}),
    key: field.field.startsWith('#') ? field.field.slice(1) : field.key,
    readonly: false,
    optional: domain.undefinable,
    type:
      isExact && domain.undefinable && !/\bundefined\b/.test(type)
        ? `${type} | undefined`
        : isExact || !domain.undefinable || (typeNode && !ts.isUnionTypeNode(typeNode))
          ? type
          : withoutUndefined(type),
    presentType: present,
    absentTypes: [
      ...field.absentTypes.filter((absent) => absent !== 'undefined'),
      ...(isExact && domain.undefinable ? ['undefined'] : []),
    ],
  };
}

/** The `?` of an optional field says it already. */
function withoutUndefined(type: string): string {
  return type.replace(/^\|\s*/, '').replace(/^undefined \| |\s*\| undefined$/, '');
}

function mayHideNullish(typeNode: ts.TypeNode, codebase: Codebase): boolean {
  const checker = codebase.checkerAt(typeNode);
  const parts = ts.isUnionTypeNode(typeNode) ? [...typeNode.types] : [typeNode];
  return parts.some((part) => {
    const type = ts.isTypeReferenceNode(part) ? checker?.getTypeFromTypeNode(part) : undefined;
    return type?.isUnionType() === true && type.getNonNullableType() !== type;
  });
}

function isExported(declaration: ts.Node): boolean {
  const top = [declaration, ...ancestors(declaration)].find(({ parent }) => ts.isSourceFile(parent));
  const isInner =
    [...ancestors(declaration)].some(isFunction) || hasModifier(declaration, ts.SyntaxKind.PrivateKeyword);
  return top !== undefined && !isInner && hasModifier(top, ts.SyntaxKind.ExportKeyword);
}

/** Those of the class or function, and of the ones around it, that the fields' types mention. */
function typeParametersFor(declaration: ts.Node, group: readonly GroupField[]): Outline['typeParameters'] {
  const all = [declaration, ...ancestors(declaration)]
    .toReversed()
    .flatMap((node) => (isFunction(node) || isClass(node) ? [...(node.typeParameters ?? [])] : []));
  const words = wordsOf(group.map(({ type }) => type).join());
  for (const parameter of [...all.toReversed(), ...all]) {
    if (words.has(parameter.name.text))
      for (const word of wordsOf(parameter.constraint?.getText() ?? '')) words.add(word);
  }
  return all
    .filter(({ name }) => words.has(name.text))
    .map(({ name, constraint }) => ({
      name: name.text,
      text: constraint ? `${name.text} extends ${constraint.getText()}` : name.text,
    }));
}
