import * as ts from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { isDependency } from '../../../evidence/index/shapes';
import type { Study } from '../../../evidence/study';
import type { Codebase } from '../../../project/codebase';
import { isClass, isFunction, nameText } from '../../../syntax/nodes';
import { identifiersNamed } from '../../../syntax/scopes';
import type { Refuse } from '../state/scene';

export type Signature = ts.SignatureDeclaration;

export function isSignature(node: ts.Node): node is Signature {
  return ts.isFunctionLike(node);
}

export function nameOf(node: ts.Node): ts.Node | undefined {
  return node.forEachChild((child) => ('name' in node && node.name === child ? child : undefined));
}

/** The signatures that must change together: a function with its overloads, its overrides and what it implements. */
export interface Family {
  readonly own: Signature;
  readonly signatures: ReadonlySet<Signature>;
  /** Every file that can call one of them. */
  readonly files: readonly string[];
}

export function familyOf(codebase: Codebase, { subject }: Study, refuse: Refuse): Family {
  const own = subject.declaration;
  if (!isFunction(own)) throw new Error(`${subject.name} is not a function.`);
  const signatures = new Set<Signature>([own]);
  const files = new Set<string>();
  const relatives = new Map<ts.Node, Signature[]>();
  const searched = new Set<string>();
  const isMember = !ts.isFunctionDeclaration(own) && !ts.isVariableDeclaration(subject.nameNode.parent);
  const learn = (signature: Signature): Signature[] => {
    const found = relatives.get(signature) ?? declaredBy(codebase, signature, subject.name, refuse);
    relatives.set(signature, found);
    return found;
  };
  const candidates: Signature[] = [];
  for (const signature of signatures) {
    const start = signature === own ? subject.nameNode.getStart() : signature.getStart();
    for (const file of codebase.filesThatSee(signature.getSourceFile().fileName, start)) files.add(file);
    for (const file of isMember ? files : []) {
      const ast =
        searched.has(file) || !codebase.text(file).includes(subject.name)
          ? undefined
          : codebase.source(file)?.ast;
      searched.add(file);
      if (ast) candidates.push(...identifiersNamed(ast, subject.name).flatMap(signatureNamedBy));
    }
    for (const relative of learn(signature)) signatures.add(relative);
    for (const candidate of candidates) {
      if (declaredBy(codebase, candidate, subject.name, () => {}).includes(signature))
        signatures.add(candidate);
    }
  }
  return { own, signatures, files: [...files] };
}

/** The parameters that calls fill, which `this` is not one of. */
export function parametersOf(signature: Signature): ts.ParameterDeclaration[] {
  return signature.parameters.filter(({ name }) => name.getText() !== 'this');
}

/** The signatures through which values of a type are called. */
export function signaturesOf(type: Type | undefined): ts.Node[] {
  const callable = type?.getNonNullableType();
  const parts = callable?.isUnionType() ? callable.getTypes() : callable ? [callable] : [];
  return parts
    .flatMap((part) => [...part.getCallSignatures()])
    .flatMap(({ declaration }) =>
      declaration && !isDependency(declaration.path) ? (declaration.resolve() ?? []) : [],
    );
}

function signatureNamedBy(name: ts.Identifier): Signature[] {
  const member = name.parent;
  if (nameOf(member) !== name) return [];
  if (ts.isMethodDeclaration(member) || ts.isMethodSignatureDeclaration(member)) return [member];
  if (ts.isPropertySignatureDeclaration(member))
    return member.type && ts.isFunctionTypeNode(member.type) ? [member.type] : [];
  const value =
    ts.isPropertyDeclaration(member) || ts.isPropertyAssignment(member) ? member.initializer : undefined;
  return value && isFunction(value) ? [value] : [];
}

/** The signatures that one answers to: its overloads, those of its bases, and that of its context. */
function declaredBy(codebase: Codebase, signature: Signature, name: string, refuse: Refuse): Signature[] {
  const checker = codebase.checkerAt(signature);
  if (!checker) return [];
  const isValue = ts.isArrowFunction(signature) || ts.isFunctionExpression(signature);
  const member = isValue || ts.isFunctionTypeNode(signature) ? signature.parent : signature;
  const found: ts.Node[] = isValue ? signaturesOf(checker.getContextualType(signature)) : [];
  member.parent.forEachChild((sibling) => {
    if (sibling.kind === signature.kind && !isValue && nameText(nameOf(sibling)) === name)
      found.push(sibling);
  });
  for (const base of basesOf(member.parent, checker)) {
    const property = base.getProperty(name);
    if (!property) continue;
    if (property.declarations.some(({ path }) => isDependency(path))) {
      refuse(
        member,
        `\`${name}\` is declared by a dependency, which calls it with its flags.`,
        'Move the body to a function of your own, and migrate that.',
      );
    }
    found.push(...signaturesOf(checker.getTypeOfSymbol(property)));
  }
  return found.filter(isSignature).filter((other) => other !== signature);
}

function basesOf(owner: ts.Node, checker: Checker): Type[] {
  if (ts.isObjectLiteralExpression(owner))
    return [checker.getContextualType(owner)?.getNonNullableType() ?? []].flat();
  if (!isClass(owner) && !ts.isInterfaceDeclaration(owner)) return [];
  return [...(owner.heritageClauses ?? [])].flatMap(({ types }) =>
    types.map((base) => checker.getTypeAtLocation(base)),
  );
}
