import { suggestedVariants, type Analysis, type VariantChoice } from '../../model/analysis';
import { listOfFields } from '../../model/describe';
import type { Choices, Plan, SiteToMove } from '../../model/plan';
import { RowSpace } from '../../model/rows';
import { LANGUAGES } from '../language';
import { parseUnit, placeIn } from '../parse';
import type { Study } from '../read/read-facts';
import type { Typer } from '../read/typer';
import type { Span } from '../syntax';
import { generate, textOf } from './generate';
import { obstacles } from './obstacles';
import { editsFor } from './placement';
import { paragraphs } from './printing';
import { sketchOf } from './sketch-of';
import { onePerLine } from './sites';

/** The edits that put a sum type and its conversions beside a type, with the sites that still use the old one. */
export function planGeneration(study: Study, analysis: Analysis, choices: Choices, typer: Typer): Plan {
  const { unit, declaration } = study.subject;
  const sketch = sketchOf(study, analysis, typer);
  const variants = choices.variants ?? suggestedVariants(analysis);
  const generated = generate(sketch, variants);
  const blockers = obstacles(study, sketch, generated.cases, typer);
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
  const keeping = (rows: readonly VariantChoice[], why: string): string[] => {
    const kept = rows.filter(({ when }) => space.overlaps([when], ticked)).map(({ name }) => name);
    return kept.length > 0 ? [`The sum type keeps ${listOfFields(kept)}, which ${why}.`] : [];
  };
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
      ...(space.count(ticked) === space.total
        ? ['Every row is ticked, so the sum type rules nothing out.']
        : []),
      ...keeping(analysis.leaks, 'the code reaches though the fields contradict each other there'),
      ...keeping(analysis.tolerated, 'only tests or overlapping calls build'),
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
