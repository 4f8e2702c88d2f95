// Before:  const job = (overrides: Partial<Job>): Job => ({ id: 0, done: false, ...overrides });
// After:   const job = (overrides: Partial<Omit<Job, 'done' | 'output'>>): Job => ({ id: 0, done: false, ...overrides });
import * as ts from 'typescript/ast';
import { namesIn } from '../../evidence/index/parts';
import type { Crossing, Part } from '../../evidence/use';
import { isFunction } from '../../syntax/nodes';
import { declarationOf, isConstant, referencesTo } from '../../syntax/scopes';
import type { Migration } from '../migration';
import type { Facts } from '../reason/facts';
import type { LiteralSite, Sites } from '../sites';
import { rangeOf } from '../text/expressions';
import { quoted } from '../text/manner';
import type { Reference } from './derived-types';
import { isPatch } from './merges';
import { pathTo } from './tag-test';

/** The patches that never hold a related field, and so leave a value in its state. */
export interface SharedPatches {
  readonly types: readonly Reference[];
  /** The literals, with each such patch as a part outside the group. */
  readonly literals: readonly LiteralSite[];
}

export function findSharedPatches(
  facts: Facts,
  { literals, runs, others }: Sites,
  partials: ReadonlySet<Reference>,
  crossings: readonly Crossing[],
): SharedPatches {
  const patches = literals.flatMap(({ parts }) => parts.filter(isPatch));
  const isEveryPatch =
    patches.length > 0 &&
    partials.size > 0 &&
    !literals.some(({ over }) => over === 'unseen') &&
    others.length === 0 &&
    !runs.some(({ over }) => facts.isPatch(over)) &&
    !crossings.some(({ direction, through }) => direction === 'in' && through !== 'value') &&
    ![...facts.reads.values()].some(({ owner }) => facts.isPatch(owner));
  const types = [...partials].filter((type) => isEveryPatch || isOfSharedParameter(facts, type));
  const isShared = ({ value }: Part): boolean => {
    const local = typeof value !== 'string' && ts.isIdentifier(value) ? declarationOf(value) : undefined;
    return isEveryPatch || types.some(({ parent }) => parent === local);
  };
  const asShared = (part: Part): Part =>
    isPatch(part) && isShared(part) ? { kind: 'field', field: '', node: part.node, value: part.value } : part;
  return { types, literals: literals.map((site) => ({ ...site, parts: site.parts.map(asShared) })) };
}

export function narrowPartials(migration: Migration, { types }: SharedPatches): void {
  for (const [type] of types.map(({ typeArguments }) => typeArguments ?? []))
    if (type) omitRelatedFields(migration, type);
}

export function omitRelatedFields({ draft, layout }: Migration, type: ts.Node): void {
  const fields = [
    ...(layout.discriminant === undefined ? [] : [layout.discriminant]),
    ...layout.kept.map(({ field }) => field),
  ];
  const { manner } = draft.editsAt(type);
  const keys = new Set(fields.map((field) => quoted(pathTo(layout, field)[0] ?? field, manner)));
  draft.replace(type, ['Omit<', rangeOf(type), `, ${[...keys].join(' | ')}>`]);
}

/** Whether a type is that of a parameter which is only spread, and to which no call gives a related field. */
function isOfSharedParameter(facts: Facts, { parent: parameter }: Reference): boolean {
  if (!ts.isParameterDeclaration(parameter) || !ts.isIdentifier(parameter.name)) return false;
  const fn = parameter.parent;
  const calls = isFunction(fn) ? callsOf(fn) : undefined;
  if (!isFunction(fn) || !calls) return false;
  const isPlain = (given: ts.Expression | undefined): boolean => {
    if (!given || !ts.isObjectLiteralExpression(given)) return given === undefined;
    const { names, isOpen } = namesIn(given);
    return !isOpen && !names.some((name) => facts.axisOf(name));
  };
  const at = fn.parameters.indexOf(parameter);
  return (
    referencesTo(parameter).every(({ parent }) => ts.isSpreadAssignment(parent)) &&
    isPlain(parameter.initializer) &&
    calls.every((call) => !call.arguments.some(ts.isSpreadElement) && isPlain(call.arguments[at]))
  );
}

/** Undefined where a function may have callers that cannot be seen. */
function callsOf(fn: ts.Node): ts.CallExpression[] | undefined {
  const local = ts.isFunctionDeclaration(fn) ? fn : isConstant(fn.parent) ? fn.parent : undefined;
  const isPrivate =
    local !== undefined &&
    (ts.getCombinedModifierFlags(local) & ts.ModifierFlags.Export) === 0 &&
    ts.isExternalModule(fn.getSourceFile());
  if (!isPrivate) return undefined;
  const uses = referencesTo(local);
  const calls = uses.flatMap((use) =>
    ts.isCallExpression(use.parent) && use.parent.expression === use ? [use.parent] : [],
  );
  return calls.length === uses.length ? calls : undefined;
}
