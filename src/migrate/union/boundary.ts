// Before:  interface Sync { isSyncing: boolean; hasFailed: boolean; error?: string }
// After:   the same, and: type SyncState = { status: 'idle' } | …
//          function parseSync(flat: Sync): SyncState
//          function flattenSync(state: SyncState): Sync
import { ABSENT } from '../../model/axis';
import { valuesIn } from '../../model/rows';
import type { GroupField, Outline } from '../outline';
import { fits, hang, quoted } from '../text/manner';
import { capitalised, freeName } from '../text/names';
import { flattenBody, parseBody, type Strictness } from './converters';
import { absentValues } from './field-tests';
import { functionText } from './function-text';
import { guardsText } from './guards';
import type { Layout } from './layout';
import { printUnion } from './print-union';
import { generics } from './type-text';

/** The declarations that go beside a flat type: its domain union, and the functions that convert both ways. */
export function boundaryText(
  flat: Outline,
  chosen: Layout,
  strictness: Strictness = { isExact: false, isLoose: false },
): string[] {
  const { manner } = flat;
  const free = (wish: string): string => freeName([wish], (name) => flat.takenNames.includes(name));
  const name = free(flat.name.endsWith('State') ? `Checked${flat.name}` : `${flat.name}State`);
  const { declared, passed } = generics(flat.typeParameters);
  const hasShared = flat.shared.length > 0 || flat.bases.length > 0 || flat.needsBase;
  const baseName = hasShared && chosen.choices.shared === 'base' ? free(`${name}Base`) : undefined;
  const omit = sharedType(flat, `${flat.modifiers}type ${baseName ?? name}${declared} = `);
  const base = baseName === undefined ? omit : baseName + passed;
  const domain: Outline = { ...flat, name, bases: hasShared ? [base] : [], shared: [], needsBase: false };
  const layout = domainLayout(flat, chosen);
  const { main, supporting } = printUnion(domain, layout);
  const { parse, flatten } = converterNames(flat);
  const [flatType, domainType] = [flat.name + passed, name + passed];
  const conversion = { flat, layout, hasShared, strictness };
  return [
    `/** The valid states of \`${flat.name}\`. */\n${main}`,
    ...(baseName === undefined
      ? []
      : [`${flat.modifiers}type ${baseName}${declared} = ${omit}${manner.semicolon}`]),
    ...supporting,
    `/** Throws where the fields fit none of those states. */\n${functionText(flat, { name: parse, parameter: `flat: ${flatType}`, result: domainType, body: parseBody(conversion) })}`,
    functionText(flat, {
      name: flatten,
      parameter: `state: ${domainType}`,
      result: flatType,
      body: flattenBody(conversion),
    }),
    ...guardsText(domain, layout, flat.name),
  ];
}

export function converterNames({ name, takenNames }: Outline): { parse: string; flatten: string } {
  const free = (verb: string): string =>
    freeName([verb + capitalised(name)], (wish) => takenNames.includes(wish));
  return { parse: free('parse'), flatten: free('flatten') };
}

/** The flat type without its related fields, so that a field added to it later reaches the union too. */
function sharedType({ name, group, manner, typeParameters }: Outline, head: string): string {
  const type = name + generics(typeParameters).passed;
  const keys = group.map(({ field }) => quoted(field, manner));
  const line = `Omit<${type}, ${keys.join(' | ')}>`;
  if (fits(`${head}${line} & (`, manner)) return line;
  const list = fits(manner.indent + keys.join(' | '), manner)
    ? keys.join(' | ')
    : keys.map((key) => `| ${key}`).join('\n');
  return `Omit<${hang(`\n${type},\n${list}`, manner.indent)}\n>`;
}

/**
 * The layout of the domain union. A type that has a tag gets no second one. A variant leaves out the fields in
 * which it holds nothing, wherever flattening can tell which "nothing" to put back.
 */
export function domainLayout(flat: Outline, chosen: Layout): Layout {
  const { choices, members } = chosen;
  const hasOwnTag =
    flat.group.some(({ kind, values }) => kind === 'tag' && !values.includes(ABSENT)) &&
    choices.discriminant === undefined &&
    !choices.nest?.length;
  const isSettled = (field: GroupField): boolean =>
    members.every(
      ({ when }) => !valuesIn(when, field).includes(ABSENT) || valuesIn(when, field).length === 1,
    );
  const kept = (hasOwnTag ? flat.group : chosen.kept).map((field): GroupField => {
    const isLeftOut = field.values.includes(ABSENT) && absentValues(field).length === 1 && isSettled(field);
    return { ...field, inherited: false, ...(isLeftOut && { optional: true, absentTypes: [] }) };
  });
  const padded = new Set([chosen.subDiscriminant]);
  return { ...chosen, kept, padded, ...(hasOwnTag && { discriminant: undefined, replaced: [] }) };
}
