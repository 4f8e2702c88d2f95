import * as ts from 'typescript/ast';
import type { OnProgress } from '../engine/requests';
import { FileKinds } from '../evidence/file-kinds';
import { mannerOf } from '../migrate/text/manner-of';
import type { Codebase, Source } from '../project/codebase';
import { isTypeScript } from '../project/paths';
import { SILENCING_COMMENT } from '../subjects/silence';
import { ancestors } from '../syntax/nodes';
import { commentsOn, placeOf } from '../syntax/place';
import type { Check, Hit, Proposal } from './check';
import { CHECK_IDS, type CheckId, type CheckRequests, type Problem, type QuickFix } from './report';
import { forgedState } from './rules/forged-state';
import { inexhaustiveSwitch } from './rules/inexhaustive-switch';
import { loneDiscriminantWrite } from './rules/lone-discriminant-write';
import { lostNarrowing } from './rules/lost-narrowing';
import { uncheckedInput } from './rules/unchecked-input';
import { unprovenGuard } from './rules/unproven-guard';
import { unsoundDiscriminant } from './rules/unsound-discriminant';

const RULES: Readonly<Record<CheckId, Check>> = {
  'inexhaustive-switch': inexhaustiveSwitch,
  'forged-state': forgedState,
  'unchecked-input': uncheckedInput,
  'unproven-guard': unprovenGuard,
  'unsound-discriminant': unsoundDiscriminant,
  'lost-narrowing': lostNarrowing,
  'lone-discriminant-write': loneDiscriminantWrite,
};

/** Tests and generated files are left alone. A failure costs one check in one file, and a warning. */
export function runChecks(
  codebase: Codebase,
  files: readonly string[],
  isOn: (file: string, id: CheckId) => boolean,
  onProgress: OnProgress,
): CheckRequests['check']['result'] {
  const kinds = new FileKinds(codebase);
  const wanted = files.filter(
    (file) =>
      isTypeScript(file) && !kinds.isTest(file) && !/\.test\.[^/]*$/.test(file) && !kinds.isGenerated(file),
  );
  const warnings: string[] = [];
  const problems = wanted.flatMap((file, done) => {
    onProgress({ phase: 'Checking unions', done, total: wanted.length });
    return CHECK_IDS.filter((id) => isOn(file, id))
      .flatMap((id): Problem[] => {
        try {
          const source = codebase.source(file);
          const hits = source ? hitsIn(source, id) : [];
          return hits.map(({ level, message, node }) => ({ id, level, message, place: placeOf(node) }));
        } catch (error) {
          warnings.push(
            `${id} could not check ${file}: ${error instanceof Error ? error.message : String(error)}`,
          );
          return [];
        }
      })
      .sort((a, b) => a.place.start - b.place.start);
  });
  return { problems, warnings };
}

export function quickFixes(
  codebase: Codebase,
  { id, file, line, column }: CheckRequests['quickFixes']['params'],
): QuickFix[] {
  const source = codebase.source(file);
  if (!source) return [];
  const hit = hitsIn(source, id).find(({ node }) => {
    const place = placeOf(node);
    return place.line === line && place.column === column;
  });
  return hit?.fixes().flatMap((proposal) => verified(codebase, file, proposal) ?? []) ?? [];
}

function hitsIn(source: Source, id: CheckId): Hit[] {
  const hits = RULES[id](source);
  if (!source.ast.text.includes(SILENCING_COMMENT)) return hits;
  const isSilenced = (node: ts.Node): boolean =>
    (ts.isStatement(node) || ts.isClassOrTypeElement(node)) && commentsOn(node).includes(SILENCING_COMMENT);
  return hits.filter(({ node }) => ![node, ...ancestors(node)].some(isSilenced));
}

function verified(codebase: Codebase, file: string, proposal: Proposal): QuickFix | undefined {
  const before = codebase.text(file);
  const { lineEnd } = mannerOf(before);
  const edits = proposal.edits
    .map((edit) => ({ ...edit, text: edit.text.replaceAll(/\r?\n/g, lineEnd) }))
    .sort((a, b) => a.start - b.start);
  const after = edits.reduceRight(
    (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
    before,
  );
  const files = proposal.changes ? codebase.filesThatSee(file, proposal.changes.getStart()) : [file];
  const changed = codebase.withTexts(new Map([[file, after]]));
  try {
    if (changed.syntaxErrors(file).length > 0) return undefined;
    const known = codebase.errors(files).map(({ code }) => code);
    const added = changed.errors(files).filter(({ code }) => {
      const at = known.indexOf(code);
      return at < 0 || known.splice(at, 1).length === 0;
    }).length;
    if (added > 0 && !proposal.revealsErrors) return undefined;
    const left = added === 0 ? '' : ` (reveals ${added === 1 ? 'an error' : `${added} errors`})`;
    return { title: proposal.title + left, change: { file, before, after, edits } };
  } finally {
    changed.dispose();
  }
}
