// Before:  const { isFetching: busy, isReady, rows } = page;
// After:   const { status, rows } = page;
import * as ts from 'typescript/ast';
import type { Binding } from '../../evidence/use';
import { append } from '../../syntax/file-syntax';
import { constantOf, enclosingFunction, hasModifier } from '../../syntax/nodes';
import { KEEP, type Migration } from '../migration';
import { isReassigned } from '../reason/effects';
import type { Code } from '../text/edits';
import { rangeOf } from '../text/expressions';
import { removeItems } from '../text/lists';
import { capitalised } from '../text/names';
import { pathTo, type TagTest } from './tag-test';

/** Takes out the discriminant in place of the flags. Returns, for each pattern, the variables that hold it. */
export function rewritePatterns(migration: Migration): Map<ts.Node, TagTest['read']> {
  const patterns = new Map<ts.ObjectBindingPattern, Binding[]>();
  for (const use of migration.facts.study.uses) {
    if (use.kind !== 'binding' || !ts.isObjectBindingPattern(use.node.parent)) continue;
    append(patterns, use.node.parent, use);
  }
  return new Map(
    [...patterns].map(([pattern, bindings]) => [pattern, rewritePattern(migration, pattern, bindings)]),
  );
}

function rewritePattern(
  migration: Migration,
  pattern: ts.ObjectBindingPattern,
  bindings: readonly Binding[],
): TagTest['read'] {
  const { draft, layout, facts } = migration;
  const flags = bindings.filter((binding) => layout.replaced.some(({ field }) => field === binding.field));
  const moving = layout.wrapper === undefined ? flags : bindings.filter(({ field }) => facts.axisOf(field));
  checkPattern(migration, pattern, flags, moving);

  const isNested = layout.members.some(({ parent }) => parent !== undefined);
  const fields =
    flags.length === 0 ? [] : [layout.discriminant ?? '', ...(isNested ? [layout.subDiscriminant] : [])];
  const variables = new Map(fields.map((field) => [field, variableFor(migration, field, pattern)]));
  const [first, ...others] = moving;
  if (first && layout.bare && layout.wrapper === undefined) {
    draft.replace(pattern, [...variables.values()].join());
  } else if (first) {
    const tags = [...variables].map(([field, name]) => {
      const key = pathTo(layout, field).at(-1);
      return key === name ? name : `${key}: ${name}`;
    });
    const data = moving
      .filter((binding) => !flags.includes(binding))
      .map(({ node }) => draft.editsAt(node).textOf(rangeOf(node)));
    const { braceSpace } = draft.editsAt(pattern).manner;
    const list = [...tags, ...data].join(', ');
    const code: Code =
      layout.wrapper === undefined || layout.bare
        ? list
        : `${layout.wrapper}: {${braceSpace}${list}${braceSpace}}`;
    draft.replace(first.node, code);
    removeItems(draft.editsAt(pattern), [...pattern.elements], new Set(others.map(({ node }) => node)));
  }
  return (field) => variables.get(field) ?? field;
}

function checkPattern(
  { draft, layout }: Migration,
  pattern: ts.ObjectBindingPattern,
  flags: readonly Binding[],
  moving: readonly Binding[],
): void {
  const rest = pattern.elements.find((element) => element.dotDotDotToken);
  const needed = layout.replaced.length + (layout.wrapper === undefined ? 0 : layout.kept.length);
  if (rest && (moving.length < needed || flags.length === 0)) {
    draft.block(
      rest,
      'The rest of this pattern would hold other fields than it does now.',
      'Name every flag in the pattern, or use the keep style.',
    );
  }
  const statement = ts.findAncestor(pattern, (above) => ts.isStatement(above));
  const isExported =
    statement !== undefined &&
    ts.isVariableStatement(statement) &&
    hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  for (const { node, field, reads } of flags) {
    if (isReassigned(node) || isExported || reads.some((read) => ts.isExportSpecifier(read.node.parent))) {
      draft.block(
        node,
        `The variable that holds \`${field}\` is assigned again or exported.`,
        'Copy the flag into a variable of its own first.',
      );
    } else if (node.initializer && !constantOf(node.initializer)) {
      draft.block(node, `\`${field}\` has a computed default.`, KEEP);
    }
  }
}

function variableFor({ draft }: Migration, field: string, pattern: ts.ObjectBindingPattern): string {
  const { parent } = pattern;
  const holder = ts.isVariableDeclaration(parent)
    ? parent.initializer
    : ts.isBindingElement(parent)
      ? parent.propertyName
      : undefined;
  const stem = /[a-z_$][\w$]*$/i.exec(holder?.getText() ?? '')?.[0] ?? 'current';
  return draft.newVariable(enclosingFunction(pattern) ?? pattern.getSourceFile(), [
    field,
    stem + capitalised(field),
  ]);
}
