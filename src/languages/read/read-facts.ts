import type { Evidence } from '../../model/analysis';
import { ABSENT, PRESENT } from '../../model/axis';
import type { Facts, Move } from '../../model/facts';
import type { SiteToMove } from '../../model/plan';
import { roleOf, wordsOf } from '../../model/vocabulary';
import { folderOf } from '../../project/paths';
import { PLAIN_POINTER } from '../generate/go';
import { sumsOf } from '../generate/printing';
import { commentOn } from '../parse';
import { encloses, type Code, type Unit } from '../syntax';
import { runAll, withFirstValue } from './moves';
import { Reading } from './reading';
import type { FieldAxis, Subject } from './subject';
import { keyOf } from './survey';
import { type Access, type Uses } from './uses';
import type { Site, Typer } from './typer';

export interface Study {
  readonly subject: Subject;
  readonly facts: Facts;
  /** Where each field is built, written or read. A construction has no one field. */
  readonly sites: readonly (SiteToMove & { readonly field?: string })[];
}

interface Scope {
  /** Tests cannot sway a verdict, so a scan does not parse them. */
  readonly withTests: boolean;
  readonly onFile?: (done: number, total: number) => void;
}

const DECODED =
  /\b(Deserialize|Codable|Decodable|Serializable|BaseModel|Json\w*|SerializedName|Entity|FromRow|Parser|Args)\b|\b(json|yaml|toml|xml|db):"/;

/** Reduces all that the workspace does with a subject to the plain data that the verdicts rest on. */
export function readFacts(subject: Subject, typer: Typer, { withTests, onFile }: Scope): Study {
  const { declaration, unit, axes } = subject;
  const files = filesAbout(subject, typer).filter((file) => withTests || !typer.library.isTest(file));
  const units = files.flatMap((file, done) => {
    onFile?.(done, files.length);
    return file === unit.file ? unit : (typer.library.unit(file) ?? []);
  });
  const isConversion = conversionTest(subject);
  const sites = units
    .flatMap((one) => one.routines.map((routine) => ({ unit: one, routine })))
    .filter((site) => !isConversion(site));
  const methods = sites.filter(
    (site) =>
      site.routine.owner?.endsWith(declaration.name) && typer.ownerOf(site)?.declaration === declaration,
  );
  const reading = new Reading(subject, typer, methods);
  const words = [
    declaration.name,
    ...axes.map(({ field }) => keyOf(field)),
    ...methods.map(({ routine }) => routine.name).filter((name) => /^set/i.test(name)),
  ];
  const mention = new RegExp(
    words.map((word) => word.replace(/\W/g, '.').split('').join('_?')).join('|'),
    'i',
  );
  const all = sites
    .filter(
      (site) =>
        methods.includes(site) ||
        site.routine.role === 'constructor' ||
        mention.test(site.unit.text.slice(site.routine.start, site.routine.end)),
    )
    .map((site) => reading.usesOf(site));

  runAll(reading, all);
  const moves = withFirstValue(reading, all);
  const counted = all
    .filter(({ isTest }) => !isTest)
    .flatMap(({ reads, writes }) => [...reads.values(), ...writes.values()]);
  const kept = axes.filter((axis) => !isCollaborator(axis, reading, moves));
  const facts: Facts = {
    name: declaration.path,
    kind: declaration.form === 'class' && moves.some(({ fresh }) => !fresh) ? 'class' : 'type',
    place: reading.placeOf(unit, declaration.nameSpan),
    comment: commentOn(unit, declaration, declaration.body?.start),
    axes: kept.map(({ field, kind, values, optional, place, comment }) => ({
      field,
      kind,
      values,
      optional,
      place,
      comment,
    })),
    moves,
    testMoves: reading.testMoves,
    assumptions: reading.assumptions
      .rules()
      .filter(({ fields }) => fields.every((name) => kept.some(({ field }) => field === name))),
    smells: [],
    unseen: unseenSources(reading),
    uses: new Map(axes.map((axis) => [axis.field, counted.filter((use) => use.axis === axis).length])),
  };
  return { subject, facts, sites: all.flatMap((uses) => sitesIn(uses, reading)) };
}

/** Go has a pointer for anything that is shared. It is optional only where the code treats it so. */
function isCollaborator(axis: FieldAxis, { subject, assumptions }: Reading, moves: readonly Move[]): boolean {
  if (subject.unit.language !== 'go' || axis.kind !== 'presence' || roleOf(axis.field).role !== 'none')
    return false;
  if (
    !axis.source.type.startsWith('*') ||
    PLAIN_POINTER.test(axis.source.type) ||
    assumptions.readingOf(axis) === 'tested'
  )
    return false;
  const spelled = moves.filter(({ guessed }) => !guessed.includes(axis.field));
  const gives = (value: string): boolean => spelled.some(({ to }) => to[axis.field]?.join() === value);
  return moves.length > 0 && !(gives(ABSENT) && gives(PRESENT));
}

/** Parsing every file that says `error` would be slow, and would find nothing that can be traced to the subject. */
function filesAbout({ declaration, unit, axes }: Subject, { library }: Typer): string[] {
  const outermost = library.filesWith(declaration.path.split('.')[0] ?? '');
  // In Go, a file of another package can name the type only through its package.
  const home = folderOf(unit.file);
  const importers = library.filesWith(/^package (\w+)/m.exec(unit.text)?.[1] ?? '');
  const canName = (file: string): boolean =>
    unit.language !== 'go' ||
    folderOf(file) === home ||
    (/^\p{Lu}/u.test(declaration.name) && importers.has(file));
  const naming = [...library.filesWith(declaration.name)].filter(
    (file) => outermost.has(file) && canName(file),
  );
  const mentioning = axes.flatMap(({ field }) => {
    const { length } = wordsOf(field);
    const hasAnother = (file: string): boolean =>
      axes.some((other) => other.field !== field && library.filesWith(other.field).has(file));
    return length < 2 ? [] : [...library.filesWith(field)].filter((file) => length > 2 || hasAnother(file));
  });
  return [...new Set([unit.file, ...naming, ...mentioning])].sort();
}

function unseenSources(reading: Reading): Evidence[] {
  const { declaration, unit } = reading.subject;
  const marks = [
    declaration.modifiers,
    ...declaration.bases,
    ...declaration.fields.map(({ modifiers }) => modifiers),
  ];
  const error = unreadablePart(unit, declaration);
  const note = (text: string, span = declaration.nameSpan): Evidence[] => [
    { kind: 'unseen', text, place: reading.placeOf(unit, span) },
  ];
  return [
    ...(DECODED.test(marks.join(' '))
      ? note('Values are decoded from outside the program, and may have any row')
      : []),
    ...(error ? note('The code here could not be parsed, so some writes may be missing', error) : []),
  ];
}

export function unreadablePart(
  { errors }: Unit,
  declaration: Subject['declaration'],
): Unit['errors'][number] | undefined {
  return errors.find((error) => encloses(declaration, error) || encloses(error, declaration));
}

function sitesIn({ unit, made, reads, writes }: Uses, reading: Reading): Study['sites'] {
  const accesses = (all: ReadonlyMap<Code, Access>, use: SiteToMove['use']): Study['sites'] =>
    [...all].flatMap(([code, { axis, isSure }]) =>
      isSure ? { use, field: axis.field, place: reading.placeOf(unit, code) } : [],
    );
  return [
    ...[...made.keys()].map((code) => ({ use: 'builds' as const, place: reading.placeOf(unit, code) })),
    ...accesses(writes, 'writes'),
    ...accesses(reads, 'reads'),
  ];
}

/** Generated conversions spell out every ticked row, leaks included, so they are no evidence. */
function conversionTest({ declaration, unit }: Subject): (site: Site) => boolean {
  const sums = sumsOf(declaration.path, unit.text).map(({ name }) => keyOf(name));
  return ({ unit: home, routine: { name, parameters, owner = '' } }) => {
    const isConverting =
      /^(try_from|from|init|make|apply|with)$/.test(name) || name === `to${declaration.name}`;
    const named = (isConverting ? [owner, ...parameters.map(({ type = '' }) => type)] : [name]).map(keyOf);
    return home === unit && sums.some((sum) => named.some((one) => one.includes(sum)));
  };
}
