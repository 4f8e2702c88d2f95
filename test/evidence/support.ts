import { relatedAxes, type Analysis } from '../../src/model/analysis';
import { valuesIn, type Cube } from '../../src/model/rows';

/** An analysis in a few lines: its fields, then each variant and leak with its values in that order. */
export function summarise(analysis: Analysis): string {
  const axes = relatedAxes(analysis);
  const row = (when: Cube) => axes.map((axis) => valuesIn(when, axis).join('|')).join(' ');
  const { name, invalid, total, variants, leaks, smells } = analysis;
  return [
    `${name} (${axes.map((axis) => axis.field).join(', ')}): ${invalid} of ${total} invalid`,
    ...variants.map((variant) => `  ${variant.name}: ${row(variant.when)}`),
    ...leaks.flatMap((leak) => [
      `  leak: ${row(leak.when)}, by lines ${leak.chain.map(({ place }) => place.line).join(', ')}`,
      `    ${leak.warning}`,
    ]),
    `  smells: ${smells.map((smell) => smell.id).join(', ')}`,
  ].join('\n');
}
