// Before:  interface Sync { isSyncing: boolean; hasFailed: boolean; error?: string }
// After:   the same, and: type SyncState = { status: 'idle' } | …
//          function parseSync(flat: Sync): SyncState
//          function flattenSync(state: SyncState): Sync
import { ABSENT, FALSE } from '../../model/axis';
import { InputError } from '../../model/input-error';
import { valuesIn } from '../../model/rows';
import type { GroupField, Outline } from '../outline';
import { block, braced, fits, hang, quoted } from '../text/manner';
import { freeName, isIdentifierName } from '../text/names';
import { accessText, guardsText, valuesTest } from './guards';
import { tagsOf, type Layout, type Member } from './layout';
import { printUnion } from './print-union';
import { lacks } from './properties';
import { generics } from './type-text';

/** The declarations that go beside a flat type: its domain union, and the functions that convert both ways. */
export function boundaryText(flat: Outline, chosen: Layout): string[] {
  if (flat.form === 'inline' || flat.modifiers.includes('declare')) {
    throw new InputError('The boundary style needs a named type, declared in a file that can hold code.');
  }
  const isTaken = (name: string): boolean => flat.takenNames.includes(name);
  const { declared, passed } = generics(flat.typeParameters);
  const hasShared = flat.shared.length > 0 || flat.bases.length > 0;
  const keys = flat.group.map(({ field }) => quoted(field, flat.manner)).join(' | ');
  const domain: Outline = {
    ...flat,
    name: freeName([flat.name.endsWith('State') ? `Checked${flat.name}` : `${flat.name}State`], isTaken),
    bases: hasShared ? [`Omit<${flat.name}${passed}, ${keys}>`] : [],
    shared: [],
    needsBase: false,
  };
  const kept = chosen.kept.map((field) => ({ ...field, inherited: false }));
  const layout = { ...chosen, kept, padded: new Set<string>() };
  const { main, supporting } = printUnion(domain, layout);
  const [parse, flatten] = ['parse', 'flatten'].map((verb) => freeName([verb + flat.name], isTaken));
  const types = { flat: flat.name + passed, domain: domain.name + passed };
  const writer = new Converters(flat, layout, hasShared);
  return [
    `/** The states that a \`${flat.name}\` can be in. */\n${main}`,
    ...supporting,
    `/** Throws where the fields are in none of those states. */\n${flat.modifiers}function ${parse}${declared}(flat: ${types.flat}): ${types.domain} ${block(writer.parse(), flat.manner)}`,
    `${flat.modifiers}function ${flatten}${declared}(state: ${types.domain}): ${types.flat} ${block(writer.flatten(), flat.manner)}`,
    ...guardsText(domain, layout),
  ];
}

class Converters {
  constructor(
    private readonly flat: Outline,
    private readonly layout: Layout,
    private readonly hasShared: boolean,
  ) {}

  parse(): string[] {
    const { flat, layout } = this;
    const { manner } = flat;
    const local = (field: GroupField): string =>
      /^(flat|shared|default|new|delete|class|in)$/.test(field.field) || !isIdentifierName(field.field)
        ? `field${flat.group.findIndex((one) => one.field === field.field)}`
        : field.field;
    const named = (field: GroupField): string =>
      local(field) === field.key ? field.key : `${field.key}: ${local(field)}`;
    const pattern = this.list(
      [...flat.group.map(named), ...(this.hasShared ? ['...shared'] : [])],
      'const  = flat',
    );
    const arms = layout.members.map((member) => {
      const tests = flat.group
        .filter((field) => valuesIn(member.when, field).length < field.values.length)
        .map((field) =>
          valuesTest('flat', field, valuesIn(member.when, field)).replaceAll(accessText('flat', field), () =>
            local(field),
          ),
        );
      const data = layout.kept.filter((field) => this.holds(member, field)).map(named);
      const line = `if (${tests.join(' && ') || 'true'}) `;
      const head = fits(`${manner.indent}${line}{`, manner)
        ? line
        : `if (${hang(`\n${tests.join(' &&\n')}`, manner.indent)}\n) `;
      return head + block([`return ${this.state(member, data)}${manner.semicolon}`], manner);
    });
    const message = quoted(`The fields of a ${flat.name} are in no valid state.`, manner);
    return [
      `const ${pattern} = flat${manner.semicolon}`,
      ...arms,
      `throw new Error(${message})${manner.semicolon}`,
    ];
  }

  flatten(): string[] {
    const { flat, layout } = this;
    const { manner } = flat;
    const holder = layout.wrapper === undefined || layout.bare ? 'state' : `state.${layout.wrapper}`;
    const tagAt = (field: string): string =>
      layout.bare
        ? layout.wrapper === undefined
          ? 'state'
          : `state.${layout.wrapper}`
        : `${holder}.${field}`;
    const shared = flat.takenFields.filter((name) => !flat.group.some(({ field }) => field === name));
    const copies = shared.map((name) =>
      isIdentifierName(name)
        ? `${name}: state.${name}`
        : `${quoted(name, manner)}: state[${quoted(name, manner)}]`,
    );
    const arms = layout.members.map((member, index) => {
      const own = flat.group.flatMap((field) => {
        if (layout.kept.some((kept) => kept.field === field.field))
          return this.holds(member, field) ? [`${field.key}: ${accessText(holder, field)}`] : [];
        const [value = FALSE] = valuesIn(member.when, field);
        if (value === ABSENT) return field.optional ? [] : [`${field.key}: ${field.absentTypes[0]}`];
        return [`${field.key}: ${value}`];
      });
      const result = `return ${this.list([...copies, ...own], `${manner.indent}return `)}${manner.semicolon}`;
      const test = tagsOf(layout, member).map(
        ([field, value]) => `${tagAt(field)} === ${quoted(value, manner)}`,
      );
      return index === layout.members.length - 1
        ? result
        : `if (${test.join(' && ')}) ${block([result], manner)}`;
    });
    return arms;
  }

  private holds(member: Member, field: GroupField): boolean {
    return !lacks(member, field) || field.absentTypes.length > 0;
  }

  private state(member: Member, data: readonly string[]): string {
    const { layout, flat } = this;
    const tags = tagsOf(layout, member).map(([field, value]) => `${field}: ${quoted(value, flat.manner)}`);
    const before = `${flat.manner.indent}return `;
    const shared = this.hasShared ? ['...shared'] : [];
    if (layout.wrapper === undefined)
      return layout.bare
        ? quoted(member.name, flat.manner)
        : this.list([...shared, ...tags, ...data], before);
    const inner = layout.bare
      ? quoted(member.name, flat.manner)
      : braced([...tags, ...data].join(', '), flat.manner);
    return this.list([...shared, `${layout.wrapper}: ${inner}`], before);
  }

  private list(items: readonly string[], around: string): string {
    const { manner } = this.flat;
    const line = braced(items.join(', '), manner);
    if (fits(`${manner.indent}${around}${line};`, manner)) return line;
    return block(
      items.map((item, at) =>
        at < items.length - 1 || (manner.trailingComma && !item.startsWith('...')) ? `${item},` : item,
      ),
      manner,
    );
  }
}
