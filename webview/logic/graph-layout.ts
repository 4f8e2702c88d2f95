import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';
import { routeOf } from './graph-route';
import type { Arrow } from './machine';
import type { Box } from './picture';
import { LINE, widthOf, wrapName } from './wrap';

export interface GraphInput {
  /** `note` is a second, smaller line in the state's box. */
  readonly states: readonly { readonly name: string; readonly note: string }[];
  readonly arrows: readonly Pick<Arrow, 'key' | 'source' | 'to' | 'actors'>[];
}

export interface Labelled extends Box {
  readonly label: readonly string[];
}

export interface GraphLayout {
  readonly width: number;
  readonly height: number;
  /** The functions that the labels give by number, counting from 1. Empty where they give names. */
  readonly numbered: readonly string[];
  readonly states: ReadonlyMap<string, Labelled>;
  readonly arrows: ReadonlyMap<
    string,
    Labelled & { readonly points: readonly Point[]; readonly origin?: Box }
  >;
}

const MOST_ACTORS = 2;
/** Text that is shrunk further than this cannot be read. */
const LEAST_SCALE = 0.8;

/**
 * Lays the graph out from the top down. Where it is wider than the room, its names wrap more tightly,
 * and last the functions give way to numbers.
 */
export function layOutGraph(input: GraphInput, room: number): GraphLayout {
  const loose = attempt(input, 24, 22);
  if (loose.width <= room) return loose;
  const tight = attempt(input, 13, 8);
  const named = tight.width < loose.width ? tight : loose;
  if (named.width * LEAST_SCALE <= room) return named;
  const functions = [...new Set(input.arrows.flatMap(({ actors }) => actors))];
  const numbered = attempt(input, 10, 8, functions);
  return numbered.width < named.width ? numbered : named;
}

function labelOf(actors: readonly string[], characters: number, numbered: readonly string[]): string[] {
  if (numbered.length > 0) {
    const numbers = actors.map((actor) => numbered.indexOf(actor) + 1).sort((a, b) => a - b);
    return wrapName(numbers.join(', '), 6).map((line) => line.trim());
  }
  const shown = actors.length > MOST_ACTORS + 1 ? actors.slice(0, MOST_ACTORS) : actors;
  const more = shown.length < actors.length ? [`+${actors.length - shown.length} more`] : [];
  // Without the commas, two names would read as one that wraps.
  const listed = shown.map((actor, index) => (index < actors.length - 1 ? `${actor},` : actor));
  return [...listed.flatMap((actor) => wrapName(actor, characters)), ...more];
}

function attempt(
  { states, arrows }: GraphInput,
  characters: number,
  gap: number,
  numbered: readonly string[] = [],
): GraphLayout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: gap, edgesep: gap, ranksep: 40, marginx: 4, marginy: 4 });
  const idOf = (name: string): string => `state ${name}`;
  const nodes = states.map(({ name, note }) => {
    const label = wrapName(name, characters);
    const width = Math.max(widthOf(label) + 34, note.length * 6 + 16);
    return { name, label, node: { width, height: label.length * LINE + (note ? 26 : 14) } };
  });
  const edges = arrows.map(({ key, source, to, actors }) => {
    const label = labelOf(actors, characters + 3, numbered);
    const edge: EdgeLabel = { width: widthOf(label) + 12, height: label.length * LINE + 6, labelpos: 'c' };
    const origin =
      source.kind === 'state'
        ? undefined
        : { width: source.kind === 'any' ? 58 : 12, height: source.kind === 'any' ? 18 : 12 };
    // The origins go in first, since a cycle is cut where the search comes back to its start.
    if (origin) graph.setNode(key, origin);
    return {
      key,
      label,
      edge,
      origin,
      from: source.kind === 'state' ? idOf(source.name) : key,
      to: idOf(to),
    };
  });
  for (const { name, node } of nodes) graph.setNode(idOf(name), node);
  for (const { from, to, edge } of edges) graph.setEdge(from, to, edge);
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const boxes = new Map(nodes.map(({ name, node }) => [idOf(name), boxOf(node)]));
  return {
    width,
    height,
    numbered,
    states: new Map(nodes.map(({ name, label, node }) => [name, { ...boxOf(node), label }])),
    arrows: new Map(
      edges.map(({ key, label, edge, origin, from, to }) => [
        key,
        {
          ...boxOf(edge),
          label,
          points: routeOf(edge.points ?? [], from, to, boxes),
          origin: origin && boxOf(origin),
        },
      ]),
    ),
  };
}

/** The layout writes each centre into the object that it was given. */
function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}
