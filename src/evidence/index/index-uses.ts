import type { Codebase } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import { append } from '../../syntax/file-syntax';
import type { Use } from '../use';
import { wordPattern } from '../words';
import { LiteralIndex } from './literal-uses';
import { indexMembers } from './member-uses';
import { Mentions } from './mentions';
import { Shapes } from './shapes';
import { ValueFlow } from './value-flow';
import { callsOf, initialFields, parameterUses, stateUses } from './variable-uses';

export interface IndexRequest {
  readonly subjects: readonly Subject[];
  readonly files: readonly string[];
  /** The fields whose reads and writes are wanted. Constructions always list every field. */
  readonly fieldNames: ReadonlySet<string>;
  readonly onFile: (done: number) => void;
  /** Lets the pass go on without a file that fails. By default, the failure ends it. */
  readonly onFailure?: (file: string, error: unknown) => void;
}

const MOST_WORDS = 300;
/** Their questions go to the checker together, since a round trip costs more than most answers. */
const FILES_AT_ONCE = 16;

/** One pass over the files that finds every use of all the subjects. */
export function indexUses(codebase: Codebase, request: IndexRequest): Map<Subject, Use[]> {
  const { subjects, files, fieldNames, onFile, onFailure } = request;
  const uses = new Map(subjects.map((subject) => [subject, usesInDeclaration(subject)]));
  const record = (subject: Subject, use: Use): void => append(uses, subject, use);

  const objects = subjects.filter(({ kind }) => kind !== 'useState' && kind !== 'parameters');
  const functions = subjects.filter(({ kind }) => kind === 'parameters');
  const shapes = new Shapes(objects);
  const mentions = new Mentions(files, (file) => codebase.text(file));
  const literals = new LiteralIndex(objects, new ValueFlow(codebase, mentions, shapes), shapes);
  const isRelevant = mentionsAny([...fieldNames, ...subjects.map(({ name }) => name)], objects);

  function index(group: readonly string[]): void {
    const found: [Subject, Use][] = [];
    try {
      const sources = group.flatMap((file) => codebase.source(file) ?? []);
      const built = codebase.api.batch(...sources.map((source) => literals.usesIn(source)));
      sources.forEach((source, at) => {
        indexMembers(source, fieldNames, shapes, (subject, use) => found.push([subject, use]));
        for (const [subject, use] of built[at] ?? []) found.push([subject, use]);
      });
    } catch (error) {
      if (!onFailure) throw error;
      for (const file of group) {
        if (group.length > 1) index([file]);
        else onFailure(file, error);
      }
      return;
    }
    for (const [subject, use] of found) record(subject, use);
  }

  for (let done = 0; done < files.length && objects.length > 0; done += FILES_AT_ONCE) {
    onFile(done);
    index(files.slice(done, done + FILES_AT_ONCE).filter((file) => isRelevant(codebase.text(file))));
  }
  for (const subject of functions) {
    onFile(files.length);
    for (const source of mentions.filesWith(subject.name).flatMap((file) => codebase.source(file) ?? [])) {
      for (const call of callsOf(subject, source)) record(subject, call);
    }
  }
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
