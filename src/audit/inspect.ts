import type { API } from 'typescript/sync';
import type { Layout } from '../project/layout';
import { childOf, isCode } from '../project/paths';
import { placeIn, placeOf } from '../syntax/place';
import type { Cause } from './cause';
import type { Detector, Diagnosis, Suspicion } from './diagnosis';
import { Edit, gistOf, isNamed, pathOf, typeHolding } from './edit';
import type { Repository } from './git/repository';
import type { Head } from './head';
import { closureOf, optionsAt } from './past/closure';
import { Past, pathInRepository } from './past/past';
import { prove } from './past/prove';
import type { FilePatch, Patch } from './patch';
import { accountsFor } from './relevance';
import type { Proof } from './report';
import type { FixCommit } from './select';
import { addedGuards } from './weaknesses/added-guards';
import { forgottenFields } from './weaknesses/forgotten-field';
import { forgottenResets } from './weaknesses/forgotten-reset';
import { lostPromises } from './weaknesses/lost-promise';
import { missingCases } from './weaknesses/missing-case';
import { normalisations } from './weaknesses/normalised';
import { addedRejections } from './weaknesses/rejected-argument';
import { wrongLiterals, wrongProperties } from './weaknesses/wrong-value';

export interface Inspector {
  readonly api: API;
  readonly layout: Layout;
  readonly repository: Repository;
  readonly head: Head;
}

const DETECTORS: readonly Detector[] = [
  addedRejections,
  addedGuards,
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
  const { api } = inspector;
  const keyOf = ({ symptom, word }: Suspicion): string => `${symptom} ${word}`;
  const files = patch.files
    .filter(({ path }) => isCode(path))
    .map((file) => {
      using before = api.createSourceFile(`/before/${file.oldPath}`, file.before);
      using after = api.createSourceFile(`/after/${file.path}`, file.after);
      return { file, suspicions: suspicionsIn(new Edit(file, before.sourceFile, after.sourceFile)) };
    });
  const all = files.flatMap(({ suspicions }) => suspicions);
  const isRelevant = (suspicion: Suspicion): boolean => {
    const alike = all.filter((other) => keyOf(other) === keyOf(suspicion));
    const lines = alike.reduce((sum, other) => sum + (other.lines ?? 1), 0);
    return accountsFor(commit, patch.size, { ...suspicion, lines });
  };
  return files
    .filter(({ suspicions }) => suspicions.some(isRelevant))
    .flatMap(({ file }) => diagnoseFile(inspector, commit, file, isRelevant));
}

export function suspicionsIn(edit: Edit): Suspicion[] {
  return DETECTORS.flatMap((detect) => detect(edit));
}

function diagnoseFile(
  { api, layout, repository, head }: Inspector,
  commit: FixCommit,
  file: FilePatch,
  isRelevant: (suspicion: Suspicion) => boolean,
): Cause[] {
  const options = optionsAt(layout, childOf(repository.root, file.path));
  const compile = (sha: string, path: string): Past =>
    new Past(api, closureOf(repository, layout, sha, [path]), options);
  using past = compile(commit.parent, file.oldPath);
  using after = api.createSourceFile(`/after/${file.path}`, file.after);
  const source = past.source(childOf(Past.root, file.oldPath));
  if (!source) return [];
  const scene = { past, checker: source.checker, head, fixed: () => compile(commit.sha, file.path) };

  // The checker knows only the nodes of its own program, so the suspicions are found again in those.
  const causes = new Map<string, Cause>();
  for (const suspicion of suspicionsIn(new Edit(file, source.ast, after.sourceFile)).filter(isRelevant)) {
    const diagnosis = suspicion.diagnose(scene);
    if (!diagnosis || causes.has(diagnosis.name)) continue;
    const proof = proofOf(past, diagnosis, repository.root);
    if (proof || !diagnosis.trial) causes.set(diagnosis.name, causeOf(file, suspicion, diagnosis, proof));
  }
  return [...causes.values()];
}

function proofOf(past: Past, { trial }: Diagnosis, root: string): Proof | undefined {
  const error = trial && prove(past, trial);
  if (!error) return undefined;
  const ast = trial.site.getSourceFile();
  return {
    file: childOf(root, pathInRepository(ast.fileName)),
    line: placeIn(ast, error.start, error.end).line,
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
