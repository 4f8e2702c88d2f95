import type { OnProgress } from '../engine/requests';
import type { Study } from '../evidence/study';
import type { Choices, Plan } from '../model/plan';
import type { Codebase } from '../project/codebase';
import { planObjectType } from './plan-object-type';
import { planSubject } from './subjects';

/** Verified edits that turn a subject into a union, or the places that stand in the way. It writes nothing. */
export function planMigration(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  onProgress: OnProgress,
): Plan {
  switch (study.subject.kind) {
    case 'interface':
    case 'type':
      return planObjectType(codebase, study, choices, onProgress);
    case 'class':
    case 'useState':
    case 'parameters':
      return planSubject(codebase, study, choices, onProgress);
  }
}
