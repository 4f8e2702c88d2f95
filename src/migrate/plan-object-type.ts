import type { OnProgress } from '../engine/requests';
import { crossingsOf, filesHolding } from '../evidence/crossings';
import type { Study } from '../evidence/study';
import { suggestedVariants, type VariantChoice } from '../model/analysis';
import type { Choices, Plan, Style } from '../model/plan';
import { RowSpace } from '../model/rows';
import type { Codebase } from '../project/codebase';
import { adoptRelatives } from './adopt';
import { notesOn } from './notes';
import { ObjectTypeAuthor } from './object-type-author';
import { crossingBlockers, isSuggested, isWrittenUnseen, untickedBlockers } from './obstacles';
import { outlineOf } from './outline-of';
import { planBoundary } from './plan-boundary';
import { Facts } from './reason/facts';
import { findDerivedTypes } from './rewrites/derived-types';
import { findTwins } from './rewrites/twins';
import { propBlockers } from './subjects/props/obstacles';
import { layoutOf } from './union/layout';
import { describeRow, Revisions } from './union/revisions';
import { blocked, planOf, settle } from './verify/settle';
import { Verifier } from './verify/verifier';

export function planObjectType(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  onProgress: OnProgress,
): Plan {
  const { subject, analysis } = study;
  const variants = choices.variants ?? suggestedVariants(analysis);
  onProgress({ phase: 'Following the values', done: 0, total: 1 });
  const outline = outlineOf(codebase, study);
  const layout = layoutOf(outline, variants, choices);
  const unticked = untickedBlockers(study, variants);
  if (unticked.length > 0) return blocked(layout.style, unticked);

  const seeing = codebase.filesThatSee(subject.file, subject.nameNode.getStart());
  if (layout.style === 'boundary')
    return planBoundary(codebase, study, outline, layout, new Verifier(codebase, [], [], onProgress));
  const crossings = crossingsOf(codebase, study);
  const named = filesHolding(codebase, study);
  const adopted = adoptRelatives(codebase, study, named);
  const holding = [...new Set([...named, ...adopted.files])];
  const near = adopted.study.uses
    .filter((use) => 'parts' in use || study.group.some(({ field }) => field === use.field))
    .map(({ node }) => node.getSourceFile().fileName);
  const facts = new Facts(codebase, adopted.study, isWrittenUnseen(codebase, adopted.study, crossings));
  const checked = new Set(codebase.files);
  const derived = findDerivedTypes(
    facts,
    seeing.filter((file) => checked.has(file)),
  );
  const twins = findTwins(facts, crossings, derived);
  const seeingTwins = twins.flatMap(({ literal }) =>
    codebase.filesThatSee(literal.getSourceFile().fileName, literal.getStart()),
  );

  const planIn = (style: Style): Plan => {
    const obstacles =
      style === 'tag'
        ? [...crossingBlockers(codebase, study, crossings), ...propBlockers(codebase, study)]
        : [];
    if (obstacles.length > 0) return blocked(style, obstacles);
    const rows = style === 'keep' ? withSomeRowLeftOut(study, variants) : variants;
    const revisions = new Revisions(
      study.group,
      style === 'tag' && !layout.reusesTag ? layout.members : rows,
      isSuggested(study, variants),
      choices.nest?.flatMap((nest) => nest.variants),
    );
    if (style === 'keep' && !choices.guards && choices.variantTypes !== 'named')
      revisions.simplify(analysis.leaks, analysis.tolerated);
    // A union that keeps its fields can stand in for the flat type, so it only matters where values are named.
    const affected = [...new Set([...(style === 'keep' ? [] : seeing), ...holding, ...seeingTwins])];
    const verifier = new Verifier(codebase, near, affected, onProgress);
    const author = new ObjectTypeAuthor({
      facts,
      outline,
      choices: { ...choices, style },
      revisions,
      crossings,
      derived,
      twins,
      holding,
    });
    const draft = settle(codebase, verifier, author);
    for (const note of [...notesOn(codebase, study, rows), ...revisions.notes]) draft.notes.add(note);
    const leftOut = variants.filter((one) => !rows.includes(one)).map(({ when }) => when);
    for (const row of revisions.missing(leftOut))
      draft.notes.add(
        `The union leaves out ${describeRow(study.group, row)}. Only tests or overlapping calls build it, where the compiler does not check.`,
      );
    if (
      style === 'keep' &&
      new RowSpace(study.group).complement(revisions.variants.map(({ when }) => when)).length === 0
    )
      draft.notes.add(
        'With the rows that it keeps, the union allows every combination. Untick one to see the code that builds it.',
      );
    return planOf(draft, style, author.unionOf(draft));
  };
  const plan = planIn(layout.style);
  const canFallBack =
    choices.style === 'auto' &&
    layout.style === 'tag' &&
    !choices.literalUnion &&
    choices.shared !== 'wrapper';
  return plan.kind === 'blocked' && canFallBack ? planIn('keep') : plan;
}

/** Rows that only tests build are kept for their sake, but not where the union would then be the flat type again. */
function withSomeRowLeftOut(study: Study, variants: readonly VariantChoice[]): readonly VariantChoice[] {
  const space = new RowSpace(study.group);
  const tolerated = study.analysis.tolerated.map(({ when }) => when);
  const allowsAll = space.complement(variants.map(({ when }) => when)).length === 0;
  const meant = variants.filter(({ when }) => !space.covers(tolerated, space.from([when])));
  return allowsAll && meant.length > 1 ? meant : variants;
}
