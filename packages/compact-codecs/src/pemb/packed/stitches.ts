// What undoes the splits and cuts that made a mesh planar.
import { Growable, NONE, gatherRows, invertOrder, range } from '@meshpipe/core/internal';
import type { MeshTour } from '../create.js';

export interface VertexPlaces {
  /** The mesh's vertices as the tour first meets them, and then those of no face. */
  readonly sources: Uint32Array;
  /** The embedding's vertices that repeat an earlier one, ascending, and the place of each. */
  readonly copies: Uint32Array;
  readonly copyPlaces: Uint32Array;
  /** The indices of the copies, sorted by their places. */
  readonly copyOrder: Uint32Array;
}

export function placeVertices({ vertexSources }: MeshTour, vertexCount: number): VertexPlaces {
  const places = new Int32Array(vertexCount).fill(NONE);
  const [copies, copyPlaces] = [0, 1].map(() => new Growable(new Uint32Array(64)));
  let count = 0;
  for (let vertex = 0; vertex < vertexSources.length; vertex++) {
    const source = vertexSources[vertex];
    if (places[source] === NONE) {
      places[source] = count++;
    } else {
      copies.push(vertex);
      copyPlaces.push(places[source]);
    }
  }
  for (let source = 0; source < vertexCount; source++) {
    if (places[source] === NONE) places[source] = count++;
  }
  const { values } = copyPlaces;
  return {
    sources: invertOrder(new Uint32Array(places.buffer)),
    copies: copies.view(),
    copyPlaces: copyPlaces.view(),
    copyOrder: range(0, copies.length).sort((a, b) => values[a] - values[b] || a - b),
  };
}

/** The halfedges that a cut parted from their twins, ascending, and those twins. */
export function findSeams(
  { manifold, cornerSources, cutTwins }: MeshTour,
  halfedgeOfCorner: Uint32Array,
): { seams: Uint32Array; seamTwins: Uint32Array } {
  const { twins } = manifold.corners;
  const [seams, across] = [0, 1].map(() => new Growable(new Uint32Array(64)));
  for (let h = 0; h < cornerSources.length; h++) {
    const corner = cornerSources[h];
    if (corner === NONE || cutTwins[corner] === twins[corner]) continue;
    seams.push(h);
    across.push(twins[corner]);
  }
  return { seams: seams.view(), seamTwins: gatherRows(halfedgeOfCorner, 1, across.view()) };
}
