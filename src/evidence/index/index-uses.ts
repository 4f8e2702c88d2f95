import type { Codebase } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import { append } from '../../syntax/file-syntax';
import type { Use } from '../use';
import { wordPattern } from '../words';
import { LiteralIndex } from './literal-uses';
import { indexMembers } from './member-uses';
import { Shapes } from './shapes';
import { ValueFlow } from './value-flow';
import { callsOf, initialFields, parameterUses, stateUses } from './variable-uses';

export interface IndexRequest {
  readonly subjects: readonly Subject[];
  readonly files: readonly string[];
  /** The fields whose reads and writes are wanted. Constructions always list every field. */
  readonly fieldNames: ReadonlySet<string>;
  readonly onFile: (done: number) => void;
}

const MOST_WORDS = 300;

/** One pass over the files that finds every use of all the subjects. */
export function indexUses(codebase: Codebase, request: IndexRequest): Map<Subject, Use[]> {
  const { subjects, files, fieldNames, onFile } = request;
  const uses = new Map(subjects.map((subject) => [subject, usesInDeclaration(subject)]));
  const record = (subject: Subject, use: Use): void => append(uses, subject, use);

  const objects = subjects.filter(({ kind }) => kind !== 'useState' && kind !== 'parameters');
  const functions = subjects.filter(({ kind }) => kind === 'parameters');
  const shapes = new Shapes(objects);
  const literals = new LiteralIndex(
    codebase,
    objects,
    new ValueFlow(codebase, files, shapes),
    shapes,
    record,
  );

  const isRelevant = mentionsAny([...fieldNames, ...subjects.map(({ name }) => name)], objects);

  files.forEach((file, done) => {
    onFile(done);
    const source = isRelevant(codebase.text(file)) ? codebase.source(file) : undefined;
    if (!source) return;
    if (objects.length > 0) {
      indexMembers(source, fieldNames, shapes, record);
      literals.add(source);
    }
    for (const subject of functions) for (const call of callsOf(subject, source)) record(subject, call);
  });
  return uses;
}

function usesInDeclaration(subject: Subject): Use[] {
  switch (subject.kind) {
    case 'useState':
      return stateUses(subject);
    case 'parameters':
      return parameterUses(subject);
    case 'class':
      return [initialFields(subject)];
    case 'interface':
    case 'type':
      return [];
  }
}

/** A look at the text spares loading most files that can see a widely shared type. */
function mentionsAny(words: readonly string[], objects: readonly Subject[]): (text: string) => boolean {
  if (words.length > MOST_WORDS) return () => true;
  const canBeEmpty = objects.some(
    ({ kind, fields }) => kind !== 'class' && fields.every((field) => field.optional),
  );
  const pattern = wordPattern(words);
  return (text) => pattern.test(text) || (canBeEmpty && /\{\s*\}|\/>/.test(text));
}
