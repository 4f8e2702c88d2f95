import * as ts from 'typescript/ast';
import type { OnProgress } from '../../../engine/requests';
import { crossingsOf } from '../../../evidence/crossings';
import type { FieldAxis, Study } from '../../../evidence/study';
import { suggestedVariants, type VariantChoice } from '../../../model/analysis';
import { listOf } from '../../../model/describe';
import type { Blocker, Choices, Plan, Style } from '../../../model/plan';
import type { Codebase } from '../../../project/codebase';
import { mayBeNullish } from '../../../subjects/domain';
import { placeOf } from '../../../syntax/place';
import type { Draft } from '../../draft';
import { KEEP } from '../../migration';
import { notesOn } from '../../notes';
import { isSuggested, untickedBlockers } from '../../obstacles';
import { outlineOf } from '../../outline-of';
import type { Layout } from '../../union/layout';
import { Revisions } from '../../union/revisions';
import { blocked, planOf, settle } from '../../verify/settle';
import { evaluatedBy, finalChanges, lastOf, type Change } from './change';
import { allowsAll, COMPLETE } from './complete';
import { TOO_MANY_CASES } from './decide';
import { fitVariants, type Fit } from './fit';
import { freeAxes, isSuggestedGroup, projected, studyWithout } from './free-fields';
import { Group, variantOf } from './group';
import { declarationsOf, heldLayout, layoutsToTry, type HeldLayout } from './layout';
import { MovedTypeVerifier } from './moved-errors';
import { domainGivenBy, typedLabels } from './outcomes';
import { Quiet } from './quiet';
import { isReplaced, type Holder, type Refuse } from './scene';

export type HolderOf = (group: Group, quiet: Quiet, refuse: Refuse) => Holder;

/** Plans the change of some fields or variables into one value, whose type is the union. */
export function planState(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  holderOf: HolderOf,
  onProgress: OnProgress,
): Plan {
  onProgress({ phase: 'Following the values', done: 0, total: 1 });
  const [outline, crossings] = [outlineOf(codebase, study), crossingsOf(codebase, study)];
  const group = new Group(codebase, study, outline, crossings);
  const plan = planGroup(group, choices, holderOf, onProgress);
  const isUndecided =
    plan.kind === 'blocked' && plan.blockers.some(({ reason }) => reason === TOO_MANY_CASES);
  if (!isUndecided || group.axes.every((axis) => group.canTest(axis))) return plan;
  const wary = planGroup(new Group(codebase, study, outline, crossings, true), choices, holderOf, onProgress);
  return wary.kind === 'ready' ? wary : plan;
}

function planGroup(group: Group, choices: Choices, holderOf: HolderOf, onProgress: OnProgress): Plan {
  const { codebase, study, outline } = group;
  const { subject, analysis } = study;
  const variants = choices.variants ?? suggestedVariants(analysis);
  const wanted = heldLayout(outline, variants, choices);
  const quiet = new Quiet(group);
  const blockers = untickedBlockers(study, variants);
  const holder = holderOf(group, quiet, refusingInto(blockers));
  const changes = [holder.initial ?? [], holder.runs].flat().flatMap((run) => run.changes);
  checkTypes(group, refusingInto(blockers));
  checkValues(group, changes, refusingInto(blockers));
  if (blockers.length > 0) return blocked(wanted.style, blockers);

  const near = study.uses.map(({ node }) => node.getSourceFile().fileName);
  const verifier = new MovedTypeVerifier(
    codebase,
    near,
    codebase.filesThatSee(subject.file, subject.nameNode.getStart()),
    onProgress,
  );
  const mayGrow = isSuggested(study, variants);
  const fitOf = (style: Style, start: readonly VariantChoice[], unbound: readonly ts.Node[] = []): Fit => {
    const revisions = new Revisions(
      study.group,
      start,
      mayGrow,
      choices.nest?.flatMap((nest) => nest.variants),
    );
    return fitVariants(group, quiet, holder, revisions, { ...choices, style }, unbound);
  };
  // The analysis tolerates what overlapping calls would build. The flow can often show that they do not overlap.
  const meant = variants.filter(({ name }) => !analysis.tolerated.some((other) => other.name === name));
  const tightestFit = (style: Style, unbound: readonly ts.Node[]): [Fit, readonly VariantChoice[]] => {
    const canTighten = mayGrow && !choices.nest && meant.length < variants.length;
    const tight = canTighten ? fitOf(style, meant, unbound) : undefined;
    if (tight?.kind === 'fits' && tight.notes.length === 0) return [tight, meant];
    const wide = fitOf(style, variants, unbound);
    return tight && style === 'keep' && sizeOf(tight) < sizeOf(wide) ? [tight, meant] : [wide, variants];
  };
  const narrower =
    mayGrow && !choices.nest && !choices.literalUnion && isSuggestedGroup(study)
      ? withoutFreeFields(group, tightestFit('keep', [])[0], choices, holderOf, onProgress)
      : undefined;
  if (narrower) return narrower;

  const planIn = (style: Style, unbound: readonly ts.Node[] = []): Plan => {
    const [fit, start] = tightestFit(style, unbound);
    if (fit.kind === 'blocked') return blocked(style, fit.blockers);
    const obstacles: Blocker[] = [];
    checkFlags(group, fit.layout, changes, refusingInto(obstacles));
    if (obstacles.length > 0) return blocked(style, obstacles);
    const draftIn = (layout: HeldLayout): Draft =>
      settle(codebase, verifier, {
        write(next) {
          holder.write({ ...fit, layout, draft: next, group, quiet });
          return true;
        },
        polish: holder.polish,
        explain: holder.explain,
      });
    const tries = layoutsToTry(group, fit.layout, mayGrow ? analysis.variants : variants);
    let [layout] = tries;
    let draft = draftIn(layout);
    const failures = draft.blockers;
    const costOf = (one: Draft): number =>
      one.blockers.length > 0 ? Infinity : (holder.detoursIn?.(one, fit.runs) ?? 0);
    for (const other of tries.slice(1)) {
      const next = costOf(draft) > 0 ? draftIn(other) : draft;
      if (draft.blockers.length > 0 || costOf(next) < costOf(draft)) [layout, draft] = [other, next];
    }
    // A write that has too many cases is one spread, once the union holds what it makes of any row.
    const undecided = fit.runs
      .map((run) => lastOf(run).node)
      .filter((node) => !unbound.includes(node) && failures.some((blocker) => isUndecidedAt(blocker, node)));
    if (draft.blockers.length > 0 && style === 'keep' && mayGrow && undecided.length > 0)
      return planIn(style, [...unbound, ...undecided]);
    const notes = [
      ...notesOn(codebase, study, start),
      ...fit.notes,
      ...(allowsAll(group, layout) ? [COMPLETE] : []),
    ];
    for (const note of notes) draft.notes.add(note);
    return planOf(draft, style, declarationsOf(outline, layout));
  };
  const flags = group.axes.filter(({ kind }) => kind === 'flag').length;
  if (choices.style !== 'auto' || choices.literalUnion || flags === 0) return planIn(wanted.style);
  const tagged = wanted.style === 'tag' ? fitOf('tag', mayGrow ? meant : variants) : undefined;
  // One flag reads better than a tag whose names only spell out the fields, as `notFoundWithType` does.
  const isContrived =
    flags === 1 &&
    tagged?.kind === 'fits' &&
    tagged.layout.members.some(({ name }) => /With[A-Z]|^not[A-Z]/.test(name));
  const [first, second] =
    tagged && !isContrived && !branchesOften(group, tagged)
      ? (['tag', 'keep'] as const)
      : (['keep', 'tag'] as const);
  const plan = planIn(first);
  const other = plan.kind === 'ready' ? plan : planIn(second);
  return other.kind === 'ready' ? other : plan;
}

/** The plan for the fields that the union says something of, where the others can stay as they are. */
function withoutFreeFields(
  group: Group,
  fit: Fit,
  choices: Choices,
  holderOf: HolderOf,
  onProgress: OnProgress,
): Plan | undefined {
  const free = fit.kind === 'fits' ? freeAxes(group, fit.layout.members) : [];
  const loosesTag = choices.style === 'tag' && free.some(({ kind }) => kind === 'flag');
  if (free.length === 0 || group.axes.length - free.length < 2 || loosesTag) return undefined;
  const study = studyWithout(group.study, free);
  const variants = choices.variants && projected(study.group, choices.variants);
  const plan = planState(
    group.codebase,
    study,
    { ...choices, ...(variants && { variants }) },
    holderOf,
    onProgress,
  );
  const names = listOf(
    free.map(({ field }) => `\`${field}\``),
    'and',
  );
  const note = `The union leaves out ${names}, which can have any value in each of its states.`;
  return plan.kind === 'ready' ? { ...plan, notes: [note, ...plan.notes] } : undefined;
}

/** A write of some fields is one spread while the flags stay. With a tag it needs a branch for each state that it can give. */
function branchesOften(group: Group, fit: Fit): boolean {
  if (fit.kind === 'blocked') return false;
  const { flow, layout, runs } = fit;
  // A union of strings is worth one more branch, unless it rules nothing out.
  const most = layout.bare && !allowsAll(group, layout) ? 2 : 1;
  return runs.some((run) => {
    const reached = [...flow.rowsBefore(run)].flatMap((from) =>
      flow.outcomesOf(run, from).filter((to) => to !== from),
    );
    return (
      finalChanges(run).length < group.axes.length &&
      new Set(reached.map((row) => variantOf(row, layout.members))).size > most
    );
  });
}

function isUndecidedAt({ reason, place }: Blocker, node: ts.Node): boolean {
  const { file, start } = placeOf(node);
  return reason === TOO_MANY_CASES && place.file === file && place.start === start;
}

function sizeOf(fit: Fit): number {
  return fit.kind === 'fits' ? fit.flow.all.size : Infinity;
}

export function refusingInto(blockers: Blocker[]): Refuse {
  return (node, reason, remedy) => void blockers.push({ place: placeOf(node), reason, remedy });
}

/** The union spells out each field's type, and it must not bring in an `any`. */
function checkTypes(group: Group, refuse: Refuse): void {
  for (const axis of group.axes.filter(
    (one) => !one.source.typeNode && /\bany\b/.test(group.fieldOf(one).type),
  )) {
    refuse(
      axis.source.declaration,
      `\`${axis.field}\` has no written type, and the compiler infers none.`,
      'Write its type, then migrate again.',
    );
  }
}

function checkValues(group: Group, changes: readonly Change[], refuse: Refuse): void {
  for (const change of changes) {
    const { axis, node } = change;
    const { kind } = domainGivenBy(group, change);
    const isOpen = axis.kind === 'tag' && kind !== 'literals' && kind !== 'nothing';
    const labels = typedLabels(group, change);
    if (isOpen || labels.length === 0 || labels.some((label) => !axis.values.includes(label))) {
      refuse(
        node,
        `\`${axis.field}\` gets a value here that is not known to be one of ${axis.values.join(', ')}.`,
        'Give the field and this value exact types, then migrate again.',
      );
    }
  }
}

/** A tag gives back `true` or `false`, whatever a flag held. */
function checkFlags(group: Group, layout: Layout, changes: readonly Change[], refuse: Refuse): void {
  const { facts } = group;
  const isUntyped = (value: ts.Expression | undefined): boolean =>
    value !== undefined &&
    facts.domainOf(value).kind === 'unknown' &&
    facts.checkerAt(value)?.getTypeAtLocation(value).isErrorType() === false;
  const mayHoldMore = (axis: FieldAxis): boolean =>
    mayBeNullish(axis.source.domain) ||
    facts.isDoubtful(axis.field) ||
    changes.some(
      (change) =>
        change.axis === axis &&
        (isUntyped(evaluatedBy(change)) || mayBeNullish(domainGivenBy(group, change))),
    );
  for (const axis of group.axes.filter((one) => isReplaced(layout, one) && mayHoldMore(one))) {
    const read = group.exactReadOf(axis);
    if (read)
      refuse(
        read,
        `\`${axis.field}\` can hold something other than \`true\` or \`false\`, which this code would see and a tag does not record.`,
        KEEP,
      );
  }
}
