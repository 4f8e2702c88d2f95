import * as ts from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import { isDependency } from '../../../evidence/index/shapes';
import type { FieldAxis } from '../../../evidence/study';
import { syntaxOf, type MemberSite } from '../../../syntax/file-syntax';
import {
  calleeName,
  contains,
  hasModifier,
  isAccess,
  isCast,
  nameText,
  unwrap,
  walk,
} from '../../../syntax/nodes';
import { constantInitializer } from '../../../syntax/scopes';
import { isAssigned } from '../../reason/effects';
import { wordsOf } from '../../text/names';
import type { Group } from '../state/group';
import type { Refuse } from '../state/scene';
import { checkExposure } from './exposure';
import { isInstance } from './instances';
import { visibilityOf } from './names';

const BY_HAND = 'Leave that field out of the group, or write the union by hand.';

/** Refuses whatever needs the fields to be an instance's own properties. The compiler sees none of it. */
export function checkClass(group: Group, owner: ts.ClassLikeDeclaration, refuse: Refuse): void {
  let isManaged = false;
  checkFrameworks(group, owner, (...blocker) => {
    isManaged = true;
    refuse(...blocker);
  });
  // Nothing that the user does about the other obstacles would help.
  if (isManaged) return;
  checkBase(group, owner, refuse);
  checkExposure(group, owner, refuse);
  const { codebase, study } = group;
  for (const file of codebase.filesThatSee(study.subject.file, study.subject.nameNode.getStart())) {
    const text = codebase.text(file);
    const axes = group.axes.filter(({ field }) => !field.startsWith('#') && text.includes(field));
    const ast = axes.length > 0 && /\.[cm]?tsx?$/.test(file) ? codebase.source(file)?.ast : undefined;
    if (ast) for (const axis of axes) checkFile(group, owner, ast, axis, refuse);
    else if (axes.some((axis) => isUsedUnchecked(text, axis))) {
      refuse(
        study.subject.nameNode,
        `${file.split('/').at(-1)}, which the compiler does not check, may use a field that would be gone.`,
        'Make that file use a method, then migrate again.',
      );
    }
  }
}

function checkFrameworks({ axes }: Group, owner: ts.ClassLikeDeclaration, refuse: Refuse): void {
  for (const axis of axes) {
    const { declaration } = axis.source;
    const decorator =
      decoratorOf(declaration) ?? (visibilityOf(axis) === 'public' ? decoratorOf(owner) : undefined);
    if (decorator) {
      const name = /^@[\w$.]+/.exec(decorator.getText())?.[0];
      refuse(
        decorator,
        `\`${name}\` hands \`${axis.field}\` to a framework, which would no longer find it.`,
        BY_HAND,
      );
    }
    const modifier = [
      ts.SyntaxKind.DeclareKeyword,
      ts.SyntaxKind.AbstractKeyword,
      ts.SyntaxKind.AccessorKeyword,
    ].some((kind) => hasModifier(declaration, kind));
    if (modifier) refuse(declaration, `\`${axis.field}\` gets its storage somewhere else.`, BY_HAND);
  }
  walk(owner, (node) => {
    const isObserver =
      ts.isCallExpression(node) &&
      /^(make(Auto)?Observable|extendObservable|reactive|freeze)$/.test(calleeName(node) ?? '') &&
      node.arguments.some(ts.isThisExpression);
    const isTable =
      ts.isPropertyDeclaration(node) &&
      hasModifier(node, ts.SyntaxKind.StaticKeyword) &&
      /^(properties|schema)$/.test(nameText(node.name) ?? '') &&
      axes.some(({ field }) => wordsOf(node.getText()).has(field));
    if (isObserver || isTable)
      refuse(
        node,
        'A library watches the fields one by one here, and would see one state in their place.',
        'Write the union by hand, and tell the library of the new field.',
      );
  });
}

export function decoratorOf(node: ts.Node): ts.Node | undefined {
  return node.forEachChild((child) => (ts.isDecorator(child) ? child : undefined));
}

function checkBase({ axes, facts }: Group, owner: ts.ClassLikeDeclaration, refuse: Refuse): void {
  const base = owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const type = base && facts.checkerAt(base)?.getTypeAtLocation(base);
  if (!base || !type) return;
  for (const { field, source } of axes) {
    if (type.getProperty(field))
      refuse(source.declaration, `\`${field}\` is declared in a base class too.`, BY_HAND);
  }
  const declared =
    type
      .getSymbol()
      ?.declarations.filter(({ path }) => !isDependency(path))
      .map((handle) => handle.resolve()) ?? [];
  const constructors = declared.flatMap((node) =>
    node && ts.isClassDeclaration(node) ? [...node.members].filter(ts.isConstructorDeclaration) : [],
  );
  const early = owner.members.find(
    (member) =>
      ts.isMethodDeclaration(member) &&
      constructors.some((one) => one.getText().includes(`this.${nameText(member.name)}(`)),
  );
  if (early)
    refuse(
      early,
      'The constructor of the base class calls this method, before the state would exist.',
      'Call it from this class’s constructor instead.',
    );
}

function checkFile(
  group: Group,
  owner: ts.ClassLikeDeclaration,
  ast: ts.SourceFile,
  axis: FieldAxis,
  refuse: Refuse,
): void {
  const { facts, study, crossings } = group;
  const typeAt = (node: ts.Node): Type | undefined => facts.checkerAt(node)?.getTypeAtLocation(node);
  const { members, classes, calls } = syntaxOf(ast);
  for (const heir of classes) {
    const again = heir === owner ? undefined : memberNamed(heir, axis.field);
    const base =
      again && heir.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (again && base && isInstance(group, typeAt(base)))
      refuse(
        again,
        `A subclass declares \`${axis.field}\` again.`,
        'Assign it in the subclass’s constructor instead.',
      );
  }
  for (const call of ['spyOn', 'defineProperty', 'set', 'get', 'stub', 'replaceProperty'].flatMap(
    (name) => calls.get(name) ?? [],
  )) {
    const [object, key] = call.arguments ?? [];
    if (
      object &&
      key &&
      !ts.isIdentifier(key) &&
      nameText(key) === axis.field &&
      isInstance(group, typeAt(unwrap(object)))
    ) {
      refuse(
        call,
        `\`${axis.field}\` is reached by its name here.`,
        'Use the class’s methods here, then migrate again.',
      );
    }
  }
  const isIndexed = (site: MemberSite): boolean =>
    study.uses.some((use) =>
      'field' in use
        ? use.node === site
        : use.kind === 'write' && ts.isBinaryExpression(use.node)
          ? contains(use.node.left, site)
          : use.kind === 'write' && contains(use.node, site),
    );
  const isViewed = crossings.some(
    ({ direction, through }) => direction === 'out' && through === 'structural',
  );
  const isLoose = crossings.some(
    ({ direction, through, file }) => direction === 'out' && through === 'any' && file === ast.fileName,
  );
  const couldHold = (view: Type | undefined): boolean =>
    view
      ?.getProperties()
      .every(
        ({ name, flags }) => (flags & SymbolFlags.Optional) !== 0 || typeAt(owner)?.getProperty(name),
      ) === true;
  for (const site of members.get(axis.field) ?? []) {
    const isWrite = isAccess(site) && isAssigned(site);
    if (isIndexed(site) || (!isWrite && visibilityOf(axis) === 'public')) continue;
    const receiver = isAccess(site)
      ? site.expression
      : ts.isVariableDeclaration(site.parent.parent)
        ? site.parent.parent.initializer
        : undefined;
    const origin = receiver && (constantInitializer(receiver) ?? receiver);
    const isDisguised =
      origin !== undefined &&
      isInstance(group, typeAt(unwrap(origin))) &&
      (origin !== unwrap(origin) || origin !== receiver);
    const type = receiver && typeAt(receiver);
    const isUntyped =
      isLoose &&
      receiver !== undefined &&
      ts.isIdentifier(receiver) &&
      facts.domainOf(receiver).kind === 'unknown' &&
      type?.isErrorType() === false &&
      !isCast(receiver);
    const isThroughInterface =
      isViewed &&
      isWrite &&
      visibilityOf(axis) === 'public' &&
      couldHold(type) &&
      type
        ?.getProperty(axis.field)
        ?.declarations.every(({ kind }) => kind === ts.SyntaxKind.PropertySignature) === true;
    if (isDisguised || isUntyped || isThroughInterface) {
      refuse(
        site,
        `\`${axis.field}\` is ${isWrite ? 'set' : 'read'} here through another type, which hides that it would be gone.`,
        'Use the class’s own type or its methods here, then migrate again.',
      );
    }
  }
}

function memberNamed(owner: ts.ClassLikeDeclaration, name: string): ts.Node | undefined {
  return owner.members.find((member) => nameText(ts.getNameOfDeclaration(member)) === name);
}

function isUsedUnchecked(text: string, axis: FieldAxis): boolean {
  const name = axis.field.replaceAll('$', '\\$');
  return new RegExp(
    visibilityOf(axis) === 'public'
      ? `\\.${name}\\s*(\\?\\?|\\|\\||&&)?=(?!=)|(v-model|bind:)[^>]*\\b${name}\\b`
      : `[.'"]${name}\\b`,
  ).test(text);
}
