import { suggestedVariants, type Analysis } from '../../model/analysis';
import { listOfFields } from '../../model/describe';
import type { Blocker, Choices, Plan, SiteToMove } from '../../model/plan';
import { RowSpace } from '../../model/rows';
import { LANGUAGES } from '../language';
import { parseUnit, placeIn } from '../parse';
import { unreadablePart, type Study } from '../read/read-facts';
import type { Typer } from '../read/typer';
import type { Span } from '../syntax';
import { wayBackOf } from './cases';
import { generate, textOf } from './generate';
import { editsFor } from './placement';
import { paragraphs, sumsOf } from './printing';
import type { Sketch } from './sketch';
import { sketchOf, typesBehind } from './sketch-of';
import { javaReleaseOf, OLDEST_JAVA } from './surroundings';
import { onePerLine } from './sites';

/** The edits that put a sum type and its conversions beside a type, with the sites that still use the old one. */
export function planGeneration(study: Study, analysis: Analysis, choices: Choices, typer: Typer): Plan {
  const { unit, declaration } = study.subject;
  const sketch = sketchOf(study, analysis, typer);
  const variants = choices.variants ?? suggestedVariants(analysis);
  const generated = generate(sketch, variants);
  const blockers = obstacles(study, sketch, typer);
  if (blockers.length > 0) return { kind: 'blocked', style: 'boundary', blockers };

  const edits = editsFor(study.subject, sketch, generated);
  const after = edits.reduceRight(
    (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
    unit.text,
  );
  if (parseUnit(unit.language, unit.file, after).errors.length > unit.errors.length) {
    const reason = 'The generated code would not parse here.';
    const remedy = 'Give the variants plain names, and take any comment out of the types of the fields.';
    return { kind: 'blocked', style: 'boundary', blockers: [{ place: analysis.place, reason, remedy }] };
  }

  const space = new RowSpace(sketch.group);
  const ticked = variants.map(({ when }) => when);
  const kept = analysis.leaks.filter(({ when }) => space.overlaps([when], ticked)).map(({ name }) => name);
  const rejected = analysis.built.filter(
    ({ rows, inTest }) => !inTest && !space.covers(ticked, space.from(rows)),
  );
  const [first] = rejected.map(({ evidence }) => evidence.place);
  const fields = sketch.group.map(({ field }) => field);
  const sites = study.sites.flatMap(({ field, ...site }): SiteToMove[] =>
    field === undefined || fields.includes(field) ? [site] : [],
  );
  const declared = declaration.fields
    .filter(({ name }) => fields.includes(name))
    .map((field) => nameIn(unit.text, field));
  return {
    kind: 'ready',
    style: 'boundary',
    union: textOf(paragraphs([generated.sum, generated.conversions]), sketch),
    changes: [{ file: unit.file, before: unit.text, after, edits }],
    summary: {
      sites: 0,
      removed: { assertions: 0, optionalChains: 0, fallbacks: 0, guards: 0 },
      switches: 0,
    },
    notes: [
      `Call sites are not rewritten: there is no ${LANGUAGES[unit.language].title} checker here to verify that. \`${sketch.path}\` stays as it is, so they can move to \`${sketch.sumName}\` one at a time.`,
      ...(kept.length > 0
        ? [
            `The sum type keeps ${listOfFields(kept)}, which the code reaches though the fields contradict each other there.`,
          ]
        : []),
      ...(first ? [`The conversion rejects a row that the code builds, as in \`${first.code}\`.`] : []),
      ...(generated.notes ?? []),
    ],
    toMove: {
      sites: onePerLine(sites),
      foundBy: 'syntax',
      names: [declaration.nameSpan, ...declared].map((span) => placeIn(unit, span)),
    },
  };
}

/** A field's name, which comes after its annotations. */
function nameIn(text: string, { name, start, end }: Span & { readonly name: string }): Span {
  const own = text
    .slice(start, end)
    .replaceAll(/"[^"]*"|(?<=[@#][\w.:[]*)\([^)]*\)/g, (skipped) => ' '.repeat(skipped.length));
  const at =
    start + Math.max(0, own.search(new RegExp(String.raw`(?<!\w)${name.replaceAll(/\W/g, '.')}(?!\w)`)));
  return { start: at, end: at + name.length };
}

function obstacles({ subject }: Study, sketch: Sketch, typer: Typer): Blocker[] {
  const { declaration, unit } = subject;
  const { language, path } = sketch;
  const blockers: Blocker[] = [];
  const block = (span: Span, reason: string, remedy: string): void =>
    void blockers.push({ place: placeIn(unit, span), reason, remedy });

  const error = unreadablePart(unit, declaration);
  if (error)
    block(
      error,
      'The code here could not be parsed, so some fields may be missing.',
      'Fix it if it is wrong, or copy the sum type from the matrix.',
    );
  for (const sum of sumsOf(path, unit.text)) {
    block(
      sum,
      `\`${sum.name}\` was generated for \`${path}\` already.`,
      'Delete it and its conversions to generate it anew. To add one for other fields, reword this comment.',
    );
  }
  if (!wayBackOf(sketch)) {
    const fixed = listOfFields(sketch.group.filter(({ isMutable }) => !isMutable).map(({ name }) => name));
    block(
      declaration.nameSpan,
      `No conversion can lead back to \`${path}\`: nothing can set ${fixed}, and no constructor just stores the fields.`,
      'Add a constructor that takes every field, or copy the sum type from the matrix.',
    );
  }
  const hidden = typesBehind(subject, sketch.group, typer).find(
    (known) =>
      known.declaration.path.includes('.') && /\b(private|protected)\b/.test(known.declaration.modifiers),
  );
  if (hidden && (language === 'kotlin' || language === 'swift')) {
    block(
      declaration.nameSpan,
      `\`${hidden.declaration.path}\` is private to the type around it, so code beside that cannot name it.`,
      `Make it ${language === 'kotlin' ? 'internal' : 'fileprivate'}.`,
    );
  }
  const release = language === 'java' ? javaReleaseOf(unit.file) : undefined;
  if (release !== undefined && release < OLDEST_JAVA) {
    block(
      declaration.nameSpan,
      `The build is for Java ${release}, and sealed interfaces need Java ${OLDEST_JAVA}.`,
      "Raise the build's release.",
    );
  }
  return blockers;
}
