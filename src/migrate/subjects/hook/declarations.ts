import * as ts from 'typescript/ast';
import { isAccess, isFunction, walk } from '../../../syntax/nodes';
import { declarationOf, referencesTo } from '../../../syntax/scopes';
import { isPure } from '../../reason/effects';
import { readerOf } from '../../rewrites/tag-test';
import type { Code } from '../../text/edits';
import { indentAt, startsLine, withItsLines } from '../../text/lines';
import { braced, fits } from '../../text/manner';
import { capitalised, uncapitalised } from '../../text/names';
import type { Spot } from '../../text/objects';
import { tagsOf } from '../../union/layout';
import { withOwnComments } from '../comments';
import { evaluatedBy, type Run } from '../state/change';
import { casesOf } from '../state/next-state';
import { after, fieldIn, flagTest, isReplaced, lineAt, spotOf, type Scene } from '../state/scene';
import { ACTION, type Hook, type Hooks } from './find';
import type { HookNames } from './names';
import { buildUpdate, callWith, setterCall } from './updates';

/** Puts one `useState` in place of the group's, followed by the variables and setters that the code still needs. */
export function rewriteDeclarations(scene: Scene, names: HookNames, hooks: Hooks, initial: Run): void {
  const { draft } = scene;
  const place = placeFor(scene, hooks);
  const built = place && buildUpdate(scene, names, initial, casesOf(scene, initial, 'first'));
  if (!place || !built) return;
  const spot = lineAt(spotOf(draft, place.statement));
  const { edits, indent } = spot;
  const variables = variableLines(scene, names, hooks, place, spot);
  const gap = place.value.parent.getText().startsWith('[ ') ? ' ' : '';
  const isSet = hooks.calls.length > 0 || hooks.all.some(({ handedOut }) => handedOut);
  const pair = `[${gap}${variables.length > 0 ? names.state : ''}${isSet ? `, ${names.setter}` : ''}${gap}]`;
  const lines = [
    ...[...built.hoisted.values()].map((line) => line(indent)),
    callWith(`const ${pair} = ${place.call.expression.getText()}<${names.type}>(`, '', built, spot),
    ...variables,
    ...hooks.all.flatMap((hook) => setterLines(scene, names, hook, spot)),
  ];
  edits.replace(
    withOwnComments(place.statement),
    lines.map((line, at) => [at > 0 ? `\n${indent}` : '', line, edits.manner.semicolon]),
  );
  for (const { statement } of hooks.all)
    if (statement !== place.statement) edits.remove(withItsLines(edits.text, withOwnComments(statement)));
  names.declare();
}

/** The first declaration, where the later first values can be computed there. Otherwise the last. */
function placeFor({ draft, quiet }: Scene, { all }: Hooks): Hook | undefined {
  const canGather = (place: Hook): boolean =>
    all.every((hook) => {
      const [from, to] = [hook, place].map(({ statement }) => statement).toSorted((a, b) => a.pos - b.pos);
      const value = evaluatedBy(hook.initial);
      const between =
        from && to && ts.isBlock(from.parent)
          ? from.parent.statements.filter(
              ({ pos, end }) =>
                pos >= from.end && end <= to.pos && !all.some(({ statement }) => statement.pos === pos),
            )
          : [];
      if (
        value &&
        !isPure(value) &&
        !between.every(
          (statement) => quiet.holds(statement) || /\buse(State|Ref)\b/.test(statement.getText()),
        )
      )
        return false;
      const declared = [hook.value, hook.setter].flatMap((local) => (local ? referencesTo(local) : []));
      const isUsedEarly =
        hook.statement.pos < place.statement.pos && declared.some(({ pos }) => pos < place.statement.end);
      return !isUsedEarly && !usesLocalFrom(hook.call, place.statement.pos, all);
    });
  const place = [all[0], all.at(-1)].find((hook) => hook && canGather(hook));
  const last = all.at(-1);
  if (!place && last) {
    draft.block(
      last.statement,
      'The first values cannot be computed in one place: they depend on each other, or on the code between them.',
      'Move the related `useState` calls next to each other, with first values that stand alone.',
    );
  }
  return place;
}

/** Whether some code uses one of the group's variables, or one that is declared after an offset. */
function usesLocalFrom(call: ts.CallExpression, offset: number, all: readonly Hook[]): boolean {
  const fn = ts.findAncestor(call, isFunction);
  let found = false;
  walk(call, (node) => {
    const isName = ts.isIdentifier(node) && !(isAccess(node.parent) && node.parent.expression !== node);
    const local = isName ? declarationOf(node) : undefined;
    if (!local || ts.isFunctionDeclaration(local) || ts.findAncestor(local.parent, isFunction) !== fn) return;
    found ||= local.pos >= offset || all.some(({ value }) => value === local);
  });
  return found;
}

/** Taken out together, the variables narrow each other. Where that breaks the code, each is read on its own. */
function variableLines(
  scene: Scene,
  names: HookNames,
  { all }: Hooks,
  place: Hook,
  { edits, indent }: Spot,
): Code[] {
  const { draft, layout, group } = scene;
  const { manner } = edits;
  const read = all.filter(({ value }) => referencesTo(value).length > 0).map(({ axis }) => axis);
  const flags = read.filter((axis) => isReplaced(layout, axis));
  const data = read.filter((axis) => !flags.includes(axis));
  if (data.length === 0 || draft.attempts.pick(place.value, ['together', 'apart'], 'distant') === 'apart') {
    return read.map((axis) => [`const ${axis.field} = `, fieldIn(scene, names.state, axis, manner).code]);
  }
  const tags =
    flags.length === 0
      ? []
      : [...new Set(layout.members.flatMap((member) => tagsOf(layout, member).map(([field]) => field)))];
  const stem = uncapitalised(group.outline.name.replace(/State$/, ''));
  const tagNames = new Map(
    tags.map((tag) => [
      tag,
      draft.newVariable(group.study.subject.declaration, [tag, stem + capitalised(tag)]),
    ]),
  );
  const tests = flags.map((axis): Code => [
    `const ${axis.field} = `,
    flagTest(layout, (field) => tagNames.get(field) ?? readerOf(layout, names.state)(field), axis, manner)
      .code,
  ]);
  const used = [...tagNames].filter(([, name]) =>
    tests.some((test) => edits.textOf(test).includes(`${name} `)),
  );
  const bound = [
    ...used.map(([tag, name]) => (tag === name ? tag : `${tag}: ${name}`)),
    ...data.map(({ field }) => field),
  ];
  const line = `const ${braced(bound.join(', '), manner)} = ${names.state}`;
  const broken = `const {${bound.map((name) => `\n${indent}${manner.indent}${name}`).join(',')}${manner.trailingComma ? ',' : ''}\n${indent}} = ${names.state}`;
  return [fits(`${indent}${line};`, manner) ? line : broken, ...tests];
}

/** A setter that is handed out keeps its name, its type and its identity. */
function setterLines(scene: Scene, names: HookNames, hook: Hook, spot: Spot): Code[] {
  const { handedOut, setter, axis, call } = hook;
  const built = handedOut && buildUpdate(scene, names, handedOut, casesOf(scene, handedOut, 'all'));
  if (!built || !setter) return [];
  const whole = scene.group.typeOf(axis);
  const { indent, semicolon } = spot.edits.manner;
  const body = lineAt(spot, spot.indent + indent);
  const head = `const ${setter.getText()} = ${reactName(scene, call, 'useCallback')}((${ACTION}: ${reactName(scene, call, 'SetStateAction')}<${whole}>) => {`;
  return [
    [
      head,
      `\n${body.indent}`,
      setterCall(names, built, after(body, '')),
      `${semicolon}\n${spot.indent}}, [])`,
    ],
  ];
}

/** Names an export of React the way that a call names `useState`, and imports it if need be. */
function reactName({ draft }: Scene, call: ts.CallExpression, name: string): string {
  if (ts.isPropertyAccessExpression(call.expression))
    return `${call.expression.expression.getText()}.${name}`;
  const ast = call.getSourceFile();
  const imported = [...ast.statements].filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const list = importClause?.namedBindings;
    return list && ts.isNamedImports(list) ? [...list.elements] : [];
  });
  const own = imported.find((element) => element.name.text === 'useState');
  if (
    own &&
    !imported.some((element) => element.name.text === name) &&
    draft.isFirst(ast, `import ${name}`)
  ) {
    const gap = startsLine(ast.text, own.getStart()) ? `\n${indentAt(ast.text, own.getStart())}` : ' ';
    const isType = /^[A-Z]/.test(name);
    const next =
      imported.find(
        (element) =>
          element.parent === own.parent && element.name.text.startsWith('use') && element.name.text > name,
      ) ?? own;
    const last = imported.findLast(({ parent }) => parent === own.parent) ?? own;
    draft
      .editsAt(ast)
      .insert(isType ? last.end : next.getStart(), isType ? `,${gap}type ${name}` : `${name},${gap}`);
  }
  return name;
}
