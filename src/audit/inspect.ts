import * as ts from 'typescript/ast';
import type { API } from 'typescript/sync';
import type { Source } from '../project/codebase';
import type { Layout } from '../project/layout';
import { childOf, isCode, isJavaScript } from '../project/paths';
import { nodeAt } from '../syntax/nodes';
import { placeOf } from '../syntax/place';
import type { Cause } from './cause';
import type { Detector, Diagnosis, Suspicion } from './diagnosis';
import { Edit, gistOf, isNamed, lineOf, pathOf, typeHolding } from './edit';
import type { Repository } from './git/repository';
import type { Head } from './head';
import { closureOf, optionsAt } from './past/closure';
import { Past, pathInRepository, type Pasts } from './past/past';
import { prove } from './past/prove';
import { addedBy, type FilePatch, type Patch } from './patch';
import { accountsFor, mayAccountFor } from './relevance';
import type { Proof } from './report';
import type { FixCommit } from './select';
import { addedGuards } from './weaknesses/added-guards';
import { addedValidations } from './weaknesses/added-validation';
import { forgottenFields } from './weaknesses/forgotten-field';
import { forgottenResets } from './weaknesses/forgotten-reset';
import { lostPromises } from './weaknesses/lost-promise';
import { missingCases } from './weaknesses/missing-case';
import { normalisations } from './weaknesses/normalised';
import { addedRejections } from './weaknesses/rejected-argument';
import { secondTests } from './weaknesses/second-test';
import { tightenedTypes } from './weaknesses/tightened-type';
import { wrongLiterals, wrongProperties } from './weaknesses/wrong-value';

export interface Inspector {
  readonly api: API;
  readonly layout: Layout;
  readonly repository: Repository;
  readonly head: Head;
  readonly pasts: Pasts;
}

const DETECTORS: readonly Detector[] = [
  addedRejections,
  addedValidations,
  addedGuards,
  secondTests,
  tightenedTypes,
  forgottenResets,
  forgottenFields,
  missingCases,
  wrongLiterals,
  wrongProperties,
  normalisations,
  lostPromises,
];

/** The weaknesses that a fix of TypeScript or JavaScript repairs. Only a suspect file is compiled. */
export function inspectScripts(inspector: Inspector, commit: FixCommit, patch: Patch): Cause[] {
  const { api, layout, repository, head, pasts } = inspector;
  const files = patch.files.filter(({ path }) => isCode(path));
  const keyOf = ({ symptom, word }: Suspicion): string => `${symptom} ${word}`;
  const all = files.flatMap((file) => {
    if (!mayAccountFor(commit, patch.size, addedBy(file))) return [];
    using before = api.createSourceFile(`/before/${file.oldPath}`, file.before);
    return withSuspicions(api, file, before.sourceFile, (found) =>
      found.map((each) => ({ ...each, file, at: `${file.path}:${lineOf(each.added)}` })),
    );
  });
  const isRelevant = (suspicion: Suspicion): boolean => {
    const alike = all.filter((other) => keyOf(other) === keyOf(suspicion));
    const lines = [...new Map(alike.map((other) => [other.at, other.lines ?? 1])).values()].reduce(
      (a, b) => a + b,
      0,
    );
    return (
      accountsFor(commit, patch.size, { ...suspicion, lines }) && (suspicion.isPlausible?.(head) ?? true)
    );
  };
  const suspects = [...new Set(all.filter(isRelevant).map(({ file }) => file))];
  const [first] = suspects;
  if (!first) return [];

  const options = optionsAt(layout, childOf(repository.root, first.path));
  const roots = all.some((each) => each.spansFiles && isRelevant(each)) ? files : suspects;
  const paths = roots.map(({ oldPath }) => oldPath);
  const past = pasts.load(closureOf(repository, layout, commit.parent, paths), options);
  const sourceOf = ({ oldPath }: FilePatch): Source | undefined => past.source(childOf(Past.root, oldPath));
  const changed = (): ts.Node[] => roots.flatMap((file) => changedStatements(file, sourceOf(file)?.ast));

  // The checker knows only the nodes of its own program, so the suspicions are found again in those.
  const causes = new Map<string, Cause>();
  for (const file of suspects) {
    const source = sourceOf(file);
    if (!source) continue;
    const scene = { past, checker: source.checker, head, changed };
    withSuspicions(api, file, source.ast, (found) => {
      const tried = new Set<string>();
      for (const suspicion of found.filter(isRelevant)) {
        const diagnosis = suspicion.diagnose(scene);
        if (!diagnosis || causes.has(diagnosis.name) || tried.has(diagnosis.invalidState)) continue;
        tried.add(diagnosis.invalidState);
        const proof = proofOf(past, diagnosis, repository.root);
        if (proof || !diagnosis.trial) causes.set(diagnosis.name, causeOf(file, suspicion, diagnosis, proof));
      }
    });
  }
  return [...causes.values()];
}

function withSuspicions<T>(
  api: API,
  file: FilePatch,
  before: ts.SourceFile,
  use: (found: Suspicion[]) => T,
): T {
  using after = api.createSourceFile(`/after/${file.path}`, file.after);
  const edit = new Edit(file, before, after.sourceFile);
  return use((isJavaScript(file.oldPath) ? [addedGuards] : DETECTORS).flatMap((detect) => detect(edit)));
}

function changedStatements({ hunks }: FilePatch, ast: ts.SourceFile | undefined): ts.Node[] {
  if (!ast) return [];
  const lines = hunks.flatMap(({ oldStart, oldEnd }) =>
    ast.getLineStarts().slice(oldStart, Math.max(oldEnd, oldStart + 1)),
  );
  return lines.flatMap(
    (start) => ts.findAncestor(nodeAt(ast, ts.skipTrivia(ast.text, start)), ts.isStatement) ?? [],
  );
}

function proofOf(past: Past, { trial }: Diagnosis, root: string): Proof | undefined {
  const error = trial && prove(past, trial);
  if (!error) return undefined;
  return {
    file: childOf(root, pathInRepository(error.file)),
    line: past
      .text(error.file)
      .slice(0, error.start)
      .split(/\r\n?|\n/).length,
    change: trial.change,
    code: error.code,
    message: error.message.split('\n', 1).join('').replaceAll(Past.root, ''),
  };
}

function causeOf(
  file: FilePatch,
  { added }: Suspicion,
  diagnosis: Diagnosis,
  proof: Proof | undefined,
): Cause {
  const { kind, name, invalidState, weakness, stricterDesign, benefit, declaration } = diagnosis;
  const holder = diagnosis.matrix ?? typeHolding(declaration);
  const old = gistOf(declaration);
  const { line, code } = placeOf(added);
  return {
    kind,
    name,
    invalidState,
    weakness,
    stricterDesign,
    benefit,
    anchor: {
      path: pathInRepository(declaration.getSourceFile().fileName),
      line: placeOf(declaration).line,
      names: pathOf(declaration),
      typeDepth: holder && pathOf(holder).length,
      isLoose: diagnosis.isLoose ?? ((now) => (isNamed(declaration) ? now === old : now.includes(old))),
    },
    path: file.path,
    oldPath: file.oldPath,
    line,
    guard: diagnosis.isGuard ? code : undefined,
    proof,
    isPartial: diagnosis.isPartial ?? false,
  };
}
