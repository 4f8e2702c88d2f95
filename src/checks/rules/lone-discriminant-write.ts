// Before:  this.job.phase = 'done';
// After:   this.job = { ...this.job, phase: 'done' };
import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { braced } from '../../migrate/text/manner';
import { mannerOf } from '../../migrate/text/manner-of';
import type { Source } from '../../project/codebase';
import { syntaxOf } from '../../syntax/file-syntax';
import {
  accessedName,
  constantOf,
  enclosingFunction,
  hasModifier,
  isAccess,
  isOperator,
  nameText,
  spelling,
  unwrap,
  walk,
} from '../../syntax/nodes';
import { inserting, replacing, type Hit, type Proposal } from '../check';
import { hasTag, listed, literalsOf, requiredOf, unionBy, type Union, propertyOf } from '../states';

interface Write {
  readonly node: ts.Expression;
  readonly owner: ts.Expression;
  readonly field: string;
  readonly value: ts.Expression;
}

export function loneDiscriminantWrite({ ast, checker }: Source): Hit[] {
  const { members, calls } = syntaxOf(ast);
  const nodes = [...[...members.values()].flat().map(({ parent }) => parent), ...(calls.get('assign') ?? [])];
  return [...new Set(nodes)]
    .flatMap(writesBy)
    .filter(({ owner, value }) => owner.kind !== ts.SyntaxKind.ThisKeyword && mayBeTag(value))
    .flatMap((write): Hit[] => {
      const union = unionAt(write, checker);
      const [tag, second] = union ? literalsOf(checker.getTypeAtLocation(write.value)) : [];
      if (!union || !tag || second) return [];
      const written = writtenWith(write);
      const before = union.variants.filter((variant) => !hasTag(variant, tag.value));
      const [lacking = []] = union.variants
        .filter((variant) => hasTag(variant, tag.value))
        .map(({ type }) =>
          requiredOf(type).filter(
            (name) => !written.has(name) && before.some((old) => !requiredOf(old.type).includes(name)),
          ),
        )
        .sort((a, b) => a.length - b.length);
      if (lacking.length === 0) return [];
      const message = `This write makes \`${spelling(write.owner)}\` the variant \`${tag.member?.name ?? tag.label}\` without its ${listed(lacking)}.`;
      return [
        {
          node: write.node,
          level: 'warning',
          message,
          fixes: () => [...writeWhole(write), ...lock(union, ast)],
        },
      ];
    });
}

/** `a.b = c`, and `Object.assign(a, { b: c })`. */
function writesBy(node: ts.Node): Write[] {
  if (ts.isBinaryExpression(node) && isOperator(node, ts.SyntaxKind.EqualsToken) && isAccess(node.left)) {
    return [
      { node, owner: unwrap(node.left.expression), field: accessedName(node.left) ?? '', value: node.right },
    ];
  }
  if (!ts.isCallExpression(node) || spelling(node.expression) !== 'Object.assign') return [];
  const [owner, patch, more] = node.arguments;
  if (!owner || !patch || more || !ts.isObjectLiteralExpression(patch) || ts.isObjectLiteralExpression(owner))
    return [];
  if (patch.properties.some(ts.isSpreadAssignment)) return [];
  return patch.properties.flatMap((property) => {
    const value = ts.isPropertyAssignment(property) ? property.initializer : node;
    return ts.isSpreadAssignment(property)
      ? []
      : { node, owner: unwrap(owner), field: nameText(property.name) ?? '', value };
  });
}

/** A literal, or what looks like a member of an enum. */
function mayBeTag(value: ts.Expression): boolean {
  return (constantOf(value)?.value ?? undefined) !== undefined || /^[A-Z]\w*\.\w+$/.test(spelling(value));
}

/** A cast gets a write past a narrowed type, so the declared type counts too. */
function unionAt({ owner, field }: Write, checker: Checker): Union | undefined {
  const narrowed = checker.getTypeAtLocation(owner);
  const union = unionBy(narrowed, field, checker);
  if (union || owner.parent.kind === ts.SyntaxKind.PropertyAccessExpression) return union;
  const symbol = checker.getSymbolAtLocation(owner);
  return symbol && unionBy(checker.getTypeOfSymbol(symbol), field, checker);
}

/** The fields of the same object that its function writes. */
function writtenWith({ node, owner }: Write): Set<string> {
  const fields = new Set<string>();
  walk(enclosingFunction(node) ?? node.getSourceFile(), (each) => {
    for (const write of writesBy(each))
      if (spelling(write.owner) === spelling(owner)) fields.add(write.field);
  });
  return fields;
}

/** Only for a field: a new object in a variable would not reach those who share the old one. */
function writeWhole({ node, owner, field, value }: Write): Proposal[] {
  if (!ts.isBinaryExpression(node) || !isAccess(owner)) return [];
  const literal = braced(
    `...${owner.getText()}, ${field}: ${value.getText()}`,
    mannerOf(node.getSourceFile().text),
  );
  return [
    {
      title: 'Assign the whole variant',
      edits: [replacing(node, `${owner.getText()} = ${literal}`)],
      revealsErrors: true,
    },
  ];
}

function lock({ tag, variants }: Union, ast: ts.SourceFile): Proposal[] {
  const fields = new Set(
    variants.flatMap(({ type }) => propertyOf(type, tag)?.declarations[0]?.resolve() ?? []),
  );
  const open = [...fields]
    .filter(ts.isPropertySignatureDeclaration)
    .filter(
      (field) =>
        field.getSourceFile().fileName === ast.fileName && !hasModifier(field, ts.SyntaxKind.ReadonlyKeyword),
    );
  const holder =
    open[0] &&
    ts.findAncestor(open[0], (node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node));
  if (!holder) return [];
  const edits = open.map(({ name }) => inserting(name.getStart(), 'readonly '));
  return [{ title: `Make ${tag} readonly`, edits, revealsErrors: true, changes: holder.name }];
}
