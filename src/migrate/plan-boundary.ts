import type { Study } from '../evidence/study';
import type { Plan } from '../model/plan';
import type { Codebase } from '../project/codebase';
import type { Outline } from './outline';
import { indentAt } from './text/lines';
import { hang } from './text/manner';
import { boundaryText } from './union/boundary';
import type { Layout } from './union/layout';
import { planOf, settle } from './verify/settle';
import type { Verifier } from './verify/verifier';

/** Adds a domain union and its converters below the flat type. No existing code changes. */
export function planBoundary(
  codebase: Codebase,
  { subject }: Study,
  outline: Outline,
  layout: Layout,
  verifier: Verifier,
): Plan {
  const { declaration } = subject;
  const union = boundaryText(outline, layout).join('\n\n');
  const draft = settle(codebase, verifier, {
    write(attempt) {
      const edits = attempt.editsAt(declaration);
      edits.insert(declaration.end, hang(`\n\n${union}`, indentAt(edits.text, declaration.getStart())));
      return true;
    },
  });
  draft.notes.add(
    `\`${outline.name}\` and its uses stay as they are. Call the two new functions where values come in and go out.`,
  );
  return planOf(draft, 'boundary', union);
}
