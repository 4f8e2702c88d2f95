import type { Codebase } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import { append } from '../../syntax/file-syntax';
import type { Use } from '../use';
import { wordPattern } from '../words';
import { LiteralIndex } from './literal-uses';
import { indexMembers } from './member-uses';
import { Mentions } from './mentions';
import { Shapes } from './shapes';
import type { FileUses, UseMemory } from './use-memory';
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
  readonly memory?: UseMemory;
}

const MOST_WORDS = 300;
/** Their questions go to the checker together, since a round trip costs more than most answers. */
const FILES_AT_ONCE = 16;

/** One pass over the files that finds every use of all the subjects. */
export function indexUses(codebase: Codebase, request: IndexRequest): Map<Subject, Use[]> {
  const { subjects, files, fieldNames, onFile, onFailure, memory } = request;
  const uses = new Map(subjects.map((subject) => [subject, usesInDeclaration(subject)]));
  const record = (subject: Subject, use: Use): void => append(uses, subject, use);

  const objects = subjects.filter(({ kind }) => kind !== 'useState' && kind !== 'parameters');
  const functions = subjects.filter(({ kind }) => kind === 'parameters');
  const shapes = new Shapes(objects);
  const mentions = new Mentions(files, (file) => codebase.text(file));
  const flow = new ValueFlow(codebase, mentions, shapes);
  const literals = new LiteralIndex(objects, flow, shapes);
  const positions = new Map(subjects.map((subject, at) => [subject, at]));
  const byFile = memory?.recall(codebase, subjects, files) ?? new Map<string, FileUses>();
  const isRelevant = mentionsAny([...fieldNames, ...subjects.map(({ name }) => name)], objects);

  function index(group: readonly string[]): void {
    try {
      const sources = group.flatMap((file) => codebase.source(file) ?? []);
      const built = codebase.api.batch(...sources.map((source) => literals.usesIn(source)));
      sources.forEach((source, at) => {
        const found: (readonly [Subject, Use])[] = [];
        indexMembers(source, fieldNames, shapes, (subject, use) => found.push([subject, use]));
        byFile.set(source.file, {
          uses: found.concat(built[at] ?? []).map(([subject, use]) => [positions.get(subject) ?? -1, use]),
          followed: flow.followedFrom(source.file),
        });
      });
    } catch (error) {
      if (!onFailure) throw error;
      for (const file of group) {
        if (group.length > 1) index([file]);
        else onFailure(file, error);
      }
    }
  }

  const unread = objects.length > 0 ? files.filter((file) => !byFile.has(file)) : [];
  for (let done = 0; done < unread.length; done += FILES_AT_ONCE) {
    onFile(files.length - unread.length + done);
    index(unread.slice(done, done + FILES_AT_ONCE).filter((file) => isRelevant(codebase.text(file))));
  }
  for (const [at, use] of files.flatMap((file) => byFile.get(file)?.uses ?? [])) {
    const subject = subjects[at];
    if (subject) record(subject, use);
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
