import type * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import type { Wording } from './cause';
import type { Edit } from './edit';
import type { Head } from './head';
import type { Past } from './past/past';
import type { Trial } from './past/prove';
import type { Symptom } from './relevance';
import type { WeaknessId } from './report';

/** Finds, by syntax alone, the changes in a file that may repair one kind of weakness. */
export type Detector = (edit: Edit) => Suspicion[];

export interface Suspicion {
  /** What the fix added, in the new file. */
  readonly added: ts.Node;
  /** How many of the commit's lines it accounts for, where that is more than one. */
  readonly lines?: number;
  /** What a commit message would say of such a bug. */
  readonly symptom: Symptom;
  /** The name that it would mention. */
  readonly word: string;
  /** Whether its diagnosis needs the commit's other files. */
  readonly spansFiles?: boolean;
  /** A cheap test that can spare compiling the commit. */
  readonly isPlausible?: (head: Head) => boolean;
  /** Runs only for a suspicion that accounts for its commit, since it needs the compiler. */
  readonly diagnose: (scene: Scene) => Diagnosis | undefined;
}

/** The code before a fix, with its types. */
export interface Scene {
  readonly past: Past;
  readonly checker: Checker;
  readonly head: Head;
  /** The old statements that the fix changed, in all its files. */
  readonly changed: () => ts.Node[];
}

export interface Diagnosis extends Wording {
  readonly kind: WeaknessId;
  readonly name: string;
  /** What was too loose, in the old code. */
  readonly declaration: ts.Node;
  /** What the matrix would show, where that is not the type around the declaration. */
  readonly matrix?: ts.Node;
  /** Whether a later text of the declaration is as loose. By default, whether it is unchanged. */
  readonly isLoose?: (gist: string) => boolean;
  /** Whether the added code is a guard that the stricter type could replace. */
  readonly isGuard?: boolean;
  /** A diagnosis whose trial gives no error is dropped. One without a trial is inferred. */
  readonly trial?: Trial;
  readonly isPartial?: boolean;
}
