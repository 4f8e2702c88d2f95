import type { OnProgress } from '../engine/requests';
import type { Study } from '../evidence/study';
import type { Choices, Plan } from '../model/plan';
import type { Codebase } from '../project/codebase';
import { refuseWithoutRoom } from './plan-boundary';
import { planObjectType } from './plan-object-type';
import { planSubject } from './subjects';
import { planSchema } from './zod/plan-schema';
import { isFromZod } from './zod/schema';

/** Verified edits that turn a subject into a union, or the places that stand in the way. It writes nothing. */
export function planMigration(
  codebase: Codebase,
  study: Study,
  choices: Choices,
  onProgress: OnProgress,
): Plan {
  switch (study.subject.kind) {
    case 'interface':
    case 'type': {
      const planType = (own: Choices): Plan => planObjectType(codebase, study, own, onProgress);
      return (
        refuseWithoutRoom(study, choices) ??
        (isFromZod(study.subject) ? planSchema(codebase, study, choices, planType) : planType(choices))
      );
    }
    case 'class':
    case 'useState':
    case 'parameters':
      return planSubject(codebase, study, choices, onProgress);
  }
}
