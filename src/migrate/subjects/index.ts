import type { OnProgress } from '../../engine/requests';
import type { Study } from '../../evidence/study';
import type { Choices, Plan } from '../../model/plan';
import type { Codebase } from '../../project/codebase';

/** Plans the subjects that are not object types: classes, `useState` groups and flag parameters. */
export function planSubject(
  _codebase: Codebase,
  study: Study,
  choices: Choices,
  _onProgress: OnProgress,
): Plan {
  const blocker = {
    place: study.analysis.place,
    reason: `\`${study.subject.name}\` is a kind of subject that cannot be migrated.`,
    remedy: 'Write the union that the matrix shows by hand.',
  };
  return { kind: 'blocked', style: choices.style === 'auto' ? 'keep' : choices.style, blockers: [blocker] };
}
