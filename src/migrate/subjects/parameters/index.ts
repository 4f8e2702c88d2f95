import * as ts from 'typescript/ast';
import type { OnProgress } from '../../../engine/requests';
import type { Study } from '../../../evidence/study';
import { suggestedVariants } from '../../../model/analysis';
import type { Blocker, Choices, Plan } from '../../../model/plan';
import type { Codebase } from '../../../project/codebase';
import type { Draft } from '../../draft';
import { notesOn } from '../../notes';
import { isSuggested, untickedBlockers } from '../../obstacles';
import { outlineOf } from '../../outline-of';
import { shortened } from '../../text/lines';
import { freeName, wordsOf } from '../../text/names';
import { Revisions } from '../../union/revisions';
import { blocked, planOf, settle } from '../../verify/settle';
import { Verifier } from '../../verify/verifier';
import { Group } from '../state/group';
import { refusingInto } from '../state/plan-state';
import { onlyThrows } from './conditions';
import { familyOf } from './family';
import { writeMode } from './mode';
import { Modes } from './modes';
import { writeOptions } from './options';
import { referencesOf } from './references';
import { checkSignatures, flagsOf, type Callable, type Flag } from './signatures';

const LONGEST_MESSAGE = 200;

/** The tag style makes one mode of flags that exclude each other. The keep style makes named options of any flags. */
export function planParameters(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  onProgress: OnProgress,
): Plan {
  const { subject, analysis } = study;
  onProgress({ phase: 'Finding the calls', done: 0, total: 1 });
  const group = new Group(codebase, study, outlineOf(codebase, study), []);
  const obstacles: Blocker[] = [];
  const family = familyOf(codebase, study, refusingInto(obstacles));
  const verifier = new Verifier(codebase, [subject.file], family.files, onProgress);

  const planWith = (
    style: 'tag' | 'keep',
    flags: readonly Flag[],
    prepare: (callable: Callable, blockers: Blocker[]) => (draft: Draft) => string,
  ): Plan => {
    const blockers = [...obstacles];
    const callable = {
      ...family,
      ...referencesOf(codebase, study, family, flags[0]?.position ?? 0, refusingInto(blockers)),
      group,
    };
    checkSignatures(callable, flags, refusingInto(blockers));
    const write = blockers.length === 0 ? prepare(callable, blockers) : undefined;
    if (!write || blockers.length > 0) return blocked(style, blockers);
    let type = '';
    const draft = settle(codebase, verifier, {
      write: (next) => (type = write(next)) !== '',
      explain: ({ message, code }) => ({
        reason: `This depends on the old parameters, and would no longer compile: ${shortened(message.split('\n')[0] ?? '', LONGEST_MESSAGE)} (TS${code})`,
        remedy: `Give this place a type of its own, or call \`${subject.name}\` directly, then migrate again.`,
      }),
    });
    return planOf(draft, style, type);
  };

  const asMode = (): Plan => {
    const variants = choices.variants ?? suggestedVariants(analysis);
    const flags = flagsOf(
      family.own,
      study.group.map(({ source }) => source),
    );
    return planWith('tag', flags, (callable, blockers) => {
      const revisions = new Revisions(study.group, variants, isSuggested(study, variants));
      const modes = new Modes(callable, flags, revisions, choices);
      blockers.push(...untickedBlockers(study, variants));
      modes.fit(refusingInto(blockers));
      return (draft) => {
        for (const note of [...notesOn(codebase, study, variants), ...revisions.notes]) draft.notes.add(note);
        return writeMode(callable, draft, flags, modes, choices);
      };
    });
  };
  const asOptions = (): Plan => {
    const flags = flagsOf(family.own, subject.fields);
    const taken = wordsOf(codebase.text(subject.file));
    const stem = group.outline.name.replace(/(Mode|Kind)\d*$/, '');
    const name = freeName([`${stem}Options`, `${stem}Flags`], (wish) => taken.has(wish));
    return planWith('keep', flags, (callable) => (draft) => {
      for (const note of notesOn(codebase, study, [])) draft.notes.add(note);
      return writeOptions(callable, draft, flags, name);
    });
  };

  const isChosen =
    choices.style === 'tag' ||
    (choices.style === 'auto' && choices.variants !== undefined && !isSuggested(study, choices.variants));
  if (
    !isChosen &&
    (choices.style === 'keep' ||
      !(analysis.confident || analysis.worth.guards > 0 || rejectsSomeFlags(study)))
  )
    return asOptions();
  const plan = asMode();
  if (plan.kind === 'ready' || isChosen) return plan;
  const other = asOptions();
  const note = `The flags become named options, since they cannot be one mode: ${plan.blockers[0]?.reason}`;
  return other.kind === 'ready' ? { ...other, notes: [note, ...other.notes] } : plan;
}

/** Whether the function throws for a combination of its flags. */
function rejectsSomeFlags({ uses, group }: Study): boolean {
  const guards = uses.flatMap((use) => {
    const statement = use.kind === 'read' ? ts.findAncestor(use.node, ts.isStatement) : undefined;
    const isRelated = use.kind === 'read' && group.some(({ field }) => field === use.field);
    return isRelated && statement && ts.isIfStatement(statement) && onlyThrows(statement) ? [statement] : [];
  });
  return new Set(guards).size < guards.length;
}
