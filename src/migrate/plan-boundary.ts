import * as ts from 'typescript/ast';
import type { Study } from '../evidence/study';
import type { Choices, Plan } from '../model/plan';
import { RowSpace } from '../model/rows';
import type { Codebase } from '../project/codebase';
import { ancestors, hasModifier } from '../syntax/nodes';
import { placeOf } from '../syntax/place';
import type { Draft } from './draft';
import type { Outline } from './outline';
import { commentsBeside } from './text/comments';
import { indentAt } from './text/lines';
import { hang } from './text/manner';
import { boundaryText, converterNames } from './union/boundary';
import { absentValues, isTwoValued } from './union/field-tests';
import type { Layout } from './union/layout';
import { describeRow } from './union/revisions';
import { blocked, planOf, settle } from './verify/settle';
import type { Verifier } from './verify/verifier';

/** Adds a domain union and its converters below the flat type. No existing code changes. */
export function planBoundary(
  codebase: Codebase,
  study: Study,
  outline: Outline,
  layout: Layout,
  verifier: Verifier,
): Plan {
  const { declaration, file } = study.subject;
  const { text } = declaration.getSourceFile();
  const options = codebase.source(file)?.options;
  const indent = indentAt(text, declaration.getStart());
  // Nothing calls the new functions yet, which the compiler allows of exports alone.
  const mustExport = options?.noUnusedLocals === true && isAtTopOfModule(declaration);
  const flat: Outline = {
    ...outline,
    modifiers: mustExport ? 'export ' : outline.modifiers,
    manner: { ...outline.manner, width: outline.manner.width - indent.length },
  };
  const { parse, flatten } = converterNames(flat);
  const union = boundaryText(flat, layout, {
    isExact: options?.exactOptionalPropertyTypes === true,
    isLoose: (options?.strictNullChecks ?? options?.strict) === false,
  }).join('\n\n');
  const draft = settle(codebase, verifier, {
    write(attempt) {
      const end = commentsBeside(declaration).at(-1)?.end ?? declaration.end;
      attempt.editsAt(declaration).insert(end, hang(`\n\n${union}`, indent));
      importEnums(attempt, study);
      return true;
    },
  });
  const space = new RowSpace(study.group);
  const notes = [
    `\`${outline.name}\` and its uses stay as they are. Call \`${parse}\` where a value comes in, and \`${flatten}\` where one goes out.`,
    ...study.analysis.leaks
      .filter(({ when }) =>
        space.overlaps(
          [when],
          layout.members.map((member) => member.when),
        ),
      )
      .map(
        ({ when, warning }) => `\`${parse}\` accepts the leak ${describeRow(study.group, when)}. ${warning}`,
      ),
    ...layout.replaced
      .filter((flag) => isTwoValued(flag) && absentValues(flag).length > 0 && union.includes(`${flag.key}: `))
      .map(({ field }) => `\`${flatten}\` writes \`${field}: false\` where \`${field}\` held nothing.`),
  ];
  for (const note of notes) draft.notes.add(note);
  return planOf(draft, 'boundary', union);
}

/** Converters and type guards are functions that name the type, and stand beside it. */
export function refuseWithoutRoom({ subject }: Study, { style, guards }: Choices): Plan | undefined {
  if (style !== 'boundary' && !guards) return undefined;
  const { declaration, nameNode } = subject;
  const adds = style === 'boundary' ? 'The boundary style adds functions' : 'Type guards are functions';
  const otherwise = style === 'boundary' ? 'use the keep style' : 'do without the guards';
  const refuse = (where: string, remedy: string): Plan =>
    blocked(style === 'auto' ? 'keep' : style, [
      {
        place: placeOf(nameNode),
        reason: `${adds} beside the type, which ${where}.`,
        remedy: `${remedy}, or ${otherwise}.`,
      },
    ]);
  if (ts.isTypeLiteralNode(declaration)) return refuse('has no name', 'Give it a name');
  const isAmbient =
    declaration.getSourceFile().isDeclarationFile ||
    [declaration, ...ancestors(declaration)].some((node) => hasModifier(node, ts.SyntaxKind.DeclareKeyword));
  return isAmbient ? refuse('is declared where no code can stand', 'Move it to a module') : undefined;
}

function isAtTopOfModule({ parent }: ts.Node): boolean {
  return ts.isSourceFile(parent) && ts.isExternalModule(parent);
}

/** The check compares a field with its enum's members, so an enum that came in as a type must come as a value. */
function importEnums(draft: Draft, { subject, group }: Study): void {
  const enums = group.flatMap(({ source }) =>
    source.domain.literals.flatMap(({ member }) => member?.enumName ?? []),
  );
  const edits = draft.editsAt(subject.declaration);
  const withoutKeyword = (node: ts.Node): void => {
    const start = node.getStart();
    edits.remove({ start, end: start + (/^type\s+/.exec(node.getText())?.[0].length ?? 0) });
  };
  for (const { importClause } of subject.declaration
    .getSourceFile()
    .statements.filter(ts.isImportDeclaration)) {
    const list = importClause?.namedBindings;
    const elements = list && ts.isNamedImports(list) ? [...list.elements] : [];
    const needed = elements.filter(({ name }) => enums.includes(name.text));
    if (!importClause || needed.length === 0) continue;
    for (const { name } of needed)
      draft.notes.add(`The check needs \`${name.text}\` at run time, so its module is loaded.`);
    if (importClause.phaseModifier !== ts.SyntaxKind.TypeKeyword) {
      needed.filter(({ isTypeOnly }) => isTypeOnly).forEach(withoutKeyword);
      continue;
    }
    withoutKeyword(importClause);
    for (const other of elements) if (!needed.includes(other)) edits.insert(other.getStart(), 'type ');
  }
}
