// Pure: both front ends use this.
import type { Place } from '../../model/analysis';
import type { FileChange, ReadyPlan, SiteToMove } from '../../model/plan';

const ORDER: readonly SiteToMove['use'][] = ['builds', 'writes', 'reads', 'mentions'];

/** In the order of the code. A line that does several things counts as the first of them in `ORDER`. */
export function onePerLine(sites: readonly SiteToMove[]): SiteToMove[] {
  const sorted = sites.toSorted(
    (a, b) =>
      a.place.file.localeCompare(b.place.file) ||
      a.place.line - b.place.line ||
      ORDER.indexOf(a.use) - ORDER.indexOf(b.use),
  );
  return sorted.filter(
    ({ place }, at) => place.file !== sorted[at - 1]?.place.file || place.line !== sorted[at - 1]?.place.line,
  );
}

/** The plan with its sites where they are once it has been applied. */
export function asApplied(plan: ReadyPlan): ReadyPlan {
  const { toMove, changes } = plan;
  if (!toMove) return plan;
  const sites = toMove.sites.map((site) => ({ ...site, place: changes.reduce(shifted, site.place) }));
  return { ...plan, toMove: { ...toMove, sites } };
}

function shifted(place: Place, { file, edits }: FileChange): Place {
  const above = file === place.file ? edits.filter(({ end }) => end <= place.start) : [];
  const lines = above.reduce((sum, { text }) => sum + text.split('\n').length - 1, 0);
  const length = above.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  return { ...place, line: place.line + lines, start: place.start + length, end: place.end + length };
}
