import { useCallback, useLayoutEffect, useRef } from 'react';

/** A handler that never changes, and calls the latest one given. A part that is not drawn again can keep it. */
export function useStable<A extends unknown[], R>(handler: (...args: A) => R): (...args: A) => R {
  const latest = useRef(handler);
  useLayoutEffect(() => {
    latest.current = handler;
  });
  return useCallback((...args: A): R => latest.current(...args), []);
}
