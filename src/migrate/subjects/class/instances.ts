import type { Type } from 'typescript/sync';
import type { Group } from '../state/group';

export function isInstance({ axes }: Group, type: Type | undefined): boolean {
  const whole = type?.getNonNullableType();
  return (whole?.isUnionType() ? whole.getTypes() : whole ? [whole] : []).some((part) =>
    axes.some(({ field, source }) =>
      part.getProperty(field)?.declarations.some((handle) => handle.resolve() === source.declaration),
    ),
  );
}
