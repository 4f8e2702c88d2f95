import type * as ts from 'typescript/ast';
import type { TextEdit } from '../model/plan';
import type { Source } from '../project/codebase';
import type { Problem } from './report';

/** It selects nodes by their syntax, and asks the checker only about those. */
export type Check = (source: Source) => Hit[];

export interface Hit extends Pick<Problem, 'level' | 'message'> {
  readonly node: ts.Node;
  /** Called only when the user asks for a fix. */
  readonly fixes: () => readonly Proposal[];
}

/** Edits to the hit's own file, with `\n` for line ends. */
export interface Proposal {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  /** Its purpose is to make the compiler point at what is wrong. Any other fix must compile. */
  readonly revealsErrors?: boolean;
  /** The name of the declaration that it changes, where other files may notice. */
  readonly changes?: ts.Node;
}

export function replacing(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}

export function inserting(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}
