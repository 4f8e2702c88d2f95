import { useDeferredValue, useMemo, type ComponentType, type ReactNode } from 'react';
import { useView, ViewContext } from './context';

/** Draws a part after the table and the union, so that a tick does not wait for it. */
export function Deferred({ part: Part }: { part: ComponentType }): ReactNode {
  const view = useDeferredValue(useView());
  return useMemo(
    () => (
      <ViewContext value={view}>
        <Part />
      </ViewContext>
    ),
    [view, Part],
  );
}
