import { crossingsOf } from '../evidence/crossings';
import { unseenSources } from '../evidence/unseen';
import { axesOf } from '../evidence/facts/axes';
import { readFacts } from '../evidence/facts/read-facts';
import { Typing } from '../evidence/facts/typing';
import { FileKinds } from '../evidence/file-kinds';
import { indexUses } from '../evidence/index/index-uses';
import type { Study } from '../evidence/study';
import type { Use } from '../evidence/use';
import { infer } from '../model/infer';
import { InputError } from '../model/input-error';
import type { Codebase } from '../project/codebase';
import type { Subject } from '../subjects/subject';
import type { OnProgress, Selection } from './requests';
import { subjectsAt } from './target';

/** Studies the subject that the user pointed at. */
export function studySelection(
  codebase: Codebase,
  { target, fields }: Selection,
  onProgress: OnProgress,
): Study {
  // A function can be several subjects at once: its state, its flags and its inline result. The best one is meant.
  const studies: Study[] = [];
  let refusal: InputError | undefined;
  for (const subject of subjectsAt(codebase, target)) {
    try {
      studies.push(study(codebase, subject, fields, onProgress));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  }
  const best = studies.find(({ analysis }) => analysis.confident) ?? studies[0];
  if (!best) throw refusal ?? new InputError('There is nothing to analyse here.');
  return best;
}

export function study(
  codebase: Codebase,
  subject: Subject,
  fields: readonly string[] | undefined,
  onProgress: OnProgress,
): Study {
  const files =
    subject.kind === 'useState' ? [] : codebase.filesThatSee(subject.file, subject.nameNode.getStart());
  const index = indexUses(codebase, {
    subjects: [subject],
    files,
    fieldNames: new Set(subject.fields.map(({ name }) => name)),
    onFile: (done) => onProgress({ phase: 'Indexing uses', done, total: files.length }),
  });
  const all = index.get(subject) ?? [];
  const kinds = new FileKinds(codebase);
  const isInTest = ({ node }: Use): boolean =>
    !kinds.isTest(subject.file) && kinds.isTest(node.getSourceFile().fileName);
  const uses = all.filter((use) => !isInTest(use));

  const typing = new Typing(codebase);
  const axes = axesOf(subject, uses, typing);
  const analysis = infer(
    readFacts(subject, { axes, uses, testUses: all.filter(isInTest), unseen: [] }, typing),
    fields,
  );
  const group = axes.filter((_, at) => analysis.axes[at]?.related);
  const found = { subject, uses: all, group };
  const crossings = crossingsOf(codebase, found).filter(({ file }) => !kinds.isTest(file));
  return { ...found, analysis: { ...analysis, unseen: unseenSources(codebase, crossings) } };
}
