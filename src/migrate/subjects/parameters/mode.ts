// Before:  function openLog(name: string, readOnly: boolean, append: boolean) {}
//          openLog('a', false, true);
// After:   function openLog(name: string, mode: OpenLogMode) {}
//          openLog('a', 'append');
import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { TRUE } from '../../../model/axis';
import type { Choices } from '../../../model/plan';
import { constantOf, contains } from '../../../syntax/nodes';
import type { Draft } from '../../draft';
import { isPure } from '../../reason/effects';
import type { Code } from '../../text/edits';
import { atom, copied, type Expression } from '../../text/expressions';
import { quoted } from '../../text/manner';
import { choiceCode, type Choice } from '../../text/objects';
import { unionText } from '../../union-text';
import type { Member } from '../../union/layout';
import { labelIn, type Row } from '../state/group';
import { spotOf } from '../state/scene';
import { writeAdapters } from './adapters';
import type { Signature } from './family';
import type { Modes } from './modes';
import { checkOrder } from './options';
import type { Call } from './references';
import {
  bodyOf,
  declareType,
  isOptional,
  parametersFor,
  replaceItems,
  rewriteDocs,
  type Callable,
  type Flag,
} from './signatures';

/** Puts one literal in place of the flags, and returns the declaration of its type. */
export function writeMode(
  callable: Callable,
  draft: Draft,
  flags: readonly Flag[],
  modes: Modes,
  choices: Choices,
): string {
  const { group, signatures, calls } = callable;
  const { layout } = modes;
  const text = unionText(group.outline, { ...layout.choices, guards: false, variants: layout.members });
  const typeAt = declareType(callable, draft, group.outline.name, text);
  const wish = choices.discriminant ?? 'mode';
  const names = new Map(
    [...signatures].map((signature) => [signature, draft.newVariable(signature, [wish, 'kind', 'flagMode'])]),
  );
  const forwarded = new Set<ts.Node>();
  for (const call of calls) {
    const caller = [...signatures].find((signature) => contains(signature, call.node));
    const values = valuesOf(call, flags);
    if (caller && modes.forwards(caller, values)) {
      for (const value of values.values()) forwarded.add(value);
      checkOrder(draft, call.node, [...values.values()]);
      replaceItems(draft, [...call.node.arguments], [...values.values()], names.get(caller));
    } else rewriteCall(draft, call, values, modes);
  }
  for (const [signature, name] of names) {
    const { manner } = draft.editsAt(signature);
    const type = (): string =>
      typeAt(signature) ?? layout.members.map((member) => quoted(member.name, manner)).join(' | ');
    modes.conditionsIn(signature)?.rewrite(draft, layout, (member) => modes.rowOf(member), name, forwarded);
    rewriteSignature(draft, signature, parametersFor(signature, flags), modes, name, type);
  }
  const own = new Map(flags.map((flag) => [modes.axisOf(flag), atom(flag.name)]));
  writeAdapters(
    callable,
    draft,
    flags,
    (at) => choiceCode(choiceAmong(modes, modes.rowsFromOutside, own), { ...spotOf(draft, at), before: '' }),
    modes.guards,
  );
  return text;
}

/** The arguments that a call gives the flags. */
export function valuesOf({ node, skipped }: Call, flags: readonly Flag[]): Map<Flag, ts.Expression> {
  return new Map(
    flags.flatMap((flag) =>
      node.arguments
        .slice(flag.position + skipped, flag.position + skipped + 1)
        .map((value) => [flag, value] as const),
    ),
  );
}

function rewriteSignature(
  draft: Draft,
  signature: Signature,
  own: ReadonlyMap<Flag, ts.ParameterDeclaration>,
  modes: Modes,
  name: string,
  type: () => string,
): void {
  const parameters = [...own.values()];
  if (parameters.length === 0) return;
  const { manner } = draft.editsAt(signature);
  const fallback = parameters.every(isOptional) ? modes.fallback : undefined;
  const isUsed =
    !bodyOf(signature) ||
    (modes.conditionsIn(signature)?.reads.size ?? 0) > 0 ||
    !parameters.every((one) => one.name.getText().startsWith('_'));
  const annotation = parameters.some((one) => one.type ?? one.initializer) ? `: ${type()}` : '';
  const head = isUsed ? name : `_${name}`;
  const code = bodyOf(signature)
    ? `${head}${annotation}${fallback ? ` = ${quoted(fallback.name, manner)}` : ''}`
    : `${head}${fallback ? '?' : ''}${annotation}`;
  replaceItems(draft, [...signature.parameters], parameters, code);
  rewriteDocs(draft, signature, own, (lines) => [
    `@param ${head}`,
    ...lines.map((line) => {
      const flag = [...own].find(([, parameter]) => parameter.name.getText() === line.name)?.[0];
      const raising = modes.layout.members.filter(
        (member) => flag && labelIn(modes.rowOf(member), modes.axisOf(flag)) === TRUE,
      );
      return `  - ${raising.map((member) => `\`${quoted(member.name, manner)}\``).join(', ') || line.name}: ${line.text}`;
    }),
  ]);
}

function rewriteCall(draft: Draft, call: Call, values: ReadonlyMap<Flag, ts.Expression>, modes: Modes): void {
  const items = [...values.values()];
  const [first] = items;
  if (!first) return;
  checkOrder(draft, call.node, items);
  const computed = [...values].filter(([, value]) => !constantOf(value));
  const choice = choiceAmong(
    modes,
    modes.rowsAt(call),
    new Map(computed.map(([flag, value]) => [modes.axisOf(flag), copied(value)])),
  );
  const effects = computed.map(([, value]) => value).filter((value) => !isPure(value));
  const edits = draft.editsAt(first);
  const isTestedFirst = (value: ts.Node): boolean =>
    choice.kind === 'branch' &&
    edits.textOf(choice.test.code) === edits.textOf(copied(value).code) &&
    value === computed[0]?.[1];
  const skipped = effects.find((value) => !isTestedFirst(value));
  if (skipped)
    draft.block(
      skipped,
      'Choosing the mode here would not always evaluate this argument.',
      'Put it in a constant first, then migrate again.',
    );
  const spot = spotOf(draft, first);
  const code: Code = choiceCode(choice, { ...spot, before: spot.indent });
  const isDefault =
    modes.fallback !== undefined &&
    choice.kind === 'value' &&
    edits.textOf(code) === quoted(modes.fallback.name, edits.manner);
  const isLast = call.node.arguments.every(
    (argument) => argument.pos < first.pos || items.includes(argument),
  );
  // An expectation compares the arguments as they are passed.
  replaceItems(
    draft,
    [...call.node.arguments],
    items,
    isDefault && isLast && items.every((item) => constantOf(item)?.value === undefined) ? undefined : code,
  );
}

/** Tests the flags in their order, until one mode is left. */
function choiceAmong(modes: Modes, rows: readonly Row[], tests: ReadonlyMap<FieldAxis, Expression>): Choice {
  const targets = (some: readonly Row[]): Set<Member | undefined> =>
    new Set(some.map((row) => modes.memberFor(row)));
  const [member, ...others] = targets(rows);
  const splits = [...tests]
    .map(([axis, test]) => ({
      test,
      yes: rows.filter((row) => labelIn(row, axis) === TRUE),
      no: rows.filter((row) => labelIn(row, axis) !== TRUE),
    }))
    .filter(({ yes, no }) => yes.length > 0 && no.length > 0);
  const split =
    others.length === 0 ? undefined : (splits.find(({ yes }) => targets(yes).size === 1) ?? splits[0]);
  if (!split)
    return {
      kind: 'value',
      write: ({ edits }) => quoted((member ?? modes.layout.members[0])?.name ?? '', edits.manner),
    };
  return {
    kind: 'branch',
    test: split.test,
    yes: choiceAmong(modes, split.yes, tests),
    no: choiceAmong(modes, split.no, tests),
  };
}
