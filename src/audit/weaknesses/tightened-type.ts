// Before:  interface Task { status: string }           { status: 'opened' }
// After:   interface Task { status: 'open' | 'done' }  { status: 'open' }
import * as ts from 'typescript/ast';
import { nameText } from '../../syntax/nodes';
import type { Diagnosis, Suspicion } from '../diagnosis';
import { declarationsAt, gistOf, pathOf, type Edit } from '../edit';
import { rewrite, type Rewrite } from '../past/past';
import { code, type WeaknessId } from '../report';
import { isField, nameOf } from './declared';

type Typed = ts.PropertySignatureDeclaration | ts.PropertyDeclaration | ts.ParameterDeclaration;
type Alias = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** The fix itself makes a type stricter. That is its cause where the new type rejects code that the fix changed. */
export function tightenedTypes(edit: Edit): Suspicion[] {
  return edit.touched.flatMap((added): Suspicion[] => {
    if (!isTyped(added) && !isAlias(added)) return [];
    const [old, namesake] = declarationsAt(edit.before, pathOf(added));
    const kind =
      old && !namesake && gistOf(old) !== gistOf(added) ? tighteningOf(old, added, edit) : undefined;
    if (!old || !kind) return [];
    const name = isAlias(old) ? old.name.text : nameOf(old);
    const diagnose: Suspicion['diagnose'] = ({ changed }): Diagnosis => ({
      kind,
      name,
      declaration: old,
      invalidState: `The code holds a value that ${code(old.getText())} allows, and that is never meant.`,
      weakness: `${code(name)} was declared as ${code(old.getText())}.`,
      stricterDesign: `The fix made it ${code(added.getText())}.`,
      benefit: 'The same mistake no longer compiles.',
      trial: {
        change: `the fix's own type for ${code(name)}`,
        rewrites: [rewrite(old, added.getText()), newTypes(edit)],
        sites: changed(),
      },
    });
    const lines = added.getText().split('\n').length + 1;
    return [{ added, symptom: 'value', word: nameText(added.name) ?? '', lines, spansFiles: true, diagnose }];
  });
}

function tighteningOf(old: ts.Node, now: Typed | Alias, { after }: Edit): WeaknessId | undefined {
  const type = ts.isInterfaceDeclaration(now) ? undefined : now.type;
  const members = type ? membersOf(type, after) : [];
  const wasObject =
    ts.isInterfaceDeclaration(old) || (ts.isTypeAliasDeclaration(old) && ts.isTypeLiteralNode(old.type));
  if (wasObject) return members.length > 1 ? 'invalid-combination' : undefined;
  if (!type || !(isTyped(old) || ts.isTypeAliasDeclaration(old)) || !old.type) return undefined;
  const [before, texts] = [membersOf(old.type, old.getSourceFile()).map(gistOf), members.map(gistOf)];
  if (before.includes('any')) return texts.includes('any') ? undefined : 'any-workaround';
  const lost = before.filter((text) => !texts.includes(text));
  const gained = members.filter((member) => !before.includes(gistOf(member)));
  const isLiteral = (member: ts.Node): boolean => ts.isLiteralTypeNode(member) && gistOf(member) !== 'null';
  if (gained.length > 0)
    return lost.includes('string') && gained.every(isLiteral) ? 'broad-union' : undefined;
  if (lost.some((text) => !/^(null|undefined)$/.test(text))) return 'broad-union';
  return lost.length > 0 || (isOptional(old) && !isOptional(now) && isField(old))
    ? 'loose-optional'
    : undefined;
}

/** The members of a union, through the file's own aliases. */
function membersOf(type: ts.TypeNode, file: ts.SourceFile, seen: readonly ts.Node[] = []): ts.TypeNode[] {
  if (ts.isUnionTypeNode(type)) return type.types.flatMap((member) => membersOf(member, file, seen));
  const alias = [...file.statements]
    .filter(ts.isTypeAliasDeclaration)
    .find(({ name }) => name.text === type.getText());
  return alias && ts.isUnionTypeNode(alias.type) && !seen.includes(alias)
    ? membersOf(alias.type, file, [...seen, alias])
    : [type];
}

/** The types that the fix adds, which the stricter one may name. */
function newTypes({ before, after }: Edit): Rewrite {
  const added = [...after.statements]
    .filter(isAlias)
    .filter(({ name }) => declarationsAt(before, [name.text]).length === 0);
  return {
    file: before.fileName,
    start: before.end,
    end: before.end,
    text: added.map((each) => `\n${each.getText()}`).join(''),
  };
}

function isOptional(node: ts.Node): boolean {
  return /^[^:]*\?\s*:/.test(node.getText());
}

function isTyped(node: ts.Node): node is Typed {
  return (isField(node) || ts.isParameterDeclaration(node)) && ts.isIdentifier(node.name);
}

function isAlias(node: ts.Node): node is Alias {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}
