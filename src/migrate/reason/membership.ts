import type * as ts from 'typescript/ast';
import type { Crossing } from '../../evidence/use';
import { staysInUnion } from '../rewrites/literal/fit';
import type { Sites } from '../sites';
import type { Attempts } from '../verify/attempts';
import type { Assumptions } from './evaluator';
import { outcomesOf } from './outcomes';

/**
 * Undefined where a value can be outside the union. Otherwise the data that can be missing in spite of its type,
 * which is none where every value is in. The compiler vouches for the literals that have the type as their context,
 * and the other sites are worked out.
 */
export function doubtedData(
  { facts, layout }: Pick<Assumptions, 'facts' | 'layout'>,
  { literals, runs, others }: Sites,
  crossings: readonly Crossing[],
  attempts: Attempts,
): Set<string> | undefined {
  if (others.length > 0 || facts.isWrittenUnseen) return undefined;
  const sites = [...literals, ...runs];
  const given = sites.flatMap(({ parts }) => parts).filter((part) => part.kind === 'field');
  const doubted = new Set<string>();
  for (const { node, through } of crossings.filter(({ direction }) => direction === 'in')) {
    const part = through === 'value' ? given.find((one) => one.node === node) : undefined;
    const isData = part && facts.axisOf(part.field)?.kind === 'presence' && typeof part.value !== 'string';
    if (!isData) return undefined;
    doubted.add(part.field);
  }
  const spreadsDoubt = given.some(
    ({ field, value }) =>
      facts.axisOf(field) &&
      typeof value !== 'string' &&
      facts.readsIn(value).some(({ axis }) => axis.field !== field && doubted.has(axis.field)),
  );
  const assumptions = { facts, layout, inUnion: true };
  const isEverySiteIn = (): boolean =>
    sites.every((site) => {
      if (!facts.checksNull(site.node) || isSuppressed(site.node)) return false;
      if (facts.spreadsUnfound(site.parts, facts.study.group)) return false;
      const mayBeMerged =
        attempts.hasGivenUp(site.node, 'whole') && site.parts.slice(1).some(({ kind }) => kind === 'spread');
      const isVouchedFor =
        'use' in site &&
        site.use.kind === 'construction' &&
        site.use.typedBy === 'context' &&
        !mayBeMerged &&
        !site.parts.some((part) => part.kind === 'spread' && part.of === 'partial');
      return isVouchedFor || staysInUnion(assumptions, outcomesOf(assumptions, site));
    });
  return !spreadsDoubt && isEverySiteIn() ? doubted : undefined;
}

function isSuppressed(node: ts.Node): boolean {
  return /@ts-(ignore|expect-error|nocheck)/.test(
    node.getSourceFile().text.slice(Math.max(0, node.pos - 300), node.end),
  );
}
