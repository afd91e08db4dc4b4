// Where Loop's and Catmull and Clark's rules put the vertices. No sum depends on the numbering,
// which after one level is not the same in a stream as in memory.
import { gatherRows, groupIndices, type Groups, type Positions } from '@meshpipe/core/internal';
import { neighborsOf, type Adjacency } from '../calculus/adjacency.js';
import type { Creases } from './creases.js';

export interface Masked {
  readonly adjacency: Adjacency;
  /** The edge that leaves each corner. Its middle is the vertex `vertexCount + edge`. */
  readonly edgeOf: Uint32Array;
  readonly creases: Creases;
  /** The old vertices, the middles of edges, and the centres of faces if the scheme has them. */
  readonly from: Positions;
}

/** More terms than this are not sorted by insertion. */
const MOST_INSERTED = 32;

/** Sums the ways from a vertex to some others along one axis, smallest first. */
class SortedSums {
  private readonly from: Positions;
  private terms = new Float64Array(16);

  constructor(from: Positions) {
    this.from = from;
  }

  over({ starts, members }: Groups, vertex: number, axis: number): number {
    const { from } = this;
    const count = starts[vertex + 1] - starts[vertex];
    if (count > this.terms.length) this.terms = new Float64Array(2 * count);
    const { terms } = this;
    const isFew = count <= MOST_INSERTED;
    for (let i = 0; i < count; i++) {
      const term = from[3 * members[starts[vertex] + i] + axis] - from[3 * vertex + axis];
      let at = i;
      for (; isFew && at > 0 && terms[at - 1] > term; at--) terms[at] = terms[at - 1];
      terms[at] = term;
    }
    if (!isFew) terms.subarray(0, count).sort();
    let sum = 0;
    for (let i = 0; i < count; i++) sum += terms[i];
    return sum;
  }
}

/** Draws the middle of each smooth edge by `share` of the way to the mean of its two `wings`. */
function moveMiddles(masked: Masked, wings: Uint32Array, share: number, to: Positions): void {
  const { adjacency, edgeOf, creases, from } = masked;
  const { vertexCount, vertices, next, twins } = adjacency;
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] < corner || creases.isSharp[edgeOf[corner]]) continue;
    for (let k = 0; k < 3; k++) {
      const middle = (from[3 * vertices[corner] + k] + from[3 * vertices[next[corner]] + k]) / 2;
      const between = (from[3 * wings[corner] + k] + from[3 * wings[twins[corner]] + k]) / 2;
      to[3 * (vertexCount + edgeOf[corner]) + k] = middle + share * (between - middle);
    }
  }
}

/** @param weightAt What each neighbour and each of `centres` weighs. */
function moveOld(
  { adjacency, creases, from }: Masked,
  weightAt: (valence: number) => number,
  to: Positions,
  centres?: Groups,
): void {
  const { along, isHeld } = creases;
  const neighbors = neighborsOf(adjacency);
  const sums = new SortedSums(from);
  for (let vertex = 0; vertex < isHeld.length; vertex++) {
    if (isHeld[vertex]) continue;
    const isOnCrease = along.starts[vertex + 1] - along.starts[vertex] === 2;
    const valence = neighbors.starts[vertex + 1] - neighbors.starts[vertex];
    // A crease is a cubic B-spline of its own vertices.
    const weight = isOnCrease ? 1 / 8 : weightAt(valence);
    for (let k = 0; k < 3; k++) {
      let pull = sums.over(isOnCrease ? along : neighbors, vertex, k);
      if (centres && !isOnCrease) pull += sums.over(centres, vertex, k);
      to[3 * vertex + k] = from[3 * vertex + k] + weight * pull;
    }
  }
}

const loopWeight = (n: number): number =>
  (5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / n) / 4) ** 2) / n;

export function loopPositions(masked: Masked): Positions {
  const { vertices, next } = masked.adjacency;
  const to = masked.from.slice();
  moveMiddles(masked, gatherRows(vertices, 1, gatherRows(next, 1, next)), 1 / 4, to);
  moveOld(masked, loopWeight, to);
  return to;
}

/** @param centreOf The vertex at the centre of each corner's face. */
export function catmullClarkPositions(masked: Masked, centreOf: Uint32Array): Positions {
  const { vertices, vertexCount } = masked.adjacency;
  const to = masked.from.slice();
  const { starts, members } = groupIndices(vertices, vertexCount);
  moveMiddles(masked, centreOf, 1 / 2, to);
  moveOld(masked, (n) => 1 / (n * n), to, { starts, members: gatherRows(centreOf, 1, members) });
  return to;
}
