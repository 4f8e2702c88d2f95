// Before:  interface TimedCheck extends Check { millis: number }
//          type NewCheck = Omit<Check, 'id'>;
// After:   type TimedCheck = Check & { millis: number };
//          type NewCheck = DistributiveOmit<Check, 'id'>;
import * as ts from 'typescript/ast';
import { SymbolFlags } from 'typescript/sync';
import { hasModifier, nameText } from '../../syntax/nodes';
import { identifiersNamed } from '../../syntax/scopes';
import { declarationParts } from '../declaration-parts';
import { KEEP, type Migration } from '../migration';
import type { Outline } from '../outline';
import type { Facts } from '../reason/facts';
import { rangeOf } from '../text/expressions';
import { quoted } from '../text/manner';
import { freeName, wordsOf } from '../text/names';
import { neighbouringExports } from '../union/neighbours';
import { distributive } from './distributive';

export type Reference = ts.TypeReferenceNode | ts.ExpressionWithTypeArguments;

/** The types that are computed from the subject and would flatten it, or no longer compile. */
export interface DerivedTypes {
  /** The subject's own declaration, and those of the named types that are made from it. */
  readonly declarations: ReadonlySet<ts.InterfaceDeclaration | ts.TypeAliasDeclaration>;
  readonly interfaces: ReadonlySet<ts.InterfaceDeclaration>;
  readonly implemented: ReadonlySet<ts.Node>;
  /** `Omit` and `Pick`. */
  readonly selections: ReadonlySet<Reference>;
  readonly partials: ReadonlySet<Reference>;
  readonly lookups: ReadonlySet<ts.IndexedAccessTypeNode>;
}

export function findDerivedTypes(facts: Facts, files: readonly string[]): DerivedTypes {
  const found = {
    interfaces: new Set<ts.InterfaceDeclaration>(),
    implemented: new Set<ts.Node>(),
    selections: new Set<Reference>(),
    partials: new Set<Reference>(),
    lookups: new Set<ts.IndexedAccessTypeNode>(),
  };
  const { named } = declarationParts(facts.study.subject);
  const declarations = new Set(named ? [named] : []);
  const follow = (node: ts.Node): void => {
    const { parent } = node;
    const utility = isReference(parent) && parent.typeArguments?.[0] === node ? nameOf(parent).getText() : '';
    if (isReference(parent) && /^(Omit|Pick)$/.test(utility)) found.selections.add(parent);
    if (isReference(parent) && utility === 'Partial') found.partials.add(parent);
    if (
      /^(Omit|Pick|Partial|Required|Readonly|NonNullable)$/.test(utility) ||
      ts.isIntersectionTypeNode(parent) ||
      ts.isParenthesizedTypeNode(parent)
    )
      follow(parent);
    else if (ts.isIndexedAccessTypeNode(parent) && parent.objectType === node) found.lookups.add(parent);
    else if (ts.isTypeAliasDeclaration(parent)) declarations.add(parent);
    else if (ts.isHeritageClause(parent) && ts.isInterfaceDeclaration(parent.parent)) {
      const selection = isReference(node) && found.selections.has(node) ? node : undefined;
      if (selection && groupFieldsIn(facts, selection).length < 2) return;
      found.interfaces.add(parent.parent);
      declarations.add(parent.parent);
    } else if (ts.isHeritageClause(parent)) found.implemented.add(node);
  };
  for (const declaration of declarations)
    for (const reference of referencesToType(facts, declaration, files)) follow(reference);
  return { ...found, declarations };
}

export function rewriteDerivedTypes(migration: Migration, derived: DerivedTypes): void {
  const { draft, layout, facts } = migration;
  const flattening = [...derived.selections].filter((one) => groupFieldsIn(facts, one).length > 1);
  for (const selection of derived.selections) {
    if (layout.unionName !== undefined && isUnionAlone(facts, selection))
      draft.replace(selection, layout.unionName);
    else rewriteSelection(migration, selection, flattening);
  }
  for (const lookup of derived.lookups) rewriteLookup(migration, lookup);
  for (const declaration of derived.interfaces) rewriteInterface(migration, declaration);
  for (const type of derived.implemented) {
    if (layout.discriminant !== undefined)
      draft.block(type, 'A class implements this type, and its flags are its own fields.', KEEP);
    else draft.replace(type, ['Pick<', rangeOf(type), ', keyof ', rangeOf(type), '>']);
  }
}

/** A name for the union without the shared fields, where the subject's own file selects just that. */
export function unionNameFor(
  facts: Facts,
  outline: Outline,
  { selections }: DerivedTypes,
): string | undefined {
  const isPlain =
    outline.typeParameters.length === 0 && outline.bases.length === 0 && outline.form !== 'inline';
  if (!isPlain || ![...selections].some((one) => isUnionAlone(facts, one))) return undefined;
  const { codebase, study } = facts;
  const words = new Set([
    ...wordsOf(codebase.text(study.subject.file)),
    ...neighbouringExports(codebase, study.subject),
  ]);
  return freeName([`${outline.name.replace(/State$/, '')}Status`, `${outline.name}Variant`], (name) =>
    words.has(name),
  );
}

function isUnionAlone(facts: Facts, selection: Reference): boolean {
  const { subject, group } = facts.study;
  const left = facts.checkerAt(selection)?.getTypeAtLocation(selection).getProperties() ?? [];
  return (
    selection.getSourceFile().fileName === subject.file &&
    selection.typeArguments?.[0]?.getText() === subject.name &&
    left.length === group.length &&
    left.every(({ name }) => facts.axisOf(name))
  );
}

function isReference(node: ts.Node): node is Reference {
  return ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node);
}

function nameOf(reference: Reference): ts.Node {
  return ts.isTypeReferenceNode(reference) ? reference.typeName : reference.expression;
}

function referencesToType(
  facts: Facts,
  declaration: ts.InterfaceDeclaration | ts.TypeAliasDeclaration,
  files: readonly string[],
): ts.Node[] {
  const { codebase } = facts;
  const { text: name } = declaration.name;
  const home = declaration.getSourceFile().fileName.toLowerCase();
  const holding = files.filter((file) => codebase.text(file).includes(name));
  const renamed = holding.flatMap((file) =>
    [...codebase.text(file).matchAll(/([\w$]+) as ([\w$]+)/g)].flatMap(([, from, to]) =>
      from === name && to ? [to] : [],
    ),
  );
  const isDefault =
    hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ||
    declaration.getSourceFile().text.includes(`export default ${name}`);
  const defaults = (isDefault ? files : []).flatMap((file) =>
    [...codebase.text(file).matchAll(/^import (?:type )?([\w$]+)/gm)].flatMap(([, local]) => local ?? []),
  );
  return [...new Set([name, ...renamed, ...defaults])].flatMap((spelled) =>
    (spelled === name ? holding : files.filter((file) => codebase.text(file).includes(spelled))).flatMap(
      (file) => {
        const source = codebase.source(file);
        return (source ? identifiersNamed(source.ast, spelled) : []).flatMap((identifier) => {
          const outer =
            ts.isQualifiedName(identifier.parent) || ts.isPropertyAccessExpression(identifier.parent)
              ? identifier.parent
              : identifier;
          if (!source || !isReference(outer.parent) || !mayDerive(outer.parent)) return [];
          const symbol = source.checker.getSymbolAtLocation(identifier);
          const target =
            symbol && symbol.flags & SymbolFlags.Alias ? source.checker.getAliasedSymbol(symbol) : symbol;
          return (target?.name === name || (isDefault && target?.name === 'default')) &&
            target.declarations.some(({ path }) => path.toLowerCase() === home)
            ? [outer.parent]
            : [];
        });
      },
    ),
  );
}

function mayDerive({ parent }: Reference): boolean {
  return (
    ts.isTypeNode(parent) ||
    ts.isHeritageClause(parent) ||
    ts.isTypeAliasDeclaration(parent) ||
    isReference(parent)
  );
}

/** The related fields that an `Omit` or a `Pick` leaves in. */
function groupFieldsIn(facts: Facts, selection: Reference): string[] {
  const keys = selection.typeArguments?.[1];
  const type = keys && facts.checkerAt(keys)?.getTypeFromTypeNode(keys);
  const named = (type?.isUnionType() ? type.getTypes() : [type]).flatMap((one) =>
    one?.isStringLiteralType() ? [one.value] : [],
  );
  const isPick = nameOf(selection).getText() === 'Pick';
  return facts.study.group.map(({ field }) => field).filter((field) => named.includes(field) === isPick);
}

function rewriteSelection(migration: Migration, selection: Reference, peers: readonly ts.Node[]): void {
  const { draft, layout, facts } = migration;
  const utility = nameOf(selection).getText();
  const left = groupFieldsIn(facts, selection);
  const flags = layout.replaced.map(({ field }) => field);
  const keys = selection.typeArguments?.[1];
  const written = keys && ts.isUnionTypeNode(keys) ? [...keys.types] : keys ? [keys] : [];
  const isFlag = (key: ts.Node): boolean =>
    ts.isLiteralTypeNode(key) && flags.includes(nameText(key.literal) ?? '');
  if (
    keys &&
    layout.discriminant !== undefined &&
    (written.some(isFlag) || (utility === 'Pick' && left.length > 1))
  ) {
    if (utility === 'Omit' && flags.some((flag) => left.includes(flag))) {
      return draft.block(selection, 'This type leaves out only some of the flags.', KEEP);
    }
    const tag = quoted(layout.discriminant, draft.editsAt(keys).manner);
    const others = written.filter((key) => !isFlag(key));
    const needsTag = !layout.reusesTag || (utility === 'Pick' && !left.includes(layout.discriminant));
    const codes = [...(needsTag ? [tag] : []), ...others.map(rangeOf)];
    draft.replace(keys, codes.length > 0 ? codes.map((code, at) => [at > 0 ? ' | ' : '', code]) : 'never');
  }
  if (left.length > 1 && layout.wrapper === undefined)
    draft.replace(nameOf(selection), distributive(migration, selection, utility, peers));
}

function rewriteLookup({ draft, layout, facts }: Migration, lookup: ts.IndexedAccessTypeNode): void {
  const field = ts.isLiteralTypeNode(lookup.indexType) ? nameText(lookup.indexType.literal) : undefined;
  const flag = layout.replaced.find((replaced) => replaced.field === field);
  if (flag) draft.replace(lookup, flag.optional ? `(${flag.type} | undefined)` : flag.type);
  else if (layout.wrapper !== undefined && field !== undefined && facts.axisOf(field)) {
    draft.replace(lookup.objectType, [
      rangeOf(lookup.objectType),
      `[${quoted(layout.wrapper, draft.editsAt(lookup).manner)}]`,
    ]);
  }
}

function rewriteInterface({ draft, layout }: Migration, declaration: ts.InterfaceDeclaration): void {
  const clause = declaration.heritageClauses?.[0];
  if (!clause || layout.wrapper !== undefined) return;
  const edits = draft.editsAt(declaration);
  const { name } = declaration;
  const isDefault = hasModifier(declaration, ts.SyntaxKind.DefaultKeyword);
  const modifiers = isDefault ? '' : { start: declaration.getStart(), end: name.pos - 'interface'.length };
  const bases = [...clause.types].map((type, at) => [at > 0 ? ' & ' : '', rangeOf(type)]);
  const body =
    declaration.members.length === 0
      ? ''
      : [' & ', { start: declaration.members.pos - 1, end: declaration.end }];
  const { semicolon } = edits.manner;
  const exported = isDefault ? `\n\nexport default ${name.text}${semicolon}` : '';
  draft.replace(declaration, [
    modifiers,
    'type ',
    { start: name.getStart(), end: clause.pos },
    ' = ',
    bases,
    body,
    semicolon,
    exported,
  ]);
}
