import { NONE, findRoot, range, unite } from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/directed-edge';
import { precedes, type Triangulation } from '@meshpipe/refinement/internal/kernels';
import { findBlinders } from './blinders.js';
import type { Circumcenters } from './circumcenters.js';
import { Nodes } from './nodes.js';

/** The bounded Voronoi diagram of a constrained Delaunay triangulation. */
export interface Diagram {
  readonly mesh: Triangulation;
  readonly nodes: Nodes;
  /** The nodes on segments: segment after segment, each from end to end. Both sides add to it. */
  readonly stations: Uint32Array;
  /** For each of those nodes, its place among them. */
  readonly placeOf: Uint32Array;
  /** For each node, the one that stands for it and for all that it differs from by rounding. */
  readonly cornerOf: Uint32Array;
}

/** The ends are the first two nodes of a segment, and stay outermost if others tie with them. */
function sortStations({ stations, segmentOf, shares }: Nodes): Uint32Array {
  const segments = segmentOf.view();
  const keyOf = (node: number): number =>
    node - segments[node] < 2 ? 3 * shares.values[node] - 1 : shares.values[node];
  return stations.view().sort((a, b) => segments[a] - segments[b] || keyOf(a) - keyOf(b) || a - b);
}

function mergeStations(diagram: Omit<Diagram, 'cornerOf'>, slacks: Float64Array): Uint32Array {
  const { mesh, nodes, stations, placeOf } = diagram;
  const shares = nodes.shares.view();
  const parents = nodes.equalNodes();
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (!mesh.isSegment(h) || mesh.twin(h) > h) continue;
    const from = placeOf[nodes.endOf(h, mesh.origin(h))];
    const to = placeOf[nodes.endOf(h, mesh.target(h))];
    // The ends take no part: what is merged at one segment must not depend on the next.
    for (let place = Math.min(from, to) + 2; place < Math.max(from, to); place++) {
      const gap = shares[stations[place]] - shares[stations[place - 1]];
      if (gap <= slacks[h]) unite(parents, stations[place], stations[place - 1]);
    }
  }
  return parents;
}

/**
 * A node on a segment keeps the domain's shape, so it is preferred. Coordinates decide the rest.
 */
function chooseCorners(nodes: Nodes, parents: Uint32Array): Uint32Array {
  const xy = nodes.xy.view();
  const segments = nodes.segmentOf.view();
  const best = range(0, nodes.count);
  for (let node = 0; node < best.length; node++) {
    const root = findRoot(parents, node);
    const lead = Number(segments[node] !== NONE) - Number(segments[best[root]] !== NONE);
    if (lead > 0 || (lead === 0 && precedes(xy, node, best[root]))) best[root] = node;
  }
  return best.map((_, node) => best[findRoot(parents, node)]);
}

export function buildDiagram(mesh: Triangulation, centers: Circumcenters): Diagram {
  const nodes = new Nodes(mesh, centers, findBlinders(mesh, centers));
  const stations = sortStations(nodes);
  const placeOf = new Uint32Array(nodes.count);
  for (let place = 0; place < stations.length; place++) placeOf[stations[place]] = place;
  const ordered = { mesh, nodes, stations, placeOf };
  return { ...ordered, cornerOf: chooseCorners(nodes, mergeStations(ordered, centers.slacks)) };
}
