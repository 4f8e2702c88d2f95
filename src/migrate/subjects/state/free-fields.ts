import type { FieldAxis, Study } from '../../../evidence/study';
import type { VariantChoice } from '../../../model/analysis';
import { RowSpace } from '../../../model/rows';
import type { Group } from './group';

/** The fields that can take any value in every state of a union, so that it says nothing of them. */
export function freeAxes({ axes, space }: Group, members: readonly VariantChoice[]): FieldAxis[] {
  const cubes = members.map(({ when }) => when);
  return axes.filter(({ field, values }) =>
    space.covers(cubes, space.from(cubes.map((when) => ({ ...when, [field]: values })))),
  );
}

/** Whether the analysis chose the fields. Those that the user chose all enter the union. */
export function isSuggestedGroup({ group, analysis }: Study): boolean {
  return analysis.groups.some(
    (fields) => fields.length === group.length && group.every(({ field }) => fields.includes(field)),
  );
}

/** The study of a group without some of its fields. */
export function studyWithout(study: Study, left: readonly FieldAxis[]): Study {
  const group = study.group.filter((axis) => !left.includes(axis));
  const { analysis } = study;
  const { variants, leaks, tolerated } = analysis;
  return {
    ...study,
    group,
    analysis: {
      ...analysis,
      axes: analysis.axes.map((axis) => ({
        ...axis,
        related: group.some(({ field }) => field === axis.field),
      })),
      variants: projected(group, variants),
      leaks: projected(group, leaks, variants),
      tolerated: projected(group, tolerated, [...variants, ...leaks]),
    },
  };
}

/** Variants on fewer axes. A row that several now have stays with the first. */
export function projected<V extends VariantChoice>(
  axes: readonly FieldAxis[],
  variants: readonly V[],
  before: readonly VariantChoice[] = [],
): V[] {
  const space = new RowSpace(axes);
  return variants.flatMap((variant, at) => {
    const taken = space.from([...before, ...variants.slice(0, at)].map(({ when }) => when));
    const rest = space.merge(space.subtract(space.from([variant.when]), taken));
    return rest.map((when, part) => ({
      ...variant,
      name: part === 0 ? variant.name : `${variant.name}${part + 1}`,
      when,
    }));
  });
}
