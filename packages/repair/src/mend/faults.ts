// A first look at what is wrong, so that the passes that have nothing to do are never run.
import { countVertices, range } from '@meshpipe/core/internal';
import { countFans, joinSides } from './fans.js';
import type { Surface } from './surface.js';

/** Only whether a count is 0 tells, since each chunk at a fault counts it. */
export interface Faults {
  /** Edges with one face. */
  readonly borders: number;
  /** Edges that both their faces run the same way. */
  readonly clashes: number;
  /** Edges with more than two faces. */
  readonly branches: number;
  /** Vertices with more than one fan. */
  readonly pinches: number;
}

function surveyEdges({ sides, edges, wholeVertices }: Surface, fans: Uint32Array) {
  const { starts, members } = edges.sides;
  const found = { borders: 0, clashes: 0, branches: 0 };
  for (let edge = 0; edge < edges.count && edges.ends[2 * edge] < wholeVertices; edge++) {
    const start = starts[edge];
    const size = starts[edge + 1] - start;
    if (size === 2) {
      joinSides(sides, fans, members[start], members[start + 1]);
      if (sides.origins[members[start]] === sides.origins[members[start + 1]]) found.clashes++;
    } else if (size === 1) {
      found.borders++;
    } else {
      found.branches++;
    }
  }
  return found;
}

export function findFaults(surface: Surface): Faults {
  const { mesh, sides, wholeVertices } = surface;
  const fans = range(0, sides.origins.length);
  const found = surveyEdges(surface, fans);
  const counts = countFans(sides, fans, countVertices(mesh));
  let pinches = 0;
  for (let vertex = 0; vertex < wholeVertices; vertex++) if (counts[vertex] > 1) pinches++;
  return { ...found, pinches };
}
