import { Growable, MinHeap, NONE } from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';
import { distance } from '../holes/vectors.js';

/** Dijkstra's shortest paths along edges. A search costs only as much as it reaches. */
export class Paths {
  /** Infinity for a vertex that is not reached. */
  readonly distances: Float64Array;
  /** The corner whose edge leads to each reached vertex; NONE at a source. */
  readonly arrivals: Int32Array;
  private readonly faces: Faces;
  private readonly barred: Uint8Array;
  private readonly reached = new Growable(new Uint32Array(64));
  private readonly heap = new MinHeap();

  /** @param barred Not 0 for each vertex that no path enters. It may change between searches. */
  constructor(faces: Faces, barred: Uint8Array) {
    this.faces = faces;
    this.barred = barred;
    this.distances = new Float64Array(faces.vertexCount).fill(Infinity);
    this.arrivals = new Int32Array(faces.vertexCount);
  }

  start(sources: Iterable<number>): void {
    for (const vertex of this.reached.view()) this.distances[vertex] = Infinity;
    this.reached.length = this.heap.size = 0;
    for (const source of sources) this.reach(source, 0, NONE);
  }

  /** The nearest vertex that is not yet settled, or NONE if that is beyond `radius`. */
  settleNext(radius: number): number {
    const { heap, distances } = this;
    while (heap.size > 0 && heap.least <= radius) {
      const known = heap.least;
      const vertex = heap.pop();
      if (known > distances[vertex]) continue;
      this.leave(vertex);
      return vertex;
    }
    return NONE;
  }

  private leave(vertex: number): void {
    const { faces, distances, barred } = this;
    const { starts, members } = faces.stars();
    for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
      const corner = members[at];
      if (faces.origins[corner] === NONE) continue;
      const other = faces.target(corner);
      if (barred[other] || distances[other] <= distances[vertex]) continue;
      const length = distances[vertex] + distance(faces.positions, vertex, other);
      if (length < distances[other]) this.reach(other, length, corner);
    }
  }

  private reach(vertex: number, length: number, corner: number): void {
    if (this.distances[vertex] === Infinity) this.reached.push(vertex);
    this.distances[vertex] = length;
    this.arrivals[vertex] = corner;
    this.heap.push(vertex, length);
  }
}
