import type { Memento } from 'vscode';
import * as z from 'zod/mini';
import { EMPTY_DRAFT, type Draft } from './shared/draft';
import { draftSchema } from './shared/protocol';

/** A subject, as it is found again after an edit or a reload. The line tells namesakes apart. */
export interface SubjectRef {
  readonly file: string;
  readonly name: string;
  readonly line: number;
  readonly column: number;
}

type Fields = readonly string[] | undefined;

const VERSION = 1;
const subjectSchema = z.object({ file: z.string(), name: z.string(), line: z.int(), column: z.int() });

/** The user's choices for each subject, kept with the workspace. Another version's are ignored. */
export class SavedChoices {
  constructor(private readonly memento: Pick<Memento, 'get' | 'update'>) {}

  get subject(): SubjectRef | undefined {
    return this.read('subject', subjectSchema);
  }

  set subject(subject: SubjectRef | undefined) {
    this.write('subject', subject);
  }

  /** The group that the user picked, if any. */
  fields(subject: SubjectRef): Fields {
    return this.read(`fields ${keyOf(subject)}`, z.array(z.string()));
  }

  setFields(subject: SubjectRef, fields: Fields): void {
    this.write(`fields ${keyOf(subject)}`, fields);
  }

  draft(key: string): Draft {
    return this.read(`draft ${key}`, draftSchema) ?? EMPTY_DRAFT;
  }

  setDraft(key: string, draft: Draft): void {
    this.write(`draft ${key}`, draft);
  }

  private read<T>(key: string, schema: z.ZodMiniType<T>): T | undefined {
    const stored = z
      .object({ version: z.literal(VERSION), value: z.unknown() })
      .safeParse(this.memento.get(key));
    return schema.safeParse(stored.data?.value).data;
  }

  private write(key: string, value: unknown): void {
    void this.memento.update(key, value === undefined ? undefined : { version: VERSION, value });
  }
}

export function keyOf({ file, name }: SubjectRef, fields?: Fields): string {
  return JSON.stringify([file, name, ...(fields ?? []).toSorted()]);
}
