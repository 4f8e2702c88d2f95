import { relatedAxes, type Analysis } from '../model/analysis';
import { RowSpace } from '../model/rows';
import type { Finding } from './requests';

export function findingOf(analysis: Analysis): Finding {
  const { name, kind, place, total, invalid, leaks, smells, support, worth } = analysis;
  const axes = relatedAxes(analysis);
  const reachable = String(new RowSpace(axes).count(leaks.map((leak) => leak.when)));
  const warnings = new Map(
    leaks.map(({ warning: text, chain }) => {
      const at = chain.at(-1)?.place ?? place;
      return [`${at.file}:${at.start}`, { text, place: at }];
    }),
  );
  const fields = axes.map((axis) => axis.field);
  return {
    name,
    kind,
    place,
    fields,
    total,
    invalid,
    reachable,
    warnings: [...warnings.values()],
    smells,
    support,
    worth,
  };
}

export function byWorth(a: Finding, b: Finding): number {
  return (
    b.worth.leaks - a.worth.leaks ||
    b.worth.guards - a.worth.guards ||
    b.worth.uses - a.worth.uses ||
    a.place.file.localeCompare(b.place.file) ||
    a.place.start - b.place.start
  );
}
