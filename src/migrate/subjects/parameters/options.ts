// Before:  function createUser(name: string, isAdmin: boolean, notify = true) {}
//          createUser('ann', false, true);
// After:   function createUser(name: string, { isAdmin, notify = true }: CreateUserOptions) {}
//          createUser('ann', { isAdmin: false, notify: true });
import * as ts from 'typescript/ast';
import { constantOf } from '../../../syntax/nodes';
import { referencesTo } from '../../../syntax/scopes';
import type { Draft } from '../../draft';
import { isPure } from '../../reason/effects';
import type { Code } from '../../text/edits';
import { moved, rangeOf } from '../../text/expressions';
import { block, braced } from '../../text/manner';
import { objectCode, type Property } from '../../text/objects';
import { spotOf } from '../state/scene';
import { writeAdapters } from './adapters';
import { parametersOf, type Signature } from './family';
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

/** Gathers the flags into one object, and returns the declaration of its type. The bodies stay as they are. */
export function writeOptions(callable: Callable, draft: Draft, flags: readonly Flag[], name: string): string {
  const { group, own, signatures, calls } = callable;
  const { manner, modifiers, separator } = group.outline;
  const exact =
    group.codebase.source(own.getSourceFile().fileName)?.options.exactOptionalPropertyTypes === true;
  const members = flags.map((flag) => {
    const mayLack = [...signatures].some((signature) =>
      [parametersFor(signature, flags).get(flag)].some((one) => one && isOptional(one)),
    );
    return `${flag.name}${mayLack ? `?: boolean${exact ? ' | undefined' : ''}` : ': boolean'}`;
  });
  const text = `${modifiers}interface ${name} ${block(
    members.map((member) => member + separator),
    manner,
  )}`;
  const typeAt = declareType(callable, draft, name, text);
  for (const signature of signatures) {
    rewriteSignature(draft, signature, flags, () => typeAt(signature) ?? braced(members.join('; '), manner));
  }
  for (const call of calls) rewriteCall(draft, call, flags);
  writeAdapters(callable, draft, flags, () => braced(flags.map((flag) => flag.name).join(', '), manner));
  return text;
}

function rewriteSignature(
  draft: Draft,
  signature: Signature,
  flags: readonly Flag[],
  type: () => string,
): void {
  const own = parametersFor(signature, flags);
  const parameters = [...own.values()];
  const [first] = parameters;
  if (!first) return;
  const { manner } = draft.editsAt(signature);
  const mayLack = parameters.every(isOptional);
  const bound = [...own].map(([flag, { name, initializer }], at): Code => [
    at > 0 ? ', ' : '',
    name.getText() === flag.name ? flag.name : `${flag.name}: ${name.getText()}`,
    initializer ? [' = ', rangeOf(initializer)] : '',
  ]);
  const annotation = parameters.some((one) => one.type ?? one.initializer) ? `: ${type()}` : '';
  const code = bodyOf(signature)
    ? [`{${manner.braceSpace}`, bound, `${manner.braceSpace}}${annotation}${mayLack ? ' = {}' : ''}`]
    : `options${mayLack ? '?' : ''}${annotation}`;
  const between = parametersOf(signature).filter((one) => one.pos > first.pos && !parameters.includes(one));
  const early = between
    .flatMap(referencesTo)
    .find((use) => parameters.some(({ pos, end }) => pos <= use.pos && use.end <= end));
  if (early)
    draft.block(
      early,
      'This default would be computed before the parameter that it uses.',
      'Move the flags next to each other first.',
    );
  replaceItems(draft, [...signature.parameters], parameters, code);
  rewriteDocs(draft, signature, own, (lines) =>
    lines.map(({ name, text }) => `@param options.${name} ${text}`),
  );
}

function rewriteCall(draft: Draft, { node, skipped }: Call, flags: readonly Flag[]): void {
  const given = flags.flatMap((flag) =>
    node.arguments
      .slice(flag.position + skipped, flag.position + skipped + 1)
      .map((value) => ({ flag, value })),
  );
  const values = given.map(({ value }) => value);
  const [first] = values;
  if (!first) return;
  checkOrder(draft, node, values);
  const properties = given
    .filter(({ value }) => !isLeftOut(value))
    .map(({ flag, value }): Property => ({
      code: (indent) =>
        value.getText() === flag.name ? flag.name : [`${flag.name}: `, moved(value, indent)],
    }));
  replaceItems(draft, [...node.arguments], values, objectCode(properties, spotOf(draft, first)));
}

export function isLeftOut(value: ts.Expression): boolean {
  const constant = constantOf(value);
  return constant !== undefined && constant.value === undefined && isPure(value);
}

/** A flag moves ahead of the arguments between it and the first. */
export function checkOrder(draft: Draft, call: ts.CallExpression, values: readonly ts.Expression[]): void {
  const passed = (value: ts.Node): ts.Expression[] =>
    call.arguments.filter(
      (other) => !values.includes(other) && other.pos > (values[0]?.pos ?? 0) && other.pos < value.pos,
    );
  const clash = values.find(
    (value) =>
      !constantOf(value) &&
      passed(value).some((other) => !constantOf(other) && !(isPure(other) && isPure(value))),
  );
  if (clash)
    draft.block(
      clash,
      'This flag would be evaluated before the argument ahead of it.',
      'Put the arguments in constants first, then migrate again.',
    );
}
