// Before:  const { isFetching: busy, isReady, rows } = page;
// After:   const { status, rows } = page;
import * as ts from 'typescript/ast';
import type { Binding } from '../../evidence/use';
import { append } from '../../syntax/file-syntax';
import { constantOf, enclosingFunction, hasModifier, nameText } from '../../syntax/nodes';
import { KEEP, type Migration } from '../migration';
import { isReassigned } from '../reason/effects';
import { braced } from '../text/manner';
import { rangeOf } from '../text/expressions';
import { removeItems } from '../text/lists';
import { capitalised } from '../text/names';
import { pathTo } from './tag-test';

/** The patterns that take fields out of the subject. They are rewritten once it is known which tags their code reads. */
export class Patterns {
  private readonly bindings = new Map<ts.ObjectBindingPattern, Binding[]>();
  private readonly variables = new Map<ts.Node, Map<string, string>>();

  constructor(private readonly migration: Migration) {
    for (const use of migration.facts.study.uses) {
      if (use.kind === 'binding' && ts.isObjectBindingPattern(use.node.parent))
        append(this.bindings, use.node.parent, use);
    }
  }

  /** The variable that holds one of the added fields. */
  variableOf(pattern: ts.ObjectBindingPattern, field: string): string {
    const own = this.variables.get(pattern) ?? new Map<string, string>();
    const name =
      own.get(field) ?? this.boundName(pattern, field) ?? variableFor(this.migration, field, pattern);
    this.variables.set(pattern, own.set(field, name));
    return name;
  }

  private boundName(pattern: ts.ObjectBindingPattern, field: string): string | undefined {
    const bound = this.bindings.get(pattern)?.find((binding) => binding.field === field)?.node;
    return this.migration.layout.reusesTag && bound && !isReassigned(bound)
      ? nameText(bound.name)
      : undefined;
  }

  rewrite(): void {
    for (const [pattern, bindings] of this.bindings) this.rewritePattern(pattern, bindings);
  }

  private rewritePattern(pattern: ts.ObjectBindingPattern, bindings: readonly Binding[]): void {
    const { draft, layout, facts } = this.migration;
    const flags = bindings.filter((binding) => layout.replaced.some(({ field }) => field === binding.field));
    const moving = layout.wrapper === undefined ? flags : bindings.filter(({ field }) => facts.axisOf(field));
    checkPattern(this.migration, pattern, flags, moving);
    const [first, ...others] = moving;
    if (!first) return;
    if (this.boundName(pattern, layout.discriminant ?? '') !== undefined)
      return removeItems(
        draft.editsAt(pattern),
        [...pattern.elements],
        new Set(moving.map(({ node }) => node)),
      );
    const hasRest = pattern.elements.some((element) => element.dotDotDotToken);
    if (flags.length > 0 && (hasRest || !this.variables.has(pattern)))
      this.variableOf(pattern, layout.discriminant ?? '');
    if (hasRest && layout.members.some(({ parent }) => parent))
      this.variableOf(pattern, layout.subDiscriminant);
    const variables = [...(this.variables.get(pattern) ?? [])];
    if (layout.bare && layout.wrapper === undefined)
      return draft.replace(
        pattern,
        variables.map(([, name]) => name),
      );

    const edits = draft.editsAt(pattern);
    const tags = variables.map(([field, name]) => {
      const key = pathTo(layout, field).at(-1);
      return key === name ? name : `${key}: ${name}`;
    });
    const data = moving
      .filter((binding) => !flags.includes(binding))
      .map(({ node }) => edits.textOf(rangeOf(node)));
    const list = [...tags, ...data].join(', ');
    draft.replace(
      first.node,
      layout.wrapper === undefined || layout.bare ? list : `${layout.wrapper}: ${braced(list, edits.manner)}`,
    );
    removeItems(edits, [...pattern.elements], new Set(others.map(({ node }) => node)));
  }
}

function checkPattern(
  { draft, layout }: Migration,
  pattern: ts.ObjectBindingPattern,
  flags: readonly Binding[],
  moving: readonly Binding[],
): void {
  const rest = pattern.elements.find((element) => element.dotDotDotToken);
  const needed = layout.replaced.length + (layout.wrapper === undefined ? 0 : layout.kept.length);
  const takesTag =
    layout.reusesTag &&
    !pattern.elements.some((one) => nameText(one.propertyName ?? one.name) === layout.discriminant);
  if (rest && moving.length > 0 && (moving.length < needed || takesTag)) {
    draft.block(
      rest,
      'The rest of this pattern would hold other fields than it does now.',
      'Name every flag in the pattern, or use the keep style.',
    );
  }
  const given = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  if (
    (layout.wrapper !== undefined || layout.bare) &&
    moving.length > 0 &&
    /(\?\?|\|\|)\s*\{\s*\}/.test(given?.getText() ?? '')
  )
    draft.block(
      pattern,
      'The empty object here has no state to read in this shape.',
      'Keep the state an object, with the shared fields in a base type.',
    );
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
