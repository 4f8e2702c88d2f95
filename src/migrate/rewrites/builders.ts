// Before:  const event: Event = { name };
//          if (email) event.email = email;
//          else event.device = device;
//          return event;
// After:   const event: Omit<Event, 'email' | 'device'> = { name };
//          if (email) return { ...event, email };
//          else return { ...event, device };
import * as ts from 'typescript/ast';
import { restingValue } from '../../model/axis';
import { accessedName, enclosingFunction, isAccess } from '../../syntax/nodes';
import { isConstant, referencesTo } from '../../syntax/scopes';
import type { Migration } from '../migration';
import type { Facts } from '../reason/facts';
import { isUnshared } from '../reason/sharing';
import type { LiteralSite, Run, Sites } from '../sites';
import { removeWithComments } from '../text/lists';
import { commentsOf } from '../text/comments';
import { statementsAfter } from '../text/statements';
import type { Revisions } from '../union/revisions';
import type { Attempts } from '../verify/attempts';
import { omitRelatedFields } from './shared-patches';
import { isPlainRun, returnCopy } from './writes';

/** A local that starts in no state, and is given one in the last step before it is returned. */
export interface Builder {
  readonly literal: ts.Node;
  readonly type: ts.TypeNode;
  readonly runs: readonly Run[];
  readonly ending: ts.ReturnStatement;
}

export function findBuilders(facts: Facts, { literals, runs }: Sites, revisions: Revisions): Builder[] {
  const blank = Object.fromEntries(facts.study.group.map((axis) => [axis.field, [restingValue(axis) ?? '']]));
  if (runs.length === 0 || revisions.missing([blank]).length === 0) return [];
  return literals.flatMap((site) => builderAt(facts, site, runs) ?? []);
}

export function isStillTried(attempts: Attempts, { literal }: Builder): boolean {
  return attempts.pick(literal, ['returned whole', 'written to'], 'distant') === 'returned whole';
}

export function withoutBuilders(sites: Sites, builders: readonly Builder[]): Sites {
  return {
    ...sites,
    literals: sites.literals.filter(({ node }) => !builders.some(({ literal }) => literal === node)),
    runs: sites.runs.filter((run) => !builders.some(({ runs }) => runs.includes(run))),
  };
}

/** The half-built value is never seen, so the union needs no member for it. */
export function rewriteBuilders(migration: Migration, builders: readonly Builder[]): void {
  const { draft, revisions } = migration;
  const { version } = revisions;
  for (const { literal, type, runs, ending } of builders) {
    const giveUp = (): void => {
      draft.attempts.giveUp(literal, 'returned whole');
      revisions.redraft();
    };
    omitRelatedFields(migration, type);
    for (const run of runs) if (revisions.version === version) returnCopy(migration, run, giveUp);
    removeWithComments(draft.editsAt(ending), ending);
  }
}

function builderAt(facts: Facts, { node, parts }: LiteralSite, all: readonly Run[]): Builder | undefined {
  const variable = node.parent;
  const isBlank = parts.every((part) => part.kind === 'field' && !facts.axisOf(part.field));
  if (!isBlank || !isConstant(variable) || !variable.type || !enclosingFunction(variable)?.type)
    return undefined;
  const uses = referencesTo(variable);
  const [last, ending] = statementsAfter(variable.parent.parent).slice(-2);
  if (!last || !ending || !ts.isReturnStatement(ending) || hasComments(ending)) return undefined;
  const runs = all.filter(({ over }) => uses.some((use) => use === over));
  const isWritten = ({ parent }: ts.Node): boolean =>
    runs.some(({ parts: written }) => written.some((part) => part.node === parent.parent));
  const isShared = ({ parent }: ts.Node): boolean => {
    const name = isAccess(parent) ? accessedName(parent) : undefined;
    return name !== undefined && !facts.axisOf(name);
  };
  const tails = tailsOf(last);
  const isFinishedOnce =
    tails.length === runs.length &&
    runs.every((run) => isPlainRun(run) && isUnshared(run) && tails.includes(run.statements.at(-1)));
  const isReturned = uses.some((use) => use === ending.expression);
  return isFinishedOnce &&
    isReturned &&
    uses.every((use) => use === ending.expression || isWritten(use) || isShared(use))
    ? { literal: node, type: variable.type, runs, ending }
    : undefined;
}

function hasComments(statement: ts.Node): boolean {
  const { above, beside } = commentsOf(statement);
  return above.length > 0 || beside !== '';
}

/** The last statement on each way through a statement. Undefined stands for a way that has none. */
function tailsOf(statement: ts.Node | undefined): (ts.Node | undefined)[] {
  if (statement && ts.isBlock(statement)) return tailsOf(statement.statements.at(-1));
  if (statement && ts.isIfStatement(statement))
    return [...tailsOf(statement.thenStatement), ...tailsOf(statement.elseStatement)];
  return [statement];
}
