import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { TRUE } from '../../../model/axis';
import { valuesIn } from '../../../model/rows';
import type { Draft } from '../../draft';
import { readerOf, tagTest } from '../../rewrites/tag-test';
import type { Code } from '../../text/edits';
import { atom, type Expression } from '../../text/expressions';
import { indentAt, lineStart } from '../../text/lines';
import type { Manner } from '../../text/manner';
import { isIdentifierName } from '../../text/names';
import type { Spot } from '../../text/objects';
import type { Layout, Member } from '../../union/layout';
import type { Author } from '../../verify/settle';
import type { Run } from './change';
import { type Flow, type Knowledge } from './flow';
import type { Group } from './group';
import type { HeldLayout } from './layout';
import type { Quiet } from './quiet';

/** What the rewrites of a class or a component work with, during one draft. */
export interface Scene {
  readonly draft: Draft;
  readonly group: Group;
  readonly quiet: Quiet;
  readonly layout: HeldLayout;
  readonly flow: Flow;
  readonly runs: readonly Run[];
}

/** Where the fields live, and so how they are found and rewritten. */
export interface Holder {
  readonly runs: readonly Run[];
  /** Gives every field its first value. A class can leave that to its constructor's runs. */
  readonly initial: Run | undefined;
  readonly knowledge: Knowledge;
  /** Takes a flow through all the code that uses the fields. */
  follow(flow: Flow): void;
  write(scene: Scene): void;
  /** Counts the places of a draft that compiles where another form of the union may need less code. */
  readonly detoursIn?: (draft: Draft, runs: readonly Run[]) => number;
  readonly polish?: Author['polish'];
  readonly explain?: Author['explain'];
}

/** Says why a place cannot be rewritten, and what the user can do. */
export type Refuse = (node: ts.Node, reason: string, remedy: string) => void;

export function isReplaced(layout: Layout, axis: FieldAxis): boolean {
  return layout.replaced.some(({ field }) => field === axis.field);
}

/** What a field held, read from the state that takes its place. */
export function fieldIn(scene: Scene, state: Code, axis: FieldAxis, manner: Manner): Expression {
  if (isReplaced(scene.layout, axis))
    return flagTest(scene.layout, readerOf(scene.layout, state), axis, manner);
  const { key } = scene.group.fieldOf(axis);
  return atom([state, isIdentifierName(key) ? `.${key}` : `[${key}]`]);
}

export function flagTest(
  layout: Layout,
  read: (field: string) => Code,
  axis: FieldAxis,
  manner: Manner,
  { holds = true, among = layout.members }: { holds?: boolean; among?: readonly Member[] } = {},
): Expression {
  const passes = ({ when }: Member): boolean => valuesIn(when, axis).includes(TRUE) === holds;
  const pool = among.some(passes) && !among.every(passes) ? among : layout.members;
  return tagTest(layout, manner, {
    read,
    yes: pool.filter(passes),
    no: pool.filter((member) => !passes(member)),
  });
}

export function spotOf(draft: Draft, node: ts.Node): Spot {
  const edits = draft.editsAt(node);
  const start = node.getStart();
  return {
    edits,
    before: edits.text.slice(lineStart(edits.text, start), start),
    indent: indentAt(edits.text, start),
  };
}

export function after(spot: Spot, text: Code): Spot {
  return { ...spot, before: spot.before + spot.edits.textOf(text) };
}

export function lineAt(spot: Spot, indent = spot.indent): Spot {
  return { edits: spot.edits, before: indent, indent };
}

/** The statement of the file that holds a node. */
export function topStatementOf(node: ts.Node): ts.Node {
  return (
    ts.findAncestor(node, (above) => ts.isSourceFile(above.parent) || ts.isModuleBlock(above.parent)) ?? node
  );
}
