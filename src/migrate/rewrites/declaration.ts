// Before:  interface Result { ok: boolean; value?: number; error?: string }
// After:   type Result = { ok: true; value: number } | { ok: false; error: string };
import * as ts from 'typescript/ast';
import { hasModifier } from '../../syntax/nodes';
import { declarationParts } from '../declaration-parts';
import type { Migration } from '../migration';
import { rangeOf } from '../text/expressions';
import { indentAt } from '../text/lines';
import { removeWithComments } from '../text/lists';
import { hang } from '../text/manner';
import { printUnion } from '../union/print-union';
import { guardsText } from '../union/guards';

/** Writes the union in place of the flat type, and returns its text. */
export function rewriteDeclaration({ draft, outline, layout, facts }: Migration): string {
  const { subject, group } = facts.study;
  const { declaration } = subject;
  const { named, merged } = declarationParts(subject);
  const edits = draft.editsAt(declaration);
  const indent = indentAt(edits.text, declaration.getStart());
  const isDefault = named !== undefined && hasModifier(named, ts.SyntaxKind.DefaultKeyword);
  const before = edits.text.slice(
    declaration.getStart() -
      declaration.getSourceFile().getLineAndCharacterOfPosition(declaration.getStart()).character,
    declaration.getStart(),
  );
  const manner = { ...outline.manner, width: outline.manner.width - indent.length };
  const { main, supporting, baseName } = printUnion(
    { ...outline, manner, ...(isDefault && { modifiers: '' }) },
    layout,
    before.trimStart(),
  );
  const union = [main, ...supporting, ...guardsText(outline, layout)];

  if (named) {
    const exported = isDefault ? [`export default ${outline.name}${manner.semicolon}`] : [];
    edits.replace(rangeOf(named), hang([...union, ...exported].join('\n\n'), indent));
  } else {
    writeInline(draft, declaration, main, supporting);
  }
  for (const other of merged) {
    edits.replace(rangeOf(other.name), baseName ?? outline.name);
    for (const { source } of group)
      if (source.declaration.parent === other) removeWithComments(edits, source.declaration);
  }
  return union.join('\n\n').trim();
}

function writeInline(
  draft: Migration['draft'],
  literal: ts.Node,
  type: string,
  supporting: readonly string[],
): void {
  const edits = draft.editsAt(literal);
  const indent = indentAt(edits.text, literal.getStart());
  const { parent } = literal;
  const isBroken = type.startsWith('\n');
  const statement = ts.findAncestor(literal, (above) => ts.isSourceFile(above.parent));
  if (statement && supporting.length > 0) edits.insert(statement.end, `\n\n${supporting.join('\n\n')}`);
  if (
    ts.isArrayTypeNode(parent) ||
    ts.isTypeOperatorNode(parent) ||
    (isBroken && ts.isUnionTypeNode(parent))
  ) {
    edits.replace(rangeOf(literal), hang(isBroken ? `(${type}\n)` : `(${type.trim()})`, indent));
  } else if (isBroken) {
    const isLastArgument = edits.text[literal.end] === '>';
    const start =
      literal.getStart() -
      (/[ \t]*$/.exec(edits.text.slice(literal.pos, literal.getStart()))?.[0].length ?? 0);
    const text = hang(type + (isLastArgument ? '\n' : ''), indent) + (isLastArgument ? indent : '');
    edits.replace({ start, end: literal.end }, edits.text[start - 1] === '\n' ? text.slice(1) : text);
  } else {
    edits.replace(rangeOf(literal), hang(type.trim(), indent));
  }
}
