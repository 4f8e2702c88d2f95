import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { hasModifier } from '../../../syntax/nodes';
import type { Code } from '../../text/edits';
import { rangeOf } from '../../text/expressions';
import { indentAt } from '../../text/lines';
import { removeWithComments } from '../../text/lists';
import { hang, quoted } from '../../text/manner';
import { isIdentifierName } from '../../text/names';
import { choiceCode, type Spot } from '../../text/objects';
import { commentsAbove, commentsBeside, commentsOf } from '../../text/comments';
import { listsStatements } from '../../text/statements';
import type { Run } from '../state/change';
import { decide } from '../state/decide';
import { declareAbove, withAliasComments } from '../state/declare';
import { declarationsOf } from '../state/layout';
import { casesOf, NextState } from '../state/next-state';
import { isConstantChange } from '../state/runs';
import { after, fieldIn, isReplaced, lineAt, spotOf, type Scene } from '../state/scene';
import { build, type Built } from '../state/values';
import { isParameter, type Birth } from './birth';
import { visibilityOf, type ClassNames } from './names';
import { assigned } from './updates';

/** Declares the union and the field that holds it, in place of the group's fields, with the getters that stand for them. */
export function rewriteFields(
  scene: Scene,
  names: ClassNames,
  owner: ts.ClassLikeDeclaration,
  { initial }: Birth,
): void {
  const { draft, group, layout } = scene;
  const edits = draft.editsAt(owner);
  const { semicolon } = edits.manner;
  const properties = group.axes.filter((axis) => !isParameter(axis)).map(({ source }) => source.declaration);
  const constructor = [...owner.members].filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const computed = initial?.changes.findLast(
    (change) => change.given.kind === 'expression' && !isConstantChange(change),
  );
  const place =
    (computed && properties.includes(computed.node) ? computed.node : properties[0]) ?? constructor ?? owner;
  const spot = lineAt(spotOf(draft, place));
  const built = initial && firstState(scene, initial);
  const isInConstructor = group.axes.some(isParameter);

  const isReadonly = group.axes.every(({ source }) =>
    hasModifier(source.declaration, ts.SyntaxKind.ReadonlyKeyword),
  );
  const head = `${modifierFor(scene, names.field, names.visibility)}${isReadonly ? 'readonly ' : ''}${names.field}: ${names.type}`;
  const field = [built && !isInConstructor ? initialised(head, built, spot) : head, semicolon];
  if (properties.includes(place)) {
    edits.replace(
      {
        start: commentsAbove(place)[0]?.start ?? place.getStart(),
        end: commentsBeside(place).at(-1)?.end ?? place.end,
      },
      field,
    );
  } else {
    edits.insert(commentsAbove(place)[0]?.start ?? place.getStart(), [field, `\n\n${spot.indent}`]);
  }
  for (const property of properties) if (property !== place) removeWithComments(edits, property);
  for (const { source } of group.axes.filter(isParameter)) {
    const name = ts.isParameterDeclaration(source.declaration) ? source.declaration.name : source.declaration;
    edits.remove({ start: source.declaration.getStart(), end: name.getStart() });
  }
  if (built && isInConstructor && constructor?.body) startConstructor(scene, names, constructor.body, built);

  const last =
    constructor ??
    owner.members.findLast(
      (member) =>
        ts.isPropertyDeclaration(member) &&
        (member === place || !properties.includes(member)) &&
        !isMethodLike(member),
    ) ??
    place;
  const members = [
    ...group.axes.filter((axis) => names.getters.has(axis)).map((axis) => getterFor(scene, names, axis)),
    ...snapshotFor(scene, names),
  ];
  edits.insert(
    commentsBeside(last).at(-1)?.end ?? last.end,
    members.map((text) => hang(`\n\n${text}`, spot.indent)),
  );
  const statement = ts.findAncestor(owner, (above) => listsStatements(above.parent)) ?? owner;
  declareAbove(draft, statement, [withAliasComments(group, declarationsOf(group.outline, layout))]);
  if (group.axes.some((axis) => visibilityOf(axis) === 'public'))
    draft.notes.add(
      'The public fields stay readable through getters. They can no longer be assigned one by one.',
    );
}

function firstState(scene: Scene, initial: Run): Built | undefined {
  const { node } = initial.changes[0];
  const cases = casesOf(scene, initial, 'first');
  const decision = decide(scene.group, scene.layout, initial, cases);
  if (decision)
    return build(scene, initial, { current: '', isCautious: false }, (materials) =>
      new NextState(scene, initial, materials).decided(decision, cases),
    );
  scene.draft.block(
    node,
    'The first state depends on too many cases to write out.',
    'Migrate fewer fields at a time.',
  );
  return undefined;
}

function initialised(head: string, { choice, hoisted }: Built, spot: Spot): Code {
  if (hoisted.size === 0) return assigned(head, choice, spot);
  const { indent, semicolon } = spot.edits.manner;
  const deeper = lineAt(spot, spot.indent + indent);
  const lines = [
    ...[...hoisted.values()].map((line) => line(deeper.indent)),
    ['return ', choiceCode(choice, after(deeper, 'return '))],
  ];
  return [
    head,
    ' = (() => {',
    lines.map((line) => [`\n${deeper.indent}`, line, semicolon]),
    `\n${spot.indent}})()`,
  ];
}

/** A parameter property is assigned first thing in the constructor, and so is the state that takes its place. */
function startConstructor(
  { draft }: Scene,
  names: ClassNames,
  body: ts.Block,
  { choice, hoisted }: Built,
): void {
  const edits = draft.editsAt(body);
  const outer = indentAt(edits.text, body.parent.getStart());
  const spot = lineAt({ edits, before: '', indent: outer + edits.manner.indent });
  const lines = [
    ...[...hoisted.values()].map((line) => line(spot.indent)),
    assigned(`this.${names.field}`, choice, spot),
  ];
  const code = lines.map((line) => [`\n${spot.indent}`, line, edits.manner.semicolon]);
  const superCall = body.statements.find((statement) => /^super\s*\(/.test(statement.getText()));
  if (body.getText().replaceAll(/\s/g, '') === '{}') edits.replace(rangeOf(body), ['{', code, `\n${outer}}`]);
  else edits.insert(superCall?.end ?? body.getStart() + 1, code);
}

function isMethodLike({ initializer }: ts.PropertyDeclaration): boolean {
  return initializer !== undefined && initializer.getText().includes('=>');
}

function getterFor(scene: Scene, names: ClassNames, axis: FieldAxis): string {
  const { draft, group, layout } = scene;
  const edits = draft.editsAt(axis.source.declaration);
  const { manner } = edits;
  const { declaration } = axis.source;
  // The `!` of `socket!: Socket` moves here, for the code that relied on it.
  const isAsserted =
    ts.isPropertyDeclaration(declaration) &&
    declaration.postfixToken?.kind === ts.SyntaxKind.ExclamationToken;
  const whole = isReplaced(layout, axis)
    ? 'boolean'
    : isAsserted
      ? group.fieldOf(axis).type
      : group.typeOf(axis);
  const visibility = visibilityOf(axis);
  const { above, beside } =
    visibility === 'public' && !isParameter(axis)
      ? commentsOf(axis.source.declaration)
      : { above: [], beside: '' };
  const name = isIdentifierName(axis.field.replace('#', '')) ? axis.field : quoted(axis.field, manner);
  const value = edits.textOf(fieldIn(scene, `this.${names.field}`, axis, manner).code);
  const lines = [
    `${modifierFor(scene, name, visibility)}get ${name}(): ${whole} {`,
    `${manner.indent}return ${value}${isAsserted && !isReplaced(layout, axis) ? '!' : ''}${manner.semicolon}`,
    '}',
  ];
  return [...above, ...(beside ? [beside] : []), ...lines].join('\n');
}

function snapshotFor(scene: Scene, names: ClassNames): string[] {
  if (names.snapshot === undefined) return [];
  const { indent, semicolon } = scene.group.outline.manner;
  const head = `${modifierFor(scene, names.snapshot, names.visibility)}${names.snapshot}(): ${names.type} {`;
  return [
    [
      '/** The state, free of what the compiler has concluded from earlier code. */',
      head,
      `${indent}return this.${names.field}${semicolon}`,
      '}',
    ].join('\n'),
  ];
}

function modifierFor({ group }: Scene, name: string, visibility: string): string {
  const saysPublic = group.axes.some(({ source }) =>
    hasModifier(source.declaration, ts.SyntaxKind.PublicKeyword),
  );
  return name.startsWith('#') || (visibility === 'public' && !saysPublic) ? '' : `${visibility} `;
}
