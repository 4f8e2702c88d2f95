import { findingOf } from '../engine/finding';
import type { Finding, Findings, OnProgress } from '../engine/requests';
import { relatedAxes, type Analysis } from '../model/analysis';
import { TRUE } from '../model/axis';
import { inferFinding } from '../model/infer';
import { valuesIn } from '../model/rows';
import { isTagName, roleOf } from '../model/vocabulary';
import { SILENCING_COMMENT } from '../subjects/silence';
import { commentOn, placeIn } from './parse';
import type { Known } from './read/library';
import { readFacts, unreadablePart } from './read/read-facts';
import { subjectOf } from './read/subject';
import { Typer } from './read/typer';
import type { Shelf } from './shelf';
import { encloses, type Span, type Unit } from './syntax';

const CLEAR_SUPPORT = 0.7;

/** The types in some files of one language whose fields depend on each other. */
export function scanShelf(shelf: Shelf, files: readonly string[], onProgress: OnProgress): Findings {
  const typer = new Typer(shelf);
  const findings: Finding[] = [];
  const warnings: string[] = [];
  // `onProgress` throws to cancel, so it stays outside.
  const attempt = <T>(what: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      warnings.push(
        `${what} could not be analysed: ${error instanceof Error ? error.message : String(error)}`,
      );
      return undefined;
    }
  };
  files.forEach((file, done) => {
    const report = (): void => onProgress({ phase: 'Finding states', done, total: files.length });
    report();
    const unit = shelf.mayHaveFindings(file) ? attempt(file, () => shelf.unit(file)) : undefined;
    const unread = unit && hiddenType(unit, typer);
    if (unread)
      warnings.push(
        `${file}:${placeIn(unit, unread).line} could not be parsed, so a type there is not analysed.`,
      );
    for (const known of unit?.declarations.map((declaration) => ({ declaration, unit })) ?? []) {
      report();
      const finding = attempt(`${known.declaration.path} in ${file}`, () => findingIn(known, typer));
      if (finding) findings.push(finding);
    }
  });
  return { findings, warnings };
}

/** Where the grammar has lost a type, or a part of one that has fields to compare. */
function hiddenType(unit: Unit, typer: Typer): Span | undefined {
  return unit.errors.find(
    (error) =>
      /\b(class|struct|record|actor)\b/.test(unit.text.slice(error.start, error.end)) ||
      unit.declarations.some(
        (declaration) =>
          encloses(declaration, error) && subjectOf({ declaration, unit }, typer).axes.length > 1,
      ),
  );
}

function findingIn(known: Known, typer: Typer): Finding | undefined {
  const { declaration, unit } = known;
  if (declaration.fields.length < 2 || unit.testSpans.some((span) => encloses(span, declaration)))
    return undefined;
  const own = commentOn(unit, declaration, declaration.body?.start);
  const firstLine = placeIn(unit, declaration.nameSpan).code;
  if (`${own} ${firstLine}`.includes(SILENCING_COMMENT)) return undefined;
  const subject = subjectOf(known, typer);
  // A write that the grammar could not read might make any row valid.
  if (subject.axes.length < 2 || unreadablePart(unit, declaration)) return undefined;
  const analysis = inferFinding(readFacts(subject, typer, { withTests: false }).facts);
  return analysis && isClear(analysis) ? findingOf(analysis) : undefined;
}

/**
 * Without a checker some writes go unseen, so a gap in the rows proves less than it does in TypeScript. One that has
 * only fair support needs a comment, or fields that look like a state.
 */
function isClear(analysis: Analysis): boolean {
  const axes = relatedAxes(analysis);
  const roles = axes.map(({ field }) => roleOf(field).role).filter((role) => role !== 'none');
  const areAlternatives =
    axes.every(({ kind }) => kind === 'flag') &&
    analysis.variants.every(
      ({ when }) => axes.filter((axis) => valuesIn(when, axis).includes(TRUE)).length <= 1,
    );
  const isWholeValue = analysis.kind !== 'class' && axes.length === analysis.axes.length;
  return (
    analysis.support >= CLEAR_SUPPORT ||
    analysis.smells.some(({ id }) => id === 'commented-rule') ||
    roles.length > 1 ||
    axes.some(({ kind, field }) => kind === 'tag' && isTagName(field)) ||
    (isWholeValue && (roles.includes('error') || areAlternatives))
  );
}
