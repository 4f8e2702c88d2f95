import type { Point } from '@dagrejs/dagre';
import { range } from 'd3-array';
import type { Box } from './picture';

/** How far from a box's corner a rerouted line leaves it, and how far it then runs straight. */
const CORNER = 10;
const STUB = 20;

/** The layout aims an arrow's ends at the middles of its boxes, even through the boxes beside them. */
export function routeOf(
  points: readonly Point[],
  from: string,
  to: string,
  boxes: ReadonlyMap<string, Box>,
): readonly Point[] {
  return leaving(leaving(points, from, boxes).toReversed(), to, boxes).toReversed();
}

function leaving(points: readonly Point[], id: string, boxes: ReadonlyMap<string, Box>): readonly Point[] {
  const [start, next] = points;
  const box = boxes.get(id);
  if (!box || !start || !next) return points;
  if (![...boxes.values()].some((other) => other !== box && crosses(start, next, other))) return points;
  const x = Math.max(box.x + CORNER, Math.min(next.x, box.x + box.width - CORNER));
  const [y, away] = next.y > box.y ? [box.y + box.height, STUB] : [box.y, -STUB];
  return [{ x, y }, { x, y: y + away }, ...points.slice(1)];
}

function crosses(from: Point, to: Point, box: Box): boolean {
  return range(0, 1, 0.02).some((share) => {
    const x = from.x + (to.x - from.x) * share - box.x;
    const y = from.y + (to.y - from.y) * share - box.y;
    return x > 0 && x < box.width && y > 0 && y < box.height;
  });
}
