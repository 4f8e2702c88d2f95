import { limit } from '../../evidence/facts/world';
import type { Code } from '../syntax';
import type { Frame, Run } from './frame';

/** Where a run is, and where it goes when it leaves early. */
export interface Context {
  readonly frame: Frame;
  readonly returned: Run[];
  readonly thrown: Run[];
  readonly broken: Run[];
  readonly continued: Run[];
  readonly deferred: Code[];
  readonly isTried?: boolean;
  /** What is returned here becomes the followed value. */
  readonly isGiven?: boolean;
}

export function contextFor(frame: Frame): Context {
  return { frame, returned: [], thrown: [], broken: [], continued: [], deferred: [] };
}

export function published(run: Run): Run {
  return run.isPrivate ? { ...run, isPrivate: false } : run;
}

export function bound(runs: Run[]): Run[] {
  return runs.length < 2
    ? runs
    : limit([...new Set(runs)], (run) => `${run.pending[0]?.place.start} ${run.fresh}`);
}
