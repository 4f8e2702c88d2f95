import type { Crossing } from '../../evidence/use';
import { ABSENT } from '../../model/axis';
import { valuesIn } from '../../model/rows';
import { syntaxOf } from '../../syntax/file-syntax';
import { isAccess } from '../../syntax/nodes';
import type { Migration } from '../migration';
import { outcomesOf } from '../reason/outcomes';
import type { LiteralSite, Sites } from '../sites';

interface Reach {
  readonly crossings: readonly Crossing[];
  /** The files that may have a value of the type. */
  readonly holding: readonly string[];
}

/** Whether a field needs its `?: never` though the compiler would not miss it: it is carried along, or read unchecked. */
export function isSeenUnchecked(
  migration: Migration,
  sites: Sites,
  { crossings, holding }: Reach,
  field: string,
): boolean {
  const { facts } = migration;
  const { uses, subject } = facts.study;
  if (sites.runs.length > 0 || crossings.some(({ through }) => through === 'unchecked')) return true;
  if (uses.some((use) => use.kind === 'binding' && use.field === field)) return true;
  if (sites.literals.some((site) => mayCarry(migration, site, field))) return true;
  // Without its dependencies, a project's reads of a value that went through one have no type.
  const files = new Set([
    subject.file,
    ...uses.map(({ node }) => node.getSourceFile().fileName),
    ...crossings.map(({ file }) => file),
  ]);
  const isUnresolved = crossings.some(({ through }) => through === 'any' || through === 'library');
  return [...(isUnresolved ? holding : files)].some((file) => {
    const ast = facts.codebase.text(file).includes(field) ? facts.codebase.source(file)?.ast : undefined;
    const owners = ((ast && syntaxOf(ast).members.get(field)) ?? []).map((site) =>
      isAccess(site) ? site.expression : site.parent,
    );
    const types = ast && owners.length > 0 ? facts.checkerAt(ast)?.getTypeAtLocation(owners) : [];
    return types?.some((type) => type?.isErrorType());
  });
}

/** Whether a site changes the state of a value that can hold the field. */
function mayCarry(migration: Migration, site: LiteralSite, field: string): boolean {
  const { facts } = migration;
  const { parts, over } = site;
  const axis = facts.axisOf(field);
  const changesState =
    parts.some(({ kind }) => kind === 'spread') &&
    parts.some((part) => part.kind === 'field' && facts.axisOf(part.field));
  if (over !== 'nothing' || !changesState || !axis) return over !== 'nothing' || changesState;
  const outcomes = outcomesOf({ ...migration, inUnion: true }, site);
  return !outcomes?.every(
    ({ source }) => source && valuesIn(source.member.when, axis).every((value) => value === ABSENT),
  );
}
