import { freeName } from '../../migrate/text/names';
import { restingValue } from '../../model/axis';
import { listOfFields } from '../../model/describe';
import type { Case, Slot } from './cases';
import type { Lines } from './printing';
import type { Sketch } from './sketch';

interface Attributes {
  /** The struct's `cfg`s, which every new item needs too. */
  readonly conditions: Lines;
  readonly onEnum: Lines;
  onCase(one: Case): Lines;
  onField(slot: Slot): string;
  readonly notes: readonly string[];
}

/** The derives that mean the same on an enum, each with those that it needs. */
const PORTABLE: Readonly<Record<string, readonly string[]>> = {
  Debug: [],
  Clone: [],
  Copy: ['Clone'],
  PartialEq: [],
  Eq: ['PartialEq'],
  Hash: [],
  PartialOrd: ['PartialEq'],
  Ord: ['PartialEq', 'Eq', 'PartialOrd'],
  Default: [],
  Serialize: [],
  Deserialize: [],
};
/** With one of these, a field's own type may not serialise. */
const HAND_SERIALISED =
  /\b(skip|skip_(de)?serializing|(\w+_)?with|bound|serde_as|flatten|(try_)?from|into|remote)\b(?!")/;

/** Carries a struct's derives and serde attributes over to its enum. */
export function attributesOf({ modifiers, group }: Sketch, cases: readonly Case[]): Attributes {
  const all = cases.flatMap(({ data }) => data);
  const written = [...modifiers.matchAll(/^#\[derive\(([^)]*)\)/gm)].flatMap(
    (match) => match[1]?.match(/[\w:]+/g) ?? [],
  );
  const lastOf = (path: string): string => path.replace(/.*:/, '');
  const serdeOn = (text: string): string => text.match(/^#\[serde[^\]]*\]/gm)?.join(' ') ?? '';
  const isSerde = (name: string): boolean => /^(Serialize|Deserialize)$/.test(name);
  const isByHand = [modifiers, ...all.map(({ field }) => field.modifiers)].some((text) =>
    HAND_SERIALISED.test(serdeOn(text)),
  );
  const initial = cases.find(
    ({ data, slots }) =>
      data.length === 0 && slots.every(({ field, values }) => values[0] === restingValue(field)),
  );
  const kept = written.filter((path) => {
    const name = lastOf(path);
    if (!Object.hasOwn(PORTABLE, name) || (name === 'Default' && !initial) || (isSerde(name) && isByHand))
      return false;
    return PORTABLE[name]?.every((needed) => written.map(lastOf).includes(needed));
  });
  const dropped = written.filter((path) => !kept.includes(path));
  const hasSerde = kept.map(lastOf).some(isSerde);
  const casing = /\brename_all\s*=\s*"[^"]*"/.exec(serdeOn(modifiers))?.[0];
  const wireNames = group.flatMap(({ name, modifiers: own }) => [
    name,
    ...(serdeOn(own).match(/\w+/g) ?? []),
  ]);
  const tag = freeName(['state', 'kind', 'type'], (name) => wireNames.includes(name));
  return {
    conditions: modifiers.match(/^#\[cfg\([^]*?\)\]$/gm) ?? [],
    onEnum: [
      ...(kept.length > 0 ? [`#[derive(${kept.join(', ')})]`] : []),
      ...(hasSerde ? [`#[serde(tag = "${tag}", ${casing ?? 'rename_all = "snake_case"'})]`] : []),
    ],
    onCase: (one) => [
      ...(one === initial && kept.map(lastOf).includes('Default') ? ['#[default]'] : []),
      ...(hasSerde && casing && one.data.length > 0 ? [`#[serde(${casing})]`] : []),
    ],
    onField({ field }) {
      const own = hasSerde ? serdeOn(field.modifiers).match(/\brename\s*=\s*"[^"]*"|\bborrow\b/g) : null;
      return own ? `#[serde(${own.join(', ')})] ` : '';
    },
    notes: [
      ...(dropped.length > 0
        ? [
            `The enum does not derive ${listOfFields(dropped)}, which might not compile or mean the same there.`,
          ]
        : []),
      ...(hasSerde
        ? [
            `The enum serialises with a \`${tag}\` tag, not as the struct does. Keep the struct for data that is stored or sent already.`,
          ]
        : []),
    ],
  };
}
