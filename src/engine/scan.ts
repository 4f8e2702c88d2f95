import { SyntaxKind } from 'typescript/ast';
import { axesOf, isDeclaredAxis } from '../evidence/facts/axes';
import { readFacts } from '../evidence/facts/read-facts';
import { Typing } from '../evidence/facts/typing';
import { FileKinds } from '../evidence/file-kinds';
import { indexUses } from '../evidence/index/index-uses';
import type { UseMemory } from '../evidence/index/use-memory';
import type { Facts } from '../model/facts';
import { inferFinding } from '../model/infer';
import { isTagName } from '../model/vocabulary';
import type { Codebase } from '../project/codebase';
import { subjectsIn } from '../subjects/find';
import type { Field, Subject } from '../subjects/subject';
import { isSilenced } from '../subjects/silence';
import { hasModifier } from '../syntax/nodes';
import { byWorth, findingOf } from './finding';
import type { Finding, Findings, OnProgress } from './requests';

/** For this many subjects from most of the workspace, asking who can see each costs more than reading every file. */
const MOST_TRACED = 60;

/** The subjects in some files whose fields depend on each other. Tests and generated files get no lens. */
export function scan(
  codebase: Codebase,
  files: readonly string[],
  onProgress: OnProgress,
  memory?: UseMemory,
): Findings {
  const findings: Finding[] = [];
  const warnings = readEachSubject(
    codebase,
    files,
    onProgress,
    (facts) => {
      const analysis = inferFinding(facts);
      if (analysis) findings.push(findingOf(analysis));
    },
    memory,
  );
  return { findings: findings.sort(byWorth), warnings };
}

/** Hands over the facts of each subject that has fields to combine. A failure costs one subject, and a warning. */
export function readEachSubject(
  codebase: Codebase,
  files: readonly string[],
  onProgress: OnProgress,
  use: (facts: Facts) => void,
  memory?: UseMemory,
): string[] {
  const kinds = new FileKinds(codebase);
  const warnings = new Set<string>();
  const warn = (what: string, error: unknown): void =>
    void warnings.add(
      `${what} could not be analysed: ${error instanceof Error ? error.message : String(error)}`,
    );
  const attempt = <T>(what: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      warn(what, error);
      return undefined;
    }
  };

  const wanted = files.filter(
    (file) => /\.[cm]?tsx?$/.test(file) && !kinds.isTest(file) && !kinds.isGenerated(file),
  );
  const subjects = wanted.flatMap((file, done) => {
    onProgress({ phase: 'Finding types', done, total: wanted.length });
    const source = codebase.source(file);
    return (source && attempt(file, () => subjectsIn(source).filter(isCandidate))) ?? [];
  });

  const isWide = subjects.length > MOST_TRACED && files.length * 2 > codebase.files.length;
  const seeing = isWide ? codebase.files : filesThatSeeAny(codebase, subjects, onProgress);
  const searched = seeing.filter((file) => !kinds.isTest(file));
  const uses = indexUses(codebase, {
    subjects,
    files: searched,
    fieldNames: new Set(subjects.flatMap(({ fields }) => fields.filter(mayBeAxis).map(({ name }) => name))),
    onFile: (done) => onProgress({ phase: 'Indexing uses', done, total: searched.length }),
    onFailure: warn,
    memory,
  });

  const typing = new Typing(codebase);
  subjects.forEach((subject, done) => {
    onProgress({ phase: 'Finding states', done, total: subjects.length });
    attempt(`${subject.name} in ${subject.file}`, () => {
      const own = uses.get(subject) ?? [];
      const axes = axesOf(subject, own, typing);
      if (axes.length > 1 && axes.some(({ source }) => !source.inherited))
        use(readFacts(subject, { axes, uses: own, testUses: [], unseen: [] }, typing));
    });
  });
  return [...warnings];
}

function mayBeAxis(field: Field): boolean {
  return isDeclaredAxis(field) || field.domain.kind === 'string' || field.domain.kind === 'number';
}

function isCandidate(subject: Subject): boolean {
  const { fields } = subject;
  const hasAxes = fields.some(isDeclaredAxis) || fields.some(({ name }) => isTagName(name));
  return (
    hasAxes &&
    fields.filter(mayBeAxis).length > 1 &&
    fields.some((field) => !field.inherited) &&
    !isSilenced(subject)
  );
}

function filesThatSeeAny(codebase: Codebase, subjects: readonly Subject[], onProgress: OnProgress): string[] {
  const shared = subjects.filter(({ kind }) => kind !== 'useState');
  const seeing = new Set<string>();
  shared.forEach((subject, done) => {
    onProgress({ phase: 'Following types', done, total: shared.length });
    const { file, nameNode } = subject;
    for (const each of keepsToItself(subject) ? [file] : codebase.filesThatSee(file, nameNode.getStart()))
      seeing.add(each);
  });
  return [...seeing].sort();
}

/** A class whose state is private has no use in its many importers. */
function keepsToItself({ kind, fields }: Subject): boolean {
  const isPrivate = ({ name, declaration }: Field): boolean =>
    name.startsWith('#') || hasModifier(declaration, SyntaxKind.PrivateKeyword);
  return kind === 'class' && fields.filter(mayBeAxis).every(isPrivate);
}
