// Before:  if (job.phase === 'done') show(job.output!.bytes, job.output?.name, job.output ?? EMPTY);
// After:   if (job.phase === 'done') show(job.output.bytes, job.output.name, job.output);
import * as ts from 'typescript/ast';
import { dependenciesOf, readManifest } from '../../../project/manifest';
import { childOf, folderOf, foldersUpFrom } from '../../../project/paths';
import { conditionsAt } from '../../../syntax/conditions';
import { accessedName, isAccess, isOperator } from '../../../syntax/nodes';
import type { Tally } from '../../draft';
import type { Migration } from '../../migration';
import { isReassigned } from '../../reason/effects';
import type { GroupRead } from '../../reason/facts';
import { isNullish, type Value } from '../../reason/values';
import { worldsAt } from '../../reason/worlds-at';
import { copied, isTestedOnly, rangeOf, withParentheses } from '../../text/expressions';

const NEVER_NULLISH =
  /^(length|size|message|join|map|filter|slice|trim|split|includes|has|to(String|Fixed|UpperCase|LowerCase|ISOString))$/;

/** Removes what made up for a field that may be missing, where it now cannot be. */
export function cleanUpOptionalReads(migration: Migration): void {
  const { facts, layout, inUnion } = migration;
  for (const read of facts.reads.values()) {
    const isKept = layout.kept.some(({ field }) => field === read.axis.field);
    if (!isKept || read.axis.kind === 'flag' || (read.binding && isReassigned(read.binding))) continue;
    const node = withParentheses(read.node);
    const { parent } = node;
    const presentType = layout.kept.find(({ field }) => field === read.axis.field)?.presentType;
    if (ts.isNonNullExpression(parent)) removeAssertion(migration, read, parent);
    else if (
      ts.isAsExpression(parent) &&
      parent.type.getText() === presentType &&
      facts.isDependable(read.axis)
    )
      removeAssertion(migration, read, parent);
    else if (inUnion && facts.isDependable(read.axis)) removeRunTimeCheck(migration, read, node);
  }
}

/** An assertion does nothing at run time, so the compiler alone decides. */
function removeAssertion(
  migration: Migration,
  read: GroupRead,
  assertion: ts.NonNullExpression | ts.AsExpression,
): void {
  const { draft, facts } = migration;
  const { nullable, undefinable } = facts.domainOf(read.node);
  // A check of the field may have made it needless already, but that check is about to go.
  const isGuarded = conditionsAt(assertion).some(
    (one) => one.kind === 'test' && facts.readsIn(one.test).some(({ axis }) => axis === read.axis),
  );
  if (!(nullable || undefinable || isGuarded) || !facts.checksNull(assertion)) return;
  const narrowsLess = narrowsLessAt(assertion.getSourceFile().fileName);
  if (narrowsLess && !holdsAt({ ...migration, inUnion: true }, read, (value) => !isNullish(value))) return;
  if (!claim(migration, read, assertion, 'assertions')) return;
  if (ts.isAsExpression(assertion)) draft.replace(withParentheses(assertion), rangeOf(assertion.expression));
  else draft.editsAt(assertion).remove({ start: assertion.end - 1, end: assertion.end });
}

function removeRunTimeCheck(migration: Migration, read: GroupRead, node: ts.Expression): void {
  const { draft } = migration;
  const { parent } = node;
  const isPresent = (): boolean => holdsAt(migration, read, (value) => !isNullish(value));
  const isChain = (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === node;
  if (isChain && parent.questionDotToken) {
    if (!isPresent() || !claim(migration, read, parent, 'optionalChains')) return;
    draft
      .editsAt(parent)
      .replace(rangeOf(parent.questionDotToken), ts.isPropertyAccessExpression(parent) ? '.' : '');
    const result =
      ts.isCallExpression(parent.parent) && parent.parent.expression === parent ? parent.parent : parent;
    const outer = result.parent;
    const isFallback =
      ts.isBinaryExpression(outer) &&
      outer.left === result &&
      isOperator(outer, ts.SyntaxKind.QuestionQuestionToken);
    if (isFallback && isAlwaysThere(migration, read, parent)) removeFallback(migration, read, outer);
  } else if (ts.isBinaryExpression(parent) && parent.left === node) {
    const isNullishFallback = isOperator(parent, ts.SyntaxKind.QuestionQuestionToken);
    const isFalsyFallback = isOperator(parent, ts.SyntaxKind.BarBarToken) && !isTestedOnly(parent);
    if (isNullishFallback ? isPresent() : isFalsyFallback && holdsAt(migration, read, Boolean))
      removeFallback(migration, read, parent);
  }
}

/** The user's own types may lie about what is inside a value. The language's do not. */
function isAlwaysThere({ outline }: Migration, { axis }: GroupRead, member: ts.Node): boolean {
  const type = outline.group.find(({ field }) => field === axis.field)?.presentType ?? '';
  const isBuiltIn = /^(string|number|Error|Date)$|^[^|]*\[\]$|^(Readonly)?(Array|Set|Map)<[^|]*$/.test(type);
  return isBuiltIn && NEVER_NULLISH.test(accessedName(member) ?? '');
}

function removeFallback(migration: Migration, read: GroupRead, fallback: ts.BinaryExpression): void {
  if (claim(migration, read, fallback, 'fallbacks'))
    migration.draft.replaceExpression(withParentheses(fallback), copied(fallback.left));
}

function holdsAt(migration: Migration, { node }: GroupRead, test: (value: Value) => boolean): boolean {
  const results = worldsAt(migration, node, [node], (evaluator) => test(evaluator.valueOf(node)));
  return results !== undefined && results.length > 0 && results.every(Boolean);
}

function claim({ draft }: Migration, read: GroupRead, node: ts.Node, tally: Tally): boolean {
  if (!draft.attempts.allows(node, tally)) return false;
  draft.claims.push({ read: read.node, withdraw: () => draft.attempts.giveUp(node, tally) });
  draft.count(tally);
  draft.countSite(node);
  return true;
}

/** Before 5.5, TypeScript does not infer what a `filter` leaves, so what our compiler knows is not enough. */
function narrowsLessAt(file: string): boolean {
  for (const folder of foldersUpFrom(folderOf(file))) {
    const own = readManifest(childOf(folder, 'package.json'));
    const version =
      readManifest(childOf(folder, 'node_modules/typescript/package.json'))?.version ??
      (own && dependenciesOf(own)['typescript']);
    if (version !== undefined) return /^\D*([1-4]\.|5\.[0-4]\b)/.test(version);
  }
  return false;
}
