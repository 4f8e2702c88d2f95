import type { Finding } from '../engine/requests';

export function byWorth({ worth: a }: Finding, { worth: b }: Finding): number {
  return b.leaks - a.leaks || b.guards - a.guards || b.uses - a.uses;
}
