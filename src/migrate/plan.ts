import type { OnProgress } from '../engine/requests';
import type { Study } from '../evidence/study';
import type { Choices, Plan } from '../model/plan';
import type { Codebase } from '../project/codebase';
import { planSubject } from './subjects';

export function planMigration(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  onProgress: OnProgress,
): Plan {
  return planSubject(codebase, study, choices, onProgress);
}
