import type { OnProgress } from '../../engine/requests';
import type { Study } from '../../evidence/study';
import type { Choices, Plan } from '../../model/plan';
import type { Codebase } from '../../project/codebase';
import { classHolder } from './class';
import { hookHolder } from './hook';
import { planParameters } from './parameters';
import { planState } from './state/plan-state';

/** Plans the subjects that are not object types: classes, `useState` groups and flag parameters. */
export function planSubject(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  onProgress: OnProgress,
): Plan {
  const { kind, name } = study.subject;
  if (choices.style === 'boundary') {
    const reason = `The boundary style converts a flat type, and \`${name}\` has none.`;
    const blocker = { place: study.analysis.place, reason, remedy: 'Use the keep or the tag style.' };
    return { kind: 'blocked', style: choices.style, blockers: [blocker] };
  }
  if (kind === 'parameters') return planParameters(codebase, study, choices, onProgress);
  return planState(codebase, study, choices, kind === 'class' ? classHolder : hookHolder, onProgress);
}
