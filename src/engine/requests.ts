import type { Sketch } from '../languages/generate/sketch';
import type { Outline } from '../migrate/outline';
import type { Analysis, Place, Smell, SubjectKind, Worth } from '../model/analysis';
import type { Choices, Plan } from '../model/plan';

/** Files are absolute paths. An offset may be in a declaration, on a reference to it, or on a value of it. */
export type Target =
  | { readonly by: 'name'; readonly file: string; readonly name: string }
  | { readonly by: 'line'; readonly file: string; readonly line: number }
  | { readonly by: 'offset'; readonly file: string; readonly offset: number };

export interface Selection {
  readonly target: Target;
  /** The group to analyse. By default, the best supported one. */
  readonly fields?: readonly string[];
}

/** A subject whose fields depend on each other. */
export interface Finding {
  readonly name: string;
  readonly kind: SubjectKind;
  readonly place: Place;
  readonly fields: readonly string[];
  readonly total: string;
  readonly invalid: string;
  /** The number of invalid rows that the code reaches. */
  readonly reachable: string;
  /** One for each leak, on the write that forgot the reset. */
  readonly warnings: readonly { readonly text: string; readonly place: Place }[];
  readonly smells: readonly Smell[];
  readonly support: number;
  readonly worth: Worth;
}

export interface Findings {
  /** The most worthwhile first. */
  readonly findings: readonly Finding[];
  /** What could not be analysed, and why. */
  readonly warnings: readonly string[];
}

export interface Report {
  readonly analysis: Analysis;
  /** A sketch, for a language other than TypeScript. */
  readonly outline: Outline | Sketch;
}

export interface Progress {
  readonly phase: string;
  readonly done: number;
  readonly total: number;
}

/** Called often during long work. It throws to cancel that work. */
export type OnProgress = (progress: Progress) => void;

/** What both front ends ask of the engine. Parameters and results survive `JSON.stringify`. */
export interface Requests {
  /** Paths are files or folders. One file gives that file's lenses. */
  scan: { params: { readonly paths: readonly string[] }; result: Findings };
  analyze: { params: Selection; result: Report };
  plan: { params: Selection & { readonly choices: Choices }; result: Plan };
}
